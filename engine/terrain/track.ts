import type { Place } from '../base/place.js';
import { type Course, ECCENTRICITY_SQUARED, EQUATORIAL_RADIUS_KM, placeAt, RADIANS, unrolled } from './geodesic.js';

// Longitude and latitude are smooth along a geodesic, on the scale of the distance ρ to the nearer pole.
// A parabola through three points of a leg of length L strays by 0.016·L³/ρ², and the quintic that matches position,
// direction and curvature at both ends of a path by 0.0026·L⁶/ρ⁵. These shares of ρ keep the sum under 5 mm.
const LEG_PER_POLE_DISTANCE = 1 / 400;
const QUINTIC_PER_POLE_DISTANCE = 1 / 15;

/** lon′, lon″, lat′ and lat″, in degrees per path length: the differential equations of the geodesic. */
function derivatives(latDeg: number, azimuthDeg: number, lengthKm: number, out: Float64Array, at: number): void {
  const sinLat = Math.sin(latDeg * RADIANS);
  const cosLat = Math.cos(latDeg * RADIANS);
  const w2 = 1 - ECCENTRICITY_SQUARED * sinLat * sinLat;
  const normalKm = EQUATORIAL_RADIUS_KM / Math.sqrt(w2);
  const meridianKm = (normalKm * (1 - ECCENTRICITY_SQUARED)) / w2;
  const parallelKm = normalKm * cosLat;
  const lon1 = (lengthKm * Math.sin(azimuthDeg * RADIANS)) / parallelKm;
  const lat1 = (lengthKm * Math.cos(azimuthDeg * RADIANS)) / meridianKm;
  const lon2 = (2 * meridianKm * sinLat * lon1 * lat1) / parallelKm;
  const lat2 =
    -sinLat * ((parallelKm * lon1 * lon1) / meridianKm + (3 * ECCENTRICITY_SQUARED * cosLat * lat1 * lat1) / w2);
  out[at] = lon1 / RADIANS;
  out[at + 1] = lon2 / RADIANS;
  out[at + 4] = lat1 / RADIANS;
  out[at + 5] = lat2 / RADIANS;
}

/** Quintic Hermite interpolation at `u` of 0..1. `ends` holds f′(0), f″(0), f′(1), f″(1) from `at`. */
function quintic(start: number, end: number, ends: Float64Array, at: number, u: number): number {
  const v = 1 - u;
  const nearStart = ends[at] * (1 + 3 * u) + 0.5 * ends[at + 1] * u;
  const nearEnd = -ends[at + 2] * (1 + 3 * v) + 0.5 * ends[at + 3] * v;
  return start + u * u * u * ((end - start) * (1 + 3 * v + 6 * v * v) + v * nearEnd) + v * v * v * u * nearStart;
}

/** The parabola through `a`, `b` and `c` at 0, ½ and 1, at `u`. */
function parabola(a: number, b: number, c: number, u: number): number {
  return a + u * (c - a) + 2 * u * (u - 1) * (a - b + (c - b));
}

/** How many parts of at most `stepM` a profile has. */
export const partsOf = ({ distanceKm }: Course, stepM: number): number =>
  Math.max(4, Math.ceil((distanceKm * 1000) / stepM));

class Position implements Place {
  lonDeg = Number.NaN;
  latDeg = Number.NaN;
}

/**
 * Points 0 to `parts`, evenly spaced along a geodesic and within 1 cm of it. They come in legs of `partsPerLeg`.
 * Leg k is the parabola through knots 2k, 2k + 1 and 2k + 2. The buffers are used again for the next path.
 */
export class Track {
  parts = 0;
  partsPerLeg = 0;
  legCount = 0;
  knotLonDeg = new Float64Array(0);
  knotLatDeg = new Float64Array(0);
  /** Where `moveTo` left off. */
  private readonly here = new Position();
  private readonly ends = new Float64Array(8);

  lay(from: Place, to: Place, course: Course, parts: number): void {
    const { distanceKm } = course;
    const poleKm = (90 - Math.max(Math.abs(from.latDeg), Math.abs(to.latDeg))) * 110.5 - distanceKm / 2;
    this.parts = parts;
    this.partsPerLeg =
      Math.max(1, Math.min(parts, Math.floor((poleKm * LEG_PER_POLE_DISTANCE * parts) / distanceKm))) | 0;
    this.legCount = Math.ceil(parts / this.partsPerLeg) | 0;
    const lastKnot = 2 * this.legCount;
    if (this.knotLonDeg.length <= lastKnot) {
      this.knotLonDeg = new Float64Array(2 * lastKnot);
      this.knotLatDeg = new Float64Array(2 * lastKnot);
    }
    const { knotLonDeg, knotLatDeg, ends } = this;
    const isShort = distanceKm <= poleKm * QUINTIC_PER_POLE_DISTANCE;
    const endLonDeg = unrolled(to.lonDeg, from.lonDeg);
    derivatives(from.latDeg, course.azimuthDeg, distanceKm, ends, 0);
    derivatives(to.latDeg, course.backAzimuthDeg - 180, distanceKm, ends, 2);
    knotLonDeg[0] = from.lonDeg;
    knotLatDeg[0] = from.latDeg;
    for (let knot = 1; knot < lastKnot; knot++) {
      const u = (this.legStart(knot >> 1) + this.legStart((knot + 1) >> 1)) / (2 * parts);
      if (isShort) {
        knotLonDeg[knot] = quintic(from.lonDeg, endLonDeg, ends, 0, u);
        knotLatDeg[knot] = quintic(from.latDeg, to.latDeg, ends, 4, u);
      } else {
        const exact = placeAt(from, course.azimuthDeg, u * distanceKm);
        knotLonDeg[knot] = exact.lonDeg;
        knotLatDeg[knot] = exact.latDeg;
      }
    }
    knotLonDeg[lastKnot] = endLonDeg;
    knotLatDeg[lastKnot] = to.latDeg;
  }

  /** The first point of a leg; for `legCount`, the last point of the track. */
  legStart(leg: number): number {
    return Math.min(Math.imul(leg, this.partsPerLeg), this.parts | 0) | 0;
  }

  /** The point after the last one that belongs to a leg. */
  legEnd(leg: number): number {
    return leg === this.legCount - 1 ? this.parts + 1 : this.legStart(leg + 1);
  }

  legOf(point: number): number {
    return Math.min((point / this.partsPerLeg) | 0, (this.legCount - 1) | 0) | 0;
  }

  /** The position of a point. The object is used again, so it holds until the next call. */
  moveTo(point: number): Place {
    const leg = this.legOf(point);
    const start = this.legStart(leg);
    const u = (point - start) / (this.legStart(leg + 1) - start);
    const { knotLonDeg: lon, knotLatDeg: lat, here } = this;
    here.lonDeg = parabola(lon[2 * leg], lon[2 * leg + 1], lon[2 * leg + 2], u);
    here.latDeg = parabola(lat[2 * leg], lat[2 * leg + 1], lat[2 * leg + 2], u);
    return here;
  }
}
