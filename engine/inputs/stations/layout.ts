// Where the transmitters start in an Annex 1 file, which may or may not have a header.

import type { Choice } from '../../files/table/choices.js';
import { type Layout, matcherOf, namesIn, type TableSpec } from '../../files/table/columns.js';
import type { Cursor } from '../../files/table/cursor.js';
import { LIMITS } from '../../files/table/source.js';
import { COLUMNS, KEYS, SINGLE_COLUMNS } from './fields.js';
import { headedLayout, inOrder } from './header.js';
import { continuesHeader, isData, isHollow, isNamedAndVoid, splitsWell } from './row-kinds.js';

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
    if (header !== undefined && cursor.row === header.row + 1 && continuesHeader(cells, header.cells)) {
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
