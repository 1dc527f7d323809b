import { copyFileSync, existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, it, vi } from 'vitest';
import { DEMO } from '../../../engine/base/demo.js';
import { DEMO_WORDS, serve, stationsAt, type TestBridge } from '../../support/bridge.js';
import { runCommand } from '../../support/run-command.js';
import { hasShared, scratchFolder, shared } from '../../support/shared.js';

const folder = scratchFolder();
const out = join(folder, 'résultat 1.gpkg');
/** Many seconds of work, were it not cancelled. */
const long = { stations: join(folder, 'many.csv'), radars: join(folder, 'many-radars.csv'), settings: { stepM: 1 } };

let bridge: TestBridge;
beforeAll(async () => {
  const places = Array.from({ length: 400 }, (_, i): [string, number, number] => [`S${i}`, 5.35, 50.11 + i / 2000]);
  writeFileSync(long.stations, stationsAt(places));
  const radars = Array.from({ length: 400 }, (_, i) => `R${i},5.55,${50.11 + i / 2000},30\n`);
  writeFileSync(long.radars, `name,lon,lat,height_m\n${radars.join('')}`);
  bridge = await serve([...DEMO_WORDS, '--threads', '1']);
});
afterAll(() => bridge.stop());

const start = async (body: object) => (await bridge.ask('jobs/check', body)).body;
const shown = async () => [
  (await bridge.ask('collections/paths/items')).text,
  readFileSync(out).toString('hex'),
  readdirSync(folder),
];

describe('jobs', () => {
  it('writes the very GeoPackage that the command writes', async () => {
    const job = await bridge.job('check', { out });
    const other = join(folder, 'command.gpkg');
    const { stdout } = await runCommand(['check', ...DEMO_WORDS, '--out', other, '--format', 'json']);
    const { sites, radars, settings } = JSON.parse(stdout);
    const count = (verdict: string) => sites.filter((site) => site.verdict === verdict).length;
    const counts = { sites: 8, pass: count('pass'), fail: count('fail'), undetermined: 0, coordination: 1 };
    expect(job).toMatchObject({
      kind: 'check',
      status: 'successful',
      done: 16,
      total: 16,
      result: { counts, radars, settings, out },
    });
    expect(readFileSync(out).equals(readFileSync(other))).toBe(true);
    expect((await bridge.cancel(job.id)).status).toBe('successful');
  });

  it('leaves the collections and the file whole after a failure, and names the faults of both tables', async () => {
    await bridge.job('check', { out });
    const before = await shown();
    const stations = {
      name: 'my layer',
      text: stationsAt([
        ['A', 5.4, 50.2],
        ['B', 5.5, 'north'],
      ]),
    };
    const { status, error } = await bridge.job('check', { stations, radars: 'absent.csv', out });
    expect(status).toBe('failed');
    expect(error.problems).toMatchObject([{ file: 'my layer', row: 2 }, { file: 'absent.csv' }]);
    expect(await shown()).toEqual(before);
  });

  it('answers while a job runs, and leaves all whole when it is cancelled', async () => {
    await bridge.job('check', { out });
    const before = await shown();
    const { id } = await start({ ...long, out });
    await vi.waitUntil(async () => (await bridge.ask(`jobs/${id}`)).body.done > 0, { timeout: 60_000 });
    expect((await bridge.ask('probe', { at: { lonDeg: 5.4, latDeg: 50.2, heightM: 30 } })).body.radars).toHaveLength(2);
    expect((await bridge.ask(`jobs/${id}`)).body).toMatchObject({ status: 'running', total: 160_000 });
    await bridge.cancel(id);
    expect((await bridge.ending(id)).status).toBe('cancelled');
    expect(await shown()).toEqual(before);
  });

  it('queues as many jobs as it states, and runs them in order', async () => {
    const { queuedJobs } = (await bridge.ask('about')).body.limits;
    const first = await start(long);
    const waiting = [];
    for (let i = 1; i <= queuedJobs; i++) waiting.push(await start({ settings: { coordinationKm: i } }));
    expect(waiting.map(({ status }) => status)).toEqual(Array(queuedJobs).fill('queued'));
    expect(await bridge.ask('jobs/check', {})).toMatchObject({ status: 429, body: { code: 'queue-full' } });
    expect((await bridge.cancel(waiting.pop().id)).status).toBe('cancelled');
    await bridge.cancel(first.id);
    for (const { id } of waiting) expect((await bridge.ending(id)).status).toBe('successful');
    expect((await bridge.ask('collections/coordination-zones/items/1')).body.properties.radius_km).toBe(queuedJobs - 1);
  });

  it('keeps as many finished jobs as it states', async () => {
    const { keptJobs } = (await bridge.ask('about')).body.limits;
    const ids = [];
    for (let i = 0; i <= keptJobs; i++) ids.push((await bridge.job('check', { out: 'wrong.txt' })).id);
    expect((await bridge.ask(`jobs/${ids[0]}`)).status).toBe(404);
    expect((await bridge.ask(`jobs/${ids[1]}`)).body.error.code).toBe('cannot-write');
  });

  // A client would otherwise join the pages of two results into one layer.
  it('refuses the next page of a result that has been replaced', async () => {
    const { href } = (await bridge.ask('collections/sites/items?limit=2')).body.links.find(({ rel }) => rel === 'next');
    expect((await bridge.ask(href)).status).toBe(200);
    await bridge.job('check', {});
    expect(await bridge.ask(href)).toMatchObject({ status: 409, body: { code: 'results-changed' } });
  });

  it('does not write over an input', async () => {
    const stations = join(folder, 'stations.gpkg');
    copyFileSync(DEMO.stations, stations);
    const { error } = await bridge.job('check', { stations, out: `${folder}/./stations.gpkg` });
    expect(error.description).toContain('one of the inputs');
    expect(readFileSync(stations, 'utf8')).toBe(readFileSync(DEMO.stations, 'utf8'));
    expect((await bridge.job('check', { out: join(folder, 'absent', 'a.gpkg') })).error.code).toBe('cannot-write');
    expect(existsSync(join(folder, 'absent'))).toBe(false);
  });

  it.skipIf(!hasShared)('shows the expected values of the Ardennes case', async () => {
    const tables = { stations: shared('cases/ardennes.csv'), radars: shared('cases/radars.csv') };
    await bridge.job('check', {
      ...tables,
      terrain: { dem: [shared('terrain/belgium-srtm3')] },
      settings: { zones: 'inland' },
    });
    const { features } = (await bridge.ask('collections/paths/items')).body;
    const rows = readFileSync(shared('cases/ardennes.expected-inland.csv'), 'utf8').trim().split(/\r?\n/).slice(1);
    expect(features).toHaveLength(rows.length);
    for (const [i, row] of rows.entries()) {
      const [site, radar, , , , , , , marginDb, verdict, coordination] = row.split(',');
      expect(features[i].properties).toMatchObject({ site, radar, verdict, coordination: coordination === 'true' });
      expect(Math.abs(features[i].properties.margin_db - Number(marginDb))).toBeLessThan(0.05);
    }
  });
});
