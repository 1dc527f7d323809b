import { createRequire } from 'node:module';
import type { Place } from '../base/place.js';
import { type Line, shortLine } from './short-geodesic.js';

// An `import` would have every thread scan this CommonJS file for its exports first, which takes longer than loading it.
const { Geodesic } = createRequire(import.meta.url)(
  'geographiclib-geodesic',
) as typeof import('geographiclib-geodesic');

export const EQUATORIAL_RADIUS_KM = Geodesic.WGS84.a / 1000;
export const ECCENTRICITY_SQUARED = Geodesic.WGS84.f * (2 - Geodesic.WGS84.f);
export const RADIANS = Math.PI / 180;

/** The WGS84 geodesic between two places. Azimuths are clockwise from north, from 0° up to 360°. */
export interface Course {
  distanceKm: number;
  /** Of the far end, seen from the start. */
  azimuthDeg: number;
  /** Of the start, seen from the far end. */
  backAzimuthDeg: number;
}

function lineBetween(from: Place, to: Place): Line {
  const eastwardDeg = to.lonDeg - from.lonDeg;
  const spanDeg = Math.abs(eastwardDeg) + Math.abs(to.latDeg - from.latDeg);
  if (spanDeg > 1e-6 && spanDeg < 9 && Math.abs(from.latDeg) < 80)
    return shortLine(from.latDeg, to.latDeg, eastwardDeg);
  const { s12, azi1, azi2 } = Geodesic.WGS84.Inverse(from.latDeg, from.lonDeg, to.latDeg, to.lonDeg);
  return { distanceKm: (s12 as number) / 1000, azimuthDeg: azi1 as number, endAzimuthDeg: azi2 as number };
}

export function courseBetween(from: Place, to: Place): Course {
  const { distanceKm, azimuthDeg, endAzimuthDeg } = lineBetween(from, to);
  const backAzimuthDeg = endAzimuthDeg + 180;
  return {
    distanceKm,
    azimuthDeg: azimuthDeg < 0 ? (azimuthDeg + 360) % 360 : azimuthDeg + 0,
    backAzimuthDeg: backAzimuthDeg === 360 ? 0 : backAzimuthDeg,
  };
}

/** Where a geodesic leads. The longitude runs on past ±180° rather than jump. */
export function placeAt(from: Place, azimuthDeg: number, distanceKm: number): Place {
  const mask = Geodesic.STANDARD | Geodesic.LONG_UNROLL;
  const end = Geodesic.WGS84.Direct(from.latDeg, from.lonDeg, azimuthDeg, distanceKm * 1000, mask);
  return { lonDeg: end.lon2 as number, latDeg: end.lat2 as number };
}

/** The same meridian as `lonDeg`, written within 180° of `nearDeg`. */
export function unrolled(lonDeg: number, nearDeg: number): number {
  return Math.abs(lonDeg - nearDeg) <= 180 ? lonDeg : lonDeg - 360 * Math.round((lonDeg - nearDeg) / 360);
}

/** Writes the Earth-centred x, y and z of a point on the ellipsoid, in km. */
export function toCartesianKm(lonDeg: number, latDeg: number, out: Float64Array, offset = 0): void {
  const sinLat = Math.sin(latDeg * RADIANS);
  const normalKm = EQUATORIAL_RADIUS_KM / Math.sqrt(1 - ECCENTRICITY_SQUARED * sinLat * sinLat);
  const axisKm = normalKm * Math.cos(latDeg * RADIANS);
  out[offset] = axisKm * Math.cos(lonDeg * RADIANS);
  out[offset + 1] = axisKm * Math.sin(lonDeg * RADIANS);
  out[offset + 2] = normalKm * (1 - ECCENTRICITY_SQUARED) * sinLat;
}

/** The name of the 1° tile that holds a place, such as N50E005. */
export function tileNameAt(lonDeg: number, latDeg: number): string {
  const west = Math.floor(unrolled(lonDeg, 0));
  const south = Math.floor(latDeg);
  const digits = (degrees: number, width: number): string => String(Math.abs(degrees)).padStart(width, '0');
  return `${south < 0 ? 'S' : 'N'}${digits(south, 2)}${west < 0 ? 'W' : 'E'}${digits(west, 3)}`;
}
