import type { Command } from 'commander';
import { type Column, formatTextTable } from '../formats/table/write.js';
import type { Place } from '../place.js';
import { finestFirst } from '../terrain/mosaic.js';
import { findRasters, type Raster } from '../terrain/raster/find.js';
import { parsePoint } from './arguments.js';
import { addDemFlags, addExample, openEngine, type TerrainFlags } from './common.js';
import { ExitStatus, print, printProblems } from './output.js';

async function sample(points: Place[], flags: TerrainFlags): Promise<void> {
  const engine = await openEngine(flags);
  const heightsM = points.map((point) => engine.heightM(point));
  printProblems('warning', engine.warnings);
  await print(heightsM.map((heightM) => `${heightM?.toFixed(4) ?? 'nodata'}\n`).join(''));
  if (heightsM.includes(null)) process.exitCode = ExitStatus.undetermined;
}

const COLUMNS: Column<Raster>[] = [
  { name: 'file', value: (raster) => raster.path },
  { name: 'columns', value: (raster) => raster.width },
  { name: 'rows', value: (raster) => raster.height },
  { name: 'spacing_m', value: (raster) => raster.spacingM, decimals: 1 },
  { name: 'system', value: (raster) => raster.crs.name },
];

async function info(flags: TerrainFlags): Promise<void> {
  const engine = await openEngine(flags);
  await print(formatTextTable(COLUMNS, finestFirst(await findRasters(engine.terrain.files, { crs: flags.demCrs }))));
}

export function register(program: Command): void {
  const dem = program.command('dem').description('terrain: heights, coverage and downloads');
  const sampleCommand = dem
    .command('sample')
    .description('the height at each point, one a line; nodata where there is none')
    .argument('<point...>', 'LON,LAT', (text, earlier: Place[] = []) => [...earlier, parsePoint(text)])
    .action(sample);
  addExample(addDemFlags(sampleCommand), 'dem sample 5.44,50.04 6.09,50.50 --dem srtm');
  const infoCommand = dem.command('info').description('what the terrain files cover').action(info);
  addExample(addDemFlags(infoCommand), 'dem info --dem srtm');
}
