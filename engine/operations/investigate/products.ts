// Third-order intermodulation in the radar's receiver. Transmitters on one carrier are added up first, so the work
// grows with the number of distinct carriers and not with the number of sites.

import type { Problem } from '../../base/problems.js';
import { type Band, bandOf } from '../../rule/radars.js';
import type { Radar } from '../../rule/stations.js';
import { type CarrierFlux, type Judgement, judge } from './carriers.js';
import { highestFirst, knownSumDb } from './suspects.js';

/** All the transmitters that have one centre frequency and one width. */
export interface CarrierGroup {
  frequencyMhz: number;
  bandwidthMhz: number;
  transmitters: number;
  /** Their power sum. A lower bound unless `complete`. */
  pfdDbwM2: number | null;
  complete: boolean;
  /** The sites that give the most, the strongest first. */
  strongest: { operator: string; site: string; bearingDeg: number; pfdDbwM2: number | null }[];
}

export interface Product {
  kind: '2f1-f2' | 'f1+f2-f3';
  frequencyMhz: number;
  /** 2B1 + B2, or B1 + B2 + B3. */
  bandwidthMhz: number;
  /** f1, f2 and, in the second kind, f3. */
  carriers: CarrierGroup[];
  /** The radar's channels that it overlaps. */
  overlaps: Band[];
  /** The flux of each of two equal carriers whose 2f1 − f2 would be as strong. A lower bound unless `complete`. */
  equivalentPfdDbwM2: number | null;
  complete: boolean;
  judgement: Judgement | null;
}

const MOST_CARRIERS = 300;
const MOST_PRODUCTS = 1000;
const NAMED_SITES = 3;
/** In the cube of a sum, a term in three tones has twice the amplitude of a term in two. */
const THREE_TONES_DB = 20 * Math.log10(2);
/** Bands that only touch do not overlap, whatever the rounding. */
const TOUCH_MHZ = 1e-9;

function groupedBy<Item>(items: readonly Item[], keyOf: (item: Item) => string): Item[][] {
  const groups = new Map<string, Item[]>();
  for (const item of items) {
    const key = keyOf(item);
    if (groups.get(key)?.push(item) === undefined) groups.set(key, [item]);
  }
  return [...groups.values()];
}

const sumOf = (carriers: readonly CarrierFlux[]): number | null => knownSumDb(carriers.map((each) => each.pfdDbwM2));

/** The strongest first. With `hasLostRows`, any carrier may have a transmitter that was not read. */
export function groupCarriers(carriers: readonly CarrierFlux[], hasLostRows: boolean): CarrierGroup[] {
  return groupedBy(carriers, (each) => `${each.frequencyMhz} ${each.bandwidthMhz}`)
    .map((members) => ({
      frequencyMhz: members[0].frequencyMhz,
      bandwidthMhz: members[0].bandwidthMhz,
      transmitters: members.length,
      pfdDbwM2: sumOf(members),
      complete: !hasLostRows && members.every(({ pfdDbwM2 }) => pfdDbwM2 !== null),
      strongest: groupedBy(members, ({ operator, site }) => `${operator}\n${site}`)
        .map((ofSite) => {
          const { operator, site, bearingDeg } = ofSite[0];
          return { operator, site, bearingDeg, pfdDbwM2: sumOf(ofSite) };
        })
        .sort((a, b) => highestFirst(a.pfdDbwM2, b.pfdDbwM2))
        .slice(0, NAMED_SITES),
    }))
    .sort((a, b) => highestFirst(a.pfdDbwM2, b.pfdDbwM2));
}

/** The product's power goes as the three powers multiplied, so a third of their sum in dB is the equivalent. */
function equivalentOf(a: CarrierGroup, b: CarrierGroup, c: CarrierGroup): number | null {
  if (a.pfdDbwM2 === null || b.pfdDbwM2 === null || c.pfdDbwM2 === null) return null;
  return (a.pfdDbwM2 + b.pfdDbwM2 + c.pfdDbwM2 + (a === b ? 0 : THREE_TONES_DB)) / 3;
}

/**
 * The products fa + fb − fc that overlap a channel of the radar, the strongest first. `groups` is sorted likewise.
 * A wide carrier also mixes with itself, so c may be a or b.
 */
export function productsOf(
  groups: readonly CarrierGroup[],
  radar: Radar,
  thresholdDbwM2: number | undefined,
): { products: Product[]; productCount: number; warnings: Problem[] } {
  const bands = (radar.channels.length === 0 ? [null] : radar.channels).map(bandOf);
  const mixed = groups.slice(0, MOST_CARRIERS);
  const products: Product[] = [];
  let productCount = 0;
  /** Once the list is full, the level that a product must beat. */
  let weakest: number | null | undefined;
  const trim = (): void => {
    products.sort((a, b) => highestFirst(a.equivalentPfdDbwM2, b.equivalentPfdDbwM2)).splice(MOST_PRODUCTS);
    weakest = products[MOST_PRODUCTS - 1]?.equivalentPfdDbwM2;
  };
  for (const [i, a] of mixed.entries()) {
    for (const b of mixed.slice(i)) {
      for (const c of mixed) {
        const frequencyMhz = a.frequencyMhz + b.frequencyMhz - c.frequencyMhz;
        const bandwidthMhz = a.bandwidthMhz + b.bandwidthMhz + c.bandwidthMhz;
        const reachMhz = bandwidthMhz / 2 - TOUCH_MHZ;
        const isHit = (band: Band): boolean =>
          frequencyMhz + reachMhz > band.lowMhz && frequencyMhz - reachMhz < band.highMhz;
        if (!bands.some(isHit)) continue;
        productCount++;
        const equivalentPfdDbwM2 = equivalentOf(a, b, c);
        if (weakest !== undefined && highestFirst(equivalentPfdDbwM2, weakest) >= 0) continue;
        const complete = a.complete && b.complete && c.complete;
        products.push({
          kind: a === b ? '2f1-f2' : 'f1+f2-f3',
          frequencyMhz,
          bandwidthMhz,
          carriers: a === b ? [a, c] : [a, b, c],
          overlaps: bands.filter(isHit),
          equivalentPfdDbwM2,
          complete,
          judgement: judge(equivalentPfdDbwM2, thresholdDbwM2, complete),
        });
        if (products.length === 2 * MOST_PRODUCTS) trim();
      }
    }
  }
  trim();

  const warnings: Problem[] = [];
  if (groups.length > mixed.length) {
    const message = `there are ${groups.length} distinct carriers, and only the ${MOST_CARRIERS} strongest were mixed; narrow the search with --bearing and --width`;
    warnings.push({ code: 'carriers-left-out', message });
  }
  if (productCount > products.length) {
    const message = `${productCount} products overlap the radar's band, and the ${MOST_PRODUCTS} strongest are listed`;
    warnings.push({ code: 'products-left-out', message });
  }
  return { products, productCount, warnings };
}
