import { type Column, formatTextTable } from './write.js';

/** For a terminal: a title over the first `most` rows, and where to find the rest. Nothing where there is no row. */
export function listing<Row>(
  title: string,
  columns: readonly Column<Row>[],
  rows: readonly Row[],
  most: number = rows.length,
  rest = '--out FILE.csv',
): string {
  if (rows.length === 0) return '';
  const table = [...formatTextTable(columns, rows.slice(0, most))].join('').replace(/^(?=.)/gm, '  ');
  return `${title}\n${table}${rows.length > most ? `  and ${rows.length - most} more; ${rest} has them all\n` : ''}\n`;
}
