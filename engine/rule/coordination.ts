import type { Place } from '../base/place.js';
import type { Settings } from '../base/settings.js';
import { courseBetween } from '../terrain/geodesic.js';
import { hasPlace, type Site } from './sites.js';

/** From a radar to the site's nearest row, lost ones too. Null where no position is known. */
export function nearestKm(site: Site, radar: Place): number | null {
  const places = [...site.transmitters, ...site.lostRows.filter(hasPlace)];
  return places.length === 0
    ? null
    : places.reduce((km, place) => Math.min(km, courseBetween(place, radar).distanceKm), Number.POSITIVE_INFINITY);
}

/** Null where the distance is not known. */
export function needsCoordination(
  distanceKm: number | null,
  settings: Pick<Settings, 'coordinationKm'>,
): boolean | null {
  return distanceKm === null || Number.isNaN(distanceKm) ? null : distanceKm < settings.coordinationKm;
}
