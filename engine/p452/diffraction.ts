import { bullingtonLossDb, type Edge, smoothEdge, terrainEdge } from './bullington.js';
import type { Carrier } from './carrier.js';
import type { Climate } from './climate.js';
import { type DeygoutEdges, type DeygoutLosses, deygoutLossDb, deygoutLossesOf } from './deygout.js';
import type { Geometry } from './geometry.js';
import type { Horizons } from './horizons.js';
import type { LineOfSight } from './line-of-sight.js';
import type { Logarithms } from './logarithms.js';
import { inverseNormal, inverseNormalOfLog, Remembered } from './maths.js';
import type { Maxima } from './maxima.js';
import type { SphericalEarth } from './spherical-earth.js';

const INVERSE_NORMAL_OF_P = new Remembered(inverseNormal);

/** The two Bullington edges for one Earth radius. */
export interface Edges {
  terrain: Edge;
  smooth: Edge;
}

/**
 * The delta-Bullington loss for one Earth radius (section 4.2.3). In edition 14 `deygout` takes its place: `nu` is the main
 * edge's, all the loss is the terrain's, and the two smooth-Earth terms are 0.
 */
export interface DeltaBullington {
  /** ν of the terrain's edge. */
  nu: number;
  /** Lbulla */
  terrainDb: number;
  /** Lbulls */
  smoothDb: number;
  /** Ldsph */
  sphericalDb: number;
  /** Ld */
  lossDb: number;
  deygout?: DeygoutLosses;
}

/** Section 4.2. */
export interface Diffraction {
  /** With ae: its `lossDb` is Ld50. */
  median: DeltaBullington;
  /** With aβ: its `lossDb` is Ldβ. */
  beta: DeltaBullington;
  /** Fi */
  timeFactor: number;
  /** Ldp, the loss beyond line of sight for p% of the time. */
  excessDb: number;
  /** Lbd50 */
  medianLossDb: number;
  /** Lbd */
  lossDb: number;
}

export function edgesOf(surface: Maxima, geometry: Geometry, horizons: Horizons): Edges {
  const { txAltitudeM: hts, rxAltitudeM: hrs } = geometry;
  return {
    terrain: terrainEdge(surface, hts, hrs, horizons),
    smooth: smoothEdge(
      surface.profile,
      hts - geometry.txDiffractionGroundM,
      hrs - geometry.rxDiffractionGroundM,
      horizons.c,
    ), // (38)
  };
}

function deltaBullington(
  geometry: Geometry,
  edges: Edges,
  earth: SphericalEarth,
  seaFraction: number,
  wavelengthM: number,
): DeltaBullington {
  const d = geometry.distanceKm;
  const hte = geometry.txAltitudeM - geometry.txDiffractionGroundM; // (38a, 39a)
  const hre = geometry.rxAltitudeM - geometry.rxDiffractionGroundM; // (38b, 39b)
  const nu = edges.terrain.nuRootM / Math.sqrt(wavelengthM);
  const terrainDb = bullingtonLossDb(nu, d);
  const smoothDb = bullingtonLossDb(edges.smooth.nuRootM / Math.sqrt(wavelengthM), d);
  const sphericalDb = earth.lossDb(d, hte, hre, seaFraction);
  return { nu, terrainDb, smoothDb, sphericalDb, lossDb: terrainDb + Math.max(0, sphericalDb - smoothDb) }; // (40)
}

function deygoutOf(
  edges: DeygoutEdges,
  radius: 'medianNuRootM' | 'betaNuRootM',
  d: number,
  wavelengthM: number,
): DeltaBullington {
  const deygout = deygoutLossesOf(edges, radius, wavelengthM);
  const lossDb = deygoutLossDb(deygout, d);
  const nu = edges.main[radius] / Math.sqrt(wavelengthM);
  return { nu, terrainDb: lossDb, smoothDb: 0, sphericalDb: 0, lossDb, deygout };
}

export function diffractionOf(
  path: { geometry: Geometry; climate: Climate; medianEdges: Edges; betaEdges: Edges; deygoutEdges?: DeygoutEdges },
  carrier: Carrier,
  lineOfSight: LineOfSight,
  log: Logarithms,
): Diffraction {
  const { geometry, deygoutEdges } = path;
  const { wavelengthM } = carrier;
  const { annualPercent: p, beta0Percent: beta0, seaFraction } = path.climate;
  const median = deygoutEdges
    ? deygoutOf(deygoutEdges, 'medianNuRootM', geometry.distanceKm, wavelengthM)
    : deltaBullington(geometry, path.medianEdges, carrier.medianEarth, seaFraction, wavelengthM);
  const beta = deygoutEdges
    ? deygoutOf(deygoutEdges, 'betaNuRootM', geometry.distanceKm, wavelengthM)
    : deltaBullington(geometry, path.betaEdges, carrier.betaEarth, seaFraction, wavelengthM);
  const timeFactor = p > beta0 ? INVERSE_NORMAL_OF_P.at(p / 100) / inverseNormalOfLog(log.beta0 - 2) : 1; // (41)
  const excessDb = p === 50 ? median.lossDb : median.lossDb + timeFactor * (beta.lossDb - median.lossDb); // (42)
  return {
    median,
    beta,
    timeFactor,
    excessDb,
    medianLossDb: lineOfSight.freeSpaceDb + median.lossDb, // (43)
    lossDb: lineOfSight.lossDb + excessDb, // (44)
  };
}
