/**
 * The one reader for every table: CSV, TSV, xlsx and, where asked, GeoJSON points.
 *
 *     const table = await openTable(source, {
 *       what: 'levels',
 *       columns: {
 *         time: { aliases: ['heure', 'tijd'] },
 *         level: { aliases: ['niveau'], unit: 'dBm', min: -200, max: 50 },
 *         note: { optional: true },
 *       },
 *     }, options);
 *     const { time, level } = table.fields;
 *     while (table.next()) {
 *       const sample = { timeMs: table.dateTime(time), levelDbm: table.number(level) };
 *       if (!table.rowIsBad) samples.push(sample);
 *     }
 *     const warnings = table.finish(); // throws an InputError with every error
 */
import { InputError, type Problem } from '../../base/problems.js';
import { quoted } from '../../base/text.js';
import { columnsFound, findHeader, type Layout, type TableSpec } from './columns.js';
import { Cursor, type Grid } from './cursor.js';
import { toUtf8 } from './decode.js';
import { GridBuilder } from './grid-builder.js';
import { LIMITS, loadSource, nameOf, type ReadOptions, type TableSource } from './source.js';
import { Table } from './table.js';

export type { ColumnSpec, Field, TableSpec } from './columns.js';
export type { ReadOptions, TableSource } from './source.js';
export type { Table } from './table.js';

interface Candidate<Key extends string> {
  grid: Grid;
  layout: Layout<Key>;
}

/** The ways in which a text might be split. */
function textGrids(bytes: Buffer): Grid[] {
  const declared = /^"?sep=([^\r\n"])"?[,;\t]*(?:\r\n|\r|\n)/i.exec(bytes.toString('latin1', 0, 400));
  if (declared) return [{ bytes: bytes.subarray(declared[0].length), delimiter: declared[1], firstRow: 2 }];
  return [',', ';', '\t', '|'].map((delimiter) => ({ bytes, delimiter }));
}

/** Where Excel has put each whole line of a CSV file in its first column, the ways to split those lines; else the grid. */
function unwrapped(grid: Grid, file: string): Grid[] {
  const cursor = new Cursor(grid, file);
  const builder = new GridBuilder(file);
  let row = 1;
  while (cursor.next()) {
    const line = cursor.text(0);
    if (cursor.filled() > 1 || /[\r\n]/.test(line)) return [grid];
    builder.add('\n'.repeat(cursor.row - row) + line);
    row = cursor.row;
  }
  return textGrids(builder.bytes()).map((split) => ({ ...split, sheet: grid.sheet }));
}

async function gridsOf(
  source: TableSource,
  geoJson: boolean,
  options: ReadOptions,
  warnings: Problem[],
): Promise<Grid[]> {
  const file = nameOf(source);
  const bytes = await loadSource(source);
  if (bytes.toString('latin1', 0, 4) === 'PK\x03\x04') {
    const sheets = await (await import('./xlsx-read.js')).workbookGrids(bytes, file, options.sheet);
    return sheets.flatMap((sheet) => unwrapped(sheet, file));
  }
  const text = toUtf8(bytes, file, warnings, options.encoding);
  const start = text.toString('utf8', 0, 400);
  if (geoJson && /^\s*\{/.test(start)) return [(await import('./geojson.js')).pointGrid(text, file)];
  if (start.trim() === '' && text.length <= 400) {
    throw new InputError({ code: 'empty-table', file, message: 'the file is empty' });
  }
  const linesAreQuoted = /^"[^"\r\n]*[,;\t][^"\r\n]*"[\r\n]+"/.test(text.toString('latin1', 0, 4000));
  return (linesAreQuoted ? unwrapped({ bytes: text, delimiter: ',' }, file) : []).concat(textGrids(text));
}

const isSound = (layout: Layout): boolean => layout.problems.length === 0 && !layout.doubtful;

/** The likeliest first. The earliest start counts before all else that is sound, so that no row is taken for a title. */
function rank<Key extends string>({ layout: a }: Candidate<Key>, { layout: b }: Candidate<Key>): number {
  const doubt = (layout: Layout<Key>): number => (layout.doubtful ? 2 : Number(layout.problems.length > 0));
  const earlier = doubt(a) === 1 ? 0 : a.headerRow - b.headerRow;
  return doubt(a) - doubt(b) || earlier || columnsFound(b) - columnsFound(a);
}

function choose<Key extends string>(grids: Grid[], spec: TableSpec<Key>, file: string): Candidate<Key> {
  const candidates: Candidate<Key>[] = [];
  let refusal: InputError | undefined;
  let lastRow: number | undefined;
  for (const grid of grids) {
    try {
      const cursor = new Cursor(grid, file, lastRow);
      const layout = spec.locate ? spec.locate(cursor) : findHeader(cursor, spec.columns);
      if (layout) candidates.push({ grid, layout });
      // Another delimiter can now win only by finding a table that starts no later.
      if (layout && isSound(layout) && grid.sheet === undefined) lastRow = layout.headerRow + 1;
    } catch (error) {
      // Split at the wrong delimiter, a long row is one overlong cell.
      if (!(error instanceof InputError) || grid.typed) throw error;
      refusal = error;
    }
  }
  const sheets = candidates.filter(({ grid, layout }) => grid.sheet !== undefined && isSound(layout));
  if (sheets.length > 1) {
    const names = sheets.map(({ grid }) => quoted(grid.sheet ?? '')).join(', ');
    const message = `several sheets hold ${spec.what} (${names}); choose one with --sheet`;
    throw new InputError({ code: 'which-sheet', file, message });
  }
  const [best] = candidates.sort(rank);
  if (best === undefined) {
    const required = (Object.keys(spec.columns) as Key[]).filter((key) => !spec.columns[key].optional);
    const expected = spec.exactWidth?.advice ?? `expected a header with ${required.join(', ')}`;
    const message = `found no table of ${spec.what} with commas, semicolons or tabs between its cells; ${expected}`;
    throw refusal ?? new InputError({ code: 'no-header', file, message });
  }
  if (best.layout.problems.length > 0)
    throw new InputError(best.layout.problems.map((problem) => ({ ...problem, file })));
  return best;
}

/** Refuses before any row is kept. Rows are only counted where there are lines enough, which is quick to see. */
function checkRowCount<Key extends string>({ grid, layout }: Candidate<Key>, spec: TableSpec<Key>, file: string): void {
  const { maxRows = LIMITS.rows } = spec;
  const hasLines = (end: number): boolean => {
    let [lines, at] = [0, grid.bytes.indexOf(end)];
    for (; at >= 0 && lines < maxRows; lines++) at = grid.bytes.indexOf(end, at + 1);
    return lines === maxRows;
  };
  if (!hasLines(10) && !hasLines(13)) return;
  const cursor = new Cursor(grid, file);
  for (let rows = 0; cursor.next(); ) {
    if (cursor.row <= layout.headerRow || ++rows <= maxRows) continue;
    const message = `the limit is ${maxRows} rows of ${spec.what}; split the file`;
    throw new InputError({ code: 'too-many-rows', file, row: cursor.row, message });
  }
}

/** Finds the encoding, the delimiter or sheet, and the header. Throws an `InputError` where one cannot be had. */
export async function openTable<Key extends string>(
  source: TableSource,
  spec: TableSpec<Key>,
  options: ReadOptions = {},
): Promise<Table<Key>> {
  const file = nameOf(source);
  const warnings: Problem[] = [];
  const { grid, layout } = choose(await gridsOf(source, spec.geoJson === true, options, warnings), spec, file);
  const lacking = (spec.oneOf ?? []).filter((keys) => keys.every((key) => layout.cells[key] === undefined));
  if (lacking.length > 0) {
    const messages = lacking.map((keys) => `the header needs one of ${keys.join(', ')}`);
    throw new InputError(messages.map((message) => ({ code: 'missing-column', file, row: layout.headerRow, message })));
  }
  checkRowCount({ grid, layout }, spec, file);
  const table = new Table(file, grid, layout, spec, options);
  for (const warning of warnings) table.warn({ row: undefined, ...warning });

  const used = new Set(Object.values(layout.cells));
  const others = layout.header.filter((name, cell) => name !== '' && !used.has(cell));
  const absent = (Object.keys(spec.columns) as Key[]).filter((key) => layout.cells[key] === undefined);
  if (others.length > 0 && absent.length > 0 && !spec.ignoreOtherColumns) {
    const names = others.slice(0, 12).map(quoted).join(', ');
    const message = `not read: ${names}. If one is meant to be, rename it; the table has no ${absent.join(', ')}`;
    table.warn({ code: 'unknown-column', row: layout.headerRow || undefined, message });
  }
  return table;
}
