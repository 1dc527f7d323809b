// What a caller asks of a dossier, checked and completed.

import { InputError, type Problem } from '../../base/problems.js';
import type { Settings } from '../../base/settings.js';
import type { Engine } from '../../batch/engine.js';
import type { JobControl } from '../../batch/pool.js';
import type { ReadOptions, TableSource } from '../../files/table/source.js';
import type { TableRead } from '../../files/table/summary.js';
import type { Radar, Stations } from '../../rule/stations.js';
import {
  CALIBRATION,
  LANGUAGES,
  type Language,
  RESERVE,
  resolveUncertainty,
  THEIR_LOSS_RANGE_DB,
  type UncertaintyOptions,
} from './assumptions.js';
import type { Inputs } from './folder/contents.js';
import { REQUEST } from './folder/request.js';
import { obstacleRequestOf } from './obstacles/request.js';

export interface DossierQuery extends JobControl {
  stations: Stations;
  /** All of them: each remedy is checked against every one. */
  radars: readonly Radar[];
  /** The names of the pair. */
  site: string;
  radar: string;
  /** A new or empty folder. An untouched dossier of the same pair and language is replaced. */
  out: string;
  settings?: Partial<Settings>;
  lang?: Language;
  nonConfidential?: boolean;
  /** The public version then gives the site's name and the reference. */
  nameSite?: boolean;
  /** For the first page. The addressee is IBPT unless given. */
  operator?: string;
  addressee?: string;
  reference?: string;
  /** When the engine's surface or obstacles were surveyed: YYYY, YYYY-MM or YYYY-MM-DD, or two of those with a slash. */
  surveyDate?: string;
  /** The whole site is inside a building of this type. */
  buildingEntry?: 'traditional' | 'efficient';
  /** The loss claimed is that which this share of such buildings do not exceed. By default 5. */
  buildingPercent?: number;
  /** The loss that the other side has calculated. */
  theirLossDb?: number;
  /** A second terrain model: files or folders, and the system of those that name none. */
  compareDem?: string | readonly string[];
  compareDemCrs?: string;
  measurements?: TableSource;
  /** The measurements' calibration uncertainty. Without it they support nothing. */
  calibrationDb?: number;
  /** The margin that a remedy must keep under both readings of S_C. By default 1. */
  reserveDb?: number;
  /** @internal How the stations and the radars were read, in that order. */
  tables?: readonly TableRead[];
  /** For the measurements. */
  read?: ReadOptions;
  uncertainty?: Partial<UncertaintyOptions>;
  /** YYYY-MM-DD. By default today. */
  date?: string;
}

const LONGEST_TEXT = 200;

function today(): string {
  const now = new Date();
  return new Date(now.getTime() - 60_000 * now.getTimezoneOffset()).toISOString().slice(0, 10);
}

export function requestOf(engine: Engine, query: DossierQuery, given: Settings): Inputs['request'] {
  const { lang = 'en', date = today() } = query;
  const problems: Problem[] = [];
  const refuse = (field: string, message: string): number => problems.push({ code: 'bad-option', field, message });
  const decibels = (
    field: 'theirLossDb' | 'calibrationDb' | 'reserveDb',
    [low, high]: readonly number[],
  ): number | null => {
    const db = query[field] ?? null;
    if (db !== null && !(db >= low && db <= high)) refuse(field, `give ${low} to ${high} dB, not ${db}`);
    return db;
  };
  const line = (field: 'operator' | 'addressee' | 'reference'): string | null => {
    const text = String(query[field] ?? '')
      .trim()
      .replace(/\s*\n\s*/g, ', ');
    if (text.length > LONGEST_TEXT) refuse(field, `give ${LONGEST_TEXT} characters at most, not ${text.length}`);
    return text || null;
  };
  if (!LANGUAGES.includes(lang)) refuse('lang', `give ${LANGUAGES.join(', ')}, not ${lang}`);
  if (!REQUEST.shape.date.safeParse(date).success) refuse('date', `give a day as YYYY-MM-DD, not ${date}`);
  if (!(typeof query.out === 'string' && query.out !== '')) refuse('out', 'give the folder to write');
  const request = {
    lang,
    date,
    operator: line('operator'),
    addressee: line('addressee'),
    reference: line('reference'),
    theirLossDb: decibels('theirLossDb', THEIR_LOSS_RANGE_DB),
    calibrationDb: decibels('calibrationDb', CALIBRATION.range),
    reserveDb: decibels('reserveDb', RESERVE.range) ?? RESERVE.default,
    uncertainty: resolveUncertainty(query.uncertainty ?? {}, problems),
    hasMeasurements: query.measurements !== undefined,
    hasSecondTerrain: (query.compareDem?.length ?? 0) > 0,
    landcoverClasses: given.clutter === 'never' ? null : (engine.terrain.landcover?.classes ?? null),
    ...obstacleRequestOf(engine, query, date, refuse),
  };
  if (request.calibrationDb !== null && !request.hasMeasurements)
    refuse('--calibration-uncertainty', 'it needs --measurements');
  if (query.compareDemCrs && !request.hasSecondTerrain) refuse('--compare-dem-crs', 'it needs --compare-dem');
  if (query.nameSite && !query.nonConfidential) refuse('--name-site', 'it needs --non-confidential');
  if (problems.length > 0) throw new InputError(problems);
  return request;
}
