import { describeProblem } from '../../base/problems.js';
import { printable, quoted } from '../../base/text.js';
import { formatJson, stamp } from '../../files/json.js';
import type { TableSpec } from '../../files/table/read.js';
import { type Column, formatTextTable } from '../../files/table/write.js';
import { PATH_TABLE } from '../../inputs/paths.js';
import { RADAR_TABLE } from '../../inputs/radars.js';
import { SECTOR_TABLE } from '../../inputs/sectors/columns.js';
import { ANNEX1_TABLE } from '../../inputs/stations/layout.js';
import type { Run } from '../common/operation.js';
import type { COLUMNS } from './declaration.js';
import { type ColumnMatch, type Survey, surveyTable } from './survey.js';

const SPECS: Record<string, TableSpec<string>> = {
  sectors: SECTOR_TABLE,
  stations: ANNEX1_TABLE,
  radars: RADAR_TABLE,
  paths: PATH_TABLE,
};

function* listing({ columns, headers, rows, problems }: Survey): Iterable<string> {
  const origin = ({ header, set, isRequired }: ColumnMatch): string =>
    set !== null ? '(set)' : header === '' ? '(by its place)' : (header ?? (isRequired ? '(missing)' : ''));
  const shown: Column<ColumnMatch>[] = [
    { name: 'key', value: ({ key }) => key },
    { name: 'header', value: origin },
    {
      name: 'first_row',
      value: ({ header, set }) => set ?? (header ? (rows[0]?.[headers.indexOf(header)] ?? '') : ''),
    },
  ];
  yield* formatTextTable(shown, columns);
  const unread = headers.filter((name) => name !== '' && !columns.some(({ header }) => header === name));
  if (unread.length > 0) yield `\nNot read: ${unread.map(quoted).join(', ')}\n`;
  const others = problems.filter(({ code, field }) => code !== 'missing-column' || field === undefined);
  for (const problem of others) yield `${printable(describeProblem(problem))}\n`;
}

export const run: Run<typeof COLUMNS> = async ({ table, of = 'sectors', read }) => {
  const result = { ...stamp('columns'), ...(await surveyTable(table, SPECS[of], read)) };
  return { answer: () => result, formats: { table: () => listing(result), json: () => formatJson(result) } };
};
