import type { Carrier } from './carrier.js';
import type { Climate } from './climate.js';
import type { Geometry } from './geometry.js';
import type { Link } from './inputs.js';
import { exp10, log10, power } from './maths.js';

/** Ducting and layer reflection (section 4.4). */
export interface Ducting {
  /** Ast */
  txShieldingDb: number;
  /** Asr */
  rxShieldingDb: number;
  /** Act */
  txSeaCouplingDb: number;
  /** Acr */
  rxSeaCouplingDb: number;
  /** Af, all the fixed coupling losses. */
  couplingDb: number;
  /** θ′ */
  angularDistanceMrad: number;
  /** β */
  betaPercent: number;
  /** Γ */
  gamma: number;
  /** A(p) */
  timeTermDb: number;
  /** Lba */
  lossDb: number;
}

function shieldingDb(elevationMrad: number, horizonKm: number, carrier: Carrier): number {
  const excessMrad = elevationMrad - 0.1 * horizonKm; // (48a)
  if (excessMrad <= 0) return 0;
  const edgeDb = 20 * log10(1 + 0.361 * excessMrad * Math.sqrt(carrier.frequencyGhz * horizonKm));
  return edgeDb + 0.264 * excessMrad * carrier.cubeRootF; // (48)
}

function seaCouplingDb(seaFraction: number, coastKm: number, horizonKm: number, altitudeM: number): number {
  if (seaFraction < 0.75 || coastKm > Math.min(5, horizonKm)) return 0;
  return -3 * Math.exp(-0.25 * coastKm * coastKm) * (1 + Math.tanh(0.07 * (50 - altitudeM))); // (49)
}

/** log β (54), summed as logarithms since μ3 is vanishingly small on rough paths. `logD` is log d. */
function logBetaOf(geometry: Geometry, climate: Climate, logD: number): number {
  const { distanceKm: d, roughnessM: hm } = geometry;
  const alpha = Math.max(-3.4, -0.6 - 3.5e-9 * exp10(3.1 * logD) * climate.tau); // (55a)
  const rootSum = Math.sqrt(geometry.txEffectiveHeightM) + Math.sqrt(geometry.rxEffectiveHeightM);
  const logMu2 = Math.min(0, alpha * log10((500 * d * d) / (climate.effectiveRadiusKm * rootSum * rootSum))); // (55)
  const betweenKm = Math.min(d - geometry.txHorizonKm - geometry.rxHorizonKm, 40); // (56a)
  const logMu3 = hm > 10 ? -4.6e-5 * (hm - 10) * (43 + 6 * betweenKm) * Math.LOG10E : 0; // (56)
  return log10(climate.beta0Percent) + logMu2 + logMu3;
}

export function ductingOf(
  geometry: Geometry,
  climate: Climate,
  link: Link,
  carrier: Carrier,
  gasDbPerKm: number,
): Ducting {
  const {
    distanceKm: d,
    txHorizonKm: dlt,
    rxHorizonKm: dlr,
    txElevationMrad: thetaT,
    rxElevationMrad: thetaR,
  } = geometry;
  const { effectiveRadiusKm: ae, seaFraction } = climate;
  const f = carrier.frequencyGhz;

  const alf = f < 0.5 ? 45.375 - 137 * f + 92.5 * f * f : 0; // (47a)
  const ast = shieldingDb(thetaT, dlt, carrier);
  const asr = shieldingDb(thetaR, dlr, carrier);
  const act = seaCouplingDb(seaFraction, link.txCoastKm, dlt, geometry.txAltitudeM);
  const acr = seaCouplingDb(seaFraction, link.rxCoastKm, dlr, geometry.rxAltitudeM);
  const couplingDb = 102.45 + 20 * carrier.logF + 20 * log10(dlt + dlr) + alf + ast + asr + act + acr; // (47)

  const gammaD = 5e-5 * ae * carrier.cubeRootF; // (51)
  const angularDistanceMrad = (1000 * d) / ae + Math.min(thetaT, 0.1 * dlt) + Math.min(thetaR, 0.1 * dlr); // (52)
  const logD = log10(d);
  const logBeta = logBetaOf(geometry, climate, logD);
  const decay = (9.51 - 4.8 * logBeta + 0.198 * logBeta * logBeta) * 1e-6 * exp10(1.13 * logD);
  const gamma = 1.076 * power(2.0058 - logBeta, -1.012) * Math.exp(-decay); // (53a)
  const logRatio = log10(climate.annualPercent) - logBeta; // log(p/β)
  const timeTermDb = -12 + (1.2 + 3.7e-3 * d) * logRatio + 12 * exp10(gamma * logRatio); // (53)

  return {
    txShieldingDb: ast,
    rxShieldingDb: asr,
    txSeaCouplingDb: act,
    rxSeaCouplingDb: acr,
    couplingDb,
    angularDistanceMrad,
    betaPercent: exp10(logBeta),
    gamma,
    timeTermDb,
    lossDb: couplingDb + gammaD * angularDistanceMrad + timeTermDb + gasDbPerKm * d, // (46, 50)
  };
}
