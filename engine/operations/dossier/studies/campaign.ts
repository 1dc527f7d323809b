import { InputError, type Problem } from '../../../base/problems.js';
import { quoted } from '../../../base/text.js';
import { exactDecimal, parseNumber } from '../../../files/table/numbers.js';
import { FREQUENCY, readFrequencyMhz } from '../../../files/table/quantities.js';
import {
  type ColumnSpec,
  type Field,
  openTable,
  type ReadOptions,
  type Table,
  type TableSource,
} from '../../../files/table/read.js';
import type { TableRead } from '../../../files/table/summary.js';
import { chunkedLines } from '../../../files/table/write.js';

const decibels = (unit: string, min: number, max: number, ...aliases: string[]): ColumnSpec => ({
  aliases,
  unit,
  min,
  max,
  optional: true,
});

const COLUMNS = {
  time: {
    aliases: ['timestamp', 'date time', 'time utc', 'heure', 'date et heure', 'horodatage', 'tijd', 'tijdstip'],
    optional: true,
    isTime: true,
  },
  date: { aliases: ['datum', 'day', 'jour', 'dag'], optional: true, isTime: true },
  loss_db: decibels('dB', 20, 400, 'loss', 'path loss', 'perte', 'pertes', 'affaiblissement', 'verlies', 'demping'),
  level_dbm: decibels(
    'dBm',
    -250,
    50,
    'level',
    'received level',
    'rx level',
    'niveau',
    'niveau reçu',
    'ontvangstniveau',
  ),
  eirp_dbm: decibels('dBm', -50, 120, 'pire dbm', 'eirp en dbm', 'pire en dbm', 'eirp in dbm'),
  rx_gain_dbi: decibels('dBi', -50, 80, 'rx gain', 'gain', 'gain de réception', 'antennewinst', 'winst'),
  cable_loss_db: decibels('dB', -80, 80, 'cable loss', 'perte de câble', 'pertes de câble', 'kabelverlies'),
  noise_floor_dbm: decibels('dBm', -250, 0, 'noise floor', 'plancher de bruit', 'ruisvloer'),
  at_floor: { aliases: ['bound', 'au plancher', 'op ruisvloer'], optional: true },
  link_alive: { aliases: ['alive', 'link ok', 'liaison vérifiée', 'verbinding gecontroleerd'], optional: true },
  frequency_mhz: { ...FREQUENCY, optional: true },
} satisfies Record<string, ColumnSpec>;
type MeasurementTable = Table<keyof typeof COLUMNS>;

/** What turns a received level into a loss: L = EIRP + gain − cable loss − level. */
export interface LinkBudget {
  /** Towards the receiver, in the bandwidth of the reading. */
  eirpDbm: number;
  rxGainDbi: number;
  cableLossDb: number;
  noiseFloorDbm: number | null;
}

export interface Reading {
  timeMs: number;
  lossDb: number;
  /** At the noise floor: the loss was `lossDb` or more. */
  isBound: boolean;
  /** The transmitter and the receiver were found to work at this time. */
  isAlive?: boolean;
  /** Where a level was given. */
  received?: { levelDbm: number; budget: LinkBudget };
}

export interface Campaign {
  /** In time order. */
  readings: Reading[];
  /** Null where the file does not say. */
  frequencyMhz: number | null;
}

export const lossOfLevelDb = (
  levelDbm: number,
  { eirpDbm, rxGainDbi, cableLossDb, noiseFloorDbm }: LinkBudget,
): number => eirpDbm + rxGainDbi - cableLossDb - Math.max(levelDbm, noiseFloorDbm ?? Number.NEGATIVE_INFINITY);

export const isSameBudget = (budget: LinkBudget, other: LinkBudget | undefined): boolean =>
  Object.entries(budget).every(([key, value]) => other?.[key as keyof LinkBudget] === value);

/** Nearer to the floor than this, over half of the power read is noise. */
export const FLOOR_MARGIN_DB = 3;
const YES = /^(?:1|x|true|yes|y|vrai|oui|waar|ja)$/i;
const NO = /^(?:|0|false|no|n|faux|non|onwaar|nee)$/i;

/** A number, or a bound such as <-110 or >150. */
function readValue(table: MeasurementTable, field: Field, signs: RegExp): { value: number; isBound: boolean } {
  const text = table.raw(field);
  const value = signs.test(text) ? parseNumber(text.replace(signs, ''), field.unit)?.value : undefined;
  if (value !== undefined && value >= field.min && value <= field.max) return { value, isBound: true };
  return { value: table.number(field), isBound: false };
}

function readFlag(table: MeasurementTable, field: Field): boolean {
  const text = table.raw(field);
  if (!YES.test(text) && !NO.test(text)) {
    table.fail({ code: 'bad-measurements', field: field.name, message: `${quoted(text)} is neither true nor false` });
  }
  return YES.test(text);
}

/** An empty cell repeats the row above, so a budget need be given only once. */
function readBudget(table: MeasurementTable, above: LinkBudget | undefined): LinkBudget {
  const { eirp_dbm, rx_gain_dbi, cable_loss_db, noise_floor_dbm } = table.fields;
  const required = (field: Field, earlier: number | undefined): number =>
    earlier === undefined || table.has(field) ? table.number(field) : earlier;
  const budget: LinkBudget = {
    eirpDbm: required(eirp_dbm, above?.eirpDbm),
    rxGainDbi: required(rx_gain_dbi, above?.rxGainDbi),
    cableLossDb: cable_loss_db.cell < 0 ? 0 : required(cable_loss_db, above?.cableLossDb),
    noiseFloorDbm: noise_floor_dbm.cell < 0 ? null : required(noise_floor_dbm, above?.noiseFloorDbm ?? undefined),
  };
  return above !== undefined && isSameBudget(budget, above) ? above : budget;
}

const TIME_OF_DAY = /^(\d{1,2})[:h](\d\d)(?::(\d\d(?:[.,]\d+)?))?$/;

/** From one column, or from a date and a time of day side by side. */
function readTimeMs(table: MeasurementTable): number {
  const { date, time } = table.fields;
  if (date.cell < 0 || time.cell < 0) return table.dateTime(time.cell < 0 ? date : time);
  const text = table.raw(time);
  const dayShare = /^0(?:\.\d+)?$/.test(text) ? Number(text) : undefined;
  if (dayShare !== undefined) return table.dateTime(date) + Math.round(dayShare * 86_400_000);
  const parts = TIME_OF_DAY.exec(text);
  if (parts === null) return table.dateTime(time);
  const [hour, minute, second] = parts.slice(1).map((part) => Number(part?.replace(',', '.') ?? 0));
  if (hour > 23 || minute > 59 || second >= 61) {
    table.fail({ code: 'not-a-date', field: time.name, message: `${quoted(text)} is not a time of day` });
  }
  return table.dateTime(date) + Math.round(((hour * 60 + minute) * 60 + second) * 1000);
}

function requireColumns({ fields, file }: MeasurementTable): void {
  const refusal = (message: string): InputError => new InputError({ code: 'bad-measurements', file, message });
  if (fields.link_alive.constant !== undefined) {
    throw refusal('link_alive cannot be set for every row; mark the row of each check of the link in the log');
  }
  if (fields.level_dbm.cell < 0 && fields.noise_floor_dbm.cell >= 0) {
    throw refusal(
      'noise_floor_dbm applies only to level_dbm; mark losses at the floor in a column at_floor, or as >150',
    );
  }
  if (fields.level_dbm.cell < 0) return;
  if (fields.loss_db.cell >= 0) throw refusal('the table has both loss_db and level_dbm; keep one');
  const lacking = [fields.eirp_dbm, fields.rx_gain_dbi].filter(({ cell }) => cell < 0).map(({ name }) => name);
  if (lacking.length > 0) {
    throw refusal(`a received level needs its link budget; add ${lacking.join(' and ')}, at least on the first row`);
  }
}

/** A time series of measured loss, or of received level with its link budget. A bad row is never skipped. */
export async function readMeasurements(
  source: TableSource,
  options: ReadOptions = {},
): Promise<Campaign & { warnings: Problem[]; read: TableRead }> {
  const table: MeasurementTable = await openTable(
    source,
    {
      what: 'measurements',
      columns: COLUMNS,
      oneOf: [
        ['time', 'date'],
        ['loss_db', 'level_dbm'],
      ],
    },
    { ...options, skipInvalid: false },
  );
  requireColumns(table);
  const { loss_db: loss, level_dbm: level, frequency_mhz: frequency } = table.fields;
  const readings: Reading[] = [];
  let budget: LinkBudget | undefined;
  let frequencyMhz: number | null = null;
  while (table.next()) {
    const timeMs = readTimeMs(table);
    const isFlagged = readFlag(table, table.fields.at_floor);
    const check = readFlag(table, table.fields.link_alive) && { isAlive: true };
    if (table.has(frequency)) {
      const givenMhz = readFrequencyMhz(table, frequency);
      if (frequencyMhz !== null && Math.abs(givenMhz - frequencyMhz) > 0) {
        const message = `${givenMhz} MHz is not the ${frequencyMhz} MHz above; give one frequency a file`;
        table.fail({ code: 'bad-measurements', field: frequency.name, message });
      }
      frequencyMhz ??= givenMhz;
    }
    if (level.cell < 0) {
      const { value, isBound } = readValue(table, loss, /^(?:>=?|≥)/);
      readings.push({ timeMs, lossDb: value, isBound: isBound || isFlagged, ...check });
      continue;
    }
    budget = readBudget(table, budget);
    const { value: levelDbm, isBound } = readValue(table, level, /^(?:<=?|≤)/);
    const floorDbm = budget.noiseFloorDbm ?? Number.NEGATIVE_INFINITY;
    const lossDb = lossOfLevelDb(levelDbm, budget);
    if (lossDb < loss.min) {
      const message = `the link budget gives a loss of only ${lossDb.toFixed(1)} dB; check its signs and units`;
      table.fail({ code: 'bad-measurements', field: level.name, message });
    }
    const isAtFloor = isBound || isFlagged || levelDbm <= floorDbm + FLOOR_MARGIN_DB;
    readings.push({ timeMs, lossDb, isBound: isAtFloor, ...check, received: { levelDbm, budget } });
  }
  readings.sort((a, b) => a.timeMs - b.timeMs);
  const repeats = readings.filter(({ timeMs }, i) => timeMs === readings[i - 1]?.timeMs).length;
  if (repeats > 0) {
    const message = `${repeats} of ${readings.length} readings repeat the time of another; they share its weight`;
    table.warn({ code: 'repeated-time', row: undefined, message });
  }
  if (budget?.noiseFloorDbm === null && !readings.some(({ isBound }) => isBound)) {
    const message = 'no noise floor is given, so every level counts as a value; add noise_floor_dbm';
    table.warn({ code: 'no-noise-floor', row: undefined, message });
  }
  return { warnings: table.finish(), read: table.summary(), readings, frequencyMhz };
}

/** Only what was read, in a form that reads back exactly. */
export function formatMeasurements({ readings, frequencyMhz }: Campaign): Iterable<string> {
  const hasChecks = readings.some(({ isAlive }) => isAlive);
  const cellsOf = ({
    timeMs,
    lossDb,
    isBound,
    isAlive = false,
    received,
  }: Reading): [string, string | number | null | undefined][] => [
    ['time', new Date(timeMs).toISOString().replace('.000', '')],
    ['loss_db', received === undefined ? lossDb : null],
    ['level_dbm', received?.levelDbm],
    ['at_floor', Number(isBound)],
    ['link_alive', hasChecks ? Number(isAlive) : null],
    ['eirp_dbm', received?.budget.eirpDbm],
    ['rx_gain_dbi', received?.budget.rxGainDbi],
    ['cable_loss_db', received?.budget.cableLossDb],
    ['noise_floor_dbm', received?.budget.noiseFloorDbm],
    ['frequency_mhz', frequencyMhz],
  ];
  const given = (reading: Reading): [string, string][] =>
    cellsOf(reading).flatMap(([name, value]): [string, string][] =>
      value === null || value === undefined ? [] : [[name, typeof value === 'number' ? exactDecimal(value) : value]],
    );
  const lineOf = (reading: Reading, part: 0 | 1): string =>
    given(reading)
      .map((cell) => cell[part])
      .join(',');
  return chunkedLines(`${lineOf(readings[0], 0)}\n`, readings, (reading) => lineOf(reading, 1));
}
