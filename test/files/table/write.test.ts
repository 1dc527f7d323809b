import { execFileSync, spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { strFromU8, unzipSync } from 'fflate';
import { describe, expect, it, vi } from 'vitest';
import { type Column, formatCsv, formatTextTable, numberText } from '../../../engine/files/table/write.js';
import { formatXlsx } from '../../../engine/files/table/xlsx-write.js';
import { scratchFolder } from '../../support/shared.js';
import { codes, errorsOf } from '../../support/tables.js';

type Row = [string, number | null, string];
const folder = scratchFolder();
const columns: Column<Row>[] = [
  { name: 'site', value: (row) => row[0] },
  { name: 'margin_db', value: (row) => row[1], decimals: 3 },
  { name: 'verdict', value: (row) => row[2] },
];
const rows: Row[] = [
  ['=1+1', -1.23456, 'fail'],
  ['<b> & "Liège"', 20, 'pass'],
  ['007', null, 'undetermined'],
];
const text = (chunks: Iterable<string>) => [...chunks].join('');

describe('CSV', () => {
  it('keeps formulas as text and negative numbers as numbers', () => {
    expect(text(formatCsv(columns, rows))).toBe(
      'site,margin_db,verdict\n\'=1+1,-1.235,fail\n"<b> & ""Liège""",20.000,pass\n007,,undetermined\n',
    );
  });

  it.each([
    ['+A1', "'+A1"],
    ['-A1', "'-A1"],
    ['@SUM(A1)', "'@SUM(A1)"],
    ['\t=1', '"\'\t=1"'],
    ['a;=1', '"a;=1"'],
    ['-5', '-5'],
    ["'t Zand", "'t Zand"],
  ])('writes %j as %j', (name, cell) => {
    expect(text(formatCsv(columns, [[name, Number.NaN, '']])).split('\n')[1]).toBe(`${cell},,`);
  });

  it('yields many rows in chunks and loses none', () => {
    const chunks = [...formatCsv(columns, new Array(20_000).fill(rows[0]))];
    expect(Math.max(...chunks.map(({ length }) => length))).toBeLessThan(100_000);
    expect(text(chunks).split('\n')).toHaveLength(20_002);
  });

  it('rounds as toFixed does, ties included', () => {
    const ties = fc.integer({ min: -1e9, max: 1e9 }).map((n) => (n + 0.5) / 1000);
    const values = fc.oneof(
      ties,
      fc.double({ min: -1e12, max: 1e12, noNaN: true }),
      fc.integer().map((n) => n / 7919),
    );
    fc.assert(
      fc.property(values, fc.nat(8), (value, decimals) => numberText(value, decimals) === value.toFixed(decimals)),
      { seed: 452, numRuns: 20_000 },
    );
    const all = [
      ...fc.sample(values, { seed: 452, numRuns: 5000 }),
      0,
      -0,
      -1e-7,
      9.99996,
      99_999.99996,
      999_999_999.7,
    ];
    const places = [0, 1, 2, 3, 4, 5, 6, 7, 8];
    const each = places.map((decimals) => ({ name: 'a', value: (value: number) => value, decimals }));
    expect(text(formatCsv(each, all)).split('\n').slice(1, -1)).toEqual(
      all.map((value) => places.map((decimals) => value.toFixed(decimals)).join()),
    );
  });

  it('keeps every digit of a number with no decimals given, and the whole of any text', () => {
    const cells = [0, -7, 1e9, 0.1 + 0.2, 1e-7, true, false, null, 'é'.repeat(200_000), 'x'.repeat(500_000), 'a b'];
    const column = { name: 'a', value: (cell: (typeof cells)[number]) => cell };
    expect(text(formatCsv([column], cells)).split('\n')).toEqual([
      ...['a', '0', '-7', '1000000000', '0.30000000000000004', '0.0000001', 'true', 'false', ''],
      ...cells.slice(-3),
      '',
    ]);
  });
});

it('aligns a text table and disarms control characters', () => {
  expect(text(formatTextTable(columns, [rows[0], ['a\x1b[2J\nb', 20, 'pass']])).split('\n')).toEqual([
    'site     margin_db  verdict',
    '=1+1        -1.235  fail',
    'a\ufffd[2J b     20.000  pass',
    '',
  ]);
});

describe('xlsx', () => {
  const sheets = [
    { name: 'Results', columns, rows },
    { name: 'Settings', columns: [{ name: 'setting', value: (row: string) => row }], rows: ['edition'] },
  ];

  it('has a frozen header, no formula, and a fill of its own for each verdict', async () => {
    const parts = unzipSync(await formatXlsx(sheets));
    const sheet = strFromU8(parts['xl/worksheets/sheet1.xml']);
    expect(sheet).toMatch(/<pane ySplit="1"[^>]*state="frozen"/);
    expect(sheet).not.toMatch(/<f>|<b>/);
    const styles = strFromU8(parts['xl/styles.xml']).split('<cellXfs')[1];
    const fills = [...styles.matchAll(/fillId="(\d+)"/g)].map(([, id]) => id);
    const used = [...sheet.matchAll(/r="C\d" s="(\d+)"/g)].map(([, style]) => fills[Number(style)]);
    expect(used).toEqual(['0', '3', '2', '4']);
  });

  it('gives the same bytes on another day', async () => {
    const first = await formatXlsx(sheets);
    vi.setSystemTime(new Date(2040, 5, 5));
    const second = await formatXlsx(sheets);
    vi.useRealTimers();
    expect(second).toEqual(first);
  });

  it("refuses more rows than Excel's sheet holds", async () => {
    const many = new Array(1_048_576).fill(rows[0]);
    expect(codes(await errorsOf(formatXlsx([{ name: 'a', columns, rows: many }])))).toEqual(['too-many-rows-for-xlsx']);
  });

  it.skipIf(spawnSync('ogr2ogr', ['--version']).error)('reads back through GDAL with its types', async () => {
    const path = join(folder, 'results.xlsx');
    writeFileSync(path, await formatXlsx(sheets));
    const json = execFileSync('ogr2ogr', ['-f', 'GeoJSON', '/vsistdout/', path, 'Results'], { encoding: 'utf8' });
    expect(JSON.parse(json).features.map(({ properties }) => properties)).toEqual([
      { site: '=1+1', margin_db: -1.23456, verdict: 'fail' },
      { site: '<b> & "Liège"', margin_db: 20, verdict: 'pass' },
      { site: '007', verdict: 'undetermined' },
    ]);
  });
});
