import { type Command, Option } from 'commander';
import { readStationsAndRadars } from '../formats/inputs.js';
import { printable, type ReadOptions } from '../formats/table/source.js';
import type { BoundsDeg, Place } from '../place.js';
import { InputError } from '../problems.js';
import { SOURCES } from '../terrain/download/sources.js';
import { tileName } from '../terrain/download/tiles.js';
import { parseBounds, parsePoint } from './arguments.js';
import {
  addDemFlags,
  addDownloadFlags,
  addExample,
  addReadingFlags,
  addSourceFlags,
  openEngine,
  pathsBetween,
  type TerrainFlags,
} from './common.js';
import { type Area, type DownloadFlags, fetchArea } from './dem-download.js';
import { info } from './dem-info.js';
import { ExitStatus, print, printProblems } from './output.js';

interface FetchFlags extends DownloadFlags, ReadOptions {
  bbox?: BoundsDeg;
  radars?: string;
}

async function sample(points: Place[], flags: TerrainFlags): Promise<void> {
  const engine = await openEngine(
    flags,
    points.map((point) => [point, point] as const),
  );
  const heightsM = points.map((point) => engine.heightM(point));
  printProblems('warning', engine.warnings);
  await print(heightsM.map((heightM) => `${heightM?.toFixed(4) ?? 'nodata'}\n`).join(''));
  if (heightsM.includes(null)) process.exitCode = ExitStatus.undetermined;
}

async function areaOf(stationsFile: string | undefined, flags: FetchFlags): Promise<Area> {
  if (flags.bbox !== undefined && stationsFile === undefined && flags.radars === undefined) return flags.bbox;
  if (flags.bbox !== undefined || stationsFile === undefined || flags.radars === undefined) {
    const message = 'give either --bbox WEST,SOUTH,EAST,NORTH, or a station file with --radars FILE';
    throw new InputError({ code: 'bad-option', message });
  }
  const { stations, radars } = await readStationsAndRadars(stationsFile, flags.radars, flags);
  printProblems('warning', stations.warnings ?? []);
  return pathsBetween(stations.transmitters, radars);
}

async function fetch(stationsFile: string | undefined, flags: FetchFlags): Promise<void> {
  const { folder, paths, sea, absent } = await fetchArea(await areaOf(stationsFile, flags), flags, true);
  const lines = [
    `${paths.length} ${SOURCES[flags.source ?? 'srtm'].title} ${paths.length === 1 ? 'tile is' : 'tiles are'} ready.`,
  ];
  if (sea.length > 0) lines.push(`All sea, so no file is needed: ${sea.map(tileName).join(', ')}.`);
  if (paths.length > 0) lines.push(`Use --dem "${printable(folder)}"`);
  await print(`${lines.join('\n')}\n`);
  if (absent.length > 0) throw new InputError(absent);
}

export function register(program: Command): void {
  const dem = program.command('dem').description('terrain: heights, coverage and downloads');
  addExample(dem, 'dem fetch --bbox 5,50,6,51', 'dem info --dem srtm', 'dem sample 5.44,50.04 --dem srtm');

  const sampleCommand = dem
    .command('sample')
    .description('the height at each point, one a line; nodata where there is none')
    .argument('<point...>', 'LON,LAT', (text, earlier: Place[] = []) => [...earlier, parsePoint(text)])
    .action(sample);
  addExample(addDownloadFlags(addDemFlags(sampleCommand)), 'dem sample 5.44,50.04 6.09,50.50 --dem srtm');

  const infoCommand = dem
    .command('info')
    .description('what the terrain files cover, in the order in which they are used')
    .argument('[path...]', 'files or folders, as with --dem')
    .option('--scan', 'decode every file: finds corruption, and gives the range of heights and the voids')
    .addOption(new Option('--format <format>', 'of standard output').choices(['table', 'csv', 'json']))
    .action(info);
  addExample(addDemFlags(infoCommand), 'dem info --dem lidar --dem srtm --scan');

  const fetchCommand = dem
    .command('fetch')
    .description('downloads the tiles of a box, or those under the paths from stations to radars')
    .argument('[stations]', 'Annex 1 file: CSV, TSV or xlsx')
    .option('--radars <file>', 'radar file: a table or GeoJSON points')
    .option('--bbox <W,S,E,N>', 'a box in degrees, in place of stations and radars', parseBounds)
    .action(fetch);
  addExample(
    addReadingFlags(addSourceFlags(fetchCommand)),
    'dem fetch --bbox 2.5,49.4,6.5,51.6',
    'dem fetch stations.csv --radars radars.csv --source copernicus',
  );
}
