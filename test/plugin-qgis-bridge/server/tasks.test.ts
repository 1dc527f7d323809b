import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { DEMO } from '../../../engine/base/demo.js';
import { DEMO_WORDS, serve, stationsAt, type TestBridge } from '../../support/bridge.js';
import { runCommand } from '../../support/run-command.js';
import { scratchFolder } from '../../support/shared.js';

const folder = scratchFolder();
const at = (name: string) => join(folder, name);
const isSameFile = (a: string, b: string) => readFileSync(at(a)).equals(readFileSync(at(b)));

let bridge: TestBridge;
beforeAll(async () => {
  bridge = await serve(DEMO_WORDS);
});
afterAll(() => bridge.stop());

describe('jobs/map', () => {
  const area = { bounds: { west: 5.45, south: 50.15, east: 5.55, north: 50.25 }, resolutionArcsec: 18, heightM: 30 };

  it('writes the very map that the command writes', async () => {
    const job = await bridge.job('map', { ...area, uDbwMhz: -60, out: at('bridge.tif') });
    const flags = ['--bbox', '5.45,50.15,5.55,50.25', '--resolution', '18', '--height', '30', '--u', '-60'];
    const { stdout } = await runCommand([
      'map',
      ...DEMO_WORDS.slice(1),
      ...flags,
      '--out',
      at('command.tif'),
      '--format',
      'json',
    ]);
    expect(job).toMatchObject({ status: 'successful', done: 400, total: 400 });
    expect(job.result).toEqual({ ...JSON.parse(stdout), out: at('bridge.tif') });
    expect(isSameFile('bridge.tif', 'command.tif')).toBe(true);
  });

  it('does not write over a file in the terrain folder', async () => {
    cpSync(DEMO.dem, at('dem'), { recursive: true });
    const { error } = await bridge.job('map', {
      ...area,
      terrain: { dem: [at('dem')] },
      out: at('dem/synthetic-hills.tif'),
    });
    expect(error.description).toContain('one of the inputs');
  });
});

describe('jobs/investigate', () => {
  const radar = 'Invented Radar A';

  it('gives the result and the files of the command', async () => {
    writeFileSync(at('other.csv'), stationsAt([['Other', 5.45, 50.22]]));
    const stations = [DEMO.stations, at('other.csv')];
    const files = { out: at('bridge.csv'), list: 'carriers', plot: at('bridge.svg') };
    const { result } = await bridge.job('investigate', { stations, radar, bearingDeg: 300, widthDeg: 90, ...files });
    const flags = ['--radar', radar, '--bearing', '300', '--width', '90', '--list', 'carriers', '--format', 'json'];
    const outputs = ['--out', at('command.csv'), '--plot', at('command.svg')];
    const { stdout } = await runCommand(['investigate', ...stations, ...DEMO_WORDS.slice(1), ...flags, ...outputs]);
    expect(result).toEqual(JSON.parse(stdout));
    expect(result.sites.map(({ site }) => site)).toContain('Other');
    expect([isSameFile('bridge.csv', 'command.csv'), isSameFile('bridge.svg', 'command.svg')]).toEqual([true, true]);
  });

  it("refuses a bad option, and to write over any operator's file", async () => {
    expect((await bridge.job('investigate', { radar, bearingDeg: '90' })).error.problems[0].field).toBe('bearingDeg');
    cpSync(DEMO.stations, at('second.csv'));
    const body = { radar, stations: [DEMO.stations, at('second.csv')], out: at('second.csv') };
    expect((await bridge.job('investigate', body)).error.description).toContain('one of the inputs');
  });
});

describe('radar-mask', () => {
  const spectrum = at('spectrum.csv');
  const pulse = { frequencyMhz: 2765, peakPowerKw: 25, pulseLengthUs: 1, riseTimeUs: 0.1 };
  beforeAll(() => cpSync(join(DEMO.examples, 'spectrum.csv'), spectrum));

  it('gives the result and the files of the command', async () => {
    const { body } = await bridge.ask('radar-mask', {
      spectrum,
      ...pulse,
      out: at('mask-1.csv'),
      plot: at('mask-1.svg'),
    });
    const flags = ['--frequency', '2765', '--peak-power', '25', '--pulse-length', '1', '--rise-time', '0.1'];
    const outputs = ['--out', at('mask-2.csv'), '--plot', at('mask-2.svg'), '--format', 'json'];
    expect(body).toEqual(JSON.parse((await runCommand(['radar-mask', spectrum, ...flags, ...outputs])).stdout));
    expect([isSameFile('mask-1.csv', 'mask-2.csv'), isSameFile('mask-1.svg', 'mask-2.svg')]).toEqual([true, true]);
  });

  it('refuses a radar that is not described, and to write over the spectrum', async () => {
    expect((await bridge.ask('radar-mask', { spectrum })).status).toBe(400);
    expect((await bridge.ask('radar-mask', { spectrum, ...pulse, out: spectrum })).body.code).toBe('cannot-write');
  });
});

describe('jobs/dossier', () => {
  const pair = { site: 'Invented Ridge', radar: 'Invented Radar A', uncertainty: { draws: 20 } };

  it('writes a dossier that verifies, with the options that were asked for', async () => {
    const out = at('case');
    const { result, error } = await bridge.job('dossier', { ...pair, out, lang: 'fr', theirLossDb: 115 });
    expect(error).toBeUndefined();
    const { properties } = (await bridge.ask('collections/paths/items/1')).body;
    expect(result.finding.marginDb).toBeCloseTo(properties.margin_db, 3);
    expect(readFileSync(result.pdf, 'latin1')).toMatch(/^%PDF/);
    const request = JSON.parse(
      readFileSync(
        result.files.find((file) => file.endsWith('request.json')),
        'utf8',
      ),
    );
    expect(request).toMatchObject({ lang: 'fr', theirLossDb: 115, uncertainty: { draws: 20 } });
    expect((await runCommand(['verify', out])).status).toBe(0);
  });

  it('does not write into a folder that holds other files', async () => {
    const { error } = await bridge.job('dossier', { ...pair, out: folder });
    expect(error.description).toContain(folder);
  });
});
