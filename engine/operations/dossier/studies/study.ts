import { InputError, type Problem } from '../../../base/problems.js';
import { DEFAULT_SETTINGS, type SettingKey } from '../../../base/settings.js';
import { assessWithLeniency } from '../../../batch/check.js';
import { pathOnTerrain, type SolvedPath } from '../../../batch/path.js';
import type { Mechanism } from '../../../p452/blend.js';
import type { RadarChannel } from '../../../rule/stations.js';
import type { Assessment, Contribution, PairResult } from '../../../rule/verdict.js';
import { intermediatesOf } from '../../path/intermediates.js';
import type { UncertaintyOptions } from '../assumptions.js';
import { type EntryResults, entryResultsOf } from '../obstacles/entry.js';
import type { EntryRequest, ObstacleRequest } from '../obstacles/request.js';
import { type CorridorSource, type ObstacleResults, type ObstacleStudy, obstacleStudyOf } from '../obstacles/study.js';
import type { Campaign } from './campaign.js';
import { assessorOf, type Case, type Outcome, outcomeOf, type Pace } from './case.js';
import { type Claim, claimOf, type Evidence, measuredEvidence } from './claim.js';
import { Replay } from './cuts.js';
import { landcoverOf, type PathLandcover } from './landcover.js';
import { type Measured, measuredOf } from './measurements.js';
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

/** Every number of a dossier. */
export interface Results {
  finding: Finding;
  claim: Claim;
  /** Where the settings depart from what the decision fixes: which, and the result with the decision's values. */
  asDecided: (Outcome & { departures: SettingKey[] }) | null;
  channels: (Outcome & { channel: RadarChannel | null; frequencyMhz: number | null })[];
  transmitters: TransmitterPart[];
  /** That of the strongest transmitter, or of the one whose L the site takes, counted from 1. Intermediates go by their symbol. */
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
  landcover: PathLandcover | null;
  obstacles: ObstacleResults | null;
  buildingEntry: EntryResults | null;
  measurements: Measured | null;
  /** The least that passes, and the least that keeps a reserve under both readings of S_C. */
  remedies: Remedy[];
  remediesWithReserve: Remedy[];
  notes: Problem[];
}

export interface Questions {
  date: string;
  theirLossDb: number | null;
  uncertainty: UncertaintyOptions;
  campaign: Campaign | null;
  calibrationDb: number | null;
  reserveDb: number | null;
  obstacles?: ObstacleRequest | null;
  /** Needed with `obstacles`. */
  corridors?: CorridorSource;
  buildingEntry?: EntryRequest | null;
  elsewhereOf(alteration: Alteration): Elsewhere;
}

export interface Study {
  results: Results;
  /** For the figures: the finding's, and the same with the land cover's clutter where that moves the loss. */
  path: SolvedPath;
  clutterPath: SolvedPath | null;
  obstacleView: ObstacleStudy['view'];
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

/** The transmitter whose path the dossier shows. */
function shownOf(assessment: Assessment, { site, settings }: Case): number {
  if (settings.siteLoss === 'per-transmitter') return strongestOf(assessment);
  const { from } = assessment.pair;
  return site.transmitters.findIndex(
    ({ lonDeg, latDeg, heightM }) => lonDeg === from?.lonDeg && latDeg === from.latDeg && heightM === from.heightM,
  );
}

/** The notes of a pass that a stricter reading would take away. */
function leniencyOf({ site, radar, settings, cuts }: Case, { pair }: Assessment): Problem[] {
  const { notes } = assessWithLeniency(new Replay(cuts, 'main'), site, radar, settings, false).pair;
  return notes.filter(({ code }) => !pair.notes.some((note) => note.code === code));
}

/** Null where the finding already takes S_C over the whole band. */
export const wholeBandMarginDb = ({ sensitivity }: Results): number | null =>
  sensitivity.rows.find(({ value }) => value === 'whole')?.marginDb ?? null;

/** The remedies follow the calculation, so they may not suffice where the measurements put the loss lower. */
export const areRemediesInDoubt = ({ claim, measurements }: Results): boolean =>
  claim.outcome === 'contradicted' && measurements !== null && measurements.lossDb < measurements.calculatedDb;

/** Writing a dossier and verifying it both come here. */
export async function study(subject: Case, questions: Questions, pace: Pace): Promise<Study> {
  const { site, radar, settings } = subject;
  const { theirLossDb, campaign, calibrationDb, reserveDb, elsewhereOf } = questions;
  pace.total = combinationCount(subject) + questions.uncertainty.draws + 1;
  const assess = assessorOf(subject);
  const assessment = assess();
  const finding = findingOf(assessment, subject);
  const shown = shownOf(assessment, subject);
  const pathAt = (frequencyMhz: number, clutter = settings.clutter): SolvedPath =>
    pathOnTerrain(new Replay(subject.cuts, 'main'), {
      from: site.transmitters[shown],
      to: radar,
      frequencyMhz,
      settings: { ...settings, clutter },
    }) as SolvedPath;
  const path = pathAt(finding.frequencyMhz);
  const landcover = landcoverOf(subject, shown);
  const covered = landcover?.isAssessed ? pathAt(finding.frequencyMhz, 'if-given') : path;
  const frequencyShiftDb = pathAt(campaign?.frequencyMhz ?? finding.frequencyMhz).lossDb - path.lossDb;
  const occasion = { ...settings, frequencyMhz: finding.frequencyMhz, date: questions.date };
  const measurements =
    campaign &&
    measuredOf(campaign, occasion, {
      frequencyShiftDb,
      calculatedDb: finding.lossDb + frequencyShiftDb,
      neededDb: finding.neededLossDb + frequencyShiftDb,
      calibrationDb,
    });
  const { corridors, obstacles: asked } = questions;
  const obstacles = asked && corridors ? await obstacleStudyOf(subject, asked, corridors, pace) : null;
  const buildingEntry = questions.buildingEntry ? entryResultsOf(subject, questions.buildingEntry) : null;
  const evidence: Evidence[] = [];
  if (obstacles !== null) evidence.push({ kind: 'obstacles', lossDb: obstacles.results.lossDb, isAgainst: false });
  if (buildingEntry !== null) evidence.push({ kind: 'building-entry', lossDb: buildingEntry.lossDb, isAgainst: false });
  if (measurements !== null) evidence.push(measuredEvidence(measurements, finding.frequencyMhz));

  const departures = DECIDED.filter((key) => settings[key] !== DEFAULT_SETTINGS[key]);
  const decided = Object.fromEntries(departures.map((key) => [key, DEFAULT_SETTINGS[key]]));
  const combinations = await combinationsOf(subject, pace);
  const results: Results = {
    finding,
    claim: claimOf(finding, evidence),
    asDecided: departures.length === 0 ? null : { departures, ...outcomeOf(assess(decided)) },
    channels: (radar.channels.length === 0 ? [null] : radar.channels).map((channel) => {
      const alone = assessorOf({ ...subject, radar: { ...radar, channels: channel === null ? [] : [channel] } })();
      return { channel, frequencyMhz: alone.pair.frequencyMhz, ...outcomeOf(alone) };
    }),
    transmitters: assessment.contributions.map(partOf),
    path: {
      transmitter: shown + 1,
      mechanism: path.mechanism,
      isTransHorizon: path.geometry.isTransHorizon,
      mechanismLossesDb: path.mechanismLossesDb,
      voidPoints: path.voidPoints,
      intermediates: Object.fromEntries(intermediatesOf(path).map(({ symbol, value }) => [symbol, value])),
    },
    sensitivity: sensitivityOf(subject, combinations),
    theirFigure: theirLossDb === null ? null : explainFigure(theirLossDb, combinations),
    uncertainty: await uncertaintyOf(subject, questions.uncertainty, pace),
    landcover,
    obstacles: obstacles?.results ?? null,
    buildingEntry,
    measurements,
    remedies: await remediesOf(subject, elsewhereOf, pace),
    remediesWithReserve: reserveDb === null ? [] : await remediesOf(subject, elsewhereOf, pace, reserveDb),
    notes: [
      ...(subject.hasLandcover ? assess({ clutter: 'if-given' }) : assessment).pair.notes,
      ...leniencyOf(subject, assessment),
    ],
  };
  const clutterPath = Math.abs(covered.lossDb - path.lossDb) >= 0.005 ? covered : null;
  return { results, path, clutterPath, obstacleView: obstacles?.view ?? null };
}
