// Which radar is the worst for a pixel. A radar is left out only where its path is proved both to be determined and to
// have more loss than another's, so the answer is that of solving them all.

import type { Terminal } from '../../base/place.js';
import type { Settings } from '../../base/settings.js';
import { type Solution, type Solver, terminalClutter } from '../../batch/solver.js';
import { Carrier } from '../../p452/carrier.js';
import { lossFloorDb } from '../../p452/floor.js';
import { Air } from '../../p452/gases.js';
import { type Link, NO_COAST_KM, OutsideMethod } from '../../p452/inputs.js';
import { centreLatitudeDeg } from '../../p452/latitude.js';
import { channelPlans } from '../../rule/radars.js';
import type { Radar } from '../../rule/stations.js';
import type { Terrain } from '../../terrain/terrain.js';

interface Target {
  radar: Terminal;
  frequenciesMhz: number[];
  /** Absent where no floor can be had. */
  carriers: Carrier[] | undefined;
  /** Which of `RUN_POINTS` the previous station needed. */
  detail: number;
}

/** An undetermined path counts as the least loss of all, since it leaves the worst of all unknown. */
const UNDETERMINED_DB = Number.NEGATIVE_INFINITY;
/** Ever closer sketches. Hills need few points, and plains many. */
const RUN_POINTS = [8, 32, 96];
/** After this many stations the lightest sketch is tried again. */
const STATIONS_PER_RETRY = 8;
const NEIGHBOUR_DEG = 0.05;

/** Only for guesses: a degree of longitude counts as it does in Belgium. */
const roughDegreesBetween = (a: Terminal, b: Terminal): number =>
  0.64 * Math.abs(a.lonDeg - b.lonDeg) + Math.abs(a.latDeg - b.latDeg);

function carriersOf(frequenciesMhz: readonly number[], settings: Settings): Carrier[] | undefined {
  const air = new Air(settings.pressureHpa, settings.temperatureC);
  try {
    return frequenciesMhz.map((frequencyMhz) => new Carrier(frequencyMhz, settings, air));
  } catch (error) {
    if (error instanceof OutsideMethod) return undefined;
    throw error;
  }
}

/** Edition 14 has no floor, nor have 16 and 17 where a terminal may stand in clutter. */
function hasFloor({ edition, clutter, txClutter, rxClutter }: Settings, terrain: Terrain): boolean {
  const isMapped = terrain.hasLandcover && clutter === 'if-given';
  return edition === 18 || (edition > 14 && !isMapped && !terminalClutter(txClutter) && !terminalClutter(rxClutter));
}

/** For one station after another: `start`, `solve` any radars that are cut anyway, and `finish`. */
export class WorstRadar {
  /** Of equals the first. Until a station's first radar is solved it is the previous station's. */
  index = 0;
  private worst: Solution | undefined = undefined;
  private leastDb = Number.POSITIVE_INFINITY;
  private stations = 0;
  private previous: Terminal | undefined = undefined;
  private readonly targets: Target[];
  private readonly isSolved: boolean[];

  constructor(
    private readonly solver: Solver,
    private readonly terrain: Terrain,
    radars: readonly Radar[],
  ) {
    const { settings } = solver;
    const isBounded = radars.length > 1 && hasFloor(settings, terrain);
    this.targets = radars.map((radar) => {
      const { lonDeg, latDeg, heightM, groundM } = radar;
      const frequenciesMhz = channelPlans(radar, settings).map(({ frequencyMhz }) => frequencyMhz);
      const carriers = isBounded && heightM > 0 ? carriersOf(frequenciesMhz, settings) : undefined;
      return { radar: { lonDeg, latDeg, heightM, groundM }, frequenciesMhz, carriers, detail: 0 };
    });
    this.isSolved = radars.map(() => false);
  }

  start(): void {
    this.stations++;
    this.worst = undefined;
    this.leastDb = Number.POSITIVE_INFINITY;
    for (let i = 0; i < this.isSolved.length; i++) this.isSolved[i] = false;
  }

  /** The path to one radar, on its worst channel. It does not count towards the worst. */
  pathTo(station: Terminal, index: number): Solution {
    const { radar, frequenciesMhz } = this.targets[index];
    return this.solver.solveWorst(station, radar, frequenciesMhz);
  }

  solve(station: Terminal, index: number): Solution {
    const solution = this.pathTo(station, index);
    const lossDb = solution.losses === undefined ? UNDETERMINED_DB : solution.losses.lossDb;
    this.isSolved[index] = true;
    if (lossDb < this.leastDb || (lossDb === this.leastDb && index < this.index)) {
      this.worst = solution;
      this.leastDb = lossDb;
      this.index = index;
    }
    return solution;
  }

  /** The first radar's path that is undetermined, or else the one with the least loss. */
  finish(station: Terminal): Solution {
    if (this.worst === undefined) this.solve(station, this.guessFor(station));
    this.previous = station;
    for (let i = 0; i < this.targets.length; i++) {
      if (this.leastDb === UNDETERMINED_DB && i > this.index) break;
      if (!this.isSolved[i] && !this.isRuledOut(station, this.targets[i])) this.solve(station, i);
    }
    return this.worst as Solution;
  }

  /** A neighbour's worst radar, or else the nearest. */
  private guessFor(station: Terminal): number {
    const { previous, targets } = this;
    if (previous !== undefined && roughDegreesBetween(previous, station) < NEIGHBOUR_DEG) return this.index;
    const distancesDeg = targets.map(({ radar }) => roughDegreesBetween(radar, station));
    return Math.max(0, distancesDeg.indexOf(Math.min(...distancesDeg)));
  }

  private isRuledOut(station: Terminal, target: Target): boolean {
    const { radar, carriers } = target;
    if (carriers === undefined) return false;
    const { settings } = this.solver;
    const { sketcher } = this.terrain;
    if (this.stations % STATIONS_PER_RETRY === 0) target.detail = 0;
    const sketch = sketcher.sketch(station, radar, settings, RUN_POINTS[target.detail]);
    if (sketch === undefined) return false;
    const txHeightM = station.heightM - (settings.heightReference === 'ground' ? 0 : sketch.heightsM[0]);
    if (!(txHeightM > sketch.errorM)) return false;
    const eastwardDeg = radar.lonDeg - station.lonDeg;
    const link: Link = {
      txHeightM,
      rxHeightM: radar.heightM,
      latitudeDeg: centreLatitudeDeg(settings.edition, station.latDeg, radar.latDeg, eastwardDeg, sketch.lengthKm),
      txCoastKm: NO_COAST_KM,
      rxCoastKm: NO_COAST_KM,
    };
    for (let channel = 0; channel < carriers.length; ) {
      if (lossFloorDb(sketch, link, carriers[channel]) > this.leastDb) channel++;
      else if (target.detail === RUN_POINTS.length - 1) return false;
      else sketcher.redraw(RUN_POINTS[++target.detail]);
    }
    return true;
  }
}
