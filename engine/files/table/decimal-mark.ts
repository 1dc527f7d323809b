import type { Field } from './columns.js';
import type { Cursor } from './cursor.js';
import { type DecimalMark, parseNumber } from './numbers.js';

const ROWS_OF_EVIDENCE = 2000;

/** A table's decimal mark, going by the numbers in its first rows that can be read in one way only. */
export function findDecimalMark(cursor: Cursor, headerRow: number, fields: readonly Field[]): DecimalMark | 'unsure' {
  const marks = new Set<DecimalMark>();
  for (let rows = 0; rows < ROWS_OF_EVIDENCE && cursor.next(); rows++) {
    if (cursor.row <= headerRow) continue;
    for (const { cell, unit, min, max } of fields) {
      if (cursor.isNumberCell(cell) || cursor.isEmpty(cell)) continue;
      if (!Number.isNaN(cursor.plainNumber(cell)) && cursor.decimals !== 3) {
        if (cursor.decimals > 0) marks.add(cursor.comma ? 'comma' : 'point');
        continue;
      }
      const { mark, grouped } = parseNumber(cursor.text(cell), unit) ?? {};
      if (mark !== undefined && (grouped === undefined || grouped < min || grouped > max)) marks.add(mark);
    }
  }
  // Semicolons come from places where a point may group thousands.
  if (marks.size === 0) return cursor.grid.delimiter === ';' ? 'unsure' : 'point';
  return marks.size === 1 ? [...marks][0] : 'unsure';
}
