// npm run bench: the figures of docs/performance.md.

import { mkdirSync } from 'node:fs';
import { availableParallelism, cpus } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { removeTree } from '../../engine/base/files.js';
import { PACKAGE_ROOT } from '../../engine/base/package-info.js';
import { InputError } from '../../engine/base/problems.js';
import { DEFAULT_SETTINGS } from '../../engine/base/settings.js';
import { Engine } from '../../engine/batch/engine.js';
import { pathListOf, runPathList } from '../../engine/batch/paths.js';
import { bareLoop } from './bare-loop.js';
import { type Bench, benchBatch, benchCheck, benchDossier, benchMaps, benchStart } from './commands.js';
import { kernelLoop, kernelProfiles } from './kernel.js';
import { benchObstacles } from './obstacles.js';
import { Peers, writePeerWork } from './peer.js';
import { earlierBuild, fineTiles, KEPT } from './prepared.js';
import { rate, report, times } from './report.js';
import { fastestSeconds } from './timing.js';
import { MAP, randomPaths } from './workload.js';

const { values: options } = parseArgs({
  options: {
    shared: { type: 'string', default: join(PACKAGE_ROOT, '../shared') },
    dem: { type: 'string' },
    against: { type: 'string' },
    peer: { type: 'string', multiple: true, default: [] },
    only: { type: 'string' },
    full: { type: 'boolean', default: false },
  },
});
const { shared, dem = join(shared, 'terrain/belgium-srtm3'), against, full: isFull } = options;
const cores = availableParallelism();
const paths = randomPaths(200_000);
const TURNS = 5;

const kernelCases = async () => kernelProfiles(await Engine.open({ dem }), paths.slice(0, 200));

async function benchKernel({ peers }: Bench): Promise<void> {
  const cases = await kernelCases();
  const kernel = kernelLoop(cases);
  let perS = 0;
  for (let turn = 0; turn < 2 * TURNS; turn++) {
    perS = Math.max(perS, (100 * cases.length) / (await fastestSeconds(20, () => Array.from({ length: 100 }, kernel))));
    peers.takeTurn('kernel');
  }
  report('kernel, 1,000 points, 1 thread', `${rate(perS, 'calls')}, mean Lb ${kernel().toFixed(4)} dB`);
  peers.compareKernel(perS);
}

/**
 * The part of `batch` between reading and writing: ordering the paths, the trip to the workers, profiles and losses.
 * The engines take turns, so that a slow spell of the machine does not fall on one alone.
 */
async function warmPathsPerS(setups: readonly { dem: string; threads: number }[], peers: Peers): Promise<number[]> {
  const engines = await Promise.all(setups.map((setup) => Engine.open(setup)));
  const list = pathListOf(paths);
  const rates = engines.map(() => 0);
  for (let turn = 0; turn < TURNS; turn++) {
    for (const [i, { pool }] of engines.entries()) {
      const seconds = await fastestSeconds(1, () => runPathList(pool, list, DEFAULT_SETTINGS, {}));
      rates[i] = Math.max(rates[i], paths.length / seconds);
    }
    peers.takeTurn('paths');
  }
  for (const engine of engines) await engine.close();
  return rates;
}

async function benchPaths({ peers }: Bench): Promise<void> {
  const barePerS = paths.length / (await fastestSeconds(2, await bareLoop(dem, paths)));
  report('bare sampling loop, 1 thread', rate(barePerS, 'paths'));
  const [perS, finePerS, allPerS] = await warmPathsPerS(
    [
      { dem, threads: 1 },
      { dem: await fineTiles(dem), threads: 1 },
      { dem, threads: cores },
    ],
    peers,
  );
  const work = 'profile and loss, 30 m step, mean 75 km, warm, 1 thread';
  report(work, `${rate(perS, 'paths')}; ${times(barePerS / perS)} the bare loop's time`);
  peers.comparePaths(perS);
  report('the same on 1″ tiles', `${rate(finePerS, 'paths')}; ${times(finePerS / perS)} the rate at 3″`);
  report(`at 3″ on ${cores} threads`, `${rate(allPerS, 'paths')}; ${times(allPerS / perS)} one thread`);
}

const PARTS: Readonly<Record<string, (bench: Bench) => unknown>> = {
  start: benchStart,
  kernel: benchKernel,
  paths: benchPaths,
  batch: benchBatch,
  check: benchCheck,
  map: benchMaps,
  dossier: benchDossier,
  obstacles: ({ folder }) => benchObstacles(shared, folder, isFull),
};

async function main(): Promise<void> {
  const names = options.only?.split(',') ?? Object.keys(PARTS);
  if (!names.every((name) => name in PARTS)) throw new Error(`--only takes some of ${Object.keys(PARTS)}`);
  console.log(`Node ${process.version}, ${cores} × ${cpus()[0].model}`);
  const folder = join(KEPT, 'work');
  removeTree(folder);
  mkdirSync(folder, { recursive: true });
  const earlier = against === undefined ? undefined : { commit: against, root: await earlierBuild(against) };
  if (options.peer.length > 0) writePeerWork(folder, await kernelCases(), paths.slice(0, 5000), MAP);
  const peers = new Peers(options.peer, folder);
  for (const name of names) await PARTS[name]({ shared, dem, folder, isFull, earlier, peers });
}

try {
  await main();
} catch (error) {
  if (!(error instanceof InputError)) throw error;
  console.error(`${error.message}\nThe benchmark needs SRTM tiles of 49-52°N, 2-7°E: npm run bench -- --dem FOLDER`);
  process.exitCode = 2;
}
