// The corridor: 129 strips beside a path, and what stands in them. It is plain data, which needs no terrain to be used.

import type { Terminal } from '../base/place.js';
import { effectiveRadiusKm } from '../p452/climate.js';
import { BETA_RADIUS_KM } from '../p452/inputs.js';
import type { Zone } from '../p452/zone.js';

export const STRIP_COUNT = 129;
/** The index of u = 0. */
export const CENTRE_STRIP = 64;
/** In u. */
export const STRIP_WIDTH = 0.25;
/** The radius of the first Fresnel zone, in u or ν. */
export const FIRST_ZONE = Math.SQRT2;

/** u, which grows to the right as seen from the transmitter. */
export const offsetOf = (strip: number): number => (strip - CENTRE_STRIP) * STRIP_WIDTH;

/** Some points of a strip, from the transmitter on. */
export interface Points {
  /** Point i lies at x = i·Δ. */
  points: Int32Array;
  /** Above sea level. */
  altitudesMm: Int32Array;
}

/** Of a strip, only the points that can bear on a figure are kept. */
export interface Strip {
  ground: Points;
  /** Where solid is above the ground. */
  solid: Points;
  /** Where top is above solid. */
  foliage: Points;
}

/** The questions that a corridor answers exactly. A wider scope keeps more points. */
export interface Scope {
  /** γ may be 0, or this and above. */
  leastFoliageDbPerM: number;
  /** ΔN, which gives ae. */
  deltaN: number;
}

/** The path, and how it is divided. */
export interface Layout {
  from: Terminal;
  to: Terminal;
  frequencyMhz: number;
  /** d */
  lengthM: number;
  /** n */
  parts: number;
}

/** Every point of strip 0, as altitudes. */
export interface CentreLine {
  groundMm: Int32Array;
  solidMm: Int32Array;
  topMm: Int32Array;
}

/** A run of points in one zone, which ends before point `end`. */
export interface ZoneRun {
  end: number;
  zone: Zone;
}

/** What only drawings need. A rise is above the ground, 0 for none, and negative where it is solid. */
export interface Sketch {
  pointsPerColumn: number;
  /** For column c and strip k, at c·129 + k: the rise with the largest ν, and 100 times that ν with ae. */
  planRisesMm: Int32Array;
  planCentiNu: Int32Array;
  /** For each point of the path, the rise that comes nearest to the line of sight within the first Fresnel zone. */
  nearestRisesMm: Int32Array;
  nearestStrips: Int32Array;
  nearestAltitudesMm: Int32Array;
}

export interface Corridor extends Layout {
  scope: Scope;
  centre: CentreLine;
  zones: ZoneRun[];
  strips: Strip[];
  /** The share of strip 0 where the surface has data; null with no surface. */
  surfaceShare: number | null;
  sketch: Sketch | null;
}

const scaleM = (frequencyMhz: number, lengthM: number, share: number): number =>
  Math.sqrt(((299.8 / frequencyMhz) * lengthM * share * (1 - share)) / 2);

/** s(x) at a point. */
export const fresnelScaleM = ({ frequencyMhz, lengthM, parts }: Layout, point: number): number =>
  scaleM(frequencyMhz, lengthM, point / parts);

/** s(x) at every point. It takes plain numbers, so that V8 compiles it once for layouts of all shapes. */
export function fresnelScalesM(frequencyMhz: number, lengthM: number, parts: number): Float64Array {
  const scalesM = new Float64Array(parts + 1);
  for (let point = 0; point <= parts; point++) scalesM[point] = scaleM(frequencyMhz, lengthM, point / parts);
  return scalesM;
}

/** ae and aβ. */
export const earthRadiiKm = (deltaN: number): [number, number] => [effectiveRadiusKm(deltaN), BETA_RADIUS_KM];

/** The line between the antennas, over an Earth of one radius. */
export class Sight {
  private readonly altitudesM: Float64Array;
  private readonly inverseScales: Float64Array;

  /** The altitudes are hts and hrs. */
  constructor(scalesM: Float64Array, lengthM: number, txAltitudeM: number, rxAltitudeM: number, radiusKm: number) {
    const parts = scalesM.length - 1;
    this.altitudesM = new Float64Array(parts + 1);
    this.inverseScales = new Float64Array(parts + 1);
    for (let point = 0; point <= parts; point++) {
      const share = point / parts;
      const bulgeM = (lengthM * lengthM * share * (1 - share)) / (2000 * radiusKm);
      this.altitudesM[point] = txAltitudeM * (1 - share) + rxAltitudeM * share - bulgeM;
      this.inverseScales[point] = 1 / scalesM[point];
    }
  }

  /** The altitude that has ν = 0 at a point. */
  altitudeM(point: number): number {
    return this.altitudesM[point];
  }

  nu(point: number, altitudeM: number): number {
    return (altitudeM - this.altitudesM[point]) * this.inverseScales[point];
  }
}

/** With ae, then with aβ. */
export function sightsOf(corridor: Layout & Pick<Corridor, 'centre' | 'scope'>): [Sight, Sight] {
  const { from, to, centre, frequencyMhz, lengthM, parts, scope } = corridor;
  const scalesM = fresnelScalesM(frequencyMhz, lengthM, parts);
  const [txM, rxM] = [centre.groundMm[0] / 1000 + from.heightM, centre.groundMm[parts] / 1000 + to.heightM];
  const [median, beta] = earthRadiiKm(scope.deltaN).map((radiusKm) => new Sight(scalesM, lengthM, txM, rxM, radiusKm));
  return [median, beta];
}

/** A ray that has lost this much in foliage is not followed deeper: a millionth of its field is left. */
const SPENT_DB = 120;

/** How many of a strip's highest points of foliage bear on its field. With γ = 0 the highest alone does, for opaque. */
export function foliagePointsThatCount({ lengthM, parts }: Layout, foliageDbPerM: number): number {
  return foliageDbPerM === 0 ? 1 : Math.min(parts, Math.ceil(SPENT_DB / ((foliageDbPerM * lengthM) / parts)));
}
