// The user's `--column` and `--set`: what they say, and which tables took them.

import { InputError, type Problem } from '../../base/problems.js';
import { quoted } from '../../base/text.js';
import type { Assignments, ReadOptions } from './source.js';

export interface Choice {
  flag: 'column' | 'set';
  /** The only table that it is for. */
  table?: string;
  key: string;
  /** A header or a value. An empty header says that the column is not to be read. */
  value: string;
  /** Where it comes from, if it serves many commands. It may then be of no use to one. */
  standingIn?: string;
}

const TABLES = [
  'stations',
  'radars',
  'paths',
  'sectors',
  'profile',
  'spectrum',
  'measurements',
  'obstacles',
  'classes',
];

const fullKey = ({ table, key }: Choice): string => (table === undefined ? key : `${table}.${key}`);

export function choiceProblem(code: string, choice: Choice, message: string): Problem {
  const field = `${choice.standingIn === undefined ? '--' : ''}${choice.flag} ${quoted(fullKey(choice)).slice(1, -1)}`;
  return { code, ...(choice.standingIn !== undefined && { file: choice.standingIn }), field, message };
}

function parsed(flag: Choice['flag'], given: Assignments = [], standingIn?: string): Choice[] {
  const texts: readonly string[] = Array.isArray(given) ? given : Object.entries(given).map((pair) => pair.join('='));
  return texts.map((text) => {
    const [, table, key, value] = /^\s*(?:([a-z]+)\.)?([\w-]+)\s*=(.*)$/is.exec(text) ?? [];
    const refusal = (message: string): InputError =>
      new InputError({ code: 'bad-option', file: standingIn, field: `--${flag}`, message });
    if (key === undefined || (flag === 'set' && value.trim() === '')) {
      const example = flag === 'set' ? 'KEY=VALUE, such as bandwidth_mhz=20' : 'KEY=HEADER, such as height_m=Hauteur';
      throw refusal(`${quoted(text)} is not ${example}`);
    }
    if (table !== undefined && !TABLES.includes(table.toLowerCase())) {
      throw refusal(`${quoted(table)} is not a table; before the point give one of ${TABLES.join(', ')}`);
    }
    return { flag, table: table?.toLowerCase(), key: key.toLowerCase(), value: value.trim(), standingIn };
  });
}

export function parseChoices({ columns, set }: ReadOptions, standingIn?: string): Choice[] {
  const values = parsed('set', set, standingIn);
  const earlier = new Map<string, string>();
  for (const choice of values) {
    if ((earlier.get(fullKey(choice)) ?? choice.value) !== choice.value) {
      throw new InputError(choiceProblem('bad-option', choice, 'it is given twice, with different values'));
    }
    earlier.set(fullKey(choice), choice.value);
  }
  const all = [...parsed('column', columns, standingIn), ...values];
  return [...new Map(all.map((choice) => [`${choice.flag} ${fullKey(choice)}=${choice.value}`, choice])).values()];
}

/** An open table, as the ledger needs to know it. */
export interface Taker {
  name: string;
  file: string;
  keys: readonly string[];
  taken: readonly Choice[];
}

/** Travels in the options, through readers that need not know of it. */
const LEDGER = Symbol('ledger');

/** Follows the choices through all the tables of one command, so that none is lost or lands on two in silence. */
export class Ledger {
  private readonly takers = new Map<string, Taker>();

  /** Once `tableCount` tables are open, a choice that none took is refused, before any work is done. */
  constructor(
    readonly choices: readonly Choice[],
    private readonly tableCount: number = Number.POSITIVE_INFINITY,
  ) {}

  static in(options: ReadOptions): Ledger | undefined {
    return (options as { [LEDGER]?: Ledger })[LEDGER];
  }

  attachedTo<Options extends ReadOptions>(options: Options): Options {
    return { ...options, [LEDGER]: this };
  }

  /** Those that name the table come first. */
  choicesFor(name: string, keys: readonly string[]): Choice[] {
    const known = this.choices.filter(({ key }) => keys.includes(key));
    return [...known.filter(({ table }) => table === name), ...known.filter(({ table }) => table === undefined)];
  }

  record(taker: Taker): void {
    for (const choice of taker.taken) {
      const other = [...this.takers.values()].find(({ name, taken }) => name !== taker.name && taken.includes(choice));
      // A header is found in the file itself, so it cannot land on the wrong table as a value can.
      if (other === undefined || (choice.flag === 'column' && choice.value !== '')) continue;
      const keys = [other.name, taker.name].sort().map((name) => `${name}.${choice.key}`);
      const message = `it would apply to both ${other.file} and ${taker.file}; say which, with ${keys.join(' or ')} as the key`;
      throw new InputError(choiceProblem('which-table', choice, message));
    }
    this.takers.set(`${taker.name} ${taker.file}`, taker);
    if (this.takers.size >= this.tableCount) this.close();
  }

  private whyUnused({ flag, table, key, value }: Choice): string {
    const tables = [...this.takers.values()].filter(({ name }) => name === (table ?? name));
    const files = tables.filter(({ keys }) => keys.includes(key)).map(({ file }) => file);
    if (tables.length === 0) return `no ${table ?? 'such'} table is read here`;
    if (files.length === 0) {
      // Annex 1's series would fill the screen.
      const keys = new Set(tables.flatMap(({ keys }) => keys.filter((each) => !/_-?\d+$/.test(each))));
      return `no table that is read here has this key; they have ${[...keys].join(', ')}`;
    }
    const where = files.join(' or ');
    if (flag === 'set') {
      return `${key} is already given in ${where}, and a value never replaces a column; to leave that unread, add --column ${fullKey({ flag, table, key, value })}=`;
    }
    return value === '' ? `no header in ${where} gives it` : `there is no header ${quoted(value)} in ${where}`;
  }

  /** The choices that no table took. */
  unused(): { choice: Choice; problem: Problem }[] {
    const takers = [...this.takers.values()];
    return this.choices
      .filter((choice) => !takers.some(({ taken }) => taken.includes(choice)))
      .map((choice) => ({
        choice,
        problem: choiceProblem('unused-choice', choice, `not used: ${this.whyUnused(choice)}`),
      }));
  }

  /** Refuses unused choices that were made for this command, and gives warnings for standing ones. */
  close(): Problem[] {
    if (this.takers.size === 0) return [];
    const unused = this.unused();
    const errors = unused.filter(({ choice }) => choice.standingIn === undefined);
    if (errors.length > 0) throw new InputError(errors.map(({ problem }) => problem));
    const names = [...this.takers.values()].map(({ name }) => name);
    return unused.filter(({ choice }) => !choice.table || names.includes(choice.table)).map(({ problem }) => problem);
  }
}
