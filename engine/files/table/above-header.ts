// The rows down to a table's header: titles, or data that must not be taken for them.

import { nearBelgium } from '../../base/place.js';
import type { Problem } from '../../base/problems.js';
import { counted, quoted } from '../../base/text.js';
import type { Cursor } from './cursor.js';
import { otherUnitIn } from './headers.js';
import type { Layout, TableSpec } from './layout.js';
import { parseNumber } from './numbers.js';
import { dataTest, holdsNumbers, holdsPlace, isNumeric, NO_VALUE } from './row-tests.js';

type Spec = Pick<TableSpec<string>, 'what' | 'columns'>;

/** Other tables come from instruments, which write their settings above the header. */
const hasPlaces = ({ columns }: Spec): boolean => Object.values(columns).some(({ hemispheres }) => hemispheres);

/** A sort that took the header along leaves rows above it. They are refused, since nothing says that they are wanted. */
export function dataAboveHeader(cursor: Cursor, layout: Layout, spec: Spec): Problem[] {
  const isData = dataTest(layout, spec);
  const isWide = (split: string[]): boolean => split.length >= Math.max(layout.width - 1, 2);
  const isPlaced = hasPlaces(spec);
  const rows: number[] = [];
  while (cursor.next() && cursor.row < layout.headerRow) {
    const texts = cursor.texts();
    const line = texts.join(cursor.grid.delimiter);
    const resplit = texts.length < layout.width ? [',', ';', '\t', '|'].map((mark) => line.split(mark)) : [];
    const isVoid =
      layout.width > 3 &&
      texts.length > 3 &&
      texts.filter((text) => NO_VALUE.test(text)).length > 1 &&
      /[\p{L}\d]/u.test(texts[0]);
    const isPlace =
      isPlaced &&
      (holdsPlace(texts) ||
        [...resplit, line.split(/\s+/)].some((split) => holdsNumbers(split) && holdsPlace(split) && isData(split)));
    if (isData(texts) || isVoid || isPlace || resplit.filter(isWide).some(isData)) rows.push(cursor.row);
  }
  if (rows.length === 0) return [];
  const which = rows.length === 1 ? 'this row looks' : `${counted(rows.length, 'row')} from here on look`;
  const message = `${which} like ${spec.what}, above the header in row ${layout.headerRow}; move the header above them, or delete them if they are not`;
  return [{ code: 'data-above-header', row: rows[0], message }];
}

/** As when the line break after the header is lost, or a second table stands beside the first. */
export function dataInHeader({ header, headerRow: row }: Layout, spec: Spec): Problem[] {
  if (!hasPlaces(spec) || !holdsPlace(header)) return [];
  const message = `the header also holds a position, as a row of ${spec.what} does; put that row on a line of its own below the header`;
  return [{ code: 'data-above-header', row, message }];
}

/** Rows that were taken for titles, though they have another unit over a column, or one value where the table has such. */
export function titleWarnings(cursor: Cursor, { cells, header, headerRow }: Layout, spec: Spec): Problem[] {
  if (!hasPlaces(spec)) return [];
  const warnings: Problem[] = [];
  while (cursor.next() && cursor.row <= headerRow - (header.length > 0 ? 1 : 0)) {
    const texts = cursor.texts();
    const isSparse = texts.filter((text) => text !== '').length <= 2;
    for (const [field, cell = -1] of Object.entries(cells)) {
      const [column, text = ''] = [spec.columns[field], texts[cell]];
      if (cell === 0 || !isNumeric(column)) continue;
      const value = parseNumber(text, column.unit)?.value ?? Number.NaN;
      const isValue = column.hemispheres
        ? value % 1 > 0 && (column.hemispheres === 'EW' ? nearBelgium(value, 50.5) : nearBelgium(4.5, value))
        : texts[cell - 1] === '' && !Number.isNaN(value) && !/^20\d\d$/.test(text);
      const unit = text.length <= 12 ? otherUnitIn(text, column.unit) : undefined;
      if (unit === undefined && !(isSparse && isValue)) continue;
      const advice =
        unit === undefined
          ? `if it is one of the ${spec.what}, fill it in and put it with them`
          : `the column is read in ${column.unit}, so convert it if it is in ${unit}`;
      const message = `the row was taken for a title, though it has ${quoted(text)} over this column; ${advice}`;
      warnings.push({ code: 'doubtful-title', row: cursor.row, field, message });
      break;
    }
  }
  return warnings;
}
