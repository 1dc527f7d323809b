import { execFileSync, spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { strToU8, zipSync } from 'fflate';
import { describe, expect, it } from 'vitest';
import { openTable, type ReadOptions, type TableSource } from '../../../engine/files/table/read.js';
import { readStations } from '../../../engine/inputs/stations/annex1.js';
import { scratchFolder } from '../../support/shared.js';
import { annex1Row, codes, csv, errorsOf, sheetRows, source, workbook } from '../../support/tables.js';

const folder = scratchFolder();
const HEADER = ['name', 'level', 'date'];

async function read(from: Uint8Array | string, options?: ReadOptions) {
  const spec = { what: 'levels', columns: { name: {}, level: { unit: 'm' }, date: {} } };
  const table = await openTable((typeof from === 'string' ? from : source(from)) as TableSource, spec, options);
  const { name, level, date } = table.fields;
  const rows = [];
  while (table.next()) rows.push([table.row, table.text(name), table.number(level), table.date(date)]);
  expect(table.finish()).toEqual([]);
  return rows;
}

const oneRow = (row: (string | number)[], parts = {}) => workbook({ a: sheetRows([HEADER, row]) }, parts);

it('reads shared and rich text, cached formulas, gaps and styled numbers', async () => {
  const rows = `${sheetRows([['A title'], HEADER])}<row r="7"><c r="A7" t="s"><v>0</v></c>
    <c r="B7" s="3"><f>1+1</f><v>1.234</v></c><c r="C7" t="d"><v>2027-02-01T00:00:00Z</v></c><c r="H7" s="1"/></row>`;
  const strings = ['<r><t>Li</t></r><r><t>ège_x000A_"1"</t></r><rPh><t>no</t></rPh>'];
  expect(await read(workbook({ a: rows }, { strings }))).toEqual([[7, 'Liège\n"1"', 1.234, '2027-02-01']]);
});

it('reads numbers stored as text with a decimal comma', async () => {
  expect(await read(oneRow(['a', '\u22121,5', '1/2/2027']))).toEqual([[2, 'a', -1.5, '2027-02-01']]);
});

it('splits a CSV file that Excel has left in one column', async () => {
  const rows = sheetRows([['name,level,date'], [], ['a,1.5,1/2/2027']]);
  expect(await read(workbook({ a: rows }))).toEqual([[3, 'a', 1.5, '2027-02-01']]);
});

// 1 January 2000 is day 36526 from 1900, and 35064 from 1904.
it.each([
  ['<c s="1"><v>36526</v></c>', false],
  ['<c s="2"><v>36526.75</v></c>', false],
  ['<c s="1"><v>35064</v></c>', true],
  ['<c><v>35064</v></c>', true],
])('reads the date cell %s (1904: %s)', async (cell, date1904) => {
  expect((await read(oneRow(['a', 1, cell], { date1904 })))[0][3]).toBe('2000-01-01');
});

it.each([
  ['a number that Excel turned into a date', '<c s="1"><v>46178</v></c>'],
  ['an error', '<c t="e"><v>#DIV/0!</v></c>'],
  ['a formula that was never calculated', '<c><f>1+1</f></c>'],
  ['a truth value', '<c t="b"><v>1</v></c>'],
])('does not take %s for a number', async (_, cell) => {
  expect(await errorsOf(read(oneRow(['a', cell, '1/2/2027'])))).toMatchObject([{ code: 'not-a-number', row: 2 }]);
});

describe('sheets', () => {
  const sheet = (name: string) => sheetRows([HEADER, [name, 1, '1/2/2027']]);
  const two = { North: sheet('n'), South: sheet('s') };

  it('finds the one that holds the table', async () => {
    expect((await read(workbook({ Notes: sheetRows([['Read me']]), Data: sheet('d') })))[0][1]).toBe('d');
    const lists = sheetRows([['yes'], ['no']]);
    expect((await read(workbook({ Lists: lists, South: sheet('s') }, { hidden: ['Lists'] })))[0][1]).toBe('s');
  });

  it('asks which, where two would do', async () => {
    expect(codes(await errorsOf(read(workbook(two))))).toEqual(['which-sheet']);
    expect(codes(await errorsOf(read(workbook(two), { sheet: 'East' })))).toEqual(['which-sheet']);
    expect((await read(workbook(two), { sheet: 'south' }))[0][1]).toBe('s');
  });
});

describe('damage and limits', () => {
  const good = () => Buffer.from(oneRow(['a', 1, '1/2/2027']));
  /** The sheet's entry in the zip directory, which comes last. */
  const entryOf = (bytes: Buffer) => bytes.lastIndexOf('PK\x01\x02');

  it('names a workbook that is cut short, or fails its checksum', async () => {
    expect(codes(await errorsOf(read(good().subarray(0, 600))))).toEqual(['bad-workbook']);
    const bytes = good();
    bytes[entryOf(bytes) + 16] ^= 1;
    expect((await errorsOf(read(bytes)))[0].message).toContain('checksum');
  });

  it('names a zip file that is no workbook', async () => {
    expect(codes(await errorsOf(read(zipSync({ 'a.csv': strToU8('a') }))))).toEqual(['not-a-table']);
  });

  it.each([
    [2e9, 'file-too-large'],
    [10, 'bad-workbook'],
  ])('refuses a part that declares %d bytes', async (size, code) => {
    const bytes = good();
    bytes.writeUInt32LE(size, entryOf(bytes) + 24);
    expect(codes(await errorsOf(read(bytes)))).toEqual([code]);
  });

  it.each([
    ['an endless cell', sheetRows([['x'.repeat(3e6)]]), 'row-too-large'],
    ['endless nesting', '<a>'.repeat(1000), 'bad-workbook'],
    ['a row past the limit', '<row r="999999999"><c><v>1</v></c></row>', 'bad-workbook'],
    ['an entity', sheetRows([['&big;']]), 'bad-workbook'],
  ])('refuses %s', async (_, rows, code) => {
    expect(codes(await errorsOf(read(workbook({ a: rows }))))).toEqual([code]);
  });
});

it.skipIf(spawnSync('ogr2ogr', ['--version']).error)('reads Annex 1 from a workbook that GDAL wrote', async () => {
  const [text, xlsx] = [join(folder, 'a.csv'), join(folder, 'a.xlsx')];
  const header = annex1Row().map((_, i) => `field ${i + 1}`);
  writeFileSync(text, csv([header, annex1Row({ 106: '2027-02-01' })]));
  execFileSync('ogr2ogr', ['-oo', 'AUTODETECT_TYPE=YES', xlsx, text]);
  expect((await readStations(xlsx)).transmitters).toEqual((await readStations(text)).transmitters);
});
