import type { Mechanism } from '../../p452/blend.js';
import { powerSumDb } from '../../rule/emission.js';
import { hasPlace } from '../../rule/sites.js';
import type { Radar } from '../../rule/stations.js';
import type { PairResult } from '../../rule/verdict.js';
import { courseBetween } from '../../terrain/geodesic.js';
import type { OperatorSite } from './operators.js';

/** From the usual to the rare. */
export const TIME_PERCENTS: readonly number[] = [50, 20, 1, 0.1];

export interface FluxAtTime {
  timePercent: number;
  /** Exceeded for that share of the time. */
  pfdDbwM2Mhz: number | null;
}

/** A site as `check` has it, and as the radar sees it. */
export interface Suspect extends PairResult {
  /** 1 is the strongest. Null for an undetermined site, which could stand anywhere. */
  rank: number | null;
  operator: string;
  /** The geodesic's azimuth at the radar, towards the strongest transmitter. */
  bearingDeg: number | null;
  byTime: (FluxAtTime & { mechanism: Mechanism | null })[];
  /** It passes, but at 1% or 0.1% of the time ducting carries it up to the limit. */
  ductingOnly: boolean | null;
}

/** A sum over sites. It is information: the rule is per site. */
export interface FluxSum {
  sites: number;
  undeterminedSites: number;
  /** Where false, the sum leaves out undetermined sites, and is a lower bound. */
  complete: boolean;
  /** Null where no site has a flux. */
  pfdDbwM2Mhz: number | null;
  byTime: FluxAtTime[];
}

/** `timed` holds the same pair at each of `TIME_PERCENTS`. */
export function suspectOf(site: OperatorSite, radar: Radar, pair: PairResult, timed: readonly PairResult[]): Suspect {
  const place = pair.from ?? site.lostRows.find(hasPlace);
  const isDucted = timed.some(
    ({ verdict, mechanism }, i) => TIME_PERCENTS[i] <= 1 && verdict === 'fail' && mechanism === 'ducting',
  );
  return {
    rank: null,
    operator: site.operator,
    ...pair,
    bearingDeg: place === undefined ? null : courseBetween(radar, place).azimuthDeg,
    byTime: timed.map(({ pfdDbwM2Mhz, mechanism }, i) => ({ timePercent: TIME_PERCENTS[i], pfdDbwM2Mhz, mechanism })),
    ductingOnly: pair.verdict === 'undetermined' ? null : pair.verdict === 'pass' && isDucted,
  };
}

/** For sorting levels: the highest first, the unknown last. */
export const highestFirst = (a: number | null, b: number | null): number =>
  a === null || b === null ? Number(a === null) - Number(b === null) : b - a;

export function ranked(suspects: readonly Suspect[]): Suspect[] {
  return suspects
    .toSorted((a, b) => highestFirst(a.pfdDbwM2Mhz, b.pfdDbwM2Mhz))
    .map((suspect, i) => ({ ...suspect, rank: suspect.pfdDbwM2Mhz === null ? null : i + 1 }));
}

/** The power sum of the levels that are known; null where none is. */
export function knownSumDb(levelsDb: readonly (number | null)[]): number | null {
  const known = levelsDb.filter((level) => level !== null);
  return known.length === 0 ? null : powerSumDb(known);
}

export function sumOf(suspects: readonly Suspect[]): FluxSum {
  const undeterminedSites = suspects.filter(({ pfdDbwM2Mhz }) => pfdDbwM2Mhz === null).length;
  return {
    sites: suspects.length,
    undeterminedSites,
    complete: undeterminedSites === 0,
    pfdDbwM2Mhz: knownSumDb(suspects.map(({ pfdDbwM2Mhz }) => pfdDbwM2Mhz)),
    byTime: TIME_PERCENTS.map((timePercent, i) => ({
      timePercent,
      pfdDbwM2Mhz: knownSumDb(suspects.map(({ byTime }) => byTime[i].pfdDbwM2Mhz)),
    })),
  };
}
