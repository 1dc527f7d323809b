import type { Problem } from '../base/problems.js';
import { type CoastIndex, Side } from './coast-index.js';
import type { Track } from './track.js';

/** Below these lies sea bed, not a model's noise: at sea, and on what the coastline takes for land, where polders are. */
const LOWEST_SEA_M = -5;
const LOWEST_SHORE_M = -12;
const LOOK_EVERY_KM = 0.25;
const SHORTEST_BED_KM = 1;

/** Says where a profile follows the bed of the sea or of an estuary, and not the water that the wave meets. */
export function seaBedNote(h: Float64Array, track: Track, stepKm: number, coast: CoastIndex): Problem | undefined {
  const stride = Math.ceil(LOOK_EVERY_KM / stepKm) | 0;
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
