// A look at a table's head, which succeeds where reading the table would not.

import { InputError, type Problem } from '../../base/problems.js';
import { Ledger, parseChoices } from '../../files/table/choices.js';
import { withChoices } from '../../files/table/chosen-layout.js';
import { columnsFound, layoutOf, matcherOf, type TableSpec } from '../../files/table/columns.js';
import { Cursor, type Grid } from '../../files/table/cursor.js';
import { gridsOf } from '../../files/table/grids.js';
import { parseNumber } from '../../files/table/numbers.js';
import { type Candidate, choose, headerProblems, lackingGroups, tableName } from '../../files/table/read.js';
import { nameOf, type ReadOptions, type TableSource } from '../../files/table/source.js';

export interface ColumnMatch {
  key: string;
  unit: string | null;
  isRequired: boolean;
  /** Empty for a column that is taken by its place. */
  header: string | null;
  set: string | null;
}

export interface Survey {
  file: string;
  sheet: string | null;
  sheets: string[];
  headerRow: number;
  headers: string[];
  rows: string[][];
  columns: ColumnMatch[];
  /** The required columns that have neither a header nor a value. */
  missing: string[];
  /** Groups of which one column is needed, and none is there. */
  missingOneOf: (readonly string[])[];
  /** What stands in the way of reading it. Its rows are not checked. */
  problems: Problem[];
}

const SAMPLE_ROWS = 5;
const ROWS_SEARCHED = 30;

/** Where no name is known: the first row with the most different words. */
function wordiestRow(
  grids: readonly Grid[],
  file: string,
): { grid: Grid; row: number; cells: string[]; words: number } | undefined {
  let best: ReturnType<typeof wordiestRow>;
  for (const grid of grids) {
    const cursor = new Cursor(grid, file);
    for (let rows = 0; rows < ROWS_SEARCHED && cursor.next(); rows++) {
      const cells = cursor.texts();
      const words = new Set(cells.filter((cell) => /\p{L}/u.test(cell) && parseNumber(cell) === undefined)).size;
      if (words > (best?.words ?? 0)) best = { grid, row: cursor.row, cells, words };
    }
  }
  return best;
}

export async function surveyTable(
  source: TableSource,
  spec: TableSpec<string>,
  options: ReadOptions = {},
): Promise<Survey> {
  const file = nameOf(source);
  const [name, keys] = [tableName(spec), Object.keys(spec.columns)];
  const ledger = new Ledger(Ledger.in(options)?.choices ?? parseChoices(options));
  const choices = ledger.choicesFor(name, keys);
  const { grids, sheets } = await gridsOf(source, spec.geoJson === true, options);
  const problems: Problem[] = [];
  let found: Candidate<string> | undefined;
  let refusal: InputError | undefined;
  try {
    found = choose(grids, spec, choices, file);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    refusal = error;
    problems.push(...error.problems.filter(({ code }) => code !== 'no-header'));
  }
  if (found === undefined || columnsFound(found.layout) < 2) {
    const guess = wordiestRow(
      grids.filter(({ isHidden }) => !isHidden),
      file,
    );
    if (guess !== undefined) {
      const layout = layoutOf(guess.cells, guess.row, spec.columns, matcherOf(spec.columns));
      found = { grid: guess.grid, layout: withChoices(layout, spec.columns, choices) };
    }
  }
  if (found === undefined) throw refusal;

  const { grid, layout } = found;
  const { header, headerRow, cells, taken = [] } = layout;
  ledger.record({ name, file, keys, taken });
  const unused = ledger.unused().filter(({ choice }) => choice.standingIn === undefined);
  problems.push(...headerProblems(found, spec, file), ...unused.map(({ problem }) => problem));
  const rows: string[][] = [];
  for (const cursor = new Cursor(grid, file); rows.length < SAMPLE_ROWS && cursor.next(); ) {
    if (cursor.row > headerRow) rows.push(Array.from({ length: layout.width }, (_, cell) => cursor.text(cell)));
  }
  const columns = keys.map((key): ColumnMatch => {
    const { unit = null, optional = false } = spec.columns[key];
    const set = taken.find((choice) => choice.flag === 'set' && choice.key === key)?.value ?? null;
    const cell = cells[key];
    return {
      key,
      unit,
      isRequired: !optional,
      header: cell === undefined || set !== null ? null : (header[cell] ?? ''),
      set,
    };
  });
  return {
    file,
    sheet: grid.sheet ?? null,
    sheets,
    headerRow,
    headers: header,
    rows,
    columns,
    missing: keys.filter((key) => !spec.columns[key].optional && cells[key] === undefined),
    missingOneOf: lackingGroups(spec, layout),
    problems,
  };
}
