// Profiles that can be computed, but are hardly what their maker meant.

import type { Problem } from '../../base/problems.js';
import { type ProfilePoints, ZONE_LETTERS, type Zone } from '../../p452/zone.js';

/** No path to a radar is longer, and any path of over a kilometre is, once its metres are called kilometres. */
const LONGEST_LIKELY_KM = 1000;
/** Ground that falls this far and this steeply, to exactly 0 and not to the sea, is the edge of a terrain model. */
const EDGE = { dropM: 40, slope: 0.3 };

function edgeIn({ distancesKm, heightsM, zones }: ProfilePoints): number | undefined {
  const fallsTo = (i: number, from: number): boolean =>
    heightsM[from] > Math.max(EDGE.dropM, EDGE.slope * 1000 * Math.abs(distancesKm[i] - distancesKm[from]));
  return Array.from(heightsM, (_, i) => i).find(
    (i) => heightsM[i] === 0 && ZONE_LETTERS[zones[i] as Zone] === 'A2' && (fallsTo(i, i - 1) || fallsTo(i, i + 1)),
  );
}

export function doubtsAbout(profile: ProfilePoints, isInKm: boolean): Problem[] {
  const { distancesKm } = profile;
  const lengthKm = distancesKm[distancesKm.length - 1];
  const doubts: Problem[] = [];
  if (isInKm && lengthKm > LONGEST_LIKELY_KM) {
    const message = `the path is ${lengthKm} km long; if those are metres, head their column distance_m`;
    doubts.push({ code: 'profile-unit', field: 'distance', message });
  }
  const edge = edgeIn(profile);
  if (edge !== undefined) {
    const message = `at ${distancesKm[edge]} km the ground drops to exactly 0 m, inland, as where a terrain model has no data; if so, export the profile again from one that covers the path`;
    doubts.push({ code: 'profile-zeros', field: 'height_m', message });
  }
  return doubts;
}
