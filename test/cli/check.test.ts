import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { writeFileAtomically } from '../../engine/base/atomic.js';
import { DEMO } from '../../engine/base/demo.js';
import { progressBar } from '../../engine/cli/progress.js';
import { formatAnnex1 } from '../../engine/inputs/stations/annex1.js';
import { csvRows, groundFile, transmitter } from '../support/ground.js';
import { runCommand } from '../support/run-command.js';
import { scratchFolder } from '../support/shared.js';

const folder = scratchFolder();
const flat = groundFile(folder, () => 100);

function write(name: string, text: string) {
  writeFileSync(join(folder, name), text);
  return join(folder, name);
}

const annex1 = (...changes: Parameters<typeof transmitter>[0][]) =>
  [...formatAnnex1(changes.map(transmitter))].join('');
const radars = write('radars.csv', 'name,lon,lat,height_m\nR,5.7,50.1,30\n');
/** 0.01° of longitude is 715.5 m here. */
const near = write(
  'near.csv',
  annex1({ site: '=1+1', lonDeg: 5.69 }, { site: 'far', lonDeg: 5.55, spuriousDbwMhz: new Float64Array(41).fill(-80) }),
);
const check = (stations: string, ...more: string[]) =>
  runCommand(['check', stations, '--radars', radars, '--dem', flat, ...more]);

describe.concurrent('check', () => {
  it('gives the verdict worked out by hand, and exits 0 although a site fails', async () => {
    const { status, stdout, stderr } = await check(near, '--format', 'csv');
    const [row] = csvRows(stdout);
    // 92.4 + 20 log 2.7 + 20 log 0.7155 = 98.119; gases add 0.005. With β0 = 8.14%, Lb0β is 2.6·(1 − e^−0.07155)·log(8.14/50)
    // = −0.1415 dB from that, and equation (60) takes I(0.2)/I(0.0814) = 0.603 of it.
    expect(Number(row.loss_db)).toBeCloseTo(98.039, 2);
    expect(Number(row.margin_db)).toBeCloseTo(-149 - (-50 + 30 - 98.039), 2);
    expect(row).toMatchObject({
      site: "'=1+1",
      verdict: 'fail',
      coordination: 'true',
      terrain_files: 'ground.tif',
      settings: 'defaults',
    });
    expect(stderr).toContain('edition=18 time-percent=20');
    expect(status).toBe(0);
  });

  it('sums up for a person, and exits 1 under --strict', async () => {
    const { status, stdout } = await check(near, '--strict');
    expect(stdout).toContain('2 sites against 1 radar: 1 pass, 1 fail, 0 undetermined; 1 to coordinate');
    expect(stdout).toMatch(/To coordinate[^\n]*\n.*\n +=1\+1 +R +0\.715/);
    expect(status).toBe(1);
  });

  it('takes the rules file over the defaults and flags over both, and can repeat a saved result', async () => {
    const rules = write('rules.json', '{ "limitDbwM2Mhz": -100, "edition": 16, "coordinationKm": 0.5 }');
    await check(near, '--rules', rules, '--edition', '17', '--out', join(folder, 'saved.json'));
    const saved = JSON.parse(readFileSync(join(folder, 'saved.json'), 'utf8'));
    expect(saved).toMatchObject({
      formatVersion: 1,
      programVersion: expect.any(String),
      settings: { edition: 17, limitDbwM2Mhz: -100 },
    });
    expect(saved.sites[0]).toMatchObject({ verdict: 'pass', coordination: false });
    expect(JSON.parse((await check(near, '--rules', join(folder, 'saved.json'), '--format', 'json')).stdout)).toEqual(
      saved,
    );
  });

  it("names a user's coast among the settings, even where its file is called after the built-in one", async () => {
    const name = 'Natural Earth mended.geojson';
    write(
      name,
      JSON.stringify({
        type: 'Polygon',
        coordinates: [
          [
            [0, 45],
            [10, 45],
            [10, 55],
            [0, 55],
            [0, 45],
          ],
        ],
      }),
    );
    const { stdout } = await runCommand(
      ['check', near, '--radars', radars, '--dem', flat, '--land', name, '--format', 'csv'],
      {},
      folder,
    );
    expect(csvRows(stdout)[0].settings).toBe(`defaults but land=${name}`);
  });

  it('writes GeoJSON layers', async () => {
    await check(near, '--out', join(folder, 'out.geojson'));
    const { features } = JSON.parse(readFileSync(join(folder, 'out.geojson'), 'utf8'));
    expect(features.map((each: { properties: { layer: string } }) => each.properties.layer)).toEqual([
      'sites',
      'sites',
      'paths',
      'paths',
      'radars',
      'coordination-zones',
    ]);
    expect(features[2].geometry.coordinates).toEqual([
      [5.69, 50.1],
      [5.7, 50.1],
    ]);
  });

  it('writes the same bytes on any number of threads', async () => {
    const words = ['check', DEMO.stations, '--radars', DEMO.radars, '--dem', DEMO.dem, '--format', 'json', '--threads'];
    const [one, four] = await Promise.all(['1', '4'].map((threads) => runCommand([...words, threads])));
    expect(JSON.parse(one.stdout).pairs).toHaveLength(16);
    expect(four.stdout).toBe(one.stdout);
  });

  it('exits 3 for a missing tile, and still writes the rest', async () => {
    const { status, stdout, stderr } = await check(
      write('beyond.csv', annex1({ site: 'out', lonDeg: 6.1 }, {})),
      '--format',
      'csv',
      '--strict',
    );
    expect(csvRows(stdout).map((row) => [row.verdict, row.loss_db === ''])).toEqual([
      ['undetermined', true],
      ['fail', false],
    ]);
    expect(stderr).toContain('N50E006');
    expect(status).toBe(3);
  });

  const bad = write(
    'bad.csv',
    annex1(
      {},
      { site: 'B', lonDeg: 5.56 },
      { site: 'B', lonDeg: 5.56, heightM: 31 },
      { site: 'C', lonDeg: 5.58, heightM: 32 },
    )
      .replace(',31,', ',NaN,')
      .replace(',32,', ',-4,'),
  );

  it('names every bad row of both files at once, and leaves the earlier output whole', async () => {
    const out = write('earlier.csv', 'earlier');
    const badRadars = write('bad-radars.csv', 'name,lon,lat,height_m\nR,5.7,x,30\n');
    const { status, stderr } = await runCommand(['check', bad, '--radars', badRadars, '--dem', flat, '--out', out]);
    expect(stderr.trim().split('\n')).toEqual([
      expect.stringMatching(/bad\.csv, row 3, .*height.*NaN/),
      expect.stringMatching(/bad\.csv, row 4, .*height/),
      expect.stringMatching(/bad-radars\.csv, row 2, lat/),
    ]);
    expect([status, readFileSync(out, 'utf8')]).toEqual([2, 'earlier']);
  });

  it('leaves a site that lost a row undetermined under --skip-invalid', async () => {
    const { status, stdout } = await check(bad, '--skip-invalid', '--format', 'csv');
    expect(csvRows(stdout).map((row) => `${row.site} ${row.verdict}`)).toEqual([
      'A fail',
      'B undetermined',
      'C undetermined',
    ]);
    expect(status).toBe(3);
  });

  it.each([
    [['--edition', '15'], 'Give 18, 17, 16'],
    [['--step', '30m'], 'Give a number'],
    [['--tx-clutter', 'urban'], 'edition 18 has no clutter categories'],
    [['--rules', write('typo.json', '{ "limit": -150 }')], 'typo.json, limit: there is no such setting'],
    [['--rules', write('later.json', '{ "formatVersion": 2 }')], 'format version is 2'],
    [['--out', near], 'one of the inputs'],
    [['--out', 'result.doc'], 'must end in'],
    [['--threads', '0'], 'whole number from 1'],
  ])('refuses %j with exit 2', async (words, cause) => {
    expect(await check(near, ...words)).toMatchObject({
      status: 2,
      stdout: '',
      stderr: expect.stringContaining(cause),
    });
  });

  it("never falls back to the demo's terrain, and says how to get some", async () => {
    const run = await runCommand(['check', DEMO.stations, '--radars', DEMO.radars]);
    expect(run).toMatchObject({ status: 2, stdout: '', stderr: expect.stringContaining('terra452 dem fetch') });
  });
});

describe.concurrent('path and batch', () => {
  const ends = ['--from', '5.335,50.105,27', '--to', '5.66,50.277,22', '--frequency', '2802', '--dem', DEMO.dem];

  it.each(['16', '18'])('save a profile that gives the same loss again, in edition %s', async (edition) => {
    const file = join(folder, `profile-${edition}.csv`);
    const first = await runCommand(['path', ...ends, '--edition', edition, '--save-profile', file, '--format', 'json']);
    const words = /It goes with (.*)/.exec(first.stderr)?.[1].split(' ') ?? [];
    const second = await runCommand(['path', '--profile', file, ...words, '--edition', edition, '--format', 'json']);
    expect(JSON.parse(second.stdout).lossDb).toBeCloseTo(JSON.parse(first.stdout).lossDb, 8);
  });

  it('refuse swapped coordinates, which lie in the ocean and so would give a loss with no terrain', async () => {
    const run = await runCommand([
      'path',
      '--from',
      '50.1,5.6,30',
      '--to',
      '50.2,5.7,30',
      '--frequency',
      '2700',
      '--dem',
      flat,
    ]);
    expect(run).toMatchObject({ status: 2, stderr: expect.stringContaining('look swapped') });
  });

  it('list the intermediates with their equations', async () => {
    const { stdout } = await runCommand(['path', ...ends]);
    expect(stdout).toMatch(/ae +8930\.7768 +km +6a/);
  });

  it('keep the place of a row that could not be read or computed', async () => {
    const rows = [
      'a,5.6,50.1,30,5.7,50.1,30,2700',
      'b,5.6,50.1,x,5.7,50.1,30,2700',
      'c,5.6,50.1,30,5.95,50.1,30,2700',
      'd,5.69,50.1,30,5.7,50.1,30,2700',
    ];
    const file = write(
      'paths.csv',
      `id,tx_lon,tx_lat,tx_height_m,rx_lon,rx_lat,rx_height_m,frequency_mhz\n${rows.join('\n')}\n`,
    );
    const { status, stdout } = await runCommand(['batch', file, '--dem', flat, '--skip-invalid']);
    expect(csvRows(stdout).map((row) => [row.id, row.loss_db.slice(0, 5)])).toEqual([
      ['a', expect.stringMatching(/^1/)],
      ['b', ''],
      ['c', ''],
      ['d', '98.03'],
    ]);
    expect(status).toBe(3);
    await runCommand(['batch', file, '--dem', flat, '--skip-invalid', '--out', join(folder, 'paths.geojson')]);
    const { features } = JSON.parse(readFileSync(join(folder, 'paths.geojson'), 'utf8'));
    expect(features.map((each: { geometry: { coordinates: number[][] } }) => each.geometry?.coordinates[0][0])).toEqual(
      [5.6, undefined, 5.6, 5.69],
    );
  });
});

describe('output', () => {
  it('leaves the earlier file whole, and nothing beside it, when writing stops half-way', () => {
    const file = write('whole.txt', 'earlier');
    function* parts() {
      yield 'half';
      throw Object.assign(new Error('no space'), { code: 'ENOSPC', syscall: 'write' });
    }
    expect(() => writeFileAtomically(file, parts())).toThrow('the disk is full');
    expect(readFileSync(file, 'utf8')).toBe('earlier');
    expect(readdirSync(folder).filter((name) => name.startsWith('whole'))).toEqual(['whole.txt']);
  });

  it('shows a bar with the time left once work is long, and clears it', async () => {
    const written: string[] = [];
    const progress = progressBar('pairs', { isTTY: true, write: (text: string) => written.push(text) > 0 } as never);
    progress(0, 1000);
    await new Promise((resolve) => setTimeout(resolve, 550));
    progress(500, 1000);
    progress(1000, 1000);
    expect(written).toEqual([expect.stringMatching(/█{15}░{15} 50% of 1,000 pairs, \d+ s left/), '\r\x1b[K']);
  });
});
