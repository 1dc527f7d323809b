// Reads the tables that a dossier wrote itself. The readers of users' files grow stricter with each release, and what
// they come to refuse or to guess must not change an old dossier.

import type { ProfilePoints } from '../../../p452/zone.js';
import type { Site } from '../../../rule/sites.js';
import { nameKey, type Radar, type Transmitter } from '../../../rule/stations.js';
import { type Campaign, type LinkBudget, lossOfLevelDb, type Reading } from '../studies/campaign.js';
import { bytesOf, type Files, unreadable } from './request.js';

/** Only a first cell can be text, and so be quoted. */
const QUOTED_FIRST = /^"((?:[^"]|"")*)",(.*)$/s;

class StoredRow {
  constructor(
    private readonly file: string,
    private readonly row: number,
    readonly cells: string[],
    private readonly header: readonly string[],
  ) {}

  /** Without the apostrophe that keeps it from being a formula. */
  get name(): string {
    return this.cells[0].trim().replace(/^'(?='*[=+\-@])/, '');
  }

  /** By position or by header. Null for an empty cell, and for a column that is not there. */
  optional(column: number | string): number | null {
    const text = this.cells[typeof column === 'number' ? column : this.header.indexOf(column)] ?? '';
    return text === '' ? null : this.finite(Number(text), column);
  }

  number(column: number | string): number {
    return this.finite(this.optional(column) ?? Number.NaN, column);
  }

  finite(value: number, column: number | string): number {
    if (Number.isFinite(value)) return value;
    const place = typeof column === 'number' ? `field ${column + 1}` : column;
    throw unreadable(this.file, `row ${this.row} has no valid value for ${place}`);
  }
}

function rowsOf(files: Files, file: string, hasHeader: boolean): StoredRow[] {
  const lines = bytesOf(files, file).toString('utf8').trimEnd().split('\n');
  const header = hasHeader ? (lines.shift() as string).split(',') : [];
  if (lines.length === 0) throw unreadable(file, 'it holds no rows');
  return lines.map((line, i) => {
    const quoted = QUOTED_FIRST.exec(line);
    const cells = quoted === null ? line.split(',') : [quoted[1].replaceAll('""', '"'), ...quoted[2].split(',')];
    return new StoredRow(file, i + (hasHeader ? 2 : 1), cells, header);
  });
}

export function storedSite(files: Files, file: string): Site {
  const transmitters = rowsOf(files, file, false).map((row, i): Transmitter => {
    const series = (first: number, length: number): Float64Array =>
      Float64Array.from({ length }, (_, k) => row.number(first + k));
    const [lonDeg, latDeg, heightM, frequencyMhz, bandwidthMhz, eirpDbw] = series(1, 6);
    return {
      site: row.name,
      lonDeg,
      latDeg,
      heightM,
      frequencyMhz,
      bandwidthMhz,
      eirpDbw,
      azimuthAttenuationDb: series(7, 36),
      elevationAttenuationDb: series(43, 21),
      spuriousDbwMhz: series(64, 41),
      serviceDate: (row.cells[105] ?? '').split('/').reverse().join('-'),
      row: i + 1,
    };
  });
  const [name, ...otherNames] = transmitters
    .map(({ site }) => site)
    .filter((site, i, all) => all.findIndex((each) => nameKey(each) === nameKey(site)) === i);
  return { name, otherNames, transmitters, lostRows: [] };
}

export function storedRadar(files: Files, file: string): Radar {
  const rows = rowsOf(files, file, true);
  const radarOf = (row: StoredRow): Omit<Radar, 'channels'> => ({
    name: row.name,
    lonDeg: row.number('lon'),
    latDeg: row.number('lat'),
    heightM: row.number('height_m'),
    ...(row.optional('ground_m') !== null && { groundM: row.number('ground_m') }),
  });
  if (new Set(rows.map((row) => JSON.stringify(radarOf(row)))).size > 1) {
    throw unreadable(file, 'its rows are not those of one radar');
  }
  const channels = rows
    .filter((row) => row.optional('frequency_mhz') !== null)
    .map((row) => ({ frequencyMhz: row.number('frequency_mhz'), bandwidthMhz: row.number('bandwidth_mhz') }));
  return { ...radarOf(rows[0]), channels };
}

export function storedCampaign(files: Files, file: string): Campaign {
  const rows = rowsOf(files, file, true);
  const readings = rows.map((row): Reading => {
    const facts = {
      timeMs: row.finite(Date.parse(row.cells[0]), 'time'),
      isBound: row.number('at_floor') === 1,
      ...(row.optional('link_alive') === 1 && { isAlive: true }),
    };
    const levelDbm = row.optional('level_dbm');
    if (levelDbm === null) return { ...facts, lossDb: row.number('loss_db') };
    const budget: LinkBudget = {
      eirpDbm: row.number('eirp_dbm'),
      rxGainDbi: row.number('rx_gain_dbi'),
      cableLossDb: row.number('cable_loss_db'),
      noiseFloorDbm: row.optional('noise_floor_dbm'),
    };
    return { ...facts, lossDb: lossOfLevelDb(levelDbm, budget), received: { levelDbm, budget } };
  });
  return { readings: readings.sort((a, b) => a.timeMs - b.timeMs), frequencyMhz: rows[0].optional('frequency_mhz') };
}

/** In the layout of edition 18. */
export function storedProfile(files: Files, file: string): ProfilePoints {
  const rows = rowsOf(files, file, true);
  const [distancesKm, heightsM, clutterM, zones] = [0, 1, 2, 4].map((column) => rows.map((row) => row.number(column)));
  if (zones.some((zone) => ![1, 2, 3].includes(zone))) throw unreadable(file, 'a zone is not 1, 2 or 3');
  return { distancesKm, heightsM, clutterM, zones };
}
