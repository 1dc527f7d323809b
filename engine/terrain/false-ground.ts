// Stretches of a profile that the files hold, but that are not what the wave meets.

import type { Problem } from '../base/problems.js';
import { type CoastIndex, Side } from './coast-index.js';
import type { Track } from './track.js';

/** Below these lies sea bed, not a model's noise: at sea, and on what the coastline takes for land, where polders are. */
const LOWEST_SEA_M = -5;
const LOWEST_SHORE_M = -12;
const LOOK_EVERY_KM = 0.25;
const SHORTEST_BED_KM = 1;
/** Far from the sea, no ground at exactly 0 m has ground this high beside it. */
const PIT_WALL_M = 15;

const strideOf = (stepKm: number): number => Math.ceil(LOOK_EVERY_KM / stepKm) | 0;

/** Says where a profile follows the bed of the sea or of an estuary, and not the water that the wave meets. */
function seaBedNote(h: Float64Array, track: Track, stepKm: number, coast: CoastIndex): Problem | undefined {
  const stride = strideOf(stepKm);
  let atSea = 0;
  let ashore = 0;
  let lowestM = 0;
  for (let i = 0; i <= track.parts; i += stride) {
    if (h[i] >= LOWEST_SEA_M) continue;
    const side = coast.sideAt(track.moveTo(i));
    if (side === Side.sea) atSea++;
    else if (side === Side.shore && h[i] < LOWEST_SHORE_M) ashore++;
    else continue;
    lowestM = Math.min(lowestM, h[i]);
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
function zeroPitNote(h: Float64Array, track: Track, stepKm: number, coast: CoastIndex): Problem | undefined {
  const stride = strideOf(stepKm);
  const isWall = (point: number): boolean => point >= 0 && point <= track.parts && h[point] > PIT_WALL_M;
  for (let i = 0; i <= track.parts; i += stride) {
    if (h[i] !== 0 || !(isWall(i - stride) || isWall(i + stride) || isWall(i - 2 * stride) || isWall(i + 2 * stride)))
      continue;
    if (coast.sideAt(track.moveTo(i)) !== Side.inland) continue;
    const message = `the terrain drops to exactly 0 m near km ${(i * stepKm).toFixed(2)}, far from the sea. If 0 stands for no data in that file, say so with "gdal_edit -a_nodata 0 FILE"`;
    return { code: 'zero-ground', message };
  }
  return undefined;
}

export function addFalseGroundNotes(
  h: Float64Array,
  track: Track,
  stepKm: number,
  coast: CoastIndex,
  notes: Problem[],
): void {
  const stride = strideOf(stepKm);
  let i = 0;
  while (i <= track.parts && h[i] > 0) i += stride;
  if (i > track.parts) return;
  for (const note of [seaBedNote(h, track, stepKm, coast), zeroPitNote(h, track, stepKm, coast)])
    if (note !== undefined) notes.push(note);
}
