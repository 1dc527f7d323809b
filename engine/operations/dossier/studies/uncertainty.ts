import { assessPair } from '../../../batch/check.js';
import { Solver } from '../../../batch/solver.js';
import { Zone } from '../../../p452/zone.js';
import type { Transmitter } from '../../../rule/stations.js';
import { courseBetween, placeAt } from '../../../terrain/geodesic.js';
import type { UncertaintyOptions } from '../assumptions.js';
import type { Case, Pace } from './case.js';
import { Replay } from './cuts.js';
import { fillCorrelated, seededNormals } from './random.js';

export interface Uncertainty extends UncertaintyOptions {
  /** What the numbers are not, for whoever reads them without the PDF. */
  message: string;
  /** Over the draws that have a result. Each column is sorted on its own. */
  percentiles: { percent: number; lossDb: number; marginDb: number }[];
  passing: number;
  /** They count as not passing. */
  undetermined: number;
  passingShare: number;
  /** Of the margin: bin k starts at (`firstBin` + k) · `binDb`. */
  histogram: { binDb: number; firstBin: number; counts: number[] };
}

/** The site takes so many displaced positions in turn, so that the folder can hold the profile of each. */
export const POSITIONS = 16;
const GOLDEN_ANGLE_DEG = 180 * (3 - Math.sqrt(5));
const PERCENTS = [5, 25, 50, 75, 95];
const LOWEST_ANTENNA_M = 1;

/** A sunflower spiral whose radii are the quantiles of a two-dimensional normal error. */
export function displaced(transmitter: Transmitter, index: number, deviationM: number): Transmitter {
  if (deviationM === 0) return transmitter;
  const radiusM = deviationM * Math.sqrt(-2 * Math.log(1 - (index + 0.5) / POSITIONS));
  const { lonDeg, latDeg } = placeAt(transmitter, index * GOLDEN_ANGLE_DEG, radiusM / 1000);
  return { ...transmitter, lonDeg: Number(lonDeg.toFixed(8)), latDeg: Number(latDeg.toFixed(8)) };
}

function percentile(sorted: readonly number[], percent: number): number {
  const at = ((sorted.length - 1) * percent) / 100;
  return sorted[Math.floor(at)] + (at % 1) * (sorted[Math.ceil(at)] - sorted[Math.floor(at)]);
}

/** Bins have 0 dB for an edge, so that none holds both passes and failures. */
function histogramOf(sortedDb: readonly number[]): Uncertainty['histogram'] {
  if (sortedDb.length === 0) return { binDb: 1, firstBin: 0, counts: [] };
  const spanDb = Math.max(0, sortedDb[sortedDb.length - 1]) - Math.min(0, sortedDb[0]);
  const binDb = [0.01, 0.02, 0.05, 0.1, 0.2, 0.5, 1, 2].find((widthDb) => spanDb <= 60 * widthDb) ?? 5;
  const binOf = (marginDb: number): number => Math.ceil(marginDb / binDb) - 1;
  const firstBin = binOf(sortedDb[0]);
  const counts = new Array<number>(binOf(sortedDb[sortedDb.length - 1]) - firstBin + 1).fill(0);
  for (const marginDb of sortedDb) counts[binOf(marginDb) - firstBin]++;
  return { binDb, firstBin, counts };
}

/** A Monte Carlo over terrain error, the site's position and its antenna heights. Each draw assesses the whole site. */
export async function uncertaintyOf(subject: Case, options: UncertaintyOptions, pace: Pace): Promise<Uncertainty> {
  const { site, radar, settings } = subject;
  const normal = seededNormals(options.seed);
  const replay = new Replay(subject.cuts, 'main');
  const solver = new Solver(replay, settings);
  const layouts = Array.from({ length: POSITIONS }, (_, index) =>
    site.transmitters.map((transmitter) => displaced(transmitter, index, options.positionErrorM)),
  );
  // A site's paths all but coincide, so they share one error, laid out from the radar.
  const longestKm = layouts.flat().reduce((km, from) => Math.max(km, courseBetween(from, radar).distanceKm), 0);
  const errorsM = new Float64Array(Math.ceil((1000 * longestKm) / settings.stepM) + 1);

  const lossesDb: number[] = [];
  const marginsDb: number[] = [];
  for (let draw = 0; draw < options.draws; draw++) {
    const raisedM = options.heightErrorM * normal();
    fillCorrelated(errorsM, options.terrainErrorM, settings.stepM / options.correlationM, normal);
    replay.disturb((heightsM, { distancesKm, zones }) => {
      const last = zones.length - 1;
      const stride = (1000 * distancesKm[last]) / last / settings.stepM;
      for (let i = radar.groundM === undefined ? last : last - 1; i >= 0; i--) {
        if (zones[i] !== Zone.sea) heightsM[i] += errorsM[Math.round((last - i) * stride)];
      }
    });
    const transmitters = layouts[draw % POSITIONS].map((each) => ({
      ...each,
      heightM: Math.max(each.heightM + raisedM, Math.min(each.heightM, LOWEST_ANTENNA_M)),
    }));
    const { lossDb, marginDb } = assessPair(solver, { ...site, transmitters }, radar).pair;
    if (lossDb !== null && marginDb !== null) {
      lossesDb.push(lossDb);
      marginsDb.push(marginDb);
    }
    await pace.step();
  }

  for (const values of [lossesDb, marginsDb]) values.sort((a, b) => a - b);
  const passing = marginsDb.filter((marginDb) => marginDb > 0).length;
  return {
    message:
      'A sensitivity to assumed errors, not a probability or a confidence interval: the draws often favour the operator.',
    ...options,
    percentiles: (marginsDb.length === 0 ? [] : PERCENTS).map((percent) => ({
      percent,
      lossDb: percentile(lossesDb, percent),
      marginDb: percentile(marginsDb, percent),
    })),
    passing,
    undetermined: options.draws - marginsDb.length,
    passingShare: passing / options.draws,
    histogram: histogramOf(marginsDb),
  };
}
