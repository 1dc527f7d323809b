import { printable } from '../../base/text.js';
import { exactDecimal } from './numbers.js';

export interface Column<Row> {
  name: string;
  /** Null, like a number that is not finite, is an empty cell. */
  value(row: Row): string | number | boolean | null;
  /** Without it a number keeps all its digits. */
  decimals?: number;
}

const CHUNK_LENGTH = 32_768;
const SCALES = [1, 10, 100, 1e3, 1e4, 1e5, 1e6];

/** The same text as `toFixed`, which is slow, and is left only the values that lie near a tie. */
function fixed(value: number, decimals: number): string {
  const scale = SCALES[decimals];
  const scaled = Math.abs(value) * scale;
  const rounded = Math.round(scaled);
  if (decimals === 0 || !(scaled < 1e9) || Math.abs(scaled - rounded) > 0.4999) return value.toFixed(decimals);
  const whole = Math.floor(rounded / scale);
  return `${value < 0 ? '-' : ''}${whole}.${String(rounded - whole * scale + scale).slice(1)}`;
}

export function numberText(value: number, decimals: number | undefined): string {
  if (!Number.isFinite(value)) return '';
  return decimals === undefined ? exactDecimal(value) : fixed(value, decimals);
}

const NEEDS_CARE = /^[\s'=+\-@]|[",;\t\r\n]/;
const FORMULA = /^\s*'*[=+\-@]/;
const NEGATIVE_NUMBER = /^-\d+(?:\.\d+)?$/;

/** Text as a CSV cell. An apostrophe keeps a spreadsheet from taking it for a formula; the reader drops it again. */
export function csvText(text: string): string {
  if (!NEEDS_CARE.test(text)) return text;
  const inert = FORMULA.test(text) && !NEGATIVE_NUMBER.test(text) ? `'${text}` : text;
  return /^\s|[",;\t\r\n]/.test(inert) ? `"${inert.replaceAll('"', '""')}"` : inert;
}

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

export function formatCsv<Row>(columns: readonly Column<Row>[], rows: Iterable<Row>): Iterable<string> {
  return chunkedLines(`${columns.map(({ name }) => csvText(name)).join(',')}\n`, rows, (row) => {
    let line = cellText(columns[0], row, csvText);
    for (let i = 1; i < columns.length; i++) line += `,${cellText(columns[i], row, csvText)}`;
    return line;
  });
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
