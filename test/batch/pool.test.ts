import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it, vi } from 'vitest';
import { DEMO } from '../../engine/base/demo.js';
import { DEFAULT_SETTINGS } from '../../engine/base/settings.js';
import { assessPair } from '../../engine/batch/check.js';
import { Engine } from '../../engine/batch/engine.js';
import { runPaths } from '../../engine/batch/paths.js';
import { Pool, WorkerError } from '../../engine/batch/pool.js';
import { Solver } from '../../engine/batch/solver.js';
import { Model } from '../../engine/p452/model.js';
import { groupSites } from '../../engine/rule/sites.js';
import { shareTerrain } from '../../engine/terrain/open.js';
import { seededRandom } from '../../scripts/random.js';
import { radar, transmitter } from '../support/ground.js';
import { scratchFolder } from '../support/shared.js';

const folder = scratchFolder();
const random = seededRandom(5);
const somewhere = () => ({
  lonDeg: 5.21 + 0.62 * random(),
  latDeg: 50.01 + 0.38 * random(),
  heightM: 10 + 40 * random(),
});
/** Some of them leave the demo's terrain. */
const paths = Array.from({ length: 600 }, (_, i) => ({
  id: `P${i}`,
  from: somewhere(),
  to: somewhere(),
  frequencyMhz: 2700 + i,
}));

describe('the worker pool', () => {
  it('gives the very numbers of the single path, in the order given, on any number of threads', async () => {
    for (const threads of [1, 3]) {
      const engine = await Engine.open({ dem: DEMO.dem, threads });
      const progress: number[] = [];
      const result = await engine.batch({ paths, onProgress: (done) => progress.push(done) });
      expect(result.paths.map(({ id, lossDb }) => [id, lossDb])).toEqual(
        paths.map((path) => [path.id, engine.path(path).lossDb]),
      );
      expect(new Set(result.paths.map(({ notes }) => notes[0]?.code))).toEqual(new Set([undefined, 'missing-terrain']));
      expect(progress.at(-1)).toBe(600);
      await engine.close();
    }
  });

  it('gives each pair of a large check what that pair gets alone, on any number of threads', async () => {
    const transmitters = Array.from({ length: 10_050 }, (_, i) => {
      const mast = { site: `S${i}`, ...somewhere() };
      const others = i % 50 === 0 ? [{ heightM: 9 }, {}, { lonDeg: mast.lonDeg - 1e-4 }] : [];
      return [{}, ...others].map((change, sector) =>
        transmitter({ ...mast, ...change, spuriousDbwMhz: new Float64Array(41).map((_, k) => sector - 20 - k) }),
      );
    }).flat();
    const stations = { transmitters, lostRows: [{ row: 1, site: 'unread' }] };
    const channels = [2850, 2750].map((frequencyMhz) => ({ frequencyMhz, bandwidthMhz: 4 }));
    const radars = [radar({ channels }), radar({ name: 'Q', lonDeg: 5.4, latDeg: 50.3, groundM: 400 })];
    const settings = { ...DEFAULT_SETTINGS, stepM: 500, siteRadiusM: 0 };
    const sites = groupSites(stations, settings);
    const tried = [...sites.keys()].filter((i) => i % 25 === 0 || i > 9990);
    for (const threads of [1, 3]) {
      const engine = await Engine.open({ dem: DEMO.dem, threads });
      const { pairs } = await engine.check({ stations, radars, settings });
      expect(tried.flatMap((i) => pairs.slice(2 * i, 2 * i + 2))).toEqual(
        tried.flatMap((i) => radars.map((each) => engine.assess(sites[i], each, settings).pair)),
      );
      expect(new Set(pairs.map(({ verdict }) => verdict)).size).toBe(3);
      await engine.close();
    }
  }, 120_000);

  it("cuts one profile for a mast, and analyses it once for each height, whatever the radar's channels", async () => {
    const engine = await Engine.open({ dem: DEMO.dem });
    const [cuts, analyses] = [vi.spyOn(engine.sampler, 'cut'), vi.spyOn(Model.prototype, 'analyse')];
    const [site] = groupSites({ transmitters: [30, 20, 30].map((heightM) => transmitter({ heightM })) });
    const channels = [2750, 2800, 2850].map((frequencyMhz) => ({ frequencyMhz, bandwidthMhz: 4 }));
    assessPair(new Solver(engine.sampler, DEFAULT_SETTINGS), site, radar({ channels }));
    expect([cuts.mock.calls.length, analyses.mock.calls.length]).toEqual([1, 2]);
    vi.restoreAllMocks();
  });

  it.each([
    ['exits in mid-job', 'export default () => process.exit(1);'],
    ['throws', 'export default () => { throw new Error("broken"); };'],
    [
      'throws outside a task',
      'setTimeout(() => { throw new Error("broken"); }); export default () => new Promise(() => {});',
    ],
    ['cannot start', 'this is not JavaScript'],
  ])('gives an error, not a hang, when a worker %s', async (name, code) => {
    const file = join(folder, `${name.replaceAll(' ', '-')}.mjs`);
    writeFileSync(file, code);
    const pool = new Pool((await shareTerrain({ dem: DEMO.dem }, 3)).shared, 2, file);
    await expect(runPaths(pool, paths, DEFAULT_SETTINGS, {})).rejects.toBeInstanceOf(WorkerError);
    await pool.close();
  });

  it('stops when told, and works again afterwards', async () => {
    const engine = await Engine.open({ dem: DEMO.dem, threads: 1 });
    const stop = new AbortController();
    await expect(
      engine.batch({ paths, signal: stop.signal, onProgress: () => stop.abort(new Error('enough')) }),
    ).rejects.toThrow('enough');
    await engine.close();
    expect((await engine.batch({ paths })).paths).toHaveLength(600);
    expect((await engine.batch({ paths: [] })).paths).toEqual([]);
    await engine.close();
  });

  it('leaves a row with a bad number undetermined', async () => {
    const engine = await Engine.open({ dem: DEMO.dem, threads: 1 });
    const good = { id: 'a', from: transmitter(), to: radar(), frequencyMhz: 2700 };
    const bad = ['lonDeg', 'heightM', 'groundM'].map((key) => ({ ...good, from: { ...good.from, [key]: Number.NaN } }));
    const result = await engine.batch({ paths: [...bad, { ...good, frequencyMhz: 2.7 }, good] });
    expect(result.paths.map(({ lossDb }) => lossDb === null)).toEqual([true, true, true, true, false]);
    await engine.close();
  });
});
