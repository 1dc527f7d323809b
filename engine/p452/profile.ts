import { OutsideMethod } from './inputs.js';
import { type ProfilePoints, Zone } from './zone.js';

/** A height outside this range is a no-data value in disguise. */
export const LOWEST_GROUND_M = -500;
export const HIGHEST_GROUND_M = 9000;

/** Edition 18 leaves out the clutter within 50 m of a terminal. */
export const isNearTerminal = (distanceKm: number, lengthKm: number): boolean =>
  distanceKm < 0.05 || distanceKm > lengthKm - 0.05;

let ramp = new Float64Array(0);
let revisions = 0;

/** The heights along a profile. */
export class Relief {
  /** The WebAssembly memory that `heightsM` is a view of, if any. */
  memory: object | undefined = undefined;

  constructor(public heightsM: Float64Array = new Float64Array(0)) {}

  reserve(count: number): void {
    if (this.heightsM.length >= count) return;
    this.heightsM = new Float64Array(2 * count);
    this.memory = undefined;
  }
}

/**
 * A path profile, points 0 to `last`. Its buffers are used again for the next path, so they may be longer than it.
 * Fill it with `setPoints`, or with `startEven`, heights, `addZoneRun` and `finish`.
 */
export class Profile {
  /** n */
  last = 0;
  /** d */
  lengthKm = Number.NaN;
  /** Where point 0 lies on the profile that this one is a part of. */
  startKm = 0;
  /** d_i = positions[i] · kmPerPosition. Even profiles all share 0, 1, 2 … and so store no distances. */
  positions: Float64Array = ramp;
  kmPerPosition = Number.NaN;
  isEven = true;
  /** h_i */
  readonly ground: Relief;
  /** g_i: the ground itself, or ground and clutter. */
  surface: Relief;
  /** R_i, where there is clutter along the profile. */
  clutterM: ArrayLike<number> | undefined = undefined;
  /** Run k is in zone `runZones[k]`, and ends before point `runEnds[k]`. Neighbouring runs differ in zone. */
  readonly runEnds: number[] = [];
  readonly runZones: Zone[] = [];
  runCount = 0;
  /** Each `finish` gives a number that no profile of this thread has had, by which work on its heights can be kept. */
  revision = 0;
  private readonly cluttered = new Relief();

  /** `heightsM` is a buffer to keep the ground in, for a sampler that writes there. */
  constructor(heightsM?: Float64Array) {
    this.ground = new Relief(heightsM);
    this.surface = this.ground;
  }

  /** d_i */
  distanceKm(i: number): number {
    return i === this.last ? this.lengthKm : (this.isEven ? i : this.positions[i]) * this.kmPerPosition;
  }

  startEven(parts: number, lengthKm: number): void {
    if (ramp.length <= parts) ramp = Float64Array.from({ length: 2 * parts + 1 }, (_, i) => i);
    this.start(parts, lengthKm, ramp, lengthKm / parts);
  }

  /** Puts the points from the end of the previous run up to, but not including, `end` in `zone`. */
  addZoneRun(end: number, zone: Zone): void {
    if (this.runCount === 0 || this.runZones[this.runCount - 1] !== zone) this.runZones[this.runCount++] = zone;
    this.runEnds[this.runCount - 1] = end;
  }

  /** Takes a profile at any spacing. */
  setPoints(points: ProfilePoints): this {
    const { distancesKm, heightsM, zones, clutterM } = points;
    const last = distancesKm.length - 1;
    if (last < 3) throw new OutsideMethod('a profile needs at least 4 points');
    if ([heightsM, zones, clutterM ?? zones].some((series) => series.length !== distancesKm.length)) {
      throw new OutsideMethod('a profile needs as many heights, zones and clutter heights as distances');
    }
    if (distancesKm[0] !== 0) throw new OutsideMethod("a profile's first distance must be 0");
    const refusal = (i: number, cause: string): OutsideMethod => new OutsideMethod(`profile point ${i + 1} ${cause}`);
    this.start(last, distancesKm[last], Float64Array.from(distancesKm), 1);
    for (let i = 0; i <= last; i++) {
      const zone = zones[i];
      if (i > 0 && !(distancesKm[i] > distancesKm[i - 1])) throw refusal(i, 'is not beyond the one before it');
      if (!(heightsM[i] >= LOWEST_GROUND_M && heightsM[i] <= HIGHEST_GROUND_M)) throw refusal(i, 'has no valid height');
      if (clutterM && !(clutterM[i] >= 0 && clutterM[i] <= 1000)) throw refusal(i, 'has no valid clutter height');
      if (zone !== Zone.coastalLand && zone !== Zone.inland && zone !== Zone.sea) throw refusal(i, 'has no valid zone');
      this.ground.heightsM[i] = heightsM[i];
      this.addZoneRun(i + 1, zone);
    }
    this.finish(clutterM);
    return this;
  }

  /** Takes the ground of points `first` to `last` of another profile, without its zones. */
  setPart(whole: Profile, first: number, last: number): void {
    const startKm = whole.distanceKm(first);
    const lengthKm = whole.distanceKm(last) - startKm;
    if (whole.isEven) this.startEven(last - first, lengthKm);
    else
      this.start(
        last - first,
        lengthKm,
        whole.positions.slice(first, last + 1).map((km) => km - startKm),
        1,
      );
    this.startKm = startKm;
    this.ground.heightsM.set(whole.ground.heightsM.subarray(first, last + 1));
    this.finish();
  }

  /** A copy that outlives this profile's next use. */
  toPoints(): { distancesKm: number[]; heightsM: number[]; zones: Zone[]; clutterM?: number[] } {
    const count = this.last + 1;
    const zones = new Array<Zone>(count);
    for (let run = this.runCount - 1; run >= 0; run--) zones.fill(this.runZones[run], 0, this.runEnds[run]);
    return {
      distancesKm: Array.from(zones, (_, i) => this.distanceKm(i)),
      heightsM: Array.from(this.ground.heightsM.subarray(0, count)),
      zones,
      ...(this.clutterM && { clutterM: Array.prototype.slice.call(this.clutterM, 0, count) }),
    };
  }

  /** The heights must not change after this. */
  finish(clutterM?: ArrayLike<number>): void {
    this.revision = ++revisions;
    this.clutterM = clutterM;
    this.surface = clutterM === undefined ? this.ground : this.addClutter(clutterM);
  }

  private start(last: number, lengthKm: number, positions: Float64Array, kmPerPosition: number): void {
    this.last = last;
    this.lengthKm = lengthKm;
    this.startKm = 0;
    this.positions = positions;
    this.kmPerPosition = kmPerPosition;
    this.isEven = positions === ramp;
    this.runCount = 0;
    this.ground.reserve(last + 1);
  }

  /** Edition 18: g_i = h_i + R_i, except near a terminal. */
  private addClutter(clutterM: ArrayLike<number>): Relief {
    const { cluttered, last, lengthKm } = this;
    cluttered.reserve(last + 1);
    for (let i = 0; i <= last; i++) {
      cluttered.heightsM[i] =
        this.ground.heightsM[i] + (isNearTerminal(this.distanceKm(i), lengthKm) ? 0 : clutterM[i]);
    }
    return cluttered;
  }
}
