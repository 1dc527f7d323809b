// What a file holds beside the table that was found in it, and may be a part of it.

import type { Problem } from '../../base/problems.js';
import { quoted } from '../../base/text.js';
import { matcherOf, namesIn } from './columns.js';
import { Cursor, type Grid } from './cursor.js';
import { headerKey } from './headers.js';
import type { Layout, TableSpec } from './layout.js';
import { dataTest, holdsNumbers, isNumeric } from './row-tests.js';

type Spec = Pick<TableSpec<string>, 'what' | 'columns' | 'ignoreOtherColumns'>;

const ROWS_SAMPLED = 200;
const NAMES_SHOWN = 12;

/** Whether a cell of this row has taken in other rows, as all that lies between two stray quotes does. */
export function swallowsRow(cursor: Cursor, { width, headerRow }: Layout): boolean {
  const { delimiter, typed } = cursor.grid;
  const mayCount = !typed && cursor.row > headerRow;
  return cursor.texts().some((text) => {
    const lines = text.split(/[\r\n]+/);
    if (lines.length === 1) return false;
    if (mayCount && text.split(delimiter).length >= width) return true;
    return lines.some((line) =>
      (typed ? [',', ';', '\t'] : [delimiter]).some((mark) => holdsNumbers(line.split(mark))),
    );
  });
}

/** For a bad row that is itself a header, and not the table's own. */
export function secondHeader(cursor: Cursor, { taken = [], header }: Layout, { columns }: Spec): Problem | undefined {
  const words = cursor.texts().filter((text) => /^\D/.test(text) && !/^-\d/.test(text));
  const enough = Math.min(3, Math.max(2, header.length));
  // A site whose position is still "x" and "y" has numbers everywhere else.
  const isData = header.length === 0 && words.length <= 3 && cursor.texts().filter(Boolean).length > 4 * words.length;
  if (isData || words.length < enough || namesIn(words.slice(0, 200), matcherOf(columns), taken) < enough)
    return undefined;
  const message =
    header.length === 0
      ? 'a header stands below rows of data; move it to the top'
      : 'a second header, unlike the first; put the rows below it under the first header, in its order, and delete this row';
  return { code: 'second-header', row: cursor.row, message };
}

/** The headers that are not read. A column with no header counts where the first rows have something in it. */
export function unreadColumns(cursor: Cursor, { header, headerRow, cells }: Layout): string[] {
  const used = new Set(Object.values(cells));
  const unread = [...header.keys()].filter((cell) => !used.has(cell));
  const bare = new Set(unread.filter((cell) => header[cell] === ''));
  for (let rows = 0; bare.size > 0 && rows < ROWS_SAMPLED && cursor.next(); ) {
    if (cursor.row <= headerRow) continue;
    rows++;
    for (const cell of bare) if (!cursor.isEmpty(cell)) bare.delete(cell);
  }
  return unread.filter((cell) => !bare.has(cell)).map((cell) => header[cell] || `(column ${cell + 1})`);
}

/** The numeric column that an unknown header seems to be another version of: "New height", "lon_2". */
function lookalike(name: string, { columns }: Spec): string | undefined {
  const words = name.split(/[^\p{L}]+/u).filter((word) => headerKey(word).length > 2);
  return words.map(matcherOf(columns)).find((key) => key !== undefined && isNumeric(columns[key]));
}

export function columnWarnings(cursor: Cursor, layout: Layout, spec: Spec): Problem[] {
  if (spec.ignoreOtherColumns) return [];
  const row = layout.headerRow || undefined;
  // A first column with no header numbers the rows.
  const others = unreadColumns(cursor, layout).filter((name) => name !== '(column 1)');
  const absent = Object.keys(spec.columns).filter((key) => layout.cells[key] === undefined);
  if (others.length > 0 && absent.length > 0) {
    const names = others.slice(0, NAMES_SHOWN).map(quoted).join(', ');
    const more = others.length > NAMES_SHOWN ? ` and ${others.length - NAMES_SHOWN} more` : '';
    const message = `not read: ${names}${more}. If one is meant to be, rename it or give --column KEY=HEADER; the table has no ${absent.join(', ')}`;
    return [{ code: 'unknown-column', row, message }];
  }
  return others.slice(0, 200).flatMap((name) => {
    const key = lookalike(name, spec);
    if (key === undefined || layout.taken?.some((choice) => choice.key === key && choice.flag === 'column')) return [];
    const message = `${quoted(name)} is not read, though it looks like ${key}; if it is the one that counts, give --column ${key}=HEADER`;
    return [{ code: 'unknown-column', row, field: key, message }];
  });
}

/** Sheets that were not read, though they have much of the table's header or rows like its own. */
export function sheetWarnings(others: readonly Grid[], layout: Layout, spec: Spec, file: string): Problem[] {
  const isData = dataTest(layout, spec);
  const match = matcherOf(spec.columns);
  const enough = Math.max(2, namesIn(layout.header, match, layout.taken ?? []) / 2);
  const suspects = others.filter((grid) => {
    const cursor = new Cursor(grid, file);
    for (let rows = 0; rows < 20 && cursor.next(); rows++) {
      const all = cursor.texts();
      const texts = all.slice(all.findIndex((text) => text !== ''));
      // A much wider or narrower sheet holds another kind of table.
      if (texts.length > 2 * layout.width || texts.length < layout.width / 2) continue;
      if (isData(all) || isData(texts) || namesIn(texts, match, layout.taken ?? []) >= enough) return true;
    }
    return false;
  });
  return [...new Map(suspects.map((grid) => [grid.sheet ?? '', grid.isHidden]))].map(([sheet, isHidden]) => ({
    code: 'sheet-not-read',
    message: `the ${isHidden ? 'hidden ' : ''}sheet ${quoted(sheet)} may hold ${spec.what} too, and was not read; if they count, copy its rows into the sheet that was`,
  }));
}
