import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { otherUnitIn } from '../../../engine/files/table/headers.js';
import { describeRead, type TableRead } from '../../../engine/files/table/summary.js';
import { readPaths } from '../../../engine/inputs/paths.js';
import { readRadars } from '../../../engine/inputs/radars.js';
import { readRules, readRulesFile } from '../../../engine/inputs/rules-file.js';
import { readStations } from '../../../engine/inputs/stations/annex1.js';
import { ANNEX1_TABLE } from '../../../engine/inputs/stations/layout.js';
import { readStationsAndRadars } from '../../../engine/inputs/together.js';
import { table } from '../../../engine/operations/common/parameters.js';
import { readingOf } from '../../../engine/operations/common/reading.js';
import { scratchFolder } from '../../support/shared.js';
import { annex1Row, codes, csv, errorsOf, source } from '../../support/tables.js';

const KEYS = Object.keys(ANNEX1_TABLE.columns);
const RADARS = source('name,lon,lat,height_m\nA,4.5,50.5,20\n', 'radars.csv');
const NO_HEIGHTS = source('name,lon,lat\nA,4.5,50.5\n', 'radars.csv');
const stationsWithout = (key: string, header = KEYS) =>
  source(csv([header, annex1Row()].map((row) => row.filter((_, i) => KEYS[i] !== key))), 'stations.csv');

describe('a named column', () => {
  it('is found where no header is known, under a title', async () => {
    const file = source('Liste\nInstallation;O;N;Mât\nA;4,5;50,5;20\n');
    const columns = ['name=installation', 'lon=O', 'lat=N', 'height_m=Mât'];
    const { radars, warnings } = await readRadars(file, { columns });
    expect([radars, warnings]).toEqual([[{ name: 'A', lonDeg: 4.5, latDeg: 50.5, heightM: 20, channels: [] }], []]);
  });

  it('displaces a recognised one, which is reported', async () => {
    const file = source('Title\nname,lon,lat,height,hoogte,2027\nA,4.5,50.5,20,25,30\n');
    const { radars, read } = await readRadars(file, { columns: { height_m: '2027' } });
    expect(radars[0].heightM).toBe(30);
    expect(describeRead(read as TableRead)).toBe(
      'table.csv: 1 row of radars; height_m from "2027"; passed over 1 title or header row, columns "height", "hoogte"',
    );
  });

  it.each([
    ['Mast (ft)', 'header-mismatch'],
    ['Other', 'missing-column'],
  ])('is refused as %s', async (header, code) => {
    const file = source('name,lon,lat,Mast (ft)\nA,4.5,50.5,20\n');
    expect(codes(await errorsOf(readRadars(file, { columns: { height_m: header } })))).toEqual([code]);
  });

  it('serves Annex 1, whether its series are named or not', async () => {
    const expected = (await readStations(source(csv([KEYS, annex1Row()])))).transmitters;
    for (const header of [KEYS, KEYS.map((key, i) => (i < 7 || i === 105 ? key : 'value'))]) {
      const file = stationsWithout('bandwidth_mhz', header.with(3, 'Mât'));
      const read = await readStations(file, { columns: ['height_m=Mât'], set: ['bandwidth_mhz=20'] });
      expect([read.transmitters, codes(read.warnings)]).toEqual([expected, ['column-set']]);
    }
  });
});

describe('a value', () => {
  const paths = source('tx_lon,tx_lat,tx_height_m,rx_lon,rx_lat\n4,50,10,5,51\n4,50,11,5,51\n');

  it('fills every row, and is reported', async () => {
    const { paths: all, read } = await readPaths(paths, { set: { rx_height_m: '12,5', frequency_mhz: 2700 } });
    expect(all.flatMap(({ to, frequencyMhz }) => [to.heightM, frequencyMhz])).toEqual([12.5, 2700, 12.5, 2700]);
    expect(read?.set).toEqual({ rx_height_m: '12,5', frequency_mhz: '2700' });
  });

  it.each([
    [['frequency_mhz=2.7'], 'frequency-unit'],
    [['frequency_mhz=high'], 'not-a-number'],
    [['frequency_mhz'], 'bad-option'],
    [['frequency_mhz=2700', 'frequency_mhz=2800'], 'bad-option'],
  ])('%j is refused once, even where bad rows are skipped', async (set, code) => {
    const errors = await errorsOf(readPaths(paths, { set: ['rx_height_m=9', ...set], skipInvalid: true }));
    expect(errors).toMatchObject([{ code, field: expect.stringContaining('--set') }]);
  });

  it('replaces a column only once that is declared unread', async () => {
    const kept = await readRadars(RADARS, { set: ['height_m=9'] });
    expect([kept.radars[0].heightM, codes(kept.warnings)]).toEqual([20, ['unused-choice']]);
    expect(kept.warnings[0].message).toContain('--column height_m=');
    expect((await readRadars(RADARS, { set: ['height_m=9'], columns: ['height_m='] })).radars[0].heightM).toBe(9);
  });
});

describe('with several tables', () => {
  const heights = async (...given: Parameters<typeof readStationsAndRadars>) => {
    const { stations, radars } = await readStationsAndRadars(...given);
    return [stations.transmitters[0].heightM, radars[0].heightM];
  };

  it('a value goes to the one that lacks the column', async () => {
    expect(await heights(stationsWithout('height_m'), RADARS, { set: ['height_m=9'] })).toEqual([9, 20]);
    expect(await heights(stationsWithout(''), NO_HEIGHTS, { set: ['height_m=9'] })).toEqual([30.5, 9]);
  });

  it('a value that two would take must name its table', async () => {
    const files = [stationsWithout('height_m'), NO_HEIGHTS] as const;
    expect(codes(await errorsOf(heights(...files, { set: ['height_m=9'] })))).toEqual(['which-table']);
    expect(await heights(...files, { set: ['stations.height_m=9', 'radars.height_m=8'] })).toEqual([9, 8]);
  });

  it.each([{ set: ['height_m=9'] }, { set: ['hieght=9'] }, { columns: ['ground_m=Sol'] }, { set: ['paths.id=9'] }])(
    '%j is of no use, and refused',
    async (options) => {
      expect(codes(await errorsOf(heights(stationsWithout(''), RADARS, options)))).toEqual(['unused-choice']);
    },
  );
});

describe('a rules file', () => {
  const folder = scratchFolder();
  const saved = (name: string, content: object | string) => {
    writeFileSync(join(folder, name), typeof content === 'string' ? content : JSON.stringify(content));
    return join(folder, name);
  };

  it('holds columns and values beside its settings; flags override them, and unused ones are warned of', async () => {
    const set = { height_m: 7, ground_m: 100, loss_db: 2, 'sectors.gain_dbi': 17 };
    const rules = saved('a.json', { timePercent: 1, operator: 'Invented', set });
    expect([readRules(rules), readRulesFile(rules).request]).toEqual([{ timePercent: 1 }, { operator: 'Invented' }]);
    const given = { radars: NO_HEIGHTS, rules, read: { set: ['height_m=8'] } };
    const reading = readingOf({ radars: table('radars', '') }, given, {});
    expect((await readRadars(NO_HEIGHTS, reading.options)).radars).toMatchObject([{ heightM: 8, groundM: 100 }]);
    expect(reading.close()).toMatchObject([{ code: 'unused-choice', file: rules, field: 'set loss_db' }]);
  });

  it('is refused where they are misshapen, or it is too large', () => {
    expect(() => readRulesFile(saved('b.json', { set: { a: [1] } }))).toThrow('objects of texts or numbers');
    expect(() => readRules(saved('c.json', `{${' '.repeat(11e6)}}`))).toThrow('limit of 10 MB');
  });

  it('is refused where an object has a name twice', () => {
    const twice = '{ "timePercent": 1, "set": { "a": "}" }, "timePercent": 50 }';
    expect(() => readRules(saved('e.json', twice))).toThrow('"timePercent" is given twice');
    expect(readRules(saved('f.json', '{ "columns": { "a": "a" }, "set": { "a": "\\"a\\":" } }'))).toEqual({});
  });

  it('may be a saved result of any size', () => {
    const head =
      '{\n  "formatVersion": 1,\n  "program": "terra452",\n  "kind": "check",\n  "settings": {"timePercent":2},\n';
    expect(readRules(saved('d.json', `${head}  "pairs": [${'0,'.repeat(6e6)}0]\n}\n`))).toEqual({ timePercent: 2 });
  });
});

describe('a header in another unit', () => {
  it.each([
    ...['Spurious (dBm/100kHz)', 'dBm par 30 kHz', 'spurious_dbm_10_khz', 'Niveau (dBm/5 MHz)', 'Spurious (dBc)'].map(
      (header) => [header, 'dBm/MHz'],
    ),
    ...['Distance (mi)', 'Range [NM]', 'dist_miles'].map((header) => [header, 'km']),
  ])('is known: %s', (header, unit) => {
    expect(otherUnitIn(header, unit)).toBeDefined();
  });

  it.each([
    ['Spurious (dBm/1 MHz)', 'dBm/MHz'],
    ['dBW/1000 kHz', 'dBW/MHz'],
    ['Spurious 2705 MHz', 'dBW/MHz'],
    ['dBW/MHz, pas de 5 MHz', 'dBW/MHz'],
    ['2.705 MHz', 'dBW/MHz'],
    ['Spurious (5 MHz step)', 'dBW/MHz'],
    ['Mi-hauteur', 'm'],
  ])('is not suspected in %s', (header, unit) => {
    expect(otherUnitIn(header, unit)).toBeUndefined();
  });

  it('is not offered for --column, which would refuse it', async () => {
    const [{ message }] = await errorsOf(readRadars(source('name,lon,lat,Mast (ft),Pylône\nA,4.5,50.5,66,20\n')));
    expect(message).toContain('add it in m, name one of "Pylône" with');
  });
});
