// The paths that sites need towards a radar, as flat arrays.

import { PATH_NUMBERS, putTerminal, TERMINAL_NUMBERS } from '../base/path-list.js';
import type { Place, Terminal } from '../base/place.js';
import type { ChannelPlan } from '../rule/radars.js';
import type { Site } from '../rule/sites.js';
import { toCartesianKm } from '../terrain/geodesic.js';

const RADIANS = Math.PI / 180;

export const isSameAntenna = (a: Terminal, b: Terminal): boolean =>
  a.lonDeg === b.lonDeg && a.latDeg === b.latDeg && a.heightM === b.heightM;

/** Those at which the channels need a loss, each once. */
export const frequenciesOf = (plans: readonly ChannelPlan[]): number[] => [
  ...new Set(plans.map(({ frequencyMhz }) => frequencyMhz)),
];

/** Each site's antennas, each once, in the order that lets a `Solver` share the most. Sites go by their place in the list. */
export class Antennas {
  private readonly terminals: Float64Array;
  private readonly firstAntennas: Int32Array;
  private readonly firstTransmitters: Int32Array;
  /** For each transmitter, which of its site's antennas it is. */
  private readonly ranks: Int32Array;
  private readonly positionsKm: Float64Array;

  constructor(sites: readonly Site[]) {
    const most = sites.reduce((sum, site) => sum + site.transmitters.length, 0);
    this.terminals = new Float64Array(most * TERMINAL_NUMBERS);
    this.ranks = new Int32Array(most);
    this.firstAntennas = new Int32Array(sites.length + 1);
    this.firstTransmitters = new Int32Array(sites.length + 1);
    this.positionsKm = new Float64Array(3 * sites.length);
    for (let site = 0; site < sites.length; site++) this.add(site, sites[site].transmitters);
  }

  private add(site: number, all: readonly Terminal[]): void {
    const order = all
      .map((_, i) => i)
      .sort(
        (a, b) => all[a].lonDeg - all[b].lonDeg || all[a].latDeg - all[b].latDeg || all[a].heightM - all[b].heightM,
      );
    let count = 0;
    for (let k = 0; k < order.length; k++) {
      if (k === 0 || !isSameAntenna(all[order[k - 1]], all[order[k]]))
        putTerminal(this.terminals, (this.firstAntennas[site] + count++) * TERMINAL_NUMBERS, all[order[k]]);
      this.ranks[this.firstTransmitters[site] + order[k]] = count - 1;
    }
    this.firstAntennas[site + 1] = this.firstAntennas[site] + count;
    this.firstTransmitters[site + 1] = this.firstTransmitters[site] + all.length;
    if (count > 0) toCartesianKm(all[0].lonDeg, all[0].latDeg, this.positionsKm, 3 * site);
  }

  countAt(site: number): number {
    return this.firstAntennas[site + 1] - this.firstAntennas[site];
  }

  rankOf(site: number, transmitter: number): number {
    return this.ranks[this.firstTransmitters[site] + transmitter];
  }

  /** A row for each of these sites' antennas and each frequency, in that order. */
  queries(sites: Uint32Array, radar: Terminal, frequenciesMhz: readonly number[]): Float64Array<ArrayBuffer> {
    const { terminals, firstAntennas } = this;
    const to = new Float64Array(TERMINAL_NUMBERS);
    putTerminal(to, 0, radar);
    const channelsMhz = Float64Array.from(frequenciesMhz);
    let antennas = 0;
    for (let i = 0; i < sites.length; i++) antennas += this.countAt(sites[i]);
    const numbers = new Float64Array(antennas * channelsMhz.length * PATH_NUMBERS);
    for (let i = 0, at = 0; i < sites.length; i++) {
      for (let antenna = firstAntennas[sites[i]]; antenna < firstAntennas[sites[i] + 1]; antenna++) {
        for (let channel = 0; channel < channelsMhz.length; channel++) {
          for (let k = 0; k < TERMINAL_NUMBERS; k++) numbers[at++] = terminals[antenna * TERMINAL_NUMBERS + k];
          for (let k = 0; k < TERMINAL_NUMBERS; k++) numbers[at++] = to[k];
          numbers[at++] = channelsMhz[channel];
        }
      }
    }
    return numbers;
  }

  /**
   * The sites from `first` up to `end`, by their bearing from a radar. Successive paths then cross one thin wedge of
   * terrain, which is still in the processor's cache.
   */
  around({ lonDeg, latDeg }: Place, first: number, end: number): Uint32Array {
    const { positionsKm } = this;
    const centreKm = new Float64Array(3);
    toCartesianKm(lonDeg, latDeg, centreKm);
    const [sinLon, cosLon] = [Math.sin(lonDeg * RADIANS), Math.cos(lonDeg * RADIANS)];
    const [sinLat, cosLat] = [Math.sin(latDeg * RADIANS), Math.cos(latDeg * RADIANS)];
    // Each key is a step of bearing times `count`, plus the site, so that plain numbers can be sorted.
    const count = end - first;
    const stepsPerRadian = (2 ** 32 / count - 2) / (2 * Math.PI);
    const keys = new Uint32Array(count);
    for (let i = 0, at = 3 * first; i < count; i++, at += 3) {
      const x = positionsKm[at] - centreKm[0];
      const y = positionsKm[at + 1] - centreKm[1];
      const z = positionsKm[at + 2] - centreKm[2];
      const bearing = Math.atan2(y * cosLon - x * sinLon, z * cosLat - (x * cosLon + y * sinLon) * sinLat);
      keys[i] = (((bearing + Math.PI) * stepsPerRadian) >>> 0) * count + i;
    }
    return keys.sort().map((key) => first + (key % count));
  }
}
