// Whether a row that lies outside a table looks like one of its rows.

import { nearBelgium } from '../../base/place.js';
import { parseDate, unixToMs } from './dates.js';
import { parseDegrees } from './degrees.js';
import type { ColumnSpec, Layout, TableSpec } from './layout.js';
import { parseNumber } from './numbers.js';
import { splitZone } from './time-zones.js';

/** What people and failed lookups put where a value is not known. */
export const NO_VALUE =
  /^(?:#[a-z/0]+[!?]?|n[./]?[acd]\.?|nvt|n\.v\.t\.|nan|null|none|nil|tbd|tbc|x+|[?\u2013\u2014.-]+)$/i;

export const isNumeric = ({ unit, min, max }: ColumnSpec): boolean => (unit ?? min ?? max) !== undefined;

function holdsValue(text: string, column: ColumnSpec): boolean {
  if (!/\d/.test(text)) return false;
  if (isNumeric(column)) {
    const bare = text.replace(/^[<>≤≥]=?/, '');
    return (
      parseNumber(bare, column.unit) !== undefined ||
      (column.unit === '°' && parseDegrees(bare, column.hemispheres) !== undefined)
    );
  }
  return (
    typeof parseDate(splitZone(text).rest) !== 'string' ||
    unixToMs(Number(text)) !== undefined ||
    (column.isTime === true && /^[\d.,:]+$/.test(text))
  );
}

/** Tells whether a row has numbers or dates in two of the places where the table has them, and in a third of all. */
export function dataTest(
  { cells }: Layout,
  { columns }: Pick<TableSpec<string>, 'columns'>,
): (texts: readonly string[]) => boolean {
  const placed = Object.entries(cells).map(([key, cell = -1]) => ({ cell, column: columns[key] }));
  const enough = Math.max(2, placed.filter(({ column }) => isNumeric(column) && !column.optional).length / 3);
  return (texts) => placed.filter(({ cell, column }) => holdsValue(texts[cell] ?? '', column)).length >= enough;
}

/** In any two cells side by side, as in a table above this one that has its columns in another order. */
export function holdsPlace(texts: readonly string[]): boolean {
  const numbers = texts.map((text) => parseNumber(text)?.value ?? Number.NaN);
  return numbers.some((a, i) => a % 1 > 0 && (nearBelgium(a, numbers[i + 1]) || nearBelgium(numbers[i + 1], a)));
}

/** Three numbers, two of them with decimals, as a position and a height are. Prose seldom has such between its commas. */
export function holdsNumbers(texts: readonly string[]): boolean {
  const numbers = texts.flatMap((text) => parseNumber(text)?.value ?? []);
  return numbers.length >= 3 && numbers.filter((value) => value % 1 !== 0).length >= 2;
}
