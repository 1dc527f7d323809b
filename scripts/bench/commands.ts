// Whole commands as users run them, each beside an earlier commit's where one is given.

import { readFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { writeFileAtomically } from '../../engine/base/atomic.js';
import { PACKAGE_ROOT } from '../../engine/base/package-info.js';
import type { BoundsDeg } from '../../engine/base/place.js';
import { formatAnnex1 } from '../../engine/inputs/stations/annex1.js';
import type { Peers } from './peer.js';
import { fineTiles } from './prepared.js';
import { cost, report, times } from './report.js';
import { mainOf, type Run, timeInTurn, weighed } from './timing.js';
import { BELGIUM, MAP, pathsCsv, radarsCsv, randomPaths, randomPlaces, randomRadars, sitesAt } from './workload.js';

export interface Bench {
  /** The reference data: real site positions, radars and lidar. */
  shared: string;
  dem: string;
  /** For inputs and outputs. */
  folder: string;
  isFull: boolean;
  earlier?: { commit: string; root: string };
  peers: Peers;
}

function time({ earlier }: Bench, work: string, runs: number, words: readonly string[]): Run {
  const roots = earlier === undefined ? [PACKAGE_ROOT] : [PACKAGE_ROOT, earlier.root];
  const [now, then] = timeInTurn(
    runs,
    roots.map((root) => weighed(root, words)),
  );
  const comparison = earlier && `; ${earlier.commit}: ${cost(then)}; ours ${times(then.seconds / now.seconds)}`;
  report(work, cost(now) + (comparison ?? ''));
  return now;
}

function written({ folder }: Bench, name: string, content: Parameters<typeof writeFileAtomically>[1]): string {
  writeFileAtomically(join(folder, name), content);
  return join(folder, name);
}

const output = ({ folder }: Bench, name: string): string[] => ['--out', join(folder, name)];

export function benchStart({ earlier }: Bench): void {
  const mains = [PACKAGE_ROOT, ...(earlier ? [earlier.root] : [])].map((root) => [mainOf(root), '--help']);
  const [bare, ...helps] = timeInTurn(30, [['-e', '0'], ...mains]);
  const [now, then] = helps.map(({ seconds }) => `${Math.round(1000 * seconds)} ms, ${times(seconds / bare.seconds)}`);
  report('--help, against the time of node -e 0', now + (earlier ? `; ${earlier.commit}: ${then}` : ''));
}

export function benchBatch(bench: Bench): void {
  const paths = written(bench, 'paths.csv', pathsCsv(randomPaths(200_000)));
  time(bench, 'batch of 200,000 paths', 3, ['batch', paths, '--dem', bench.dem, ...output(bench, 'losses.csv')]);
}

export async function benchCheck(bench: Bench): Promise<void> {
  const check = (work: string, runs: number, stations: string, radars: string, dem: string): Run =>
    time(bench, work, runs, ['check', stations, '--radars', radars, '--dem', dem, ...output(bench, 'verdicts.csv')]);

  const [, ...rows] = readFileSync(join(bench.shared, 'cases/flanders-positions.csv'), 'utf8').trim().split('\n');
  const places = rows.map((row) => row.split(',').map(Number)).map(([, lonDeg, latDeg]) => ({ lonDeg, latDeg }));
  const flanders = written(bench, 'flanders.csv', formatAnnex1(sitesAt(places)));
  const nine = join(bench.shared, 'cases/radars.csv');
  check(`check of Flanders: ${places.length} sites × 3 sectors × 9 radars`, 5, flanders, nine, bench.dem);

  const stations = written(bench, 'stations.csv', formatAnnex1(sitesAt(randomPlaces(10_000))));
  const radars = written(bench, 'radars.csv', radarsCsv(randomRadars(10)));
  check('check of 10,000 sites × 3 sectors × 10 radars', 2, stations, radars, bench.dem);
  check('the same on 1″ tiles', 2, stations, radars, await fineTiles(bench.dem));
}

export function benchDossier(bench: Bench): void {
  const site = written(bench, 'site.csv', formatAnnex1(sitesAt([{ lonDeg: 5.2, latDeg: 50.3 }])));
  const radars = written(bench, 'all-radars.csv', radarsCsv([MAP.radar, ...randomRadars(9)]));
  const pair = ['--radars', radars, '--site', 'S1', '--radar', 'R', '--their-loss', '150', '--dem', bench.dem];
  const words = ['dossier', site, ...pair, ...output(bench, 'case')];
  time({ ...bench, earlier: undefined }, 'dossier of a 31 km path, with 10 radars', 2, words);
}

export function benchMaps(bench: Bench): void {
  const mapOf = (radars: string, { west, south, east, north }: BoundsDeg, arcsec: number): string[] => [
    ...['map', '--radars', radars, '--dem', bench.dem, '--height', `${MAP.heightM}`, ...output(bench, 'map.tif')],
    ...['--bbox', [west, south, east, north].join(), '--resolution', `${arcsec}`],
  ];
  const radar = written(bench, 'radar.csv', radarsCsv([MAP.radar]));
  const degree = mapOf(radar, MAP, MAP.resolutionArcsec);
  const map = time(bench, 'map of 1° × 1° at 3″, radar in the middle', 4, degree);
  bench.peers.takeTurn('map');
  bench.peers.compareMap(map.seconds);
  const [alone] = timeInTurn(1, [weighed(PACKAGE_ROOT, [...degree, '--threads', '1'])]);
  const gain = `${availableParallelism()} threads are ${times(alone.seconds / map.seconds)} as fast`;
  report('the same on 1 thread', `${cost(alone)}; ${gain}`);
  time(
    bench,
    'map of the worst of 9 radars, 360 × 360 pixels',
    2,
    mapOf(join(bench.shared, 'cases/radars.csv'), MAP, 10),
  );
  if (bench.isFull) {
    time({ ...bench, earlier: undefined }, 'map of all Belgium at 3″, one radar', 1, mapOf(radar, BELGIUM, 3));
  }
}
