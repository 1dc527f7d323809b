// npm run bench: the figures of docs/performance.md.

import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { availableParallelism, cpus, tmpdir } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { writeFileAtomically } from '../../engine/base/atomic.js';
import { PACKAGE_ROOT } from '../../engine/base/package-info.js';
import { PathList } from '../../engine/base/path-list.js';
import { InputError } from '../../engine/base/problems.js';
import { DEFAULT_SETTINGS } from '../../engine/base/settings.js';
import { Engine } from '../../engine/batch/engine.js';
import { runPathList } from '../../engine/batch/paths.js';
import { formatAnnex1 } from '../../engine/inputs/stations/annex1.js';
import { bareLoop } from './bare-loop.js';
import { kernelLoop, kernelProfiles } from './kernel.js';
import { type PeerFigures, timePeer, writePeerWork } from './peer.js';
import { fastestSeconds, type Run, timeCommand } from './timing.js';
import { BELGIUM, pathsCsv, radarsCsv, randomPaths, randomRadars, randomTransmitters } from './workload.js';

const { values: options } = parseArgs({
  options: {
    dem: { type: 'string', default: join(PACKAGE_ROOT, '../shared/terrain/belgium-srtm3') },
    peer: { type: 'string', multiple: true, default: [] },
    full: { type: 'boolean', default: false },
  },
});
const { dem } = options;
const cores = availableParallelism();
const folder = mkdtempSync(join(tmpdir(), 'terra452-bench-'));
const file = (name: string): string => join(folder, name);
const paths = randomPaths(200_000);
const MAP = { west: 5, south: 50, east: 6, north: 51, resolutionArcsec: 3, heightM: 30 };
const MAP_RADAR = {
  name: 'R',
  lonDeg: 5.5,
  latDeg: 50.5,
  heightM: 25,
  channels: [{ frequencyMhz: 2805, bandwidthMhz: 10 }],
};

const report = (work: string, figure: string): void => console.log(`${work.padEnd(58)} ${figure}`);
const rate = (perS: number, noun: string): string => `${Math.round(perS).toLocaleString('en')} ${noun}/s`;
const cost = ({ seconds, peakMb }: Run): string => `${seconds.toFixed(2)} s, ${Math.round(peakMb)} MB`;
const times = (ratio: number): string => `${ratio.toFixed(ratio < 10 ? 2 : 1)} ×`;

/** The part of `batch` between reading and writing: ordering the paths, the trip to the workers, profiles and losses. */
async function warmPathsPerS(threads: number): Promise<number> {
  const engine = await Engine.open({ dem, threads });
  const list = new PathList();
  for (const path of paths) list.push(path);
  const seconds = await fastestSeconds(4, () => runPathList(engine.pool, list, DEFAULT_SETTINGS, {}));
  await engine.close();
  return paths.length / seconds;
}

async function timeCommands(bareSeconds: number): Promise<Run> {
  writeFileSync(file('paths.csv'), pathsCsv(paths));
  const batch = await timeCommand(3, ['batch', file('paths.csv'), '--dem', dem, '--out', file('losses.csv')]);
  report(
    'batch of 200,000 paths, whole process',
    `${cost(batch)}; ${times(batch.seconds / bareSeconds)} the bare loop's time`,
  );

  writeFileAtomically(file('stations.csv'), formatAnnex1(randomTransmitters(10_000)));
  writeFileSync(file('radars.csv'), radarsCsv(randomRadars(10)));
  const inputs = ['--radars', file('radars.csv'), '--dem', dem];
  report(
    'check of 10,000 sites × 3 sectors × 10 radars',
    cost(await timeCommand(2, ['check', file('stations.csv'), ...inputs, '--out', file('verdicts.csv')])),
  );

  writeFileAtomically(
    file('site.csv'),
    formatAnnex1(randomTransmitters(1).map((each) => ({ ...each, lonDeg: 5.2, latDeg: 50.3 }))),
  );
  writeFileSync(file('all-radars.csv'), radarsCsv([MAP_RADAR, ...randomRadars(9)]));
  const pair = ['--radars', file('all-radars.csv'), '--site', 'S1', '--radar', 'R', '--their-loss', '150'];
  report(
    'dossier of a 31 km path, with 10 radars',
    cost(await timeCommand(2, ['dossier', file('site.csv'), ...pair, '--dem', dem, '--out', file('case')])),
  );

  writeFileSync(file('radar.csv'), radarsCsv([MAP_RADAR]));
  const mapOf = ({ west, south, east, north }: typeof MAP | typeof BELGIUM): string[] => [
    ...['map', '--radars', file('radar.csv'), '--dem', dem, '--out', file('map.tif')],
    ...[
      '--bbox',
      [west, south, east, north].join(),
      '--resolution',
      `${MAP.resolutionArcsec}`,
      '--height',
      `${MAP.heightM}`,
    ],
  ];
  const map = await timeCommand(2, mapOf(MAP));
  report('map of 1° × 1° at 3″, radar in the middle', cost(map));
  const alone = await timeCommand(2, [...mapOf(MAP), '--threads', '1']);
  report('the same on 1 thread', `${cost(alone)}; ${cores} threads are ${times(alone.seconds / map.seconds)} as fast`);
  if (options.full) report('map of all Belgium at 3″, the same radar', cost(await timeCommand(1, mapOf(BELGIUM))));
  return map;
}

function compare(peer: PeerFigures, kernelPerS: number, pathsPerS: number, barePerS: number, map: Run): void {
  if (peer.kernelCallsPerS) {
    report(
      `${peer.name}: kernel`,
      `${rate(peer.kernelCallsPerS, 'calls')}, mean Lb ${peer.kernelMeanDb?.toFixed(4)} dB; ours ${times(kernelPerS / peer.kernelCallsPerS)}`,
    );
  }
  if (peer.pathsPerS) {
    report(
      `${peer.name}: profile and loss`,
      `${rate(peer.pathsPerS, 'paths')}, ${times(barePerS / peer.pathsPerS)} the bare loop's time; ours ${times(pathsPerS / peer.pathsPerS)}`,
    );
  }
  if (peer.mapSeconds) {
    report(
      `${peer.name}: map`,
      `${cost({ seconds: peer.mapSeconds, peakMb: peer.mapPeakMb ?? Number.NaN })}; ours ${times(peer.mapSeconds / map.seconds)}`,
    );
  }
}

async function main(): Promise<void> {
  console.log(`Node ${process.version}, ${cores} × ${cpus()[0].model}`);
  const cases = kernelProfiles(await Engine.open({ dem }), paths.slice(0, 200));
  const kernel = kernelLoop(cases);
  const kernelPerS = (100 * cases.length) / (await fastestSeconds(20, () => Array.from({ length: 100 }, kernel)));
  report('kernel, 1,000 points, 1 thread', `${rate(kernelPerS, 'calls')}, mean Lb ${kernel().toFixed(4)} dB`);

  const bareSeconds = await fastestSeconds(2, await bareLoop(dem, paths));
  const barePerS = paths.length / bareSeconds;
  report('bare sampling loop, 1 thread', rate(barePerS, 'paths'));
  const pathsPerS = await warmPathsPerS(1);
  report(
    'profile and loss, 30 m step, mean 75 km, warm, 1 thread',
    `${rate(pathsPerS, 'paths')}; ${times(barePerS / pathsPerS)} the bare loop's time`,
  );
  const allPerS = await warmPathsPerS(cores);
  report(`the same on ${cores} threads`, `${rate(allPerS, 'paths')}; ${times(allPerS / pathsPerS)} one thread`);
  const map = await timeCommands(bareSeconds);

  writePeerWork(folder, cases, paths.slice(0, 5000), { ...MAP, radar: MAP_RADAR });
  for (const program of options.peer) compare(timePeer(program, folder), kernelPerS, pathsPerS, barePerS, map);
}

try {
  await main();
} catch (error) {
  if (!(error instanceof InputError)) throw error;
  console.error(`${error.message}\nThe benchmark needs SRTM tiles of 49-52°N, 2-7°E: npm run bench -- --dem FOLDER`);
  process.exitCode = 2;
} finally {
  rmSync(folder, { recursive: true, force: true });
}
