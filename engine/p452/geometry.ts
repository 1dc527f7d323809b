import { excessSlope, type HorizonSet } from './horizons.js';
import { bulgeFactor, type Maxima, slopeTo } from './maxima.js';

/** The analysis of the path profile (Attachment 2 to Annex 1), on bare ground with the median radius. */
export interface Geometry {
  /** d */
  distanceKm: number;
  isTransHorizon: boolean;
  /** hts, above sea level. */
  txAltitudeM: number;
  /** hrs */
  rxAltitudeM: number;
  /** θt */
  txElevationMrad: number;
  /** θr */
  rxElevationMrad: number;
  /** θ */
  angularDistanceMrad: number;
  /** dlt */
  txHorizonKm: number;
  /** dlr */
  rxHorizonKm: number;
  /** Stim − Str, in m/km. */
  excessSlopeMPerKm: number;
  /** hst, the least-squares line at the transmitter. */
  txSmoothGroundM: number;
  /** hsr */
  rxSmoothGroundM: number;
  /** hstd, the smooth surface of the diffraction model. */
  txDiffractionGroundM: number;
  /** hsrd */
  rxDiffractionGroundM: number;
  /** hte, the effective height of the ducting model. */
  txEffectiveHeightM: number;
  /** hre */
  rxEffectiveHeightM: number;
  /** hm */
  roughnessM: number;
}

/** The arctangent rises with its argument, so it is taken once, of the largest slope (150-157). */
export function elevationMrad(slopeMPerKm: number): number {
  return 1000 * Math.atan(slopeMPerKm / 1000);
}

/** The elevation of the receiver's antenna at the transmitter, whatever stands between them: θt on a clear path. */
export function directElevationMrad({ txAltitudeM, rxAltitudeM, distanceKm }: Geometry, radiusKm: number): number {
  return elevationMrad(slopeTo(rxAltitudeM - txAltitudeM, distanceKm, bulgeFactor(radiusKm))); // (153)
}

/** The largest h_i − (startM + slope·d_i) from point `first` to `last`. The slope is in m/km. */
function greatestHeightAbove(ground: Maxima, startM: number, slope: number, first: number, last: number): number {
  const i = ground.highestPoint(slope, first, last);
  return ground.heightsM[i] - slope * ground.profile.distanceKm(i) - startM;
}

export function geometryOf(ground: Maxima, hts: number, hrs: number, horizons: HorizonSet): Geometry {
  const { profile, heightsM: h, v1, v2 } = ground;
  const { last: n, lengthKm: d } = profile;
  const { obstructionM: hobs, flat, median } = horizons;

  const excess = excessSlope(median.txSlope, hrs - hts, d, median.c);
  const isTransHorizon = excess > 0; // (150)
  const thetaT = elevationMrad(isTransHorizon ? median.txSlope : slopeTo(hrs - hts, d, median.c)); // (154)
  const thetaR = elevationMrad(isTransHorizon ? median.rxSlope : slopeTo(hts - hrs, d, median.c)); // (156)
  const it = isTransHorizon ? median.txPoint : ground.tightestPoint(hts, hrs, median.c); // (155)
  // The receiver's horizon is never before the transmitter's, but rounding can order them so on a grazing path.
  const ir = isTransHorizon ? Math.max(it, median.rxPoint) : it; // (158)

  const hst = (2 * v1 * d - v2) / (d * d); // (163)
  const hsr = (v2 - v1 * d) / (d * d); // (164)

  // H_i/d_i is the slope to the point less that of the direct ray.
  const alphaT = excessSlope(flat.txSlope, hrs - hts, d, 0); // (165b)
  const alphaR = excessSlope(flat.rxSlope, hts - hrs, d, 0); // (165c)
  let txDropM = 0;
  let rxDropM = 0;
  if (alphaT > 0 && alphaR > 0) {
    txDropM = (hobs * alphaT) / (alphaT + alphaR); // (166)
    rxDropM = (hobs * alphaR) / (alphaT + alphaR);
  }

  const st = Math.min(hst, h[0]); // (168a)
  const sr = Math.min(hsr, h[n]); // (168b)

  return {
    distanceKm: d,
    isTransHorizon,
    txAltitudeM: hts,
    rxAltitudeM: hrs,
    txElevationMrad: thetaT,
    rxElevationMrad: thetaR,
    angularDistanceMrad: 2 * median.c * d + thetaT + thetaR, // (159), as 1000/ae = 2c
    txHorizonKm: profile.distanceKm(it),
    rxHorizonKm: d - profile.distanceKm(ir),
    excessSlopeMPerKm: excess,
    txSmoothGroundM: hst,
    rxSmoothGroundM: hsr,
    txDiffractionGroundM: Math.min(h[0], hst - txDropM), // (167a, b)
    rxDiffractionGroundM: Math.min(h[n], hsr - rxDropM), // (167c, d)
    txEffectiveHeightM: hts - st, // (170)
    rxEffectiveHeightM: hrs - sr,
    roughnessM: greatestHeightAbove(ground, st, (sr - st) / d, it, ir), // (169, 171)
  };
}
