import { counted, printable, quoted } from '../../base/text.js';
import type { Choice } from './choices.js';

/** What was taken from a table, and what was not. */
export interface TableRead {
  /** What its rows are, in the plural: "radars". */
  what: string;
  file: string;
  sheet?: string;
  /** The rows that were used. */
  rows: number;
  /** Those of the rows that the workbook hides. They count like any other. */
  hiddenRows?: number;
  passedOver: {
    /** Titles, lines of units and repeats of the header. */
    rows: number;
    /** With `skipInvalid`. */
    badRows: number;
    columns: string[];
    sheets: string[];
  };
  /** The headers that the user named, by column. */
  columns?: Record<string, string>;
  /** The values that the user gave for every row, by column. */
  set?: Record<string, string>;
}

export function choicesMade(taken: readonly Choice[]): Pick<TableRead, 'columns' | 'set'> {
  const made: Pick<TableRead, 'columns' | 'set'> = {};
  for (const { flag, key, value } of taken) {
    const member = flag === 'set' ? 'set' : 'columns';
    if (value !== '') made[member] = { ...made[member], [key]: value };
  }
  return made;
}

const NAMES_SHOWN = 6;

function listed(noun: string, names: readonly string[]): string[] {
  if (names.length === 0) return [];
  const more = names.length > NAMES_SHOWN ? ` and ${names.length - NAMES_SHOWN} more` : '';
  return [`${noun}${names.length === 1 ? '' : 's'} ${names.slice(0, NAMES_SHOWN).map(quoted).join(', ')}${more}`];
}

/** One line for people: `radars.csv: 9 rows of radars; passed over 1 title or header row, column "owner"`. */
export function describeRead(read: TableRead): string {
  const { what, file, sheet, rows, hiddenRows, passedOver, columns = {}, set = {} } = read;
  const passed = [
    ...(passedOver.badRows > 0 ? [counted(passedOver.badRows, 'bad row')] : []),
    ...(passedOver.rows > 0 ? [counted(passedOver.rows, 'title or header row')] : []),
    ...listed('column', passedOver.columns),
    ...listed('sheet', passedOver.sheets),
  ];
  const parts = [
    `${counted(rows, 'row')} of ${what}${hiddenRows ? `, ${hiddenRows} of them hidden` : ''}`,
    ...Object.entries(columns).map(([key, header]) => `${key} from ${quoted(header)}`),
    ...Object.entries(set).map(([key, value]) => `${key} set to ${quoted(value)}`),
    ...(passed.length > 0 ? [`passed over ${passed.join(', ')}`] : []),
  ];
  return `${printable(file)}${sheet === undefined ? '' : `, sheet ${quoted(sheet)}`}: ${parts.join('; ')}`;
}
