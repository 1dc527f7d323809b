// Edition 14's diffraction: up to three knife edges, and no spherical Earth. Equation numbers are that edition's own.

import { knifeEdgeLossDb } from './bullington.js';
import { BETA_RADIUS_KM } from './inputs.js';
import { bulgeFactor } from './maxima.js';
import type { Profile } from './profile.js';

/** The point of a stretch with the largest ν for ae. It is the same point at every frequency, and for aβ. */
export interface DeygoutEdge {
  /** From the transmitter. */
  distanceKm: number;
  /** Above sea level. */
  groundM: number;
  /** ν·√λ with ae, and λ in m. */
  medianNuRootM: number;
  /** The same with aβ. */
  betaNuRootM: number;
}

/** A side has no edge where the main one is next to its terminal. */
export interface DeygoutEdges {
  main: DeygoutEdge;
  txSide: DeygoutEdge | undefined;
  rxSide: DeygoutEdge | undefined;
}

/** The loss of each edge, for one Earth radius. */
export interface DeygoutLosses {
  /** Lm */
  mainDb: number;
  /** Lt */
  txSideDb: number;
  /** Lr */
  rxSideDb: number;
}

/** The edge between point `j`, at `startM` above sea level, and point `k`, at `endM`. There must be a point between them. */
function edgeOf(
  profile: Profile,
  j: number,
  startM: number,
  k: number,
  endM: number,
  c: number,
): [number, DeygoutEdge] {
  const h = profile.ground.heightsM;
  const startKm = profile.distanceKm(j);
  const d = profile.distanceKm(k) - startKm;
  const m = (endM - startM) / d;
  const nuRootM = (i: number, bulge: number): number => {
    const x = profile.distanceKm(i) - startKm;
    return (h[i] + bulge * x * (d - x) - startM - m * x) * Math.sqrt((0.002 * d) / (x * (d - x))); // (14, 15)
  };
  // ν·|ν| rises with ν, and takes no root.
  const { positions, kmPerPosition } = profile;
  let best = j + 1;
  let bestScore = Number.NEGATIVE_INFINITY;
  for (let i = j + 1; i < k; i++) {
    const x = positions[i] * kmPerPosition - startKm;
    const aboveM = h[i] + c * x * (d - x) - startM - m * x;
    const score = (aboveM * Math.abs(aboveM)) / (x * (d - x));
    if (score > bestScore) {
      best = i;
      bestScore = score;
    }
  }
  const bestNu = nuRootM(best, c);
  const tilt = Math.cos(Math.atan(m / 1000));
  const betaNuRootM = tilt * nuRootM(best, bulgeFactor(BETA_RADIUS_KM));
  return [best, { distanceKm: profile.distanceKm(best), groundM: h[best], medianNuRootM: tilt * bestNu, betaNuRootM }];
}

/** `c` is the `bulgeFactor` of ae. */
export function deygoutEdgesOf(profile: Profile, hts: number, hrs: number, c: number): DeygoutEdges {
  const n = profile.last;
  const [im, main] = edgeOf(profile, 0, hts, n, hrs, c);
  return {
    main,
    txSide: im > 1 ? edgeOf(profile, 0, hts, im, main.groundM, c)[1] : undefined,
    rxSide: im < n - 1 ? edgeOf(profile, im, main.groundM, n, hrs, c)[1] : undefined,
  };
}

/** An edge that costs nothing with ae costs nothing with aβ either. */
export function deygoutLossesOf(
  edges: DeygoutEdges,
  radius: 'medianNuRootM' | 'betaNuRootM',
  wavelengthM: number,
): DeygoutLosses {
  const root = Math.sqrt(wavelengthM);
  const lossDb = (edge: DeygoutEdge | undefined): number =>
    edge === undefined || edge.medianNuRootM / root <= -0.78 ? 0 : knifeEdgeLossDb(edge[radius] / root);
  return { mainDb: lossDb(edges.main), txSideDb: lossDb(edges.txSide), rxSideDb: lossDb(edges.rxSide) };
}

/** Ld */
export function deygoutLossDb({ mainDb, txSideDb, rxSideDb }: DeygoutLosses, distanceKm: number): number {
  return mainDb + (1 - Math.exp(-mainDb / 6)) * (txSideDb + rxSideDb + 10 + 0.04 * distanceKm); // (23)
}
