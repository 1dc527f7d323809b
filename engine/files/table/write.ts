import { printable } from '../../base/text.js';
import { numberText } from './cell-text.js';
import { CsvBytes } from './csv-bytes.js';

export { csvText, numberText } from './cell-text.js';

export interface Column<Row> {
  name: string;
  /** Null, like a number that is not finite, is an empty cell. */
  value(row: Row): string | number | boolean | null;
  /** Without it a number keeps all its digits. */
  decimals?: number;
}

const CHUNK_LENGTH = 32_768;

/** A first line, then a line for each row, in chunks of some tens of kB. */
export function* chunkedLines<Row>(first: string, rows: Iterable<Row>, line: (row: Row) => string): Iterable<string> {
  let chunk = first;
  for (const row of rows) {
    chunk += `${line(row)}\n`;
    if (chunk.length < CHUNK_LENGTH) continue;
    yield chunk;
    chunk = '';
  }
  if (chunk !== '') yield chunk;
}

function cellText<Row>(column: Column<Row>, row: Row, escaped: (text: string) => string): string {
  const value = column.value(row);
  if (typeof value === 'number') return numberText(value, column.decimals);
  if (typeof value === 'string') return value === '' ? '' : escaped(value);
  return value === null ? '' : String(value);
}

function putRow<Row>(csv: CsvBytes, columns: readonly Column<Row>[], row: Row): void {
  for (let i = 0; i < columns.length; i++) csv.cell(columns[i].value(row), columns[i].decimals);
  csv.endRow();
}

/** UTF-8, in chunks of whole lines. */
export function* formatCsvBytes<Row>(given: readonly Column<Row>[], rows: Iterable<Row>): Iterable<Buffer> {
  // Of one shape, which is quicker to read.
  const columns = given.map(({ name, value, decimals }) => ({ name, value, decimals }));
  const csv = new CsvBytes();
  for (const { name } of columns) csv.cell(name, undefined);
  csv.endRow();
  for (const row of rows) {
    if (csv.isFull) yield csv.take();
    putRow(csv, columns, row);
  }
  yield csv.take();
}

export function* formatCsv<Row>(columns: readonly Column<Row>[], rows: Iterable<Row>): Iterable<string> {
  for (const chunk of formatCsvBytes(columns, rows)) yield chunk.toString();
}

/** Aligned columns for a terminal: numbers to the right, text to the left. */
export function formatTextTable<Row>(columns: readonly Column<Row>[], rows: Iterable<Row>): Iterable<string> {
  const all = [...rows];
  const shown = (text: string): string => printable(text).normalize('NFC');
  const lines = [columns.map(({ name }) => shown(name))];
  for (const row of all) lines.push(columns.map((column) => cellText(column, row, shown)));
  const widths = columns.map((_, i) => lines.reduce((width, cells) => Math.max(width, cells[i].length), 0));
  const numeric = columns.map((column) => all.some((row) => typeof column.value(row) === 'number'));
  return chunkedLines('', lines, (cells) =>
    cells
      .map((cell, i) =>
        numeric[i] ? cell.padStart(widths[i]) : i === cells.length - 1 ? cell : cell.padEnd(widths[i]),
      )
      .join('  ')
      .trimEnd(),
  );
}
