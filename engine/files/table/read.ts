/**
 * The one reader for every table: CSV, TSV, xlsx, ods, xls and, where asked, GeoJSON points.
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
import { dataAboveHeader, dataInHeader, titleWarnings } from './above-header.js';
import { type Choice, Ledger, parseChoices } from './choices.js';
import { withChoices } from './chosen-layout.js';
import { columnsFound, findHeader, type Layout, type TableSpec } from './columns.js';
import { Cursor, type Grid } from './cursor.js';
import { gridsOf } from './grids.js';
import { columnWarnings, sheetWarnings } from './overlooked.js';
import { LIMITS, nameOf, type ReadOptions, type TableSource } from './source.js';
import { Table } from './table.js';

export type { ColumnSpec, Field, TableSpec } from './columns.js';
export type { ReadOptions, TableSource } from './source.js';
export type { Table } from './table.js';

export interface Candidate<Key extends string> {
  grid: Grid;
  layout: Layout<Key>;
}

const isSound = (layout: Layout): boolean => layout.problems.length === 0 && !layout.doubtful;

/** The likeliest first. The earliest start counts before all else that is sound, so that no row is taken for a title. */
function rank<Key extends string>({ layout: a }: Candidate<Key>, { layout: b }: Candidate<Key>): number {
  const doubt = (layout: Layout<Key>): number => (layout.doubtful ? 2 : Number(layout.problems.length > 0));
  const earlier = doubt(a) === 1 ? 0 : a.headerRow - b.headerRow;
  return doubt(a) - doubt(b) || earlier || columnsFound(b) - columnsFound(a);
}

/** The likeliest table in a file. Its layout may have problems. */
export function choose<Key extends string>(
  grids: Grid[],
  spec: TableSpec<Key>,
  choices: readonly Choice[],
  file: string,
): Candidate<Key> {
  const candidates: Candidate<Key>[] = [];
  let refusal: InputError | undefined;
  let lastRow: number | undefined;
  for (const grid of grids.filter(({ isHidden }) => !isHidden)) {
    try {
      const cursor = new Cursor(grid, file, lastRow);
      const found = spec.locate ? spec.locate(cursor, choices) : findHeader(cursor, spec.columns, choices);
      const layout = found && withChoices(found, spec.columns, choices);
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
    required.push(...(spec.oneOf ?? []).map(([first]) => first));
    const expected =
      spec.exactWidth?.advice ??
      `expected a header with ${required.join(', ')}, or headers named with --column KEY=HEADER`;
    const message = `found no table of ${spec.what} with commas, semicolons or tabs between its cells; ${expected}`;
    throw refusal ?? new InputError({ code: 'no-header', file, message });
  }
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

export const tableName = ({ name, what }: Pick<TableSpec<string>, 'name' | 'what'>): string =>
  name ?? what.split(' ')[0];

export const lackingGroups = <Key extends string>(
  { oneOf = [] }: TableSpec<Key>,
  { cells }: Layout<Key>,
): (readonly Key[])[] => oneOf.filter((keys) => keys.every((key) => cells[key] === undefined));

/** Why the table cannot be read with this header. */
export function headerProblems<Key extends string>(
  { grid, layout }: Candidate<Key>,
  spec: TableSpec<Key>,
  file: string,
): Problem[] {
  const lacking = lackingGroups(spec, layout).map((keys) => {
    const message = `the header needs one of ${keys.join(', ')}; add it, name it with --column KEY=HEADER, or give all rows one value with --set KEY=VALUE`;
    return { code: 'missing-column', row: layout.headerRow, message };
  });
  const problems = [...layout.problems, ...lacking, ...dataInHeader(layout, spec)];
  if (problems.length === 0 && layout.wasSearched)
    problems.push(...dataAboveHeader(new Cursor(grid, file), layout, spec));
  return problems.map((problem) => ({ ...problem, file }));
}

/** Finds the encoding, the delimiter or sheet, and the header. Throws an `InputError` where one cannot be had. */
export async function openTable<Key extends string>(
  source: TableSource,
  spec: TableSpec<Key>,
  options: ReadOptions = {},
): Promise<Table<Key>> {
  const file = nameOf(source);
  const [name, keys] = [tableName(spec), Object.keys(spec.columns)];
  const shared = Ledger.in(options);
  const ledger = shared ?? new Ledger(parseChoices(options));
  const choices = ledger.choicesFor(name, keys);
  const { grids, sheets, warnings } = await gridsOf(source, spec.geoJson === true, options);
  const { grid, layout } = choose(grids, spec, choices, file);
  const problems = headerProblems({ grid, layout }, spec, file);
  if (problems.length > 0) throw new InputError(problems);
  checkRowCount({ grid, layout }, spec, file);
  ledger.record({ name, file, keys, taken: layout.taken ?? [] });

  // A reader that is called on its own cannot know that the same options do not serve another table too.
  const unused = shared ? [] : ledger.unused().filter(({ choice }) => (choice.table ?? name) === name);
  const table = new Table(
    file,
    grid,
    layout,
    spec,
    options,
    sheets.filter((sheet) => sheet !== grid.sheet),
  );
  warnings.push(
    ...unused.map(({ problem }) => problem),
    ...titleWarnings(new Cursor(grid, file), layout, spec),
    ...columnWarnings(new Cursor(grid, file), layout, spec),
    ...sheetWarnings(
      grids.filter(({ sheet }) => sheet !== grid.sheet),
      layout,
      spec,
      file,
    ),
  );
  for (const warning of warnings) table.warn({ row: undefined, ...warning });
  return table;
}
