import * as sheetjs from '@e965/xlsx';
import fc from 'fast-check';
import { strToU8, zipSync } from 'fflate';
import { describe, expect, it } from 'vitest';
import { Cursor } from '../../../engine/files/table/cursor.js';
import { workbookGrids } from '../../../engine/files/table/workbook.js';
import { readRadars } from '../../../engine/inputs/radars.js';
import { codes, errorsOf, sheetRows, source, workbook } from '../../support/tables.js';

async function ourCells(bytes: Uint8Array) {
  const [grid] = (await workbookGrids(Buffer.from(bytes), 'a')).grids;
  const cells: Record<string, unknown> = {};
  for (const cursor = new Cursor(grid, 'a'); cursor.next(); ) {
    cursor.texts().forEach((text, c) => {
      if (text !== '')
        cells[sheetjs.utils.encode_cell({ r: cursor.row - 1, c })] = cursor.isNumberCell(c) ? Number(text) : text;
    });
  }
  return cells;
}

function libraryCells(bytes: Uint8Array) {
  const book = sheetjs.read(bytes, { cellDates: true, UTC: true });
  const sheet = book.Sheets[book.SheetNames[0]];
  for (const { s, e } of sheet['!merges'] ?? []) {
    const first = sheet[sheetjs.utils.encode_cell(s)];
    for (let r = s.r; r <= e.r; r++)
      for (let c = s.c; c <= e.c; c++) sheet[sheetjs.utils.encode_cell({ r, c })] = first;
  }
  const valueIn = ({ t, v, w }: sheetjs.CellObject) =>
    t === 'e' ? w : t === 'n' ? v : v instanceof Date ? v.toISOString().slice(0, 10) : String(v).trim();
  const filled = Object.entries(sheet).filter(([name, cell]) => name[0] !== '!' && cell?.v !== undefined);
  return Object.fromEntries(filled.map(([name, cell]) => [name, valueIn(cell)]).filter(([, value]) => value !== ''));
}

it('reads the cells of an xlsx file as SheetJS does', async () => {
  const text = fc
    .array(fc.constantFrom(...'aé€2 ,;"\n', '&amp;', '&lt;', '_x0041_'), { minLength: 1, maxLength: 5 })
    .map((parts) => parts.join(''));
  const number = fc.oneof(fc.integer(), fc.double({ noNaN: true, noDefaultInfinity: true })).map((value) => value + 0);
  const cell = fc.oneof(
    fc.constant('>'),
    number.map((value) => `><v>${value}</v>`),
    number.map((value) => ` s="3"><f>1+1</f><v>${value}</v>`),
    fc.integer({ min: 100, max: 60_000 }).map((day) => ` s="1"><v>${day}</v>`),
    fc.nat(1).map((index) => ` t="s"><v>${index}</v>`),
    fc.nat(1).map((value) => ` t="b"><v>${value}</v>`),
    fc.constantFrom('#N/A', '#DIV/0!').map((error) => ` t="e"><v>${error}</v>`),
    text.map((value) => ` t="str"><f>A1</f><v>${value}</v>`),
    text.map((value) => ` t="inlineStr"><is><t>${value}</t></is>`),
    text.map((value) => ` t="inlineStr"><is><r><t>${value}</t></r><r><t>b</t></r></is>`),
    text.map((value) => ` t="inlineStr"><v>7</v><is><t>${value}</t></is>`),
  );
  // The first row and column are full: merging adds nothing to a row or a column with nothing of its own.
  const range = fc.tuple(fc.nat(1), fc.nat(1), fc.nat(1), fc.nat(1));
  const property = fc.asyncProperty(
    fc.array(cell, { minLength: 18, maxLength: 18 }),
    range,
    range,
    text,
    async (cells, a, b, shared) => {
      const rows = [0, 1, 2, 3].map((r) => {
        const row = [...'ABCDEFG'].map(
          (column, c) => `<c r="${column}${r + 1}"${r * c === 0 ? '><v>1</v>' : cells[(r - 1) * 6 + c - 1]}</c>`,
        );
        return `<row r="${r + 1}">${row.join('')}</row>`;
      });
      const merged = [a, b].map(([down, right, rows, columns], i) => {
        const s = { r: 1 + down, c: 1 + 3 * i + right };
        return sheetjs.utils.encode_range({ s, e: { r: s.r + rows, c: s.c + columns } });
      });
      const strings = [`<t>${shared}</t>`, `<r><t>x</t></r><r><t>${shared}</t></r>`];
      const bytes = workbook({ a: rows.join('') }, { strings, merged });
      expect(await ourCells(bytes)).toEqual(libraryCells(bytes));
    },
  );
  await fc.assert(property, { seed: 452, numRuns: 150 });
});

it('adds nothing where merging only makes room', async () => {
  const rows = sheetRows([['Title'], ['name', '', 'level'], ['a', '', 1], [], ['b', '', 2]]);
  const cells = await ourCells(workbook({ a: rows }, { merged: ['A1:C1', 'A2:B2', 'A3:B4', 'C3:C4', 'A5:B5'] }));
  expect(cells).toEqual({ A1: 'Title', A2: 'name', C2: 'level', A3: 'a', C3: 1, A5: 'b', C5: 2 });
});

it.each(['xlsx', 'xls', 'ods'] as const)('reads radars with merged cells from %s', async (bookType) => {
  const sheet = sheetjs.utils.aoa_to_sheet([
    ['name', 'lon', 'lat', 'height_m', 'frequency_mhz', 'bandwidth_mhz'],
    ['Liège', 5.125, 50.625, 20, 2750, 4],
    [null, null, null, null, 2850],
  ]);
  sheet['!merges'] = [...'ABCDF'].map((column) => sheetjs.utils.decode_range(`${column}2:${column}3`));
  const bytes = sheetjs.write(sheetjs.utils.book_new(sheet, 'Radars'), { type: 'buffer', bookType });
  const channels = [2750, 2850].map((frequencyMhz) => ({ frequencyMhz, bandwidthMhz: 4 }));
  expect(await readRadars(source(bytes))).toMatchObject({
    radars: [{ name: 'Liège', lonDeg: 5.125, latDeg: 50.625, heightM: 20, channels }],
    warnings: [],
  });
});

describe('limits', () => {
  const ods = (rows: string) => zipSync({ 'content.xml': strToU8(`<d><table:table>${rows}</table:table></d>`) });
  const xls = (size: number) => Buffer.concat([Buffer.from('d0cf11e0a1b11ae1', 'hex'), Buffer.alloc(size)]);
  const cell = '<table:table-cell office:value-type="float" table:number-columns-repeated="1000"/>';

  it.each([
    [
      'repeated cells',
      ods(`<table:table-row table:number-rows-repeated="9000">${cell}</table:table-row>`),
      'file-too-large',
    ],
    ['a large .xls', xls(31e6), 'file-too-large'],
    ['a damaged .xls', xls(600), 'not-a-table'],
    ['overlapping ranges', workbook({ a: sheetRows([[1, 2, 3]]) }, { merged: ['A1:B1', 'B1:C1'] }), 'bad-workbook'],
  ])('refuses %s', async (_, bytes, code) => {
    expect(codes(await errorsOf(readRadars(source(bytes))))).toEqual([code]);
  });
});
