// What `--column` and `--set` do to a table's layout.

import type { Problem } from '../../base/problems.js';
import { quoted } from '../../base/text.js';
import type { Choice } from './choices.js';
import { headerKey, otherUnitIn } from './headers.js';
import type { ColumnSpec, Layout } from './layout.js';
import { LIMITS } from './source.js';

/** The cell of a column that was set: one that no row has. */
const SET_CELL = LIMITS.columns;

/** The cells with this header: as it is spelt, or failing that but for case, accents and punctuation. */
export function cellsHeaded(header: readonly string[], name: string): number[] {
  const cellsBy = (form: (text: string) => string): number[] => {
    const wanted = form(name);
    return wanted === '' ? [] : [...header.keys()].filter((cell) => form(header[cell]) === wanted);
  };
  const exact = cellsBy((text) => text.normalize('NFC'));
  return exact.length > 0 ? exact : cellsBy(headerKey);
}

/** A named header displaces the one that was recognised. A value only fills a column that is lacking. */
export function withChoices<Key extends string>(
  found: Layout<Key>,
  columns: Record<Key, ColumnSpec>,
  choices: readonly Choice[],
): Layout<Key> {
  if (choices.length === 0 || found.taken !== undefined) return found;
  const { header, headerRow: row } = found;
  const cells: Partial<Record<string, number>> = { ...found.cells };
  const taken = new Map<string, Choice>();
  const unread: Choice[] = [];
  const problems: Problem[] = [];
  const refuse = (code: string, field: string, message: string): number => problems.push({ code, row, field, message });

  for (const choice of choices) {
    const { flag, key, value } = choice;
    if (flag !== 'column' || taken.has(key)) continue;
    if (value === '') {
      if (cells[key] !== undefined) unread.push(choice);
      delete cells[key];
      continue;
    }
    const [cell, second] = cellsHeaded(header, value);
    if (cell === undefined) continue;
    if (second !== undefined) {
      refuse(
        'duplicate-column',
        key,
        `columns ${cell + 1} and ${second + 1} are both headed ${quoted(value)}; rename one`,
      );
    }
    const { unit } = columns[key as Key];
    const other = otherUnitIn(header[cell], unit);
    if (other !== undefined) {
      const message = `${quoted(header[cell])} is in ${other}, and --column converts nothing; convert the column to ${unit} and head it so, or use a key in ${other} if there is one`;
      refuse('header-mismatch', key, message);
    }
    for (const rival of Object.keys(cells)) if (cells[rival] === cell && !taken.has(rival)) delete cells[rival];
    cells[key] = cell;
    taken.set(key, choice);
  }
  const isSettled = ({ code, field = '' }: Problem): boolean =>
    code === 'missing-column' ||
    (code === 'duplicate-column' && (taken.has(field) || unread.some(({ key }) => key === field)));
  problems.push(...found.problems.filter((problem) => !isSettled(problem) || problem.field === undefined));

  for (const choice of choices) {
    if (choice.flag !== 'set' || cells[choice.key] !== undefined) continue;
    cells[choice.key] = SET_CELL;
    taken.set(choice.key, choice);
  }
  problems.push(...missingColumns({ ...found, cells }, columns, choices));
  return { ...found, cells, problems, taken: [...taken.values(), ...unread] };
}

export function missingColumns(
  { header, headerRow: row, cells }: Layout,
  columns: Record<string, ColumnSpec>,
  choices: readonly Choice[] = [],
): Problem[] {
  const missing = Object.keys(columns).filter((key) => !columns[key].optional && cells[key] === undefined);
  if (missing.length === 0) return [];
  const used = new Set(Object.values(cells));
  const unused = header.filter((name, cell) => name !== '' && !used.has(cell)).slice(0, 12);
  return missing.map((key) => {
    const named = choices.find((choice) => choice.flag === 'column' && choice.key === key && choice.value !== '');
    const cause = named ? `there is no header ${quoted(named.value)}` : 'the header has no such column';
    const { unit } = columns[key];
    const names = unused.filter((name) => otherUnitIn(name, unit) === undefined).map(quoted);
    const inUnit = names.length < unused.length ? ` in ${unit}` : '';
    const advice = names.length === 0 ? '' : ` name one of ${names.join(', ')} with --column ${key}=HEADER,`;
    const message = `${cause}; add it${inUnit},${advice} or give all rows one value with --set ${key}=VALUE`;
    return { code: 'missing-column', row, field: key, message };
  });
}
