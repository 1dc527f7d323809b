// What drawings show of a corridor: the profile, the skyline, the plan, and the obstacles that count.

import type { Place } from '../base/place.js';
import { courseBetween, placeAt } from '../terrain/geodesic.js';
import { silhouetteOf } from './across.js';
import type { ObstacleKind } from './assumptions.js';
import {
  type Corridor,
  foliagePointsThatCount,
  fresnelScaleM,
  offsetOf,
  type Sketch,
  STRIP_COUNT,
  STRIP_WIDTH,
  sightsOf,
} from './corridor.js';

/** Strip 0, as altitudes. */
export interface ObstacleProfile {
  distancesKm: number[];
  groundM: number[];
  solidM: number[];
  topM: number[];
}

/** With at most `mostPoints` points. Each then has the highest solid and top of the points that it stands for. */
export function obstacleProfile({ centre, parts, lengthM }: Corridor, mostPoints = 2000): ObstacleProfile {
  const view: ObstacleProfile = { distancesKm: [], groundM: [], solidM: [], topM: [] };
  const add = (first: number, end: number): void => {
    const raised = (altitudesMm: Int32Array): number[] =>
      [...altitudesMm.subarray(first, end).keys()]
        .map((i) => first + i)
        .filter((point) => altitudesMm[point] > centre.groundMm[point])
        .sort((a, b) => altitudesMm[b] - altitudesMm[a]);
    const [point = first] = raised(centre.topMm);
    const [solidPoint = point] = raised(centre.solidMm);
    view.distancesKm.push(((point / parts) * lengthM) / 1000);
    view.groundM.push(centre.groundMm[point] / 1000);
    view.solidM.push(Math.max(centre.solidMm[solidPoint], centre.groundMm[point]) / 1000);
    view.topM.push(centre.topMm[point] / 1000);
  };
  const size = Math.ceil((parts - 1) / (mostPoints - 2));
  add(0, 1);
  for (let first = 1; first < parts; first += size) add(first, Math.min(first + size, parts));
  add(parts, parts + 1);
  return view;
}

/** One strip as the transmitter sees it, with ae. Fresnel zone n is the circle of radius √(2n) about u = ν = 0. */
export interface SkylineStrip {
  u: number;
  groundNu: number;
  /** No lower than the ground's. */
  solidNu: number;
  /** No lower than solid's. */
  topNu: number;
  /** For each depth that was asked for, the ν under which a ray crosses at least that much foliage; or else `solidNu`. */
  depthNus: number[];
}

/** From left to right. */
export function skylineOf(corridor: Corridor, depthsM: readonly number[] = []): SkylineStrip[] {
  const [sight] = sightsOf(corridor);
  const mostPoints = foliagePointsThatCount(corridor, corridor.scope.leastFoliageDbPerM);
  const stepM = corridor.lengthM / corridor.parts;
  return corridor.strips.map((strip, index) => {
    const { groundNu, solidNu, foliageNus } = silhouetteOf(strip, sight, mostPoints);
    const depthNus = depthsM.map((depthM) => foliageNus[Math.max(0, Math.ceil(depthM / stepM) - 1)] ?? solidNu);
    return { u: offsetOf(index), groundNu, solidNu, topNu: foliageNus[0] ?? solidNu, depthNus };
  });
}

function sketchOf({ sketch }: Corridor): Sketch {
  if (sketch === null) throw new RangeError('the corridor was cut without a sketch');
  return sketch;
}

const kindOf = (signedRiseMm: number): ObstacleKind => (signedRiseMm < 0 ? 'building' : 'trees');

/** A rectangle of the plan where something stands. */
export interface PlanCell {
  /** Along the path, from the transmitter. */
  startM: number;
  endM: number;
  /** To the right of the path. */
  leftM: number;
  rightM: number;
  u: number;
  kind: ObstacleKind;
  /** Above the ground. */
  heightM: number;
  /** Of its top, with ae. */
  nu: number;
}

/** Up to 1,200 columns of 129 cells, without the bare ones. */
export function planOf(corridor: Corridor): PlanCell[] {
  const { pointsPerColumn, planRisesMm, planCentiNu } = sketchOf(corridor);
  const stepM = corridor.lengthM / corridor.parts;
  const cells: PlanCell[] = [];
  for (const [cell, riseMm] of planRisesMm.entries()) {
    if (riseMm === 0) continue;
    const start = Math.floor(cell / STRIP_COUNT) * pointsPerColumn - 0.5;
    const end = Math.min(start + pointsPerColumn, corridor.parts);
    const scaleM = fresnelScaleM(corridor, (start + end) / 2);
    const u = offsetOf(cell % STRIP_COUNT);
    cells.push({
      startM: start * stepM,
      endM: end * stepM,
      leftM: (u - STRIP_WIDTH / 2) * scaleM,
      rightM: (u + STRIP_WIDTH / 2) * scaleM,
      u,
      kind: kindOf(riseMm),
      heightM: Math.abs(riseMm) / 1000,
      nu: planCentiNu[cell] / 100,
    });
  }
  return cells;
}

/** Trees or a building within the first Fresnel zone. Its place and heights are those of its point nearest to the ray. */
export interface CountedObstacle extends Place {
  kind: ObstacleKind;
  /** Along the path, from the transmitter. */
  startM: number;
  endM: number;
  distanceM: number;
  /** To the right of the path. */
  rightM: number;
  /** The metres of the path on which it stands in the first zone; gaps do not count. */
  depthM: number;
  /** Above the ground. */
  heightM: number;
  /** Above the line of sight, with ae; negative below it. */
  aboveSightM: number;
  nu: number;
}

/** Things of one kind with a longer gap between them are two obstacles. */
const LONGEST_GAP_M = 20;

/** The `most` that reach farthest into the first Fresnel zone, the farthest first. */
export function obstaclesThatCount(corridor: Corridor, most = 8): CountedObstacle[] {
  const { nearestRisesMm, nearestStrips, nearestAltitudesMm } = sketchOf(corridor);
  const [sight] = sightsOf(corridor);
  const stepM = corridor.lengthM / corridor.parts;
  const nuAt = (point: number): number => sight.nu(point, nearestAltitudesMm[point] / 1000);
  const reachAt = (point: number): number => {
    const u = offsetOf(nearestStrips[point]);
    return u === 0 ? nuAt(point) : -Math.hypot(u, Math.min(0, nuAt(point)));
  };
  type Run = { first: number; last: number; count: number; peak: number };
  const runs: Run[] = [];
  const open: Partial<Record<ObstacleKind, Run>> = {};
  for (const [point, riseMm] of nearestRisesMm.entries()) {
    if (riseMm === 0) continue;
    let run = open[kindOf(riseMm)];
    if (run === undefined || (point - run.last - 1) * stepM > LONGEST_GAP_M) {
      run = { first: point, last: point, count: 0, peak: point };
      open[kindOf(riseMm)] = run;
      runs.push(run);
    }
    run.last = point;
    run.count++;
    if (reachAt(point) > reachAt(run.peak)) run.peak = point;
  }
  const { azimuthDeg } = courseBetween(corridor.from, corridor.to);
  return runs
    .sort((a, b) => reachAt(b.peak) - reachAt(a.peak))
    .slice(0, most)
    .map(({ first, last, count, peak }) => {
      const rightM = offsetOf(nearestStrips[peak]) * fresnelScaleM(corridor, peak);
      const onPath = placeAt(corridor.from, azimuthDeg, (peak * stepM) / 1000);
      return {
        ...placeAt(onPath, courseBetween(onPath, corridor.to).azimuthDeg + 90, rightM / 1000),
        kind: kindOf(nearestRisesMm[peak]),
        startM: (first - 0.5) * stepM,
        endM: (last + 0.5) * stepM,
        distanceM: peak * stepM,
        rightM,
        depthM: count * stepM,
        heightM: Math.abs(nearestRisesMm[peak]) / 1000,
        aboveSightM: nearestAltitudesMm[peak] / 1000 - sight.altitudeM(peak),
        nu: nuAt(peak),
      };
    });
}
