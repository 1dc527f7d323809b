import { excessSlope, type Horizons } from './horizons.js';
import { log10 } from './maths.js';
import { type Maxima, slopeTo } from './maxima.js';
import type { Profile } from './profile.js';

/** The one knife edge that stands for a whole profile (section 4.2.1). It is the same at every frequency. */
export interface Edge {
  /** From the transmitter: dbp where the path is obstructed, else the point nearest to obstructing it. */
  distanceKm: number;
  /** Above the direct ray; negative below it. */
  heightM: number;
  /** ν·√λ, with λ in m. */
  nuRootM: number;
}

/** The edge at a point of height `groundM`, below the direct ray. */
function edgeAt(x: number, groundM: number, d: number, txM: number, rxM: number, c: number): Edge {
  const heightM = groundM + c * x * (d - x) - (txM * (d - x) + rxM * x) / d;
  return { distanceKm: x, heightM, nuRootM: heightM * Math.sqrt((0.002 * d) / (x * (d - x))) }; // (16)
}

/**
 * The edge where the horizon rays cross. With a = Stim − Str and b = Srim + Str, (19) is x = d·b/(a + b), the edge
 * is a·x above the direct ray, and (20) becomes ν = √(0.002·d·a·b/λ), which holds on a grazing path too, where (19) is 0/0.
 */
function crossingEdge(a: number, b: number, d: number): Edge {
  const distanceKm = a + b > 0 ? (d * b) / (a + b) : d / 2;
  return { distanceKm, heightM: a * distanceKm, nuRootM: Math.sqrt(0.002 * d * a * b) };
}

/** The edge of the actual profile g_i, whose `horizons` are given. */
export function terrainEdge(surface: Maxima, txM: number, rxM: number, horizons: Horizons): Edge {
  const { profile } = surface;
  const d = profile.lengthKm;
  const { c } = horizons;
  const a = excessSlope(horizons.txSlope, rxM - txM, d, c); // (14, 15)
  if (a >= 0) return crossingEdge(a, Math.max(0, excessSlope(horizons.rxSlope, txM - rxM, d, c)), d); // (18)
  const i = surface.tightestPoint(txM, rxM, c);
  return edgeAt(profile.distanceKm(i), surface.heightsM[i], d, txM, rxM, c);
}

/** The interior point i, with i + 1 interior too, such that the two bracket `distanceKm` or lie nearest to it. */
function bracket(profile: Profile, distanceKm: number): number {
  const highest = (profile.last - 2) | 0;
  const evenly = distanceKm * (profile.last / profile.lengthKm);
  let i = evenly >= highest ? highest : evenly >= 1 ? evenly | 0 : 1;
  if (profile.isEven) return i;
  while (i > 1 && profile.distanceKm(i) > distanceKm) i--;
  while (i < highest && profile.distanceKm(i + 1) < distanceKm) i++;
  return i;
}

/** Over zero heights the slope is −antenna/x − c·x: concave, with its peak at √(antenna/c). So two points are enough. */
function smoothHorizonSlope(profile: Profile, isFromTx: boolean, antennaM: number, c: number): number {
  const d = profile.lengthKm;
  const peakKm = Math.sqrt(antennaM / c);
  const i = bracket(profile, isFromTx ? peakKm : d - peakKm);
  const xa = profile.distanceKm(i);
  const xb = profile.distanceKm(i + 1);
  return Math.max(slopeTo(-antennaM, isFromTx ? xa : d - xa, c), slopeTo(-antennaM, isFromTx ? xb : d - xb, c));
}

/**
 * Over zero heights, the interior point with the largest ν. With x = d·sin²u, ν is a multiple of
 * c·d²·sin u·cos u − t·cot u − r·tan u. That is concave in u, so it has one peak, and a walk uphill ends there from any start.
 */
function smoothTightestPoint(profile: Profile, t: number, r: number, c: number): number {
  const { lengthKm: d, last } = profile;
  // The walk starts near the peak: at x = d·(1 + b)/2, where m·b³ − (m + 1)·b + k = 0. Newton's method finds that b.
  const m = (c * d * d) / (2 * (t + r));
  const k = (t - r) / (t + r);
  let b = k / (m + 1);
  for (let step = 0; step < 3; step++) b = (k - 2 * m * b * b * b) / (m + 1 - 3 * m * b * b);
  let i = bracket(profile, (d * (1 + b)) / 2);

  const slope = (r - t) / d;
  // As in `tightestPoint`, ν rises from one point to the next where gap²/width falls.
  const risesAfter = (point: number): boolean => {
    const xa = profile.distanceKm(point);
    const xb = profile.distanceKm(point + 1);
    const gapA = t + slope * xa - c * xa * (d - xa);
    const gapB = t + slope * xb - c * xb * (d - xb);
    return gapB * gapB * xa * (d - xa) < gapA * gapA * xb * (d - xb);
  };
  while (i > 1 && !risesAfter(i - 1)) i--;
  while (i < last - 1 && risesAfter(i)) i++;
  return i;
}

/** The edge of a profile of zero heights at the same distances (section 4.2.3). */
export function smoothEdge(profile: Profile, txM: number, rxM: number, c: number): Edge {
  const d = profile.lengthKm;
  const a = excessSlope(smoothHorizonSlope(profile, true, txM, c), rxM - txM, d, c);
  if (a >= 0) {
    return crossingEdge(a, Math.max(0, excessSlope(smoothHorizonSlope(profile, false, rxM, c), txM - rxM, d, c)), d);
  }
  return edgeAt(profile.distanceKm(smoothTightestPoint(profile, txM, rxM, c)), 0, d, txM, rxM, c);
}

/** J(ν) (13) */
export function knifeEdgeLossDb(nu: number): number {
  return nu > -0.78 ? 6.9 + 20 * log10(Math.sqrt((nu - 0.1) * (nu - 0.1) + 1) + nu - 0.1) : 0;
}

/** Lbull */
export function bullingtonLossDb(nu: number, distanceKm: number): number {
  const luc = knifeEdgeLossDb(nu); // (17, 21)
  return luc === 0 ? 0 : luc + (1 - Math.exp(-luc / 6)) * (10 + 0.02 * distanceKm); // (22)
}
