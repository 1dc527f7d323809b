// What a campaign measured, how surely, and what that supports.

import type { Settings } from '../../../base/settings.js';
import { type Campaign, isSameBudget, type LinkBudget, type Reading } from './campaign.js';
import { type Coverage, coverageOf, evenedOut, unprovenReadings, YEAR_COVERED_DAYS } from './coverage.js';
import { covarianceOf, durationsMs, independentError, meanOf, partsOf, quantilesOf } from './series.js';

/** The loss not exceeded for a share of a campaign's time. */
export interface MeasuredLoss extends Coverage {
  readings: number;
  /** Readings at the noise floor: the loss was at least theirs. */
  bounds: number;
  firstTime: string;
  lastTime: string;
  percent: number;
  lossDb: number;
  /** Whether the noise floor hides that level, so that it is at least `lossDb`. */
  isBound: boolean;
  /** The most that the level can be, whatever the floor hides. Null where there is no telling. */
  atMostDb: number | null;
  /** The level had the loss been low in every gap. Null where the gaps alone could fill the share of the time. */
  withGapsDb: number | null;
  /** The 95% confidence interval. An end that the campaign cannot fix is null. */
  lowDb: number | null;
  highDb: number | null;
  /** The distribution, for the chart, with bounds at their own value. */
  curve: { percent: number; lossDb: number }[];
}

export const SECTIONS = 4;
/** Student's t for 95% with SECTIONS − 1 degrees of freedom, and a fifth more since sections are not quite independent. */
const STUDENT_T = 1.2 * 3.182;
const FEWEST_DAYS = 28;
/** A campaign drifts where each of so many parts tells this much of the next. With few, calm ones slip through by chance. */
const DRIFT = { parts: 128, correlation: 0.2 };

/** Whether the loss changes so slowly that the sections cannot be taken as independent. */
function drifts(lossesDb: Float64Array, weights: Float64Array): boolean {
  const meansDb = partsOf(weights, DRIFT.parts).map(([from, to]) => meanOf([...lossesDb.subarray(from, to)]));
  return covarianceOf(meansDb, 1) > DRIFT.correlation * covarianceOf(meansDb, 0);
}

/**
 * One end of the interval, by sectioning: the level's error follows from its scatter between consecutive sections. It
 * is never nearer than independent readings would put it.
 */
function intervalEndDb(lossesDb: Float64Array, weights: Float64Array, share: number, side: -1 | 1): number | null {
  const levelAt = quantilesOf(lossesDb, weights);
  const independentShare = share + side * 1.96 * independentError(share, weights);
  if (independentShare <= 0 || independentShare >= 1) return null;
  const levelDb = levelAt(share);
  const squares = partsOf(weights, SECTIONS).map(
    ([from, to]) => (quantilesOf(lossesDb.subarray(from, to), weights.subarray(from, to))(share) - levelDb) ** 2,
  );
  const reachDb = STUDENT_T * Math.sqrt(meanOf(squares) / (SECTIONS - 1));
  const endDb = levelDb + side * Math.max(reachDb, Math.abs(levelAt(independentShare) - levelDb));
  return Number.isFinite(endDb) ? endDb : null;
}

/** `readings` are in time order. Bounds count at their own value, but as infinite for the interval's upper end. */
export function measuredLossOf(readings: readonly Reading[], percent: number): MeasuredLoss {
  const share = percent / 100;
  const durations = durationsMs(readings);
  const coverage = coverageOf(readings, durations);
  const weights = coverage.coversYear ? evenedOut(readings, durations) : durations;
  const leastDb = Float64Array.from(readings, ({ lossDb }) => lossDb);
  const mostDb = leastDb.map((lossDb, i) => (readings[i].isBound ? Number.POSITIVE_INFINITY : lossDb));
  const atLeast = quantilesOf(leastDb, weights);
  const atMostDb = quantilesOf(mostDb, weights)(share);
  // Over a year the drift is the seasons', which were all sampled and only widen the interval.
  const { coveredDays, gapShare } = coverage;
  const hasInterval = coveredDays >= YEAR_COVERED_DAYS || (coveredDays >= FEWEST_DAYS && !drifts(leastDb, weights));
  return {
    readings: readings.length,
    bounds: readings.filter(({ isBound }) => isBound).length,
    firstTime: new Date(readings[0].timeMs).toISOString(),
    lastTime: new Date(readings[readings.length - 1].timeMs).toISOString(),
    ...coverage,
    percent,
    lossDb: atLeast(share),
    isBound: atMostDb > atLeast(share),
    atMostDb: Number.isFinite(atMostDb) ? atMostDb : null,
    withGapsDb: gapShare < share ? atLeast((share - gapShare) / (1 - gapShare)) : null,
    lowDb: hasInterval ? intervalEndDb(leastDb, weights, share, -1) : null,
    highDb: hasInterval ? intervalEndDb(mostDb, weights, share, 1) : null,
    curve: Array.from({ length: 50 }, (_, i) => ({ percent: 2 * i + 1, lossDb: atLeast((2 * i + 1) / 100) })),
  };
}

/** What a campaign must meet to support a loss. */
export const CONDITIONS = [
  'year',
  'gaps',
  'interval',
  'calibration',
  'link-alive',
  'noise-floor',
  'period',
  'frequency',
  'dates',
] as const;
export type Condition = (typeof CONDITIONS)[number];

/** Trees and buildings lose more with frequency than P.452 knows, so it cannot move a loss from farther away. */
export const NEAR_FREQUENCY_PERCENT = 25;

/**
 * `enough`: the loss that they support is above the loss needed. `unproven`: only their level is. `exceeded`: the site
 * fails even at the upper end of what they allow. `below`: their level is under the loss needed, but that end is
 * not, or is unknown.
 */
export const MEASURED_CONCLUSIONS = ['enough', 'unproven', 'exceeded', 'below', 'inconclusive'] as const;
export type MeasuredConclusion = (typeof MEASURED_CONCLUSIONS)[number];

export interface Comparison {
  /** P.452's loss at the campaign's frequency less that at the finding's. */
  frequencyShiftDb: number;
  /** The calculated loss and the loss needed, both moved by that shift. */
  calculatedDb: number;
  neededDb: number;
  calibrationDb: number | null;
}

/** What the campaign is held against, beside the losses. */
export interface Occasion extends Pick<Settings, 'timePercent' | 'timeBasis'> {
  /** The finding's. */
  frequencyMhz: number;
  /** The dossier's, as YYYY-MM-DD. */
  date: string;
}

export interface Measured extends MeasuredLoss, Comparison {
  frequencyMhz: number | null;
  /** Those that a dead link would give too, with no sign of life near them. */
  unprovenReadings: number;
  /** Rows marked as checks of the link. */
  linkChecks: number;
  unmet: Condition[];
  /** The interval's lower end, or `withGapsDb` if lower, less the calibration uncertainty. Null where a condition is unmet. */
  supportedDb: number | null;
  conclusion: MeasuredConclusion;
  /** That of the first reading, where levels were given. */
  budget: LinkBudget | null;
  budgetVaries: boolean;
}

function conclusionOf(level: MeasuredLoss, supportedDb: number | null, comparison: Comparison): MeasuredConclusion {
  const { neededDb, calibrationDb } = comparison;
  if (supportedDb !== null && supportedDb > neededDb) return 'enough';
  if (level.lossDb > neededDb) return 'unproven';
  if (level.atMostDb === null || level.atMostDb > neededDb) return 'inconclusive';
  return level.highDb !== null && level.highDb + (calibrationDb ?? 0) < neededDb ? 'exceeded' : 'below';
}

/** Trees and buildings lose more at a higher frequency, so a low loss measured there counts against a site however far off. */
export const canCountAgainst = (
  { unmet, frequencyMhz }: Pick<Measured, 'unmet' | 'frequencyMhz'>,
  findingMhz: number,
): boolean => !unmet.includes('frequency') || (frequencyMhz ?? findingMhz) > findingMhz;

export function measuredOf(
  { readings, frequencyMhz }: Campaign,
  { timePercent, timeBasis, frequencyMhz: findingMhz, date }: Occasion,
  comparison: Comparison,
): Measured {
  const level = measuredLossOf(readings, timePercent);
  const budget = readings[0].received?.budget ?? null;
  const unproven = unprovenReadings(readings, comparison.calculatedDb);
  const isMet: Record<Condition, boolean> = {
    year: level.coversYear,
    gaps: level.withGapsDb !== null,
    interval: level.lowDb !== null,
    calibration: comparison.calibrationDb !== null,
    'link-alive': unproven === 0,
    'noise-floor': budget?.noiseFloorDbm !== null,
    period: timeBasis === 'year',
    frequency: Math.abs((frequencyMhz ?? findingMhz) / findingMhz - 1) <= NEAR_FREQUENCY_PERCENT / 100,
    dates: level.lastTime.slice(0, 10) <= date,
  };
  const unmet = CONDITIONS.filter((condition) => !isMet[condition]);
  const leastDb = Math.min(level.lowDb as number, level.withGapsDb as number);
  const supportedDb = unmet.length > 0 ? null : leastDb - (comparison.calibrationDb as number);
  const conclusion = conclusionOf(level, supportedDb, comparison);
  const isLow =
    (conclusion === 'exceeded' || conclusion === 'below') && canCountAgainst({ unmet, frequencyMhz }, findingMhz);
  return {
    ...level,
    frequencyMhz,
    ...comparison,
    unprovenReadings: unproven,
    linkChecks: readings.filter(({ isAlive }) => isAlive).length,
    unmet,
    supportedDb,
    conclusion: isMet.frequency ? conclusion : isLow ? 'below' : 'inconclusive',
    budget,
    budgetVaries: budget !== null && readings.some(({ received }) => !isSameBudget(budget, received?.budget)),
  };
}
