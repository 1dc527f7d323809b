// A lower bound on Lb from a few of a profile's points, whatever the others are. It is no part of the Recommendation, and
// is never reported: a path whose floor is above another path's loss cannot have the least loss, and so need not be cut.
//
// More points can only raise a horizon. Each step is then the Recommendation's own, given the least that its inputs can
// be where it rises with them, and the most where it falls.

import { combinedLossDb } from './blend.js';
import { bullingtonLossDb } from './bullington.js';
import type { Carrier } from './carrier.js';
import { annualPercentOf, beta0PercentOf, effectiveRadiusKm, tauOf } from './climate.js';
import { frequencyCouplingDb, gammaOf, shieldingDb } from './ducting.js';
import { elevationMrad } from './geometry.js';
import { excessSlope } from './horizons.js';
import { BETA_RADIUS_KM, type Link } from './inputs.js';
import { freeSpaceDbOf } from './line-of-sight.js';
import { exp10, fallingStep, inverseNormal, log10, power } from './maths.js';
import { bulgeFactor, slopeTo } from './maxima.js';
import { troposcatterOf } from './troposcatter.js';

/**
 * Some of the points of an even profile that has no sea. Any points give a true floor, but a useful one needs an unbroken
 * run of them at each end, since near horizons make ducting cheap.
 */
export interface Sketch {
  lengthKm: number;
  /** The profile's last point, n. */
  last: number;
  /** The first `count` points rise from 0 to `last`. */
  count: number;
  points: Int32Array;
  /** The bare ground at each of `points`; NaN where it is not known. */
  heightsM: Float64Array;
  /** No height differs from the profile's by more. */
  errorM: number;
  /** The longest run of inland is at least this long. 0 is always true, and gives a lower floor. */
  inlandKm: number;
}

/** What a difference of two heights may be off by, with rounding. */
const slackOf = ({ errorM }: Sketch): number => 2 * errorM + 1e-6;

/** Far more than all the rounding. */
const SLACK_DB = 0.001;
const LOG_50 = Math.log10(50);
/** (2) gives no less than 0.32%. */
const LEAST_LOG_BETA0 = -0.5;

/** The least that a terminal's horizon can be. */
interface Horizon {
  /** `slopeTo` with ae. */
  slope: number;
  /** Stim − Str or Srim + Str, with ae and with aβ. */
  excess: number;
  betaExcess: number;
  /** With aβ, the distance to the point that gives that. */
  betaKm: number;
  /** With ae, the same. */
  medianKm: number;
  /** dlt or dlr of a trans-horizon path. */
  nearestKm: number;
}

function horizonOf(sketch: Sketch, isFromTx: boolean, antennaM: number, otherM: number, c: number): Horizon {
  const { lengthKm: d, last, count, points, heightsM } = sketch;
  const stepKm = d / last;
  const slackM = slackOf(sketch);
  const betaC = bulgeFactor(BETA_RADIUS_KM);
  let slope = Number.NEGATIVE_INFINITY;
  let betaSlope = slope;
  let medianKm = d / 2;
  let betaKm = d / 2;
  for (let k = 1; k < count - 1; k++) {
    const x = stepKm * (isFromTx ? points[k] : last - points[k]);
    const flat = (heightsM[k] - slackM - antennaM) / x;
    if (flat - c * x > slope) {
      slope = flat - c * x;
      medianKm = x;
    }
    if (flat - betaC * x > betaSlope) {
      betaSlope = flat - betaC * x;
      betaKm = x;
    }
  }
  // The horizon is beyond the unbroken run of points, from the terminal on, that are known to be under that slope.
  let steps = 1;
  for (; steps < count - 1; steps++) {
    const k = isFromTx ? steps : count - 1 - steps;
    if (points[k] !== (isFromTx ? steps : last - steps)) break;
    const x = steps * stepKm;
    if (!(heightsM[k] + slackM - antennaM < (slope + c * x) * x)) break;
  }
  const excess = excessSlope(slope, otherM - antennaM, d, c);
  const betaExcess = excessSlope(betaSlope, otherM - antennaM, d, betaC);
  return { slope, excess, betaExcess, betaKm, medianKm, nearestKm: steps * stepKm };
}

/** ν·√λ where the horizon rays cross (20), as in `crossingEdge`; or on a clear path that of either horizon's point (16). */
function nuRootM(a: number, txKm: number, b: number, rxKm: number, d: number): number {
  if (a >= 0 && b >= 0) return Math.sqrt(0.002 * d * a * b);
  return Math.sqrt(0.002 * d) * Math.max(a * Math.sqrt(txKm / (d - txKm)), b * Math.sqrt(rxKm / (d - rxKm)));
}

/**
 * The least A(p) (53) of any β up to β0, as μ2 and μ3 are at most 1. Γ falls with β, so A(p) is bounded on stretches of
 * log β. With s = 2.0058 − log β, Γ·log(p/β) is Γ·s, least at a stretch's low end, times log(p/β)/s, least at its high end.
 */
function leastTimeTermDb(d: number, logP: number, logBeta0: number): number {
  const d113 = power(d, 1.13);
  const linearDb = (logBeta: number): number => -12 + (1.2 + 3.7e-3 * d) * (logP - logBeta);
  // Where p is under β0, the power's exponent is least at β0, and the rest rises as β falls.
  if (logP <= logBeta0) return linearDb(logBeta0) + 12 * exp10(gammaOf(logBeta0, d113) * (logP - logBeta0));
  let leastDb = Number.POSITIVE_INFINITY;
  // Each stretch is 7 times as long as the last. They end where the linear term alone is enough.
  for (let high = logBeta0, length = 1; linearDb(high) + 12 < leastDb; high -= length, length *= 7) {
    const low = high - length;
    const exponent = (gammaOf(low, d113) * (2.0058 - low) * (logP - high)) / (2.0058 - high);
    leastDb = Math.min(leastDb, linearDb(high) + 12 * exp10(exponent));
  }
  return leastDb;
}

/**
 * The least of the terms of Lba that hold the horizons: 20 log(dlt + dlr), Ast, Asr and their share of γd·θ′ (47, 48, 52).
 * They rise with the elevations. In a horizon's distance they are concave up to 10θ km, where the shielding ends, and
 * rise beyond it. So they are least where each horizon is at its nearest, or there.
 */
function leastHorizonTermsDb(tx: Horizon, rx: Horizon, d: number, gammaD: number, carrier: Carrier): number {
  const termsDb = (theta: number, km: number): number =>
    shieldingDb(theta, km, carrier) + gammaD * Math.min(theta, 0.1 * km);
  const thetaT = elevationMrad(tx.slope);
  const thetaR = elevationMrad(rx.slope);
  const txFarKm = Math.max(tx.nearestKm, Math.min(10 * thetaT, d));
  const rxFarKm = Math.max(rx.nearestKm, Math.min(10 * thetaR, d));
  const txNearDb = termsDb(thetaT, tx.nearestKm);
  const rxNearDb = termsDb(thetaR, rx.nearestKm);
  const txFarDb = termsDb(thetaT, txFarKm);
  const rxFarDb = termsDb(thetaR, rxFarKm);
  return Math.min(
    20 * log10(tx.nearestKm + rx.nearestKm) + txNearDb + rxNearDb,
    20 * log10(tx.nearestKm + rxFarKm) + txNearDb + rxFarDb,
    20 * log10(txFarKm + rx.nearestKm) + txFarDb + rxNearDb,
    20 * log10(txFarKm + rxFarKm) + txFarDb + rxFarDb,
  );
}

/**
 * No profile through the sketch's points has a lower Lb at this carrier, with or without edition 18's clutter.
 * It is −∞ where nothing is proved: in edition 14, with clutter at a terminal, and where an end's height is not known.
 * So it is too where the model would refuse the time percentage, which varies with the latitude.
 */
export function lossFloorDb(sketch: Sketch, link: Link, carrier: Carrier): number {
  const { conditions, wavelengthM } = carrier;
  const { edition, timeBasis, timePercent } = conditions;
  if (edition === 14 || (edition < 18 && (link.txClutter || link.rxClutter))) return Number.NEGATIVE_INFINITY;
  const { lengthKm: d, heightsM, count } = sketch;
  const slackM = slackOf(sketch);
  const hts = heightsM[0] + link.txHeightM;
  const hrs = heightsM[count - 1] + link.rxHeightM;
  const ae = effectiveRadiusKm(conditions.deltaN);
  const c = bulgeFactor(ae);
  const tx = horizonOf(sketch, true, hts, hrs, c);
  const rx = horizonOf(sketch, false, hrs, hts, c);

  // β0 falls as the inland run grows, and Fi (41) with it, towards 0.
  const p = timeBasis === 'year' ? timePercent : annualPercentOf(timePercent, link.latitudeDeg, 0);
  if (p > 50) return Number.NEGATIVE_INFINITY;
  const logP = log10(p);
  const beta0 = beta0PercentOf(d, tauOf(sketch.inlandKm), link.latitudeDeg);
  const fi = p > beta0 ? inverseNormal(p / 100) / inverseNormal(beta0 / 100) : 1;

  // Ld is at least Lbulla (40), and the focusing of (10) at most 2.6 dB a decade.
  const root = Math.sqrt(wavelengthM);
  const ld50 = bullingtonLossDb(nuRootM(tx.excess, tx.medianKm, rx.excess, rx.medianKm, d) / root, d);
  const ldBeta = bullingtonLossDb(nuRootM(tx.betaExcess, tx.betaKm, rx.betaExcess, rx.betaKm, d) / root, d);
  const ldp = ld50 + fi * Math.min(0, ldBeta - ld50); // (42)
  const lbfsg = freeSpaceDbOf(d, Math.max(0, Math.abs(hts - hrs) - slackM), carrier, carrier.gasDbPerKm(0));
  const lb0p = lbfsg + 2.6 * Math.min(0, logP - LOG_50); // (11)
  const lbd = lb0p + ldp; // (44)
  const lminb0p = Math.min(lbd, lbfsg + ldp + fi * 2.6 * (LEAST_LOG_BETA0 - LOG_50)); // (60)

  let lminbap = lb0p; // (61) is above both its terms.
  if (tx.excess > 0 && rx.excess > 0) {
    const gammaD = 5e-5 * ae * carrier.cubeRootF; // (51)
    const pathDb = frequencyCouplingDb(carrier) + (2 * c * gammaD + carrier.gasDbPerKm(0)) * d;
    const lba = pathDb + leastHorizonTermsDb(tx, rx, d, gammaD, carrier) + leastTimeTermDb(d, logP, log10(beta0)); // (46)
    lminbap = Math.max(lb0p, lba);
  }
  const lbda = lbd + Math.min(0, lminbap - lbd) * (1 - fallingStep((1.5 * (d - 20)) / 20)); // (59, 62)
  const lbam = lbda + Math.min(0, lminb0p - lbda) * fallingStep(8 * tx.excess); // (58, 63)

  const thetaT = elevationMrad(Math.max(tx.slope, slopeTo(hrs - hts - slackM, d, c)));
  const thetaR = elevationMrad(Math.max(rx.slope, slopeTo(hts - hrs - slackM, d, c)));
  const lbs = troposcatterOf(d, 2 * c * d + thetaT + thetaR, p, carrier, log10(d)).lossDb;
  const floorDb = combinedLossDb(lbs, lbam) - SLACK_DB;
  return Number.isNaN(floorDb) ? Number.NEGATIVE_INFINITY : floorDb;
}
