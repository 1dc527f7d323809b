// All that the Recommendation takes from a whole profile: two sums, and its "largest over the interior points".
// These plain loops say what is found. simd/ finds the same points many times faster, and the tests hold it to them.

import { Profile, type Relief } from './profile.js';

/** The Earth's bulge between two points x km apart is bulgeFactor · x²/4 metres. */
export function bulgeFactor(radiusKm: number): number {
  return 500 / radiusKm;
}

/** (h_i − antenna)/x − c·x in m/km, at a distance x from the antenna: 1000 times the tangent of the elevation. */
export function slopeTo(riseM: number, xKm: number, c: number): number {
  return riseM / xKm - c * xKm;
}

/** The searches over one relief of one profile. Points `first` and `last` are interior, and included. */
export interface Maxima {
  readonly profile: Profile;
  readonly heightsM: Float64Array;
  /** v1 (161) */
  readonly v1: number;
  /** v2 (162) */
  readonly v2: number;
  /** The point with the largest `slopeTo`, seen from an antenna at one end; on a tie, the nearest to it. */
  steepestPoint(isFromTx: boolean, antennaM: number, c: number, first: number, last: number): number;
  /** The point that stands highest above a line of this slope, in m/km; on a tie, the first. */
  highestPoint(slope: number, first: number, last: number): number;
  /**
   * On a line-of-sight path, the interior point with the largest ν (16); on a tie, the last.
   * With the point `gap` below the ray, ν = −gap·√(0.002·d/(λ·x(d − x))), so it has the smallest gap²/(x(d − x)).
   */
  tightestPoint(txM: number, rxM: number, c: number): number;
}

/** What it returns is valid until it is given another profile. `relief` is the profile's ground or its surface. */
export type Surveyor = (profile: Profile, relief: Relief) => Maxima;

/** A profile whose ground lies where its own `surveyor` searches it, so that nothing is copied. */
export class ResidentProfile extends Profile {
  constructor(
    heightsM: Float64Array,
    memory: object,
    readonly surveyor: Surveyor,
  ) {
    super(heightsM);
    this.ground.memory = memory;
  }
}

export function leastSquaresSums(profile: Profile, h: Float64Array): { v1: number; v2: number } {
  let v1 = 0;
  let v2 = 0;
  for (let i = 1; i <= profile.last; i++) {
    const near = profile.distanceKm(i - 1);
    const far = profile.distanceKm(i);
    v1 += (far - near) * (h[i] + h[i - 1]); // (161)
    v2 += (far - near) * (h[i] * (2 * far + near) + h[i - 1] * (far + 2 * near)); // (162)
  }
  return { v1, v2 };
}

function largest(first: number, last: number, tie: 'first' | 'last', scoreOf: (i: number) => number): number {
  let best = first;
  let bestScore = scoreOf(first);
  for (let i = first + 1; i <= last; i++) {
    const score = scoreOf(i);
    if (score > bestScore || (score === bestScore && tie === 'last')) {
      best = i;
      bestScore = score;
    }
  }
  return best;
}

export const plainMaxima: Surveyor = (profile, { heightsM: h }) => {
  const { lengthKm: d, positions, kmPerPosition } = profile;
  return {
    profile,
    heightsM: h,
    ...leastSquaresSums(profile, h),
    steepestPoint: (isFromTx, antennaM, c, first, last) =>
      largest(first, last, isFromTx ? 'first' : 'last', (i) =>
        slopeTo(h[i] - antennaM, isFromTx ? profile.distanceKm(i) : d - profile.distanceKm(i), c),
      ),
    highestPoint: (slope, first, last) =>
      largest(first, last, 'first', (i) => h[i] - slope * kmPerPosition * positions[i]),
    tightestPoint: (txM, rxM, c) =>
      largest(1, profile.last - 1, 'last', (i) => {
        const x = profile.distanceKm(i);
        const width = x * (d - x);
        const gap = Math.max(txM + ((rxM - txM) / d) * x - c * width - h[i], 0);
        return -((gap * gap) / width);
      }),
  };
};
