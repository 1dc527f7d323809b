import type { Command } from 'commander';
import { type MapResult, writeMap } from '../batch/map/map.js';
import { readRadars } from '../formats/radars.js';
import { basisText, formatJson, stamp } from '../formats/results/basis.js';
import { printable } from '../formats/table/source.js';
import type { BoundsDeg, Place } from '../place.js';
import { findRadar } from '../rule/radars.js';
import { parseBounds, parseNumber } from './arguments.js';
import {
  addExample,
  addSettingsFlags,
  addTerrainFlags,
  openEngine,
  pathsBetween,
  settingsOf,
  type TerrainFlags,
} from './common.js';
import { ExitStatus, print, printProblems, requireOutput } from './output.js';
import { progressBar } from './progress.js';

interface Flags extends TerrainFlags {
  radars: string;
  radarsCrs?: string;
  radar?: string;
  bbox: BoundsDeg;
  resolution: number;
  height: number;
  u?: number;
  maxHeight?: number;
  heightStep?: number;
  crs?: string;
  out: string;
  exclusion?: string;
  plot?: string;
  restart?: boolean;
  format?: 'table' | 'json';
}

/** Points all over a box, near enough together that their paths touch every terrain tile that the map needs. */
function latticeOver({ west, south, east, north }: BoundsDeg): Place[] {
  const parts = Math.ceil(4 * Math.max(east - west, north - south));
  return Array.from({ length: (parts + 1) ** 2 }, (_, i) => ({
    lonDeg: west + ((east - west) * (i % (parts + 1))) / parts,
    latDeg: south + ((north - south) * Math.floor(i / (parts + 1))) / parts,
  }));
}

function summaryOf(result: MapResult): string {
  const { width, height, bands, missingPixels, failingPixels, resumedPixels } = result;
  const share = (pixels: number): string =>
    `${pixels.toLocaleString('en')} (${((100 * pixels) / (width * height)).toFixed(1)}%)`;
  return [
    `Wrote ${printable(result.out)}: ${width} × ${height} pixels\n`,
    `Bands: ${bands.map((name, i) => `${i + 1} ${name}`).join(', ')}\n`,
    failingPixels === null ? '' : `Failing pixels: ${share(failingPixels)}\n`,
    `Undetermined pixels, written as no-data: ${share(missingPixels)}\n`,
    resumedPixels === 0 ? '' : `Resumed from an interrupted run: ${share(resumedPixels)}\n`,
    `\n${basisText(result.settings, 'rule', result.terrain)}`,
  ].join('');
}

async function map(flags: Flags): Promise<void> {
  const settings = settingsOf(flags);
  const { radars, warnings } = await readRadars(flags.radars, { crs: flags.radarsCrs });
  const wanted = flags.radar === undefined ? radars : [findRadar(radars, flags.radar)];
  const engine = await openEngine(flags, pathsBetween(latticeOver(flags.bbox), wanted));
  requireOutput(flags.out, ['tif', 'tiff'], [...engine.terrain.files, ...(engine.terrain.landcover?.files ?? [])]);
  requireOutput(flags.exclusion, ['geojson', 'gpkg'], [flags.radars, flags.land]);
  requireOutput(flags.plot, ['png']);
  const { radar, crs, out, exclusion, plot, restart } = flags;
  const result = await writeMap(engine, {
    ...{ radars, radar, crs, out, exclusion, plot, restart, settings },
    bounds: flags.bbox,
    resolutionArcsec: flags.resolution,
    heightM: flags.height,
    uDbwMhz: flags.u,
    maxHeightM: flags.maxHeight,
    heightStepM: flags.heightStep,
    onProgress: progressBar('pixels'),
  }).finally(() => engine.close());
  result.warnings.unshift(...warnings);
  printProblems('warning', result.warnings);
  await print(flags.format === 'json' ? formatJson({ ...stamp('map'), ...result }) : summaryOf(result));
  if (result.missingPixels > 0) process.exitCode = ExitStatus.undetermined;
}

export function register(program: Command): void {
  const command = program
    .command('map')
    .description('an area map, with a true path for every pixel')
    .requiredOption('--radars <file>', 'radar file: a table or GeoJSON points')
    .option('--radars-crs <crs>', 'system of its positions, where they are not WGS84 degrees')
    .option('--radar <name>', 'one radar (default: the worst of all)')
    .requiredOption('--bbox <W,S,E,N>', 'the area, in WGS84 degrees', parseBounds)
    .requiredOption(
      '--resolution <arcsec>',
      'the side of a pixel; with --crs, 30.9 m a second, in whole metres',
      parseNumber,
    )
    .requiredOption('--height <m>', "the station's height above ground", parseNumber)
    .option('--u <dBW/MHz>', "the station's U; adds the margin band", parseNumber)
    .option(
      '--max-height <m>',
      'adds the band of the greatest passing height, searched up to this; needs --u',
      parseNumber,
    )
    .option('--height-step <m>', 'between the heights that are tried (default: 1)', parseNumber)
    .optionsGroup('Output:')
    .requiredOption('--out <file.tif>', 'the GeoTIFF; the same command resumes an interrupted run')
    .option('--crs <crs>', 'system of the map, such as EPSG:31370 for Lambert 72 (default: WGS84)')
    .option('--exclusion <file>', 'exclusion zones as polygons: .geojson, .gpkg; needs --u')
    .option('--plot <file.png>', 'a quick look with a legend')
    .option('--restart', 'discard an interrupted run instead of resuming it')
    .action(map);
  command.addOption(
    command.createOption('--format <format>', 'of the summary on standard output').choices(['table', 'json']),
  );
  addTerrainFlags(command);
  addSettingsFlags(command, 'rule');
  addExample(
    command,
    'map --radars radars.csv --bbox 5,50,6,51 --resolution 3 --height 30 --u -55 --dem srtm --out map.tif --plot map.png',
  );
}
