import type { Carrier } from './carrier.js';
import type { Climate } from './climate.js';
import type { Geometry } from './geometry.js';
import type { Link } from './inputs.js';
import type { Logarithms } from './logarithms.js';
import { exp10, log10 } from './maths.js';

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

export function shieldingDb(elevationMrad: number, horizonKm: number, carrier: Carrier): number {
  const excessMrad = elevationMrad - 0.1 * horizonKm; // (48a)
  if (excessMrad <= 0) return 0;
  const edgeDb = 20 * log10(1 + 0.361 * excessMrad * Math.sqrt(carrier.frequencyGhz * horizonKm));
  return edgeDb + 0.264 * excessMrad * carrier.cubeRootF; // (48)
}

function seaCouplingDb(seaFraction: number, coastKm: number, horizonKm: number, altitudeM: number): number {
  if (seaFraction < 0.75 || coastKm > Math.min(5, horizonKm)) return 0;
  return -3 * Math.exp(-0.25 * coastKm * coastKm) * (1 + Math.tanh(0.07 * (50 - altitudeM))); // (49)
}

/** log β (54), summed as logarithms since μ3 is vanishingly small on rough paths. `d31` is d^3.1. */
function logBetaOf(geometry: Geometry, climate: Climate, log: Logarithms, d31: number): number {
  const { distanceKm: d, roughnessM: hm } = geometry;
  const alpha = Math.max(-3.4, -0.6 - 3.5e-9 * d31 * climate.tau); // (55a)
  const rootSum = Math.sqrt(geometry.txEffectiveHeightM) + Math.sqrt(geometry.rxEffectiveHeightM);
  const logMu2 = Math.min(0, alpha * log10((500 * d * d) / (climate.effectiveRadiusKm * rootSum * rootSum))); // (55)
  const betweenKm = Math.min(d - geometry.txHorizonKm - geometry.rxHorizonKm, 40); // (56a)
  const logMu3 = hm > 10 ? -4.6e-5 * (hm - 10) * (43 + 6 * betweenKm) * Math.LOG10E : 0; // (56)
  return log.beta0 + logMu2 + logMu3;
}

/** Γ. `d113` is d^1.13. */
export function gammaOf(logBeta: number, d113: number): number {
  const decay = (9.51 - 4.8 * logBeta + 0.198 * logBeta * logBeta) * 1e-6 * d113;
  return 1.076 * Math.exp(-1.012 * Math.log(2.0058 - logBeta) - decay); // (53a), as x^y = e^(y ln x)
}

/** The terms of Af (47) that hold the frequency alone. */
export function frequencyCouplingDb({ frequencyGhz: f, logF }: Carrier): number {
  const alf = f < 0.5 ? 45.375 - 137 * f + 92.5 * f * f : 0; // (47a)
  return 102.45 + 20 * logF + alf;
}

/** The part of `Ducting` that is the same at every frequency. */
export type DuctingTime = Pick<Ducting, 'betaPercent' | 'gamma' | 'timeTermDb'>;

export function ductingTimeOf(geometry: Geometry, climate: Climate, log: Logarithms): DuctingTime {
  const d = geometry.distanceKm;
  // With u = d^0.01, d^3.1 = d³·u^10 and d^1.13 = d·u^10·u³.
  const u = exp10(0.01 * log.d);
  const u3 = u * u * u;
  const u10 = u3 * u3 * u3 * u;
  const logBeta = logBetaOf(geometry, climate, log, d * d * d * u10);
  const gamma = gammaOf(logBeta, d * u10 * u3);
  const logRatio = log.p - logBeta; // log(p/β)
  const timeTermDb = -12 + (1.2 + 3.7e-3 * d) * logRatio + 12 * exp10(gamma * logRatio); // (53)
  return { betaPercent: exp10(logBeta), gamma, timeTermDb };
}

export function ductingOf(
  geometry: Geometry,
  climate: Climate,
  link: Link,
  carrier: Carrier,
  gasDbPerKm: number,
  { betaPercent, gamma, timeTermDb }: DuctingTime,
): Ducting {
  const {
    distanceKm: d,
    txHorizonKm: dlt,
    rxHorizonKm: dlr,
    txElevationMrad: thetaT,
    rxElevationMrad: thetaR,
  } = geometry;
  const { effectiveRadiusKm: ae, seaFraction } = climate;

  const ast = shieldingDb(thetaT, dlt, carrier);
  const asr = shieldingDb(thetaR, dlr, carrier);
  const act = seaCouplingDb(seaFraction, link.txCoastKm, dlt, geometry.txAltitudeM);
  const acr = seaCouplingDb(seaFraction, link.rxCoastKm, dlr, geometry.rxAltitudeM);
  const couplingDb = frequencyCouplingDb(carrier) + 20 * log10(dlt + dlr) + ast + asr + act + acr; // (47)

  const gammaD = 5e-5 * ae * carrier.cubeRootF; // (51)
  const angularDistanceMrad = (1000 * d) / ae + Math.min(thetaT, 0.1 * dlt) + Math.min(thetaR, 0.1 * dlr); // (52)

  return {
    txShieldingDb: ast,
    rxShieldingDb: asr,
    txSeaCouplingDb: act,
    rxSeaCouplingDb: acr,
    couplingDb,
    angularDistanceMrad,
    betaPercent,
    gamma,
    timeTermDb,
    lossDb: couplingDb + gammaD * angularDistanceMrad + timeTermDb + gasDbPerKm * d, // (46, 50)
  };
}
