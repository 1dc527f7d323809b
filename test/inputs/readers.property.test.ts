import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { InputError } from '../../engine/base/problems.js';
import { openTable } from '../../engine/files/table/read.js';
import { formatCsv } from '../../engine/files/table/write.js';
import { formatXlsx } from '../../engine/files/table/xlsx-write.js';
import { readPattern } from '../../engine/inputs/antenna/msi.js';
import { readPaths } from '../../engine/inputs/paths.js';
import { formatProfile, readProfile } from '../../engine/inputs/profile.js';
import { readRadars } from '../../engine/inputs/radars.js';
import { readSectors } from '../../engine/inputs/sectors/sectors.js';
import { formatAnnex1, readStations } from '../../engine/inputs/stations/annex1.js';
import { projectRoot } from '../support/shared.js';
import { annex1Row, csv, sheetRows, source, workbook } from '../support/tables.js';

const runs = (numRuns: number) => ({ seed: 452, numRuns });
const text = (chunks: Iterable<string>) => [...chunks].join('');
const between = (min: number, max: number) =>
  fc.oneof(
    fc.double({ min, max, noNaN: true }).map((value) => value + 0),
    fc.integer({ min: Math.ceil(min * 1000), max: max * 1000 }).map((n) => n / 1000),
  );
const series = (length: number, min: number, max: number) =>
  fc.array(between(min, max), { minLength: length, maxLength: length }).map((values) => Float64Array.from(values));
const name = fc
  .string({ unit: fc.constantFrom(...'ab1é€😀 ,;\t|"\'=+-@<&._x'), minLength: 1, maxLength: 12 })
  .filter((spelt) => spelt === spelt.trim());

describe('what is written reads back the same', () => {
  it('Annex 1', async () => {
    const transmitter = fc.record({
      site: name,
      lonDeg: between(2, 7),
      latDeg: between(49, 52),
      heightM: between(1, 300),
      frequencyMhz: between(2500, 2690),
      bandwidthMhz: between(1, 20),
      eirpDbw: between(-10, 40),
      azimuthAttenuationDb: series(36, 0, 60),
      elevationAttenuationDb: series(21, 0, 60),
      spuriousDbwMhz: series(41, -120, 0),
      serviceDate: fc.nat(30_000).map((days) => new Date(days * 86_400_000).toISOString().slice(0, 10)),
    });
    const property = fc.asyncProperty(fc.array(transmitter, { minLength: 1, maxLength: 3 }), async (written) => {
      const { transmitters } = await readStations(source(text(formatAnnex1(written))));
      expect(transmitters).toEqual(written.map((one, i) => ({ ...one, row: i + 1 })));
    });
    await fc.assert(property, runs(150));
  });

  it('a profile', async () => {
    const property = fc.asyncProperty(series(9, 0.001, 50), series(9, -400, 8000), async (steps, heightsM) => {
      const distancesKm = steps.map((_, i) => steps.slice(0, i).reduce((sum, step) => sum + step, 0));
      const profile = { distancesKm, heightsM, zones: Uint8Array.from(steps, (_, i) => 1 + (i % 3)), clutterM: steps };
      expect((await readProfile(source(text(formatProfile(profile, 18))))).profile).toEqual(profile);
    });
    await fc.assert(property, runs(100));
  });

  it.each(['csv', 'xlsx'])('any table, as %s', async (format) => {
    const columns = ['name', 'level'].map((header, i) => ({ name: header, value: (row: [string, number]) => row[i] }));
    const property = fc.asyncProperty(fc.array(fc.tuple(name, between(-1e6, 1e6)), { minLength: 1 }), async (rows) => {
      const content =
        format === 'csv' ? text(formatCsv(columns, rows)) : await formatXlsx([{ name: 'a', columns, rows }]);
      const table = await openTable(source(content), { what: 'levels', columns: { name: {}, level: {} } });
      const read = [];
      while (table.next()) read.push([table.text(table.fields.name), table.number(table.fields.level)]);
      expect([read, table.finish()]).toEqual([rows, []]);
    });
    await fc.assert(property, runs(100));
  });
});

describe('damaged bytes give a result or a named error', () => {
  const example = (file: string) => readFileSync(join(projectRoot, 'examples', file));
  const stations = csv([annex1Row(), annex1Row({ 1: '"B, 2"' })]);
  const radars = [
    ['name', 'lon', 'lat', 'height_m'],
    ['A', 4.5, 50.5, 20],
  ];
  const feature = {
    type: 'Feature',
    geometry: { type: 'Point', coordinates: [4, 50] },
    properties: { name: 'A', height_m: 9 },
  };
  const byte = fc.oneof(fc.nat(255), fc.constantFrom(...Buffer.from('",;\n\r-.e0<{')));
  const edits = fc.array(fc.tuple(fc.constantFrom('set', 'insert', 'drop', 'cut'), fc.nat(), byte), {
    minLength: 1,
    maxLength: 5,
  });

  it.each<[string, (from: ReturnType<typeof source>) => Promise<unknown>, string | Uint8Array]>([
    ['Annex 1', readStations, stations],
    [
      'Annex 1 in UTF-16',
      (from) => readStations(from, { skipInvalid: true }),
      Buffer.from(`\ufeff${stations}`, 'utf16le'),
    ],
    ['radars', readRadars, csv(radars, ';')],
    ['radars as GeoJSON', readRadars, JSON.stringify({ features: [feature] })],
    ['radars as xlsx', readRadars, workbook({ a: sheetRows(radars) })],
    [
      'paths',
      readPaths,
      'id,tx_lon,tx_lat,tx_height_m,rx_lon,rx_lat,rx_height_m,frequency_mhz\na,4,50,10,5,51,20,2700\n',
    ],
    ['a profile', readProfile, 'd (km),h(m),zone\n0,1,A1\n1.5,2,B\n'],
    ['sectors', (from) => readSectors(from, { patterns: join(projectRoot, 'examples') }), example('sectors.csv')],
    ['a pattern', readPattern, example('invented-panel.msi')],
  ])('%s', async (_, read, content) => {
    await read(source(content));
    const property = fc.asyncProperty(edits, async (changes) => {
      const bytes = [...source(content).bytes];
      for (const [kind, where, value] of changes) {
        const removed = { set: 1, insert: 0, drop: 1, cut: bytes.length }[kind];
        bytes.splice(where % (bytes.length + 1), removed, ...(kind === 'set' || kind === 'insert' ? [value] : []));
      }
      const outcome = await read(source(Uint8Array.from(bytes))).catch((error) => error);
      if (!(outcome instanceof Error)) {
        // JSON writes NaN as null.
        if (read !== readProfile) expect(JSON.stringify(outcome)).not.toContain(':null');
      } else if (outcome instanceof InputError) expect(outcome.problems[0]).toMatchObject({ file: 'table.csv' });
      else throw outcome;
    });
    await fc.assert(property, runs(250));
  });
});
