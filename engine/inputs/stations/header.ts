// Which cell holds which of Annex 1's fields, by what a header says.

import { quoted } from '../../base/text.js';
import type { Choice } from '../../files/table/choices.js';
import { withChoices } from '../../files/table/chosen-layout.js';
import { type Layout, layoutOf } from '../../files/table/columns.js';
import { otherUnitIn } from '../../files/table/headers.js';
import { COLUMNS, KEYS, SERIES, SERIES_KEYS, type Series, SINGLE_COLUMNS } from './fields.js';

const plain = (header: string): string =>
  header
    .normalize('NFD')
    .replace(/\p{M}/gu, '')
    .replace(/[\u2212\u2013]/g, '-')
    .toLowerCase();

/** The angle or frequency in a header such as "az_120", "Élévation −3°", "el_m3" or "2.705". */
function sampleIn(header: string): number | undefined {
  const text = plain(header.slice(0, 200))
    .replace(/\/ ?[\d.,]+ ?[km]?hz/, '')
    .replace(/(?<![\d.,])2[ .,]([789]\d{0,2})(?!\d)/, (_, rest: string) => `2${rest.padEnd(3, '0')}`);
  const [, minus, digits] = /(-|(?<![a-z])m|(?<=el)m|minus|moins|min|neg)?[ _]?(\d+)(?:[.,]0+)?\D*$/.exec(text) ?? [];
  return digits === undefined ? undefined : minus === undefined ? Number(digits) : 0 - Number(digits);
}

export const isSample = (cell: string): boolean =>
  SERIES.some(({ samples }) => samples.includes(sampleIn(cell) ?? Number.NaN));

function labelOf({ header }: Layout, cell: number): number | undefined {
  const sample = sampleIn(header[cell] ?? '');
  return sample === 360 ? 0 : sample;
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

export function inOrder(headerRow: number, header: string[], firstCell = 0): Layout {
  const cells = Object.fromEntries(KEYS.map((key, i) => [key, firstCell + i]));
  return { headerRow, header, cells, width: firstCell + KEYS.length, problems: [] };
}

/** Gives the series these cells in turn. One whose labels are its own samples in another order follows its labels. */
function placeSeries(layout: Layout, cells: number[]): void {
  let start = 0;
  for (const { keys, samples } of SERIES) {
    const own = cells.slice(start, start + keys.length);
    const labels = own.map((cell) => labelOf(layout, cell));
    const labelled = samples.every((sample) => labels.includes(sample));
    keys.forEach((key, i) => {
      layout.cells[key] = own[labelled ? labels.indexOf(samples[i]) : i];
    });
    start += keys.length;
  }
}

/** The first field of a series whose headers give other angles or frequencies than its own. */
function mislabelled(layout: Layout, { keys, samples }: Series): string | undefined {
  const labels = keys.flatMap((key, i) => {
    const cell = layout.cells[key] ?? -1;
    const label = layout.taken?.some((choice) => choice.key === key) ? undefined : labelOf(layout, cell);
    return label === undefined ? [] : [{ key, i, cell, label }];
  });
  if (new Set(labels.map(({ label }) => label)).size < 3) return undefined;
  // Headers may only number the columns. A hyphen may only separate, so signs are not compared.
  const [first] = labels;
  const start = Math.abs(first.label) - first.i;
  const isCount =
    labels.every(({ label, i }) => Math.abs(label) - i === start) &&
    (start <= 1 ||
      samples[1] - samples[0] > 1 ||
      Math.abs(labelOf(layout, first.cell - 1) ?? 0) === Math.abs(first.label) - 1);
  return isCount ? undefined : labels.find(({ label, i }) => Math.abs(label) !== Math.abs(samples[i]))?.key;
}

/** Also a density in another bandwidth than 1 MHz. */
const OTHER_UNIT = /(?<![a-z])(?:dbm|ghz|khz|ft|feet)(?![a-z])|dbw ?\/ ?(?!1 ?mhz)[\d.,]+ ?[km]?hz/;
const GAIN_UNIT = /(?<![a-z])db[id](?![a-z])/;

/** A header that names another series, sample or another unit, than the field in its place. */
function contradiction(layout: Layout, single: (header: string) => string | undefined): string | undefined {
  const { header, cells, taken = [] } = layout;
  const atOtherSamples = SERIES.map((series) => mislabelled(layout, series));
  for (const key of KEYS) {
    if (taken.some((choice) => choice.key === key)) continue;
    const cell = cells[key] ?? -1;
    const name = header[cell] ?? '';
    const named = single(name) ?? seriesKey(name);
    const misplaced = named !== undefined && named.split('_')[0] !== key.split('_')[0];
    const { unit } = COLUMNS[key];
    const otherUnit =
      OTHER_UNIT.test(plain(name)) ||
      otherUnitIn(name, unit) !== undefined ||
      (unit === 'dB' && GAIN_UNIT.test(plain(name)));
    if (misplaced || otherUnit || atOtherSamples.includes(key))
      return `column ${cell + 1} is headed ${quoted(name)}, where Annex 1 has ${key}${unit === undefined ? '' : ` in ${unit}`}`;
  }
  return undefined;
}

/** By name as far as the header can be understood, and otherwise in Annex 1's order unless the header says no. */
export function headedLayout(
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
    const message = `${cause}; give the values at Annex 1's angles and frequencies and in its units, and keep to its order or name every column (${KEYS.slice(0, 8).join(', ')} … el_-10 … spurious_2700 … service_date)`;
    layout.problems.push({ code: 'header-mismatch', row, message });
  }
  return layout;
}
