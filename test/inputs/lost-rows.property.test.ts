// However a table is shuffled or one of its rows spoiled, nothing of it is lost unseen.

import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { InputError } from '../../engine/base/problems.js';
import type { TableSource } from '../../engine/files/table/source.js';
import { readPaths } from '../../engine/inputs/paths.js';
import { readRadars } from '../../engine/inputs/radars.js';
import { readStations } from '../../engine/inputs/stations/annex1.js';
import { ANNEX1_TABLE } from '../../engine/inputs/stations/layout.js';
import { annex1Row, csv, sheetRows, source, workbook } from '../support/tables.js';

const four = (row: (i: number) => unknown[]) => [0, 1, 2, 3].map((i) => row(i).map(String));
const STATIONS = four((i) => annex1Row({ 1: `S${i}`, 2: 4.5 + i / 4 }));
const stations = async (from: TableSource) =>
  (await readStations(from)).transmitters.map(({ row: _, ...rest }) => rest);

describe.each<[string, (from: TableSource) => Promise<object[]>, string[][], string[][]]>([
  ['stations', stations, [Object.keys(ANNEX1_TABLE.columns)], STATIONS],
  ['stations with no header', stations, [], STATIONS],
  [
    'radars',
    async (from) => (await readRadars(from)).radars,
    [['name', 'lon', 'lat', 'height_m', 'frequency_mhz', 'bandwidth_mhz']],
    four((i) => [`R${i}`, 3 + i, 50.5, 20, ...(i % 2 ? [2800, 5] : ['', ''])]),
  ],
  [
    'paths',
    async (from) => (await readPaths(from)).paths,
    ['id,tx_lon,tx_lat,tx_height_m,rx_lon,rx_lat,rx_height_m,frequency_mhz'.split(',')],
    four((i) => [`P${i}`, 3 + i, 50.5, 20, 4.25, 51, 30, 2700]),
  ],
])('%s', (_, read, header, rows) => {
  const lines = [...header, ...rows];
  const form = fc.constantFrom(',', ';', '\t', 'xlsx');
  /** The items, whatever their order. Undefined for a refusal. */
  const outcome = (table: string[][], as: string) =>
    read(source(as === 'xlsx' ? workbook({ a: sheetRows(table) }) : csv(table, as))).then(
      (items) => items.map((item) => JSON.stringify(item)).sort(),
      (error) => (error instanceof InputError ? undefined : Promise.reject(error)),
    );

  it('shuffled, give the same or an error', async () => {
    const whole = await outcome(lines, ',');
    expect(whole).toHaveLength(rows.length);
    const shuffled = fc.shuffledSubarray(lines, { minLength: lines.length });
    const property = fc.asyncProperty(shuffled, form, async (table, as) => {
      expect((await outcome(table, as)) ?? whole).toEqual(whole);
    });
    await fc.assert(property, { seed: 452, numRuns: 60 });
  });

  it('with a row spoiled, give as many or an error', async () => {
    const junk = fc.constantFrom('', '#N/A', '#REF!', 'n/a', '-', '?', 'pending', 'à voir', 'm', '"', '0', '1,5');
    const from = fc.oneof(fc.nat(4), fc.nat(105));
    const kind = fc.constantFrom('one', 'rest', 'several', 'cut', 'shift');
    const property = fc.asyncProperty(
      fc.nat(lines.length - 1),
      kind,
      from,
      junk,
      form,
      async (at, how, start, text, as) => {
        const first = start % lines[at].length;
        const last = { one: first, several: first + 6 }[how as string] ?? 106;
        const row =
          how === 'cut'
            ? lines[at].slice(0, first + 1)
            : how === 'shift'
              ? lines[at].toSpliced(first, 0, text)
              : lines[at].map((cell, i) => (i >= first && i <= last ? text : cell));
        // An emptied row is no row, and a few words above a table with no header are its title.
        const words = row.filter((cell) => cell !== '' && cell !== '"');
        fc.pre(words.length > (at === 0 && header.length === 0 ? 2 : 0));
        expect(((await outcome(lines.with(at, row), as)) ?? rows).length).toBeGreaterThanOrEqual(rows.length);
      },
    );
    await fc.assert(property, { seed: 452, numRuns: 150 });
  });
});
