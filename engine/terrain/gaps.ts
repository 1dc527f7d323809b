import type { Place } from '../base/place.js';
import type { Problem } from '../base/problems.js';
import { tileNameAt } from './geodesic.js';
import type { Mosaic } from './mosaic.js';
import type { Spans } from './spans.js';
import type { Track } from './track.js';

/** A longer unbroken void is not bridged. */
export const LONGEST_VOID_KM = 1;

export interface Gaps {
  /** Points in a file's void, now filled. */
  voidPoints: number;
  /** Why the profile cannot be had, if so. */
  refusal: Problem | undefined;
  notes: Problem[];
}

/** Calls `visit` for each unbroken run of NaN that is left within `spans`. */
function forEachGap(h: Float64Array, spans: Spans, visit: (start: number, end: number) => void): void {
  for (let k = 0; k < spans.count; k++) {
    for (let i = spans.startOf(k), end = spans.endOf(k); i < end; i++) {
      const start = i;
      while (i < end && Number.isNaN(h[i])) i++;
      if (i > start) visit(start, i);
    }
  }
}

/**
 * Mends the points of a profile that have no height. `seaOf` is 1 for a point that is surely sea, 0 for land, and in
 * between where the coastlines disagree. Sea needs no file; short voids are bridged; all else is refused.
 */
export function mendGaps(
  h: Float64Array,
  track: Track,
  stepKm: number,
  mosaic: Mosaic,
  seaOf: (point: number) => number,
): Gaps {
  const count = track.parts + 1;
  const missingTiles = new Map<number, string>();
  const miss = ({ lonDeg, latDeg }: Place): void => {
    const key = (Math.floor(lonDeg) * 256 + Math.floor(latDeg)) | 0;
    if (!missingTiles.has(key)) missingTiles.set(key, tileNameAt(lonDeg, latDeg));
  };
  let voidPoints = 0;
  let isEndAtSea = false;
  forEachGap(h, mosaic.gaps, (start, end) => {
    for (let i = start; i < end; i++) {
      const sea = seaOf(i);
      const place = track.moveTo(i);
      if (mosaic.fileAt(place.lonDeg, place.latDeg) !== undefined) voidPoints++;
      else if (sea === 1) h[i] = 0;
      else if (sea === 0) miss(place);
      else voidPoints++;
      isEndAtSea ||= h[i] === 0 && (i === 0 || i === count - 1);
    }
  });
  if (missingTiles.size > 0) {
    const tiles = `${missingTiles.size === 1 ? 'tile' : 'tiles'} ${[...missingTiles.values()].join(', ')}`;
    return {
      voidPoints,
      notes: [],
      refusal: { code: 'missing-terrain', message: `no terrain file covers the land in ${tiles}` },
    };
  }

  const isLong = (start: number, end: number): boolean =>
    (end - start) * stepKm > LONGEST_VOID_KM || end - start === count;
  // Many models leave the sea void. It is still at sea level.
  forEachGap(h, mosaic.gaps, (start, end) => {
    if (isLong(start, end)) for (let i = start; i < end; i++) if (seaOf(i) === 1) h[i] = 0;
  });

  let refusal: Problem | undefined;
  const notes: Problem[] = [];
  if (isEndAtSea) {
    notes.push({
      code: 'end-at-open-sea',
      message: 'an end of the path is at sea, outside every terrain file: 0 m is used',
    });
  }
  forEachGap(h, mosaic.gaps, (start, end) => {
    if (isLong(start, end)) {
      const { lonDeg, latDeg } = track.moveTo((start + end) >> 1);
      const file = mosaic.fileAt(lonDeg, latDeg)?.split(/[\\/]/).pop() ?? `tile ${tileNameAt(lonDeg, latDeg)}`;
      const extent = `${((end - start) * stepKm).toFixed(2)} km, from km ${(start * stepKm).toFixed(2)} of the path`;
      refusal ??= { code: 'long-void', message: `the terrain in ${file} is void for ${extent}` };
      return;
    }
    const beforeM = start === 0 ? h[end] : h[start - 1];
    const afterM = end === count ? beforeM : h[end];
    for (let i = start; i < end; i++) h[i] = beforeM + ((afterM - beforeM) * (i - start + 1)) / (end - start + 1);
    if (start === 0 || end === count) {
      const terminal = start === 0 ? 'transmitter' : 'receiver';
      notes.push({
        code: 'void-at-terminal',
        message: `the ${terminal} stands in a void: the nearest known height is used`,
      });
    }
  });
  if (voidPoints > 0) {
    notes.unshift({
      code: 'voids-filled',
      message: `${voidPoints} void ${voidPoints === 1 ? 'point' : 'points'} filled`,
    });
  }
  return { voidPoints, refusal, notes };
}
