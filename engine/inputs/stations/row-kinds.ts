// What a row at the top of an Annex 1 file is: a title, a line of the header, or a transmitter, however damaged.

import { headerKey } from '../../files/table/columns.js';
import type { Cursor } from '../../files/table/cursor.js';
import { parseNumber } from '../../files/table/numbers.js';
import { NO_VALUE } from '../../files/table/row-tests.js';
import { ELEVATION_CUT } from '../../rule/stations.js';
import { KEYS } from './fields.js';
import { isSample } from './header.js';

const numbersIn = (cells: string[]): number[] => cells.flatMap((cell) => parseNumber(cell)?.value ?? []);

/** Loose on purpose: a damaged first row must be reported, not passed over as a title. */
export function isData(cells: string[]): boolean {
  const longitude = parseNumber(cells[1] ?? '')?.value ?? 0;
  if (numbersIn(cells.slice(0, 8)).length >= 3 || (longitude % 1 !== 0 && cells.length > 2)) return true;
  if (/^2[56]\d\d(?:[.,]\d+)?$/.test(cells[4] ?? '') && cells[0] !== '') return true;
  // Whatever is around the numbers: a unit, or the ="…" of some exports.
  const levels = numbersIn(cells.map((cell) => /^[="']*(.[\d.,]+)/.exec(cell)?.[1] ?? cell));
  if (levels.filter((value) => value < ELEVATION_CUT.first).length > 10) return true;
  const line = cells.length < 8 ? cells.join() : '';
  return (line.match(/\d[.,]\d/g)?.length ?? 0) > 20 || (line.match(/\d+/g)?.length ?? 0) > KEYS.length / 2;
}

/** Whether this row or one of the next few is split into about the right number of cells, most of them numbers. */
export function splitsWell(cursor: Cursor): boolean {
  for (let rows = 0; rows < 10; rows++) {
    if (numbersIn(cursor.texts()).length > KEYS.length / 2) return true;
    if (!cursor.next()) break;
  }
  return false;
}

const SERIES_WORD = /azim|elev|spurious|essentiel|horizon|vertica/;
const UNIT = /^[[(]?(?:°|deg\w*|graden|m|[kmg]hz|db[a-z/ ]*|wgs ?84|[jdmay]{2}\W[jdm]{2}\W[jay]+)[\])]?$/i;

/** A header's second line: units, or the angles and frequencies. A merged cell repeats the one above it. */
export function continuesHeader(cells: readonly string[], header: readonly string[]): boolean {
  const own = cells.filter((cell, i) => cell !== '' && cell !== header[i]);
  const labels = own.filter((cell) => UNIT.test(cell) || isSample(cell));
  const isUnnamed = cells[0] === '' || cells[0] === header[0];
  if (!isUnnamed && new Set(labels).size < 3) return false;
  return (
    !own.some((cell) => NO_VALUE.test(cell) && !isUnnamed && cell !== '-') &&
    labels.length >= 0.8 * own.length &&
    own.length > 2
  );
}

/** A row with no numbers to tell it by: its cells were left empty, or hold what a failed lookup gives. */
export function isHollow(cells: readonly string[], isUnderHeader: boolean): boolean {
  const filled = cells.filter((cell) => cell !== '');
  if (/^#(?:\s|$)/.test(cells[0]) && cells.length < 4) return false;
  const voids = filled.filter((cell) => NO_VALUE.test(cell)).length;
  if (isUnderHeader || voids > 5 || (voids > 1 && voids >= filled.length - 1)) return true;
  // A header has many different words, and a title does not reach the last columns.
  return (
    cells.length >= KEYS.length / 2 &&
    new Set(filled).size <= 3 &&
    !filled.some((cell) => SERIES_WORD.test(headerKey(cell)))
  );
}

export const isNamedAndVoid = (cells: readonly string[]): boolean =>
  /[\p{L}\d]/u.test(cells[0]) && cells.filter((cell) => NO_VALUE.test(cell)).length > 5;
