import type { Problem } from '../../base/problems.js';
import { quoted } from '../../base/text.js';
import type { Cursor } from './cursor.js';

export interface ColumnSpec {
  /** Other headers for it. Case, accents, spaces and punctuation do not count. The column's key is always accepted. */
  aliases?: readonly string[];
  /** For headers too varied to list; tested on their `headerKey`. */
  pattern?: RegExp;
  /** May follow the header, as in "Hauteur (m)", and the numbers. A header with another unit does not match. */
  unit?: string;
  /** The table may lack the column. */
  optional?: boolean;
  /** Numbers outside these are errors. They also help to tell 1,234 from 1234. */
  min?: number;
  max?: number;
}

/** A column of an open table. */
export interface Field {
  /** For messages. */
  readonly name: string;
  /** Its place in a row, or -1 where the table lacks it. */
  readonly cell: number;
  readonly min: number;
  readonly max: number;
  readonly unit: string | undefined;
}

/** Where the data starts, and which cell of a row holds which column. */
export interface Layout<Key extends string = string> {
  /** Data is in the rows after this one. */
  headerRow: number;
  /** Empty where the table has no header. */
  header: string[];
  cells: Partial<Record<Key, number>>;
  /** Cells in a full row. */
  width: number;
  /** Why the table cannot be read with this header. */
  problems: Problem[];
  /** The first row does not look like this table's, so another delimiter or sheet is to be preferred. */
  doubtful?: boolean;
}

export interface TableSpec<Key extends string> {
  /** For messages, in the plural: "radars". */
  what: string;
  /** By the name that messages and the docs use. */
  columns: Record<Key, ColumnSpec>;
  maxRows?: number;
  /** Groups of optional columns, of each of which the table must have at least one. */
  oneOf?: readonly (readonly NoInfer<Key>[])[];
  /** Columns that the spec does not know get a warning, since one may be a misspelt optional column, unless this is set. */
  ignoreOtherColumns?: boolean;
  /** Rows must have every cell, because they are told apart by position. `advice` ends the message. */
  exactWidth?: { advice: string };
  /** Accept GeoJSON points too. Their position arrives in columns `lon` and `lat`. */
  geoJson?: boolean;
  /** Replaces the search for a header, for tables that may have none. */
  locate?(cursor: Cursor): Layout<Key> | undefined;
}

/** A header without case, accents, spaces or punctuation. */
export function headerKey(header: string): string {
  return header
    .normalize('NFKD')
    .toLowerCase()
    .replace(/[^a-z0-9]/g, '');
}

const UNIT_SPELLINGS: Readonly<Record<string, readonly string[]>> = {
  '°': ['deg', 'degrees', 'degres', 'graden', 'dd', 'wgs84', 'wgs84deg', 'degwgs84'],
  m: ['m', 'metres', 'meters', 'meter'],
};

const spellingsOf = (unit: string): readonly string[] => UNIT_SPELLINGS[unit] ?? [headerKey(unit)];

/** Whether a row holds the columns' own units and nothing else. One with other units must not be passed over. */
export function isUnitsRow(cells: readonly string[], fields: readonly Field[]): boolean {
  const spelt = fields.filter(({ cell }) => headerKey(cells[cell] ?? '') !== '');
  return (
    spelt.length > 0 &&
    spelt.every(({ cell, unit }) => unit !== undefined && spellingsOf(unit).includes(headerKey(cells[cell])))
  );
}

/** Gives the key of the column that a header names, if any. */
export function columnMatcher<Key extends string>(
  columns: Record<Key, ColumnSpec>,
): (header: string) => Key | undefined {
  const entries = Object.entries(columns) as [Key, ColumnSpec][];
  const known = new Map<string, Key>();
  /** The endings of a header that name a unit, and the units that each may stand for. */
  const endings = new Map<string, Set<string>>();
  for (const [key, { aliases = [], unit }] of entries) {
    for (const name of [key, ...aliases]) known.set(headerKey(name), key);
    if (unit === undefined) continue;
    for (const spelt of spellingsOf(unit)) {
      for (const ending of [spelt, `en${spelt}`, `in${spelt}`])
        endings.set(ending, (endings.get(ending) ?? new Set<string>()).add(unit));
    }
  }
  const patterned = entries.filter(([, column]) => column.pattern !== undefined);
  return (header) => {
    const key = headerKey(header);
    if (known.has(key)) return known.get(key);
    for (const [ending, units] of endings) {
      const found = key.endsWith(ending) ? known.get(key.slice(0, key.length - ending.length)) : undefined;
      if (found !== undefined && units.has(columns[found].unit ?? '')) return found;
    }
    return patterned.find(([, column]) => column.pattern?.test(key))?.[0];
  };
}

/** The layout that a header gives, with a problem for each column that is missing or given twice. */
export function layoutOf<Key extends string>(
  header: string[],
  row: number,
  columns: Record<Key, ColumnSpec>,
  match: (header: string) => Key | undefined,
): Layout<Key> {
  const layout: Layout<Key> = { headerRow: row, header, cells: {}, width: header.length, problems: [] };
  const others: string[] = [];
  header.forEach((name, cell) => {
    const key = match(name);
    const earlier = key === undefined ? undefined : layout.cells[key];
    if (key === undefined) others.push(name);
    else if (earlier === undefined) layout.cells[key] = cell;
    else if (layout.problems.length < 20) {
      const message = `columns ${earlier + 1} ${quoted(header[earlier])} and ${cell + 1} ${quoted(name)} both give ${key}; remove or rename one`;
      layout.problems.push({ code: 'duplicate-column', row, field: key, message });
    }
  });
  const unused = others.filter((name) => name !== '').slice(0, 12);
  const hint = unused.length === 0 ? 'add it' : `add it, or rename one of ${unused.map(quoted).join(', ')}`;
  for (const key of Object.keys(columns) as Key[]) {
    if (columns[key].optional || layout.cells[key] !== undefined) continue;
    layout.problems.push({
      code: 'missing-column',
      row,
      field: key,
      message: `the header has no such column; ${hint}`,
    });
  }
  return layout;
}

export const columnsFound = (layout: Layout): number => Object.keys(layout.cells).length;

/** A file is searched once for each delimiter, and some tables have thousands of aliases. */
const MATCHERS = new WeakMap<object, (header: string) => string | undefined>();

/** The first row that names every required column; failing that, the row that comes nearest. */
export function findHeader<Key extends string>(
  cursor: Cursor,
  columns: Record<Key, ColumnSpec>,
): Layout<Key> | undefined {
  const match = (MATCHERS.get(columns) ?? columnMatcher(columns)) as (header: string) => Key | undefined;
  MATCHERS.set(columns, match);
  let best: Layout<Key> | undefined;
  for (const cells of cursor.openingRows()) {
    const layout = layoutOf(cells, cursor.row, columns, match);
    if (columnsFound(layout) === 0) continue;
    if (!layout.problems.some(({ code }) => code === 'missing-column')) return layout;
    if (best === undefined || columnsFound(layout) > columnsFound(best)) best = layout;
  }
  return best;
}
