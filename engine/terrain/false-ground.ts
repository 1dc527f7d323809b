// Stretches of a profile that the files hold, but that are not what the wave meets.

import type { Problem } from '../base/problems.js';
import { Side } from './coast-index.js';
import type { SideRuns } from './zones.js';

/** Below these lies sea bed, not a model's noise: at sea, and on what the coastline takes for land, where polders are. */
const LOWEST_SEA_M = -5;
const LOWEST_SHORE_M = -12;
const LOOK_EVERY_KM = 0.25;
const SHORTEST_BED_KM = 1;
/** Far from the sea, no ground at exactly 0 m has ground this high beside it. */
const PIT_WALL_M = 15;

const strideOf = (stepKm: number): number => Math.ceil(LOOK_EVERY_KM / stepKm) | 0;

/** The first point of a run that is looked at. */
const firstLook = (runs: SideRuns, run: number, stride: number): number =>
  run === 0 ? 0 : (Math.ceil(runs.ends[run - 1] / stride) * stride) | 0;

/** Says where a profile follows the bed of the sea or of an estuary, and not the water that the wave meets. */
function seaBedNote(h: Float64Array, runs: SideRuns, stepKm: number): Problem | undefined {
  const stride = strideOf(stepKm);
  let atSea = 0;
  let ashore = 0;
  let lowestM = 0;
  for (let run = 0; run < runs.count; run++) {
    if (runs.sides[run] === Side.inland) continue;
    const isSea = runs.sides[run] === Side.sea;
    const limitM = isSea ? LOWEST_SEA_M : LOWEST_SHORE_M;
    for (let i = firstLook(runs, run, stride), end = runs.ends[run]; i < end; i += stride) {
      if (h[i] >= limitM) continue;
      if (isSea) atSea++;
      else ashore++;
      lowestM = Math.min(lowestM, h[i]);
    }
  }
  const lengthKm = (atSea + ashore) * stride * stepKm;
  if (lengthKm < SHORTEST_BED_KM) return undefined;
  const remedy =
    atSea > 0
      ? '--zones auto lifts the sea to 0 m'
      : 'the coastline takes it for land; a closer one in --land lifts it to 0 m';
  const message = `about ${lengthKm.toFixed(0)} km of the profile seem to follow the sea bed, down to ${lowestM.toFixed(0)} m: ${remedy}`;
  return { code: 'sea-bed', message };
}

/** Says where a profile falls into zeros that stand for no data, as merging files leaves between them. */
function zeroPitNote(h: Float64Array, runs: SideRuns, stepKm: number): Problem | undefined {
  const stride = strideOf(stepKm);
  const count = runs.ends[runs.count - 1];
  const isWall = (point: number): boolean => point >= 0 && point < count && h[point] > PIT_WALL_M;
  for (let run = 0; run < runs.count; run++) {
    if (runs.sides[run] !== Side.inland) continue;
    for (let i = firstLook(runs, run, stride), end = runs.ends[run]; i < end; i += stride) {
      if (h[i] !== 0) continue;
      if (!(isWall(i - stride) || isWall(i + stride) || isWall(i - 2 * stride) || isWall(i + 2 * stride))) continue;
      const message = `the terrain drops to exactly 0 m near km ${(i * stepKm).toFixed(2)}, far from the sea. If 0 stands for no data in that file, say so with "gdal_edit -a_nodata 0 FILE"`;
      return { code: 'zero-ground', message };
    }
  }
  return undefined;
}

/** False if `addFalseGroundNotes` can find nothing. */
export function reachesSeaLevel(h: Float64Array, last: number, stepKm: number): boolean {
  for (let i = 0, stride = strideOf(stepKm); i <= last; i += stride) if (h[i] <= 0) return true;
  return false;
}

export function addFalseGroundNotes(h: Float64Array, runs: SideRuns, stepKm: number, notes: Problem[]): void {
  for (const note of [seaBedNote(h, runs, stepKm), zeroPitNote(h, runs, stepKm)])
    if (note !== undefined) notes.push(note);
}
