// The Recommendation's "largest over the interior points", found without visiting most of them.
//
// Each search tries every 32nd point first. It then opens only the blocks whose highest point reaches the ray or
// line through the best point so far: no point of another block can do better. The result is that of the plain loop.
//
// `| 0` changes no value here: it lets V8 keep an index in an integer register. V8 also inlines a local constant or
// function more cheaply than an exported one.

import type { Profile } from './profile.js';
import { RELIEF_BLOCK_BITS, type Relief } from './relief.js';

const BLOCK_BITS = RELIEF_BLOCK_BITS;
const BLOCK_POINTS = 1 << BLOCK_BITS;

/** Far more than the rounding in a bound, so that a block or a point that ties is never passed over. */
const SLACK_M = 1e-7;

/** The Earth's bulge between two points x km apart is bulgeFactor · x²/4 metres. */
export function bulgeFactor(radiusKm: number): number {
  return 500 / radiusKm;
}

function slopeOf(riseM: number, xKm: number, c: number): number {
  return riseM / xKm - c * xKm;
}

/** (h_i − antenna)/x − c·x in m/km, at a distance x from the antenna: 1000 times the tangent of the elevation. */
export const slopeTo = slopeOf;

/** The last point of the block that holds `start`, or `last` if that comes first. */
function blockEnd(start: number, last: number): number {
  return Math.min(start | (BLOCK_POINTS - 1), last | 0) | 0;
}

/**
 * The point from `from` to `to` with the largest `slopeTo`, seen from an antenna at one end; on a tie, the nearest to it.
 * A slope s is reached where h_i ≥ antenna + (s + c·x)·x, which takes no division to test.
 */
export function steepestPoint(
  profile: Profile,
  relief: Relief,
  isFromTx: boolean,
  antennaM: number,
  c: number,
  from: number,
  to: number,
): number {
  const first = from | 0;
  const last = to | 0;
  if (first === last) return last;
  const { heightsM: h, topsM } = relief;
  const { positions } = profile;
  const originKm = isFromTx ? 0 : profile.lengthKm;
  const scale = isFromTx ? profile.kmPerPosition : -profile.kmPerPosition;
  const floorM = antennaM - SLACK_M;
  /** Points are opened from the antenna outwards, so the first of equals is the nearest. */
  const outwards = isFromTx ? 1 : -1;

  // A little less than a slope that some point has, so that no point that ties with that one is passed over.
  let bestSlope = slopeOf(h[last] - antennaM - SLACK_M, originKm + scale * positions[last], c);
  for (let i = first; i < last; i += BLOCK_POINTS) {
    const slope = slopeOf(h[i] - antennaM - SLACK_M, originKm + scale * positions[i], c);
    if (slope > bestSlope) bestSlope = slope;
  }
  let best = first;
  for (
    let block = (isFromTx ? first : last) >> BLOCK_BITS;
    block >= first >> BLOCK_BITS && block <= last >> BLOCK_BITS;
    block += outwards
  ) {
    const start = Math.max(block << BLOCK_BITS, first) | 0;
    const end = blockEnd(start, last);
    const xa = originKm + scale * positions[start];
    const xb = originKm + scale * positions[end];
    // The ray is a parabola, which sags below its chord by at most c·Δx²/4.
    const reachM = topsM[block] + 0.25 * c * (xb - xa) * (xb - xa) - floorM;
    if (reachM < (bestSlope + c * xa) * xa && reachM < (bestSlope + c * xb) * xb) continue;
    for (let i = outwards > 0 ? start : end, left = end - start; left >= 0; i += outwards, left--) {
      const x = originKm + scale * positions[i];
      const heightM = h[i];
      if (heightM - floorM < (bestSlope + c * x) * x) continue;
      const slope = slopeOf(heightM - antennaM, x, c);
      if (slope > bestSlope) {
        bestSlope = slope;
        best = i;
      }
    }
  }
  return best;
}

/** The largest h_i − (startM + slope·d_i) from point `from` to `to`, on bare ground. The slope is in m/km. */
export function greatestHeightAbove(profile: Profile, startM: number, slope: number, from: number, to: number): number {
  const first = from | 0;
  const last = to | 0;
  const { heightsM: h, topsM } = profile.ground;
  const { positions } = profile;
  const risePerPosition = slope * profile.kmPerPosition;

  let best = h[last] - risePerPosition * positions[last];
  for (let i = first; i < last; i += BLOCK_POINTS) {
    const above = h[i] - risePerPosition * positions[i];
    if (above > best) best = above;
  }
  for (let start = first, end = first; start <= last; start = end + 1) {
    end = blockEnd(start, last);
    if (topsM[start >> BLOCK_BITS] + SLACK_M - risePerPosition * positions[slope > 0 ? start : end] < best) continue;
    for (let i = start; i <= end; i++) {
      const above = h[i] - risePerPosition * positions[i];
      if (above > best) best = above;
    }
  }
  return best - startM;
}

/**
 * On a line-of-sight path, the interior point with the largest ν (16); on a tie, the last.
 * With the point `gap` below the ray, ν = −gap·√(0.002·d/(λ·x(d − x))), so it has the smallest gap²/(x(d − x)).
 */
export function tightestPoint(profile: Profile, relief: Relief, txM: number, rxM: number, c: number): number {
  const { heightsM: h, topsM } = relief;
  const { positions, kmPerPosition, lengthKm: d } = profile;
  const last = (profile.last - 1) | 0;
  const slope = (rxM - txM) / d;

  let best = last;
  let bestRatio = Number.POSITIVE_INFINITY;
  // The first round takes one point of each block, the second all those of the blocks that can still win.
  for (let round = 0; round < 2; round++) {
    for (let start = 1; start <= last; start = (start | (BLOCK_POINTS - 1)) + 1) {
      const end = round === 0 ? start : blockEnd(start, last);
      if (round === 1) {
        const xa = positions[start] * kmPerPosition;
        const xb = positions[end] * kmPerPosition;
        const widest = (xa + xb < d ? xb * (d - xb) : xa * (d - xa)) + 0.25 * (xb - xa) * (xb - xa);
        const gap = txM + slope * (slope > 0 ? xa : xb) - c * widest - topsM[start >> BLOCK_BITS] - SLACK_M;
        if (gap > 0 && gap * gap > bestRatio * widest) continue;
      }
      for (let i = start; i <= end; i++) {
        const x = positions[i] * kmPerPosition;
        const width = x * (d - x);
        const gap = txM + slope * x - c * width - h[i];
        const ratio = (gap * gap) / width;
        if (ratio <= bestRatio && (ratio < bestRatio || i > best)) {
          bestRatio = ratio;
          best = i;
        }
      }
    }
  }
  return best;
}
