import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { DEMO } from '../../../engine/base/demo.js';
import { SETTINGS } from '../../../engine/base/settings.js';
import { serve, stationsAt, type TestBridge } from '../../support/bridge.js';
import { hgtOf } from '../../support/raster-files.js';
import { runCommand } from '../../support/run-command.js';
import { scratchFolder } from '../../support/shared.js';

const folder = scratchFolder();
const from = { lonDeg: 5.412, latDeg: 50.236, heightM: 32 };
const link = { from, to: { lonDeg: 5.66, latDeg: 50.277, heightM: 22 }, frequencyMhz: 2802 };

let bridge: TestBridge;
beforeAll(async () => {
  bridge = await serve(['--radars', DEMO.radars, '--dem', DEMO.dem, '--time-percent', '10']);
});
afterAll(() => bridge.stop());

describe('about', () => {
  it('lists every setting, with what the bridge was started with', async () => {
    const { settings, demo } = (await bridge.ask('about')).body;
    expect(settings.map(({ key }) => key)).toEqual(Object.keys(SETTINGS));
    expect(settings[1]).toMatchObject({ key: 'timePercent', flag: 'time-percent', default: 20, value: 10, unit: '%' });
    expect(demo.stations).toBe(DEMO.stations);
  });
});

describe('path', () => {
  it('gives all that the command gives, and what a plot needs', async () => {
    const ends = ['--from', '5.412,50.236,32', '--to', '5.66,50.277,22', '--frequency', '2802'];
    const { stdout } = await runCommand([
      'path',
      ...ends,
      '--dem',
      DEMO.dem,
      '--time-percent',
      '10',
      '--format',
      'json',
    ]);
    const { scene, intermediates, ...path } = (await bridge.ask('path', link)).body;
    expect(path).toEqual(JSON.parse(stdout));
    expect(scene.ground.at(-1)[0]).toBeCloseTo(path.distanceKm, 9);
    expect(intermediates[0]).toMatchObject({ symbol: 'f', value: 2802 });
  });

  it("lays settings over the rules file, and that over the bridge's own", async () => {
    const rules = join(folder, 'rules.json');
    writeFileSync(rules, '{ "edition": 16, "deltaN": 50 }');
    const { settings } = (await bridge.ask('path', { ...link, rules, settings: { deltaN: 40 } })).body;
    expect(settings).toMatchObject({ timePercent: 10, edition: 16, deltaN: 40 });
  });

  it('names every fault of a request', async () => {
    const fields = async (changes: object) =>
      (await bridge.ask('path', { ...link, ...changes })).body.problems.map(({ field }) => field);
    expect(await fields({ from: { ...from, latDeg: '50' }, frequencyMhz: null })).toEqual([
      'from.latDeg',
      'frequencyMhz',
    ]);
    expect(await fields({ settings: { timePercent: 80, colour: 1 } })).toEqual(['timePercent', 'colour']);
    expect(await fields({ frequencyMhz: 2.8 })).toEqual(['frequency (MHz)']);
  });

  it('says why a path off the terrain has no loss', async () => {
    const { status, body } = await bridge.ask('path', { ...link, from: { ...from, lonDeg: 6.5 } });
    expect([status, body.lossDb, body.notes[0].code, body.scene]).toEqual([200, null, 'missing-terrain', undefined]);
  });

  it('gives each of 50 requests at once its own answer', async () => {
    const links = Array.from({ length: 50 }, (_, i) => ({
      ...link,
      from: { ...from, lonDeg: 5.4 + i / 500, heightM: 10 + i },
    }));
    const together = await Promise.all(links.map((each) => bridge.ask('path', each)));
    expect(new Set(together.map(({ body }) => body.lossDb)).size).toBe(50);
    for (const [i, each] of links.entries()) expect(together[i].text).toBe((await bridge.ask('path', each)).text);
  });

  // A warm engine must not go on answering from terrain that is no longer there.
  it('notices that the terrain has changed', async () => {
    const dem = join(folder, 'relief é');
    const tile = join(dem, 'N50E005.hgt');
    mkdirSync(dem);
    const ask = async () => (await bridge.ask('path', { ...link, terrain: { dem: [dem] } })).body;
    for (const heightM of [100, 200]) {
      writeFileSync(
        tile,
        hgtOf(1201, () => heightM),
      );
      expect((await ask()).profile.heightsM[0]).toBeCloseTo(heightM, 6);
    }
    rmSync(tile);
    expect((await ask()).code).toBe('no-rasters');
  });
});

describe('probe', () => {
  it("gives the U at which a check's margin is zero", async () => {
    const settings = { limitDbwM2Mhz: -152, fluxConversionDb: 31 };
    await bridge.job('check', {
      stations: { name: 'one', text: stationsAt([['One', from.lonDeg, from.latDeg]]) },
      settings,
    });
    const { features } = (await bridge.ask('collections/paths/items')).body;
    const { radars } = (await bridge.ask('probe', { at: from, settings })).body;
    expect(radars).toHaveLength(2);
    const { u_dbw_mhz, margin_db, loss_db, distance_km } = features[1].properties;
    expect(radars[1]).toMatchObject({ radar: 'Invented Radar B', frequencyMhz: 2802, coordination: false });
    expect(radars[1].allowedUDbwMhz).toBeCloseTo(u_dbw_mhz + margin_db, 3);
    expect(radars[1].lossDb).toBeCloseTo(loss_db, 3);
    expect(radars[1].distanceKm).toBeCloseTo(distance_km, 3);
  });

  it('takes the channel with the least loss, and marks the coordination zone', async () => {
    const text =
      'name,lon,lat,height_m,frequency_mhz,bandwidth_mhz\nR,5.415,50.236,30,2850,10\nR,5.415,50.236,30,2750,10\n';
    const [row] = (await bridge.ask('probe', { at: from, radars: { name: 'layer', text } })).body.radars;
    expect(row).toMatchObject({ frequencyMhz: 2745, coordination: true, mechanism: 'line-of-sight' });
    const freeSpaceDb = 92.4 + 20 * Math.log10(2.745 * 0.214);
    expect(Math.abs(row.allowedUDbwMhz - (-149 - 30 + freeSpaceDb))).toBeLessThan(0.2);
  });

  it('allows nothing where the loss is not known', async () => {
    const { radars } = (await bridge.ask('probe', { at: { ...from, lonDeg: 6.5 } })).body;
    expect(radars[0]).toMatchObject({ lossDb: null, allowedUDbwMhz: null, notes: [{ code: 'missing-terrain' }] });
    expect((await bridge.ask('probe', { at: { ...from, heightM: -1 } })).body.code).toBe('out-of-range');
  });
});
