// Reads the ITU's examples as they are published. Nothing is mended or guessed: what does not fit is an error.

import { InputError } from '../../base/problems.js';
import { quoted } from '../../base/text.js';
import { Cursor, type Grid } from '../../files/table/cursor.js';
import { toUtf8 } from '../../files/table/decode.js';
import { loadSource } from '../../files/table/source.js';
import { workbookGrids } from '../../files/table/workbook.js';
import { OutsideMethod } from '../../p452/inputs.js';
import { Profile } from '../../p452/profile.js';
import { ZONE_LETTERS } from '../../p452/zone.js';
import type { ExampleFiles } from './find.js';

const unreadable = (file: string, message: string, row?: number, field?: string): InputError =>
  new InputError({ code: 'example-unreadable', file, row, field, message });

/** One row of a table, by the first words of its headers. */
export class Values {
  constructor(
    readonly file: string,
    readonly row: number,
    readonly cells: ReadonlyMap<string, string>,
  ) {}

  number(name: string): number {
    const text = this.cells.get(name) ?? '';
    if (/^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i.test(text) && Number.isFinite(Number(text))) return Number(text);
    throw unreadable(this.file, text === '' ? 'it has no value' : `${quoted(text)} is not a number`, this.row, name);
  }

  choice<Value>(name: string, meanings: Readonly<Record<string, Value>>): Value {
    const text = this.cells.get(name) ?? '';
    if (Object.hasOwn(meanings, text)) return meanings[text];
    throw unreadable(this.file, `${quoted(text)} is none of ${Object.keys(meanings).join(', ')}`, this.row, name);
  }
}

export interface Example {
  layout: 'workbook' | 'csv';
  profile: Profile;
  /** Each holds a case's inputs and the ITU's results. */
  cases: Values[];
}

/** Of two headers with one first word the first counts: that is the zone's letter, whose number edition 17 mislabels. */
function rowsOf(grid: Grid, file: string): Values[] {
  const cursor = new Cursor(grid, file);
  const cellsOf = (): string[] => Array.from({ length: cursor.count }, (_, cell) => cursor.text(cell).trim());
  const names = cursor.next() ? cellsOf().map((header) => header.split(/[ (:]/)[0].replace(/_ref$/, '')) : [];
  const rows: Values[] = [];
  while (cursor.next()) {
    const cells = cellsOf();
    if (cells.slice(names.length).some((cell) => cell !== '')) {
      throw unreadable(file, 'the row has more cells than the header', cursor.row);
    }
    rows.push(new Values(file, cursor.row, new Map(names.map((name, i) => [name, cells[i]] as const).reverse())));
  }
  if (rows.length === 0) throw unreadable(file, `${grid.sheet === undefined ? 'it' : quoted(grid.sheet)} has no rows`);
  return rows;
}

const ZONES = Object.fromEntries(Object.entries(ZONE_LETTERS).map(([zone, letters]) => [letters, Number(zone)]));

function profileOf(rows: readonly Values[]): Profile {
  try {
    return new Profile().setPoints({
      distancesKm: rows.map((row) => row.number('d')),
      heightsM: rows.map((row) => row.number('h')),
      zones: rows.map((row) => row.choice('zone', ZONES)),
      clutterM: rows[0].cells.has('Ground') ? rows.map((row) => row.number('Ground')) : undefined,
    });
  } catch (error) {
    throw error instanceof OutsideMethod ? unreadable(rows[0].file, error.message) : error;
  }
}

async function csvRows(file: string): Promise<Values[]> {
  return rowsOf({ bytes: toUtf8(await loadSource(file), file, []), delimiter: ',' }, file);
}

/** Its inputs and geometry are given once, as names and values. Each row of losses has its own f and p. */
async function readWorkbook(file: string): Promise<Example> {
  const { grids } = await workbookGrids(await loadSource(file), file);
  const sheet = (name: string): Values[] => {
    const grid = grids.find((each) => each.sheet === name);
    if (grid === undefined) throw unreadable(file, `it has no sheet ${quoted(name)}`);
    return rowsOf(grid, file);
  };
  const common = [...sheet('Input parameters'), ...sheet('Path profile parameters')].map(
    ({ cells }) => [cells.get('Parameter') ?? '', cells.get('Value') ?? ''] as const,
  );
  const cases = sheet('Transmission losses').map(
    ({ row, cells }) => new Values(file, row, new Map([...common, ...cells])),
  );
  return { layout: 'workbook', profile: profileOf(sheet('Path profile')), cases };
}

export async function readExample(files: ExampleFiles): Promise<Example> {
  if ('workbook' in files) return readWorkbook(files.workbook);
  return { layout: 'csv', cases: await csvRows(files.results), profile: profileOf(await csvRows(files.profile)) };
}
