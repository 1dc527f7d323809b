import { InputError, type Problem } from '../../../base/problems.js';
import { DEFAULT_SETTINGS, type SettingKey } from '../../../base/settings.js';
import { pathOnTerrain, type SolvedPath } from '../../../batch/path.js';
import type { Mechanism } from '../../../p452/blend.js';
import type { RadarChannel } from '../../../rule/stations.js';
import type { Assessment, Contribution, PairResult } from '../../../rule/verdict.js';
import { intermediatesOf } from '../../path/intermediates.js';
import type { UncertaintyOptions } from '../assumptions.js';
import type { Campaign, LinkBudget } from './campaign.js';
import { assessorOf, type Case, type Outcome, outcomeOf, type Pace } from './case.js';
import { Replay } from './cuts.js';
import { conclusionOf, type MeasuredConclusion, type MeasuredLoss, measuredLossOf } from './measurements.js';
import { type Alteration, type Elsewhere, type Remedy, remediesOf, strongestOf } from './remedies.js';
import { combinationCount, combinationsOf, type Sensitivity, sensitivityOf } from './sensitivity.js';
import { explainFigure, type TheirFigure } from './their-figure.js';
import { type Uncertainty, uncertaintyOf } from './uncertainty.js';

export interface Finding {
  site: string;
  radar: string;
  verdict: 'pass' | 'fail';
  uDbwMhz: number;
  lossDb: number;
  /** The site passes with any loss above this. */
  neededLossDb: number;
  pfdDbwM2Mhz: number;
  marginDb: number;
  /** 0 for a site that passes. */
  shortfallDb: number;
  distanceKm: number;
  frequencyMhz: number;
  coordination: boolean;
}

export interface TransmitterPart extends Omit<Contribution, 'transmitter' | 'path'> {
  heightM: number;
  distanceKm: number;
  azimuthDeg: number;
  elevationDeg: number;
  lossDb: number;
}

export interface Measured extends MeasuredLoss {
  frequencyMhz: number | null;
  /** P.452's loss at the campaign's frequency less that at the finding's. */
  frequencyShiftDb: number;
  /** The calculated loss and the loss needed, both moved by that shift. */
  calculatedDb: number;
  neededDb: number;
  conclusion: MeasuredConclusion;
  /** That of the first reading, where levels were given. */
  budget: LinkBudget | null;
  budgetVaries: boolean;
}

/** Every number of a dossier. */
export interface Results {
  finding: Finding;
  /** Where the settings depart from what the decision fixes: which, and the result with the decision's values. */
  asDecided: (Outcome & { departures: SettingKey[] }) | null;
  channels: (Outcome & { channel: RadarChannel | null; frequencyMhz: number | null })[];
  transmitters: TransmitterPart[];
  /** That of the strongest transmitter, which is counted from 1. Intermediates go by their symbol. */
  path: {
    transmitter: number;
    mechanism: Mechanism;
    isTransHorizon: boolean;
    mechanismLossesDb: Record<Mechanism, number>;
    voidPoints: number;
    intermediates: Record<string, number>;
  };
  sensitivity: Sensitivity;
  theirFigure: TheirFigure | null;
  uncertainty: Uncertainty;
  measurements: Measured | null;
  remedies: Remedy[];
  notes: Problem[];
}

export interface Questions {
  theirLossDb: number | null;
  uncertainty: UncertaintyOptions;
  campaign: Campaign | null;
  elsewhereOf(alteration: Alteration): Elsewhere;
}

export interface Study {
  results: Results;
  /** From the strongest transmitter, for the figures. */
  path: SolvedPath;
}

/** What section 7 fixes. It names no clutter, so categories at the terminals depart from it too. */
const DECIDED: readonly SettingKey[] = [
  'timePercent',
  'deltaN',
  'n0',
  'pressureHpa',
  'temperatureC',
  'txClutter',
  'rxClutter',
  'limitDbwM2Mhz',
  'fluxConversionDb',
];

export function requireVerdict(pair: PairResult): void {
  if (pair.verdict !== 'undetermined') return;
  const message = `${pair.site} has no verdict at ${pair.radar}, so there is nothing to contest: ${pair.notes[0]?.message}`;
  throw new InputError({ code: 'undetermined-pair', message });
}

function findingOf({ pair }: Assessment, { settings }: Case): Finding {
  requireVerdict(pair);
  const known = pair as { [Key in keyof PairResult]: NonNullable<PairResult[Key]> };
  const { site, radar, uDbwMhz, lossDb, pfdDbwM2Mhz, marginDb, distanceKm, frequencyMhz, coordination } = known;
  return {
    site,
    radar,
    verdict: pair.verdict === 'pass' ? 'pass' : 'fail',
    uDbwMhz,
    lossDb,
    neededLossDb: uDbwMhz + settings.fluxConversionDb - settings.limitDbwM2Mhz,
    pfdDbwM2Mhz,
    marginDb,
    shortfallDb: Math.max(0, -marginDb),
    distanceKm,
    frequencyMhz,
    coordination,
  };
}

function partOf({ transmitter, path, ...levels }: Contribution): TransmitterPart {
  return {
    heightM: transmitter.heightM,
    distanceKm: path.distanceKm,
    azimuthDeg: path.azimuthDeg,
    elevationDeg: path.elevationDeg as number,
    lossDb: path.lossDb as number,
    ...levels,
  };
}

function measuredOf(campaign: Campaign, finding: Finding, percent: number, frequencyShiftDb: number): Measured {
  const measured = measuredLossOf(campaign.readings, percent);
  const calculatedDb = finding.lossDb + frequencyShiftDb;
  const neededDb = finding.neededLossDb + frequencyShiftDb;
  const budget = campaign.readings[0].received?.budget;
  return {
    ...measured,
    frequencyMhz: campaign.frequencyMhz,
    frequencyShiftDb,
    calculatedDb,
    neededDb,
    conclusion: conclusionOf(measured, calculatedDb, neededDb),
    budget: budget ?? null,
    budgetVaries: campaign.readings.some(({ received }) => received?.budget !== budget),
  };
}

/** Writing a dossier and verifying it both come here. */
export async function study(subject: Case, questions: Questions, pace: Pace): Promise<Study> {
  const { site, radar, settings } = subject;
  const { theirLossDb, campaign } = questions;
  pace.total = combinationCount(subject) + questions.uncertainty.draws + 1;
  const assess = assessorOf(subject);
  const assessment = assess();
  const finding = findingOf(assessment, subject);
  const strongest = strongestOf(assessment);
  const pathAt = (frequencyMhz: number): SolvedPath =>
    pathOnTerrain(new Replay(subject.cuts, 'main'), {
      from: site.transmitters[strongest],
      to: radar,
      frequencyMhz,
      settings,
    }) as SolvedPath;
  const path = pathAt(finding.frequencyMhz);
  const shiftDb = pathAt(campaign?.frequencyMhz ?? finding.frequencyMhz).lossDb - path.lossDb;

  const departures = DECIDED.filter((key) => settings[key] !== DEFAULT_SETTINGS[key]);
  const decided = Object.fromEntries(departures.map((key) => [key, DEFAULT_SETTINGS[key]]));
  const combinations = await combinationsOf(subject, pace);
  const results: Results = {
    finding,
    asDecided: departures.length === 0 ? null : { departures, ...outcomeOf(assess(decided)) },
    channels: (radar.channels.length === 0 ? [null] : radar.channels).map((channel) => {
      const alone = assessorOf({ ...subject, radar: { ...radar, channels: channel === null ? [] : [channel] } })();
      return { channel, frequencyMhz: alone.pair.frequencyMhz, ...outcomeOf(alone) };
    }),
    transmitters: assessment.contributions.map(partOf),
    path: {
      transmitter: strongest + 1,
      mechanism: path.mechanism,
      isTransHorizon: path.geometry.isTransHorizon,
      mechanismLossesDb: path.mechanismLossesDb,
      voidPoints: path.voidPoints,
      intermediates: Object.fromEntries(intermediatesOf(path).map(({ symbol, value }) => [symbol, value])),
    },
    sensitivity: sensitivityOf(subject, combinations),
    theirFigure: theirLossDb === null ? null : explainFigure(theirLossDb, combinations),
    uncertainty: await uncertaintyOf(subject, questions.uncertainty, pace),
    measurements: campaign && measuredOf(campaign, finding, settings.timePercent, shiftDb),
    remedies: await remediesOf(subject, questions.elsewhereOf, pace),
    notes: [...(subject.hasLandcover ? assess({ clutter: 'if-given' }) : assessment).pair.notes],
  };
  return { results, path };
}
