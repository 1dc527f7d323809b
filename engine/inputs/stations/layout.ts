/** Annex 1's 106 fields, and where they are in a file that may or may not have a header. */

import { quoted } from '../../base/text.js';
import type { Choice } from '../../files/table/choices.js';
import { withChoices } from '../../files/table/chosen-layout.js';
import {
  type ColumnSpec,
  type Layout,
  layoutOf,
  matcherOf,
  namesIn,
  type TableSpec,
} from '../../files/table/columns.js';
import type { Cursor } from '../../files/table/cursor.js';
import { LATITUDE, LONGITUDE } from '../../files/table/places.js';
import { BANDWIDTH, FREQUENCY, HEIGHT } from '../../files/table/quantities.js';
import { LIMITS } from '../../files/table/source.js';
import { AZIMUTH_CUT, ELEVATION_CUT, SPURIOUS_BAND } from '../../rule/stations.js';
import { continuesHeader, isData, isHollow, isNamedAndVoid, splitsWell } from './row-kinds.js';

/** The fields that are not part of a series. */
export const SINGLE_COLUMNS = {
  site: {
    aliases: [
      'site name',
      'name',
      'station',
      'nom',
      'nom du site',
      'nom site',
      'naam',
      'sitenaam',
      'naam site',
      'naam van de site',
    ],
  },
  lon: LONGITUDE,
  lat: LATITUDE,
  height_m: HEIGHT,
  frequency_mhz: FREQUENCY,
  bandwidth_mhz: BANDWIDTH,
  eirp_dbw: {
    aliases: ['eirp', 'max eirp', 'eirp max', 'maximum eirp', 'pire', 'pire max', 'pire maximale', 'maximale eirp'],
    unit: 'dBW',
    min: -100,
    max: 100,
  },
  service_date: {
    aliases: [
      ...['date', 'date of service', 'in service', 'planned date', 'planned date of service'],
      ...['mise en service', 'date de mise en service', 'date mise en service', 'date prévue de mise en service'],
      ...[
        'datum',
        'indienststelling',
        'datum indienststelling',
        'datum van indienststelling',
        'ingebruikname',
        'datum ingebruikname',
      ],
    ],
  },
} satisfies Record<string, ColumnSpec>;

interface Series {
  /** The column names, in Annex 1's order. */
  keys: string[];
  /** The angle or frequency of each. */
  samples: number[];
  /** A word that marks a header as one of this series. */
  word: RegExp;
  column: ColumnSpec;
}

function series(
  prefix: string,
  at: { first: number; step: number; count: number },
  word: RegExp,
  column: ColumnSpec,
): Series {
  const samples = Array.from({ length: at.count }, (_, i) => at.first + i * at.step);
  return { keys: samples.map((sample) => `${prefix}_${sample}`), samples, word, column };
}

const ATTENUATION: ColumnSpec = { unit: 'dB', min: -200, max: 200 };
export const AZIMUTHS = series('az', AZIMUTH_CUT, /(?<![a-z])(?:az|hor|h(?![a-z]))/, ATTENUATION);
export const ELEVATIONS = series('el', ELEVATION_CUT, /(?<![a-z])(?:el|ver|v(?![a-z]))/, ATTENUATION);
export const SPURIOUS = series('spurious', SPURIOUS_BAND, /(?:)/, { unit: 'dBW/MHz', min: -300, max: 100 });
const SERIES = [AZIMUTHS, ELEVATIONS, SPURIOUS];

const { service_date: date, ...leading } = SINGLE_COLUMNS;
const COLUMNS: Record<string, ColumnSpec> = {
  ...leading,
  ...Object.fromEntries(SERIES.flatMap(({ keys, column }) => keys.map((key) => [key, column]))),
  service_date: date,
};
const KEYS = Object.keys(COLUMNS);
const SERIES_KEYS = SERIES.flatMap(({ keys }) => keys);

const plain = (header: string): string =>
  header
    .normalize('NFD')
    .replace(/\p{M}/gu, '')
    .replace(/[\u2212\u2013]/g, '-')
    .toLowerCase();

/** The angle or frequency in a header such as "az_120", "Élévation −3°" or "el_m3". */
function sampleIn(header: string): number | undefined {
  const [, minus, digits] =
    /(-|(?<![a-z])m|(?<=el)m|minus|moins|min|neg)?[ _]?(\d+)(?:[.,]0+)?\D*$/.exec(plain(header.slice(0, 200))) ?? [];
  return digits === undefined ? undefined : minus === undefined ? Number(digits) : 0 - Number(digits);
}

function seriesKey(header: string): string | undefined {
  const sample = sampleIn(header);
  if (sample === undefined) return undefined;
  for (const { keys, samples, word } of SERIES) {
    // Only an elevation can be negative: elsewhere a hyphen only separates.
    const index = samples.indexOf(samples[0] < 0 ? sample : Math.abs(sample));
    if (index >= 0 && word.test(plain(header))) return keys[index];
  }
  return undefined;
}

function inOrder(headerRow: number, header: string[], firstCell = 0): Layout {
  const cells = Object.fromEntries(KEYS.map((key, i) => [key, firstCell + i]));
  return { headerRow, header, cells, width: firstCell + KEYS.length, problems: [] };
}

/** Gives the series these cells in turn. One whose labels are its own samples in another order follows its labels. */
function placeSeries(layout: Layout, cells: number[]): void {
  let start = 0;
  for (const { keys, samples } of SERIES) {
    const own = cells.slice(start, start + keys.length);
    const labels = own.map((cell) => sampleIn(layout.header[cell] ?? ''));
    const labelled = samples.every((sample) => labels.includes(sample));
    keys.forEach((key, i) => {
      layout.cells[key] = own[labelled ? labels.indexOf(samples[i]) : i];
    });
    start += keys.length;
  }
}

/** A header that names another series, or another unit, than the field in its place. */
function contradiction(
  { header, cells, taken = [] }: Layout,
  single: (header: string) => string | undefined,
): string | undefined {
  for (const key of KEYS) {
    if (taken.some((choice) => choice.key === key)) continue;
    const cell = cells[key] ?? -1;
    const name = header[cell] ?? '';
    const named = single(name) ?? seriesKey(name);
    const misplaced = named !== undefined && named.split('_')[0] !== key.split('_')[0];
    const otherUnit = /(?<![a-z])(?:dbm|ghz|khz|ft|feet)(?![a-z])/.test(plain(name));
    if (misplaced || otherUnit) {
      const unit = COLUMNS[key].unit === undefined ? '' : ` in ${COLUMNS[key].unit}`;
      return `column ${cell + 1} is headed ${quoted(name)}, where Annex 1 has ${key}${unit}`;
    }
  }
  return undefined;
}

/** By name as far as the header can be understood, and otherwise in Annex 1's order unless the header says no. */
function headedLayout(
  header: string[],
  row: number,
  single: (header: string) => string | undefined,
  choices: readonly Choice[],
): Layout {
  const byName = withChoices(
    layoutOf(header, row, COLUMNS, (name) => single(name) ?? seriesKey(name)),
    COLUMNS,
    choices,
  );
  let layout = byName;
  if (layout.problems.length > 0) {
    const singleChoices = choices.filter(({ key }) => key in SINGLE_COLUMNS);
    layout = withChoices<string>(
      layoutOf(header, row, SINGLE_COLUMNS, single as (header: string) => undefined),
      SINGLE_COLUMNS,
      singleChoices,
    );
    const used = new Set(Object.values(layout.cells));
    const rest = [...header.keys()].filter((cell) => !used.has(cell) && single(header[cell]) === undefined);
    if (layout.problems.length === 0 && rest.length === SERIES_KEYS.length) placeSeries(layout, rest);
    // Once a column is named or left out, the others cannot be told by their place.
    else if (layout.taken?.length) return layout.problems.length > 0 ? layout : byName;
    else if (header.length < KEYS.length && [...SERIES_KEYS, 'service_date'].every((key) => key in byName.cells))
      return byName;
    else {
      const firstCell = header.length > KEYS.length && header[0] === '' ? header.length - KEYS.length : 0;
      layout = inOrder(row, header, firstCell);
      placeSeries(
        layout,
        SERIES_KEYS.map((key) => firstCell + KEYS.indexOf(key)),
      );
    }
  }
  const cause = contradiction(layout, single);
  if (cause !== undefined) {
    const message = `${cause}; keep to Annex 1's order and units, or name every column (${KEYS.slice(0, 8).join(', ')} … el_-10 … spurious_2700 … service_date)`;
    layout.problems.push({ code: 'header-mismatch', row, message });
  }
  return layout;
}

const isSample = (cell: string): boolean =>
  SERIES.some(({ samples }) => samples.includes(sampleIn(cell) ?? Number.NaN));

function locate(cursor: Cursor, choices: readonly Choice[]): Layout | undefined {
  const single = matcherOf<string>(SINGLE_COLUMNS);
  let header: { cells: string[]; row: number; named: number } | undefined;
  const startingAt = (row: number, doubtful: boolean): Layout => {
    const layout = header ? headedLayout(header.cells, header.row, single, choices) : inOrder(0, []);
    return { ...layout, headerRow: row - 1, doubtful };
  };
  let firstHollowRow: number | undefined;
  let firstVoidRow: number | undefined;
  for (const cells of cursor.openingRows()) {
    const named = namesIn(cells, single, choices);
    const isFieldNumbers = cells.length > 7 && cells.every((cell, i) => cell === String(i + 1));
    if (isFieldNumbers) continue;
    if (named < 3 && isData(cells)) return startingAt(firstHollowRow ?? cursor.row, !splitsWell(cursor));
    if (isNamedAndVoid(cells)) firstVoidRow ??= cursor.row;
    if (header !== undefined && cursor.row === header.row + 1 && continuesHeader(cells, header.cells, isSample)) {
      header.cells = header.cells.map((name, i) => (cells[i] === name ? name : `${name} ${cells[i] ?? ''}`.trim()));
    } else if (
      named < 3 &&
      isHollow(cells, header !== undefined && header.named >= 3 && header.cells.length >= KEYS.length / 2)
    )
      firstHollowRow ??= cursor.row;
    else if ((named >= 3 || cells.length >= KEYS.length / 2) && (header === undefined || named > header.named)) {
      header = { cells, row: cursor.row, named };
      // Above a true header, only a row that is plainly a transmitter's is one.
      if (named >= 3) firstHollowRow = firstVoidRow;
    }
  }
  if (header === undefined || header.named < 3 || cursor.next()) return undefined;
  return firstHollowRow === undefined
    ? { ...inOrder(cursor.row, []), doubtful: true }
    : startingAt(firstHollowRow, true);
}

export const ANNEX1_TABLE: TableSpec<string> = {
  what: 'transmitters',
  name: 'stations',
  columns: COLUMNS,
  maxRows: LIMITS.stationRows,
  exactWidth: {
    advice: 'Annex 1 has 106 fields: 7 for the transmitter, 36 azimuths, 21 elevations, 41 spurious levels and a date',
  },
  locate,
};
