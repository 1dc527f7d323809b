import { quoted } from '../../base/text.js';
import type { Choice } from './choices.js';
import { cellsHeaded, missingColumns, withChoices } from './chosen-layout.js';
import type { Cursor } from './cursor.js';
import { headerKey, spellingsOf } from './headers.js';
import type { ColumnSpec, Field, Layout } from './layout.js';
import { splitZone } from './time-zones.js';

export { headerKey } from './headers.js';
export type { ColumnSpec, Field, Layout, TableSpec } from './layout.js';

/** What may stand for the unit of a time: a zone, a format or an epoch. */
const TIME_UNIT =
  /^(?:(?:unix|epoch|posix)(?:time)?)?(?:s|ms|sec|seconds)?$|^iso(?:8601)?$|^(?:yy|aa|jj|dd|hh|uu)[yajdmhus]+$/;
const isTimeUnit = (text: string): boolean =>
  TIME_UNIT.test(headerKey(splitZone(text).rest)) && !/^mm\W*dd/i.test(text);

/**
 * Whether a row holds the columns' own units and nothing else. One with other units must not be passed over.
 * A header cell that is merged with the one below it comes again.
 */
export function isUnitsRow(cells: readonly string[], fields: readonly Field[], header: readonly string[]): boolean {
  const spelt = fields.filter(({ cell }) => /[\p{L}\d]/u.test(cells[cell] ?? '') && cells[cell] !== header[cell]);
  return (
    spelt.length > 0 &&
    spelt.every(({ cell, unit, isTime }) =>
      unit === undefined
        ? isTimeUnit(cells[cell]) && (isTime || headerKey(cells[cell]).length > 2)
        : spellingsOf(unit).includes(headerKey(cells[cell])),
    )
  );
}

/** A name, and after it a zone or a unit of time: "Time (CET)", "timestamp_ms". */
function isTimeHeader(header: string, isName: (key: string) => boolean): boolean {
  const key = headerKey(splitZone(header).rest).slice(0, 60);
  return [...key].some((_, i) => isName(key.slice(0, i + 1)) && TIME_UNIT.test(key.slice(i + 1)));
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
  const times = entries.filter(([, column]) => column.isTime);
  return (header) => {
    const key = headerKey(header);
    if (known.has(key)) return known.get(key);
    for (const [ending, units] of endings) {
      const found = key.endsWith(ending) ? known.get(key.slice(0, key.length - ending.length)) : undefined;
      if (found !== undefined && units.has(columns[found].unit ?? '')) return found;
    }
    const time = times.find(([name]) => isTimeHeader(header, (start) => known.get(start) === name));
    return (time ?? patterned.find(([, column]) => column.pattern?.test(key)))?.[0];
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
  header.forEach((name, cell) => {
    const key = match(name);
    if (key === undefined) return;
    const earlier = layout.cells[key];
    if (earlier === undefined) layout.cells[key] = cell;
    else if (layout.problems.length < 20) {
      const message = `columns ${earlier + 1} ${quoted(header[earlier])} and ${cell + 1} ${quoted(name)} both give ${key}; remove or rename one${name === header[earlier] ? '' : `, or choose with --column ${key}=HEADER`}`;
      layout.problems.push({ code: 'duplicate-column', row, field: key, message });
    }
  });
  layout.problems.push(...missingColumns(layout, columns));
  return layout;
}

/** In the file itself: a column that was set does not count. */
export const columnsFound = ({ cells, taken = [] }: Layout): number =>
  Object.keys(cells).length - taken.filter(({ flag }) => flag === 'set').length;

/** A file is searched once for each delimiter, and some tables have thousands of aliases. */
const MATCHERS = new WeakMap<object, (header: string) => string | undefined>();

export function matcherOf<Key extends string>(columns: Record<Key, ColumnSpec>): (header: string) => Key | undefined {
  const match = (MATCHERS.get(columns) ?? columnMatcher(columns)) as (header: string) => Key | undefined;
  MATCHERS.set(columns, match);
  return match;
}

/** How many of these cells are a column's name, or a header that the user named. */
export function namesIn(
  cells: readonly string[],
  match: (header: string) => string | undefined,
  choices: readonly Choice[],
): number {
  const named = choices.flatMap(({ flag, key, value }) =>
    flag === 'column' && cellsHeaded(cells, value).length > 0 ? key : [],
  );
  return new Set([...cells.flatMap((cell) => match(cell) ?? []), ...named]).size;
}

/** The first row that names every required column; failing that, the row that comes nearest. */
export function findHeader<Key extends string>(
  cursor: Cursor,
  columns: Record<Key, ColumnSpec>,
  choices: readonly Choice[] = [],
): Layout<Key> | undefined {
  const match = matcherOf(columns);
  // Where no column is required, a title or an instrument's setting may name one. A header then names two.
  const isAllOptional = Object.values<ColumnSpec>(columns).every(({ optional }) => optional);
  let best: Layout<Key> | undefined;
  for (const cells of cursor.openingRows()) {
    const layout = { ...withChoices(layoutOf(cells, cursor.row, columns, match), columns, choices), wasSearched: true };
    if (columnsFound(layout) === 0) continue;
    const isWhole = !layout.problems.some(({ code }) => code === 'missing-column');
    if (isWhole && (!isAllOptional || columnsFound(layout) > 1)) return layout;
    if (best === undefined || columnsFound(layout) > columnsFound(best)) best = layout;
  }
  return best;
}
