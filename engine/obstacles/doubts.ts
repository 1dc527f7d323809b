// What a corridor's own data say against a claim. The files as a whole are compared when they are opened.

import type { Problem } from '../base/problems.js';
import { DEFAULT_ASSUMPTIONS, type ObstacleAssumptions } from './assumptions.js';
import { type CentreLine, FIRST_ZONE, type Sight } from './corridor.js';

/** Along the centre line, in metres above the ground. */
export interface CentreRises {
  /** Of the surface, also where that is negative; NaN where it has no data. */
  measuredM: Float64Array;
  /** The highest `height_m` of the polygons there, or 0. */
  statedM: Float64Array;
}

/** A shorter stretch may well lie within one wood. */
const LEAST_COVERED_M = 500;
/** Roads, yards and fields are more than this share of any path, and there two models of one survey agree to 0.1 m. */
const OPEN_SHARE = 0.01;
const LEAST_OFFSET_M = 0.5;
/** More than a ridge or a treetop that the survey may have missed. */
const LEAST_EXCESS_M = 5;

export function offsetDoubts({ measuredM }: CentreRises, stepM: number): Problem[] {
  let [covered, open] = [0, 0];
  for (let point = 0; point < measuredM.length; point++) {
    if (!Number.isNaN(measuredM[point])) covered++;
    if (measuredM[point] < LEAST_OFFSET_M) open++;
  }
  if (covered * stepM < LEAST_COVERED_M || open >= OPEN_SHARE * covered) return [];
  // NaN is sorted last.
  const offsetM = measuredM.toSorted()[Math.floor(OPEN_SHARE * covered)].toFixed(1);
  const message = `along this path the surface stays ${offsetM} m or more above the ground, so the obstacles may be that much too high. If the two have different vertical datums, give the metres to add with --height-offset FILE=METRES`;
  return [{ code: 'surface-offset', message }];
}

/** For the polygon that is farthest above the surface, of those that reach the first Fresnel zone on the centre line. */
export function statedHeightDoubts(
  { measuredM, statedM }: CentreRises,
  { topMm, groundMm }: CentreLine,
  sight: Sight,
  stepM: number,
): Problem[] {
  let worst = { excessM: LEAST_EXCESS_M, first: -1 };
  for (let first = 0, end = 0; first < statedM.length; first = end) {
    const heightM = statedM[first];
    let highestM = Number.NEGATIVE_INFINITY;
    let reaches = false;
    for (; statedM[end] === heightM; end++) {
      if (heightM === 0) continue;
      // NaN if the surface has no data in a part of it.
      highestM = Math.max(highestM, measuredM[end], 0);
      reaches ||= topMm[end] > groundMm[end] && sight.nu(end, topMm[end] / 1000) > -FIRST_ZONE;
    }
    if (reaches && heightM - highestM > worst.excessM) worst = { excessM: heightM - highestM, first };
  }
  if (worst.first < 0) return [];
  const heightM = statedM[worst.first];
  const message = `a polygon ${Math.round(worst.first * stepM)} m from the transmitter is given ${heightM.toFixed(1)} m, where the surface has at most ${(heightM - worst.excessM).toFixed(1)} m: unless it is newer than the survey, leave its height empty`;
  return [{ code: 'obstacle-above-surface', message }];
}

export function assumptionDoubts(
  given: Pick<ObstacleAssumptions, 'foliageLossDbPerM' | 'obstacleCapDb' | 'obstacleStepM'>,
): Problem[] {
  const { foliageLossDbPerM, obstacleCapDb, obstacleStepM } = DEFAULT_ASSUMPTIONS;
  const doubts: Problem[] = [];
  const raised = [
    ...(given.foliageLossDbPerM > foliageLossDbPerM ? [`--foliage-loss is over ${foliageLossDbPerM} dB/m`] : []),
    ...(given.obstacleCapDb > obstacleCapDb ? [`--obstacle-cap is over ${obstacleCapDb} dB`] : []),
  ];
  if (raised.length > 0) {
    const message = `${raised.join(' and ')}, which may claim more than the method does: be ready to justify that`;
    doubts.push({ code: 'obstacle-assumptions-raised', message });
  }
  if (given.obstacleStepM > obstacleStepM) {
    const message = `--obstacle-step is over ${obstacleStepM} m, which can move the obstacle loss by several decibels either way`;
    doubts.push({ code: 'obstacle-step-coarse', message });
  }
  return doubts;
}
