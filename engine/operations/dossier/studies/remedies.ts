import { assessPair } from '../../../batch/check.js';
import { Solver } from '../../../batch/solver.js';
import { attenuationOf, HIGHEST_CUT_DEG } from '../../../rule/emission.js';
import type { Site } from '../../../rule/sites.js';
import { AZIMUTH_CUT, ELEVATION_CUT, type Radar, type Transmitter } from '../../../rule/stations.js';
import type { Assessment } from '../../../rule/verdict.js';
import type { Case, Pace } from './case.js';
import { Replay } from './cuts.js';

export const REMEDY_KINDS = ['filter', 'height', 'tilt', 'turn'] as const;
export type RemedyKind = (typeof REMEDY_KINDS)[number];

/** A change to some of a site's transmitters. */
export interface Alteration {
  kind: RemedyKind;
  /** dB of filtering, metres up, degrees down, or degrees clockwise. */
  amount: number;
  /** Counted from 1, in the order of the site's rows. */
  transmitters: number[];
}

/** The altered site against the radars that are not the dossier's. */
export interface Elsewhere {
  radars: number;
  failing: number;
  undetermined: number;
  /** Passed before the change, and do not after it. */
  spoilt: number;
  lowestMarginDb: number | null;
  /** Whether the change rests on a direction outside Annex 1's ±10° towards any of them. */
  isBeyondPattern: boolean;
}

export interface Remedy {
  kind: RemedyKind;
  step: number;
  /** The range that was searched. */
  from: number;
  to: number;
  /** Whether Annex 1's ±10° ended the search, or the result rests on a direction outside them. */
  isBeyondPattern: boolean;
  /** Smaller changes that pass at this radar but spoil another. */
  rejected: number;
  found: (Alteration & { marginDb: number; marginOneStepLessDb: number | null; elsewhere: Elsewhere }) | null;
}

export const isSound = ({ found, isBeyondPattern }: Remedy): boolean => found !== null && !isBeyondPattern;

const STEPS: Record<RemedyKind, number> = { filter: 0.1, height: 0.5, tilt: 1, turn: 1 };
const MOST_FILTERING_DB = 80;
const MOST_RAISING_M = 20;
const MOST_TILT_DEG = 15;
const LOWEST_ANTENNA_M = 3;
const BOTH_CUTS = { antennaCuts: 'sum', attenuationCapDb: null } as const;

/** The Annex 1 row after a change. A cut is shifted, and read again at Annex 1's own samples. */
function altered(before: Transmitter, kind: RemedyKind, amount: number): Transmitter {
  switch (kind) {
    case 'filter':
      return { ...before, spuriousDbwMhz: before.spuriousDbwMhz.map((db) => Number((db - amount).toFixed(10))) };
    case 'height':
      return { ...before, heightM: Number((before.heightM + amount).toFixed(10)) };
    case 'tilt': {
      const at = (i: number): number => ELEVATION_CUT.first + i * ELEVATION_CUT.step + amount;
      const elevationAttenuationDb = before.elevationAttenuationDb.map((_, i) =>
        Number(attenuationOf(before, 0, at(i), BOTH_CUTS).elevationAttenuationDb.toFixed(10)),
      );
      return { ...before, elevationAttenuationDb };
    }
    case 'turn': {
      const azimuthAttenuationDb = before.azimuthAttenuationDb.map((_, i) =>
        Number(attenuationOf(before, i * AZIMUTH_CUT.step - amount, 0, BOTH_CUTS).azimuthAttenuationDb.toFixed(10)),
      );
      return { ...before, azimuthAttenuationDb };
    }
  }
}

export function alteredSite(site: Site, { kind, amount, transmitters }: Alteration): Site {
  return {
    ...site,
    transmitters: site.transmitters.map((each, i) =>
      transmitters.includes(i + 1) ? altered(each, kind, amount) : each,
    ),
  };
}

function isBeyondPattern({ contributions }: Assessment, { kind, amount, transmitters }: Alteration): boolean {
  if (kind !== 'tilt' && kind !== 'height') return false;
  return contributions.some(
    ({ path }, i) =>
      transmitters.includes(i + 1) &&
      Math.abs((path.elevationDeg ?? 0) + (kind === 'tilt' ? amount : 0)) > HIGHEST_CUT_DEG,
  );
}

/** Gives a function that checks an alteration against `radars`, on real terrain. */
export function checkerElsewhere(
  solver: Solver,
  site: Site,
  radars: readonly Radar[],
): (alteration: Alteration) => Elsewhere {
  const before = radars.map((radar) => assessPair(solver, site, radar).pair.verdict);
  return (alteration) => {
    const changed = alteredSite(site, alteration);
    const after = radars.map((radar) => assessPair(solver, changed, radar));
    const marginsDb = after.flatMap(({ pair }) => pair.marginDb ?? []);
    return {
      radars: radars.length,
      failing: after.filter(({ pair }) => pair.verdict === 'fail').length,
      undetermined: radars.length - marginsDb.length,
      spoilt: after.filter(({ pair }, i) => before[i] === 'pass' && pair.verdict !== 'pass').length,
      lowestMarginDb: marginsDb.length === 0 ? null : marginsDb.reduce((a, b) => Math.min(a, b)),
      isBeyondPattern: after.some((each) => isBeyondPattern(each, alteration)),
    };
  };
}

/** The index of the transmitter that gives the most flux; on a tie to within rounding, the first. */
export function strongestOf({ contributions }: Assessment): number {
  const highest = Math.max(...contributions.map(({ pfdDbwM2Mhz }) => pfdDbwM2Mhz));
  return contributions.findIndex(({ pfdDbwM2Mhz }) => pfdDbwM2Mhz > highest - 1e-7);
}

/** The strongest transmitter and the other carriers of its antenna: same place, height and azimuth cut. */
function guiltySector(site: Site, finding: Assessment): number[] {
  const antennaOf = (each: Transmitter): string =>
    [each.lonDeg, each.latDeg, each.heightM, ...each.azimuthAttenuationDb].join();
  const guilty = antennaOf(site.transmitters[strongestOf(finding)]);
  return site.transmitters.flatMap((each, i) => (antennaOf(each) === guilty ? [i + 1] : []));
}

function rangeOf(kind: RemedyKind, finding: Assessment, transmitters: readonly number[]): [number, number] {
  const parts = transmitters.map((number) => finding.contributions[number - 1]);
  if (kind === 'filter') return [0, MOST_FILTERING_DB];
  if (kind === 'turn') return [-180, 180];
  if (kind === 'height') {
    const roomM =
      Math.min(...parts.map(({ path, transmitter }) => path.txHeightM ?? transmitter.heightM)) - LOWEST_ANTENNA_M;
    return [0 - Math.max(0, Math.floor(roomM / STEPS.height) * STEPS.height), MOST_RAISING_M];
  }
  const roomDeg = HIGHEST_CUT_DEG - Math.max(...parts.map(({ path }) => path.elevationDeg ?? 0));
  return [0, Math.max(0, Math.min(MOST_TILT_DEG, Math.floor(roomDeg)))];
}

/**
 * For each kind, the smallest change with which the site passes at this radar and spoils no other. Every step is
 * tried in turn, since the margin is not monotonic. Where the guilty sector alone cannot do it, the whole site is tried.
 * With `reserveDb`, the margin is the lower of those under both readings of S_C's band, and must be above it.
 */
export async function remediesOf(
  { site, radar, settings, cuts }: Case,
  elsewhereOf: (alteration: Alteration) => Elsewhere,
  pace: Pace,
  reserveDb?: number,
): Promise<Remedy[]> {
  const solver = new Solver(new Replay(cuts, 'main'), settings);
  const finding = assessPair(solver, site, radar);
  if (finding.pair.verdict !== 'fail') return [];
  // The highest S_C over the whole band is never below that over a part of it, so that reading is the stricter.
  const strictest =
    reserveDb === undefined ? solver : new Solver(new Replay(cuts, 'main'), { ...settings, spuriousBand: 'whole' });
  const assess = (alteration: Alteration): Assessment => assessPair(strictest, alteredSite(site, alteration), radar);

  async function search(kind: RemedyKind, transmitters: number[]): Promise<Remedy> {
    const step = STEPS[kind];
    const [from, to] = rangeOf(kind, finding, transmitters);
    const by = (steps: number): Alteration => ({ kind, amount: Number((steps * step).toFixed(1)), transmitters });
    let rejected = 0;
    for (let size = 1; size * step <= Math.max(-from, to); size++) {
      for (const steps of [-size, size]) {
        const alteration = by(steps);
        if (alteration.amount < from || alteration.amount > to) continue;
        const result = assess(alteration);
        if (result.pair.marginDb === null || result.pair.marginDb <= (reserveDb ?? 0)) continue;
        const elsewhere = elsewhereOf(alteration);
        if (elsewhere.spoilt > 0) {
          rejected++;
          continue;
        }
        const marginOneStepLessDb = assess(by(steps - Math.sign(steps))).pair.marginDb;
        const found = { ...alteration, marginDb: result.pair.marginDb as number, marginOneStepLessDb, elsewhere };
        const isBeyond = isBeyondPattern(result, alteration) || elsewhere.isBeyondPattern;
        return { kind, step, from, to, isBeyondPattern: isBeyond && settings.antennaCuts === 'sum', rejected, found };
      }
      await pace.step(0);
    }
    const isCutShort = kind === 'tilt' && to < MOST_TILT_DEG && settings.antennaCuts === 'sum';
    return { kind, step, from, to, isBeyondPattern: isCutShort, rejected, found: null };
  }

  const sector = guiltySector(site, assessPair(strictest, site, radar));
  const all = site.transmitters.map((_, i) => i + 1);
  const remedies: Remedy[] = [];
  for (const kind of REMEDY_KINDS) {
    const remedy = await search(kind, sector);
    remedies.push(remedy.found === null && sector.length < all.length ? await search(kind, all) : remedy);
  }
  return remedies;
}
