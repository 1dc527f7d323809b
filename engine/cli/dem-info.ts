import { formatJson, stamp } from '../formats/results/basis.js';
import { type Column, formatCsv, formatTextTable } from '../formats/table/write.js';
import type { BoundsDeg } from '../place.js';
import { InputError, type Problem } from '../problems.js';
import { finestFirst } from '../terrain/mosaic.js';
import { boundsOf } from '../terrain/raster/extent.js';
import { findRasters, type Raster } from '../terrain/raster/find.js';
import { scanRaster } from '../terrain/raster/scan.js';
import { demOf, type TerrainFlags } from './common.js';
import { type OutputFlags, print } from './output.js';
import { progressBar } from './progress.js';

interface Flags extends TerrainFlags, Pick<OutputFlags, 'format'> {
  scan?: boolean;
}

interface FileInfo {
  file: string;
  /** Out to the pixels' edges. */
  boundsDeg: BoundsDeg;
  columns: number;
  rows: number;
  spacingM: number;
  system: string;
  encoding: string;
  lowestM?: number | null;
  highestM?: number | null;
  voidSamples?: number;
}

const SIDES = ['west', 'south', 'east', 'north'] as const;
const COLUMNS: Column<FileInfo>[] = [
  { name: 'file', value: (info) => info.file },
  ...SIDES.map((name) => ({ name, value: (info: FileInfo) => info.boundsDeg[name], decimals: 4 })),
  { name: 'columns', value: (info) => info.columns },
  { name: 'rows', value: (info) => info.rows },
  { name: 'spacing_m', value: (info) => info.spacingM, decimals: 2 },
  { name: 'system', value: (info) => info.system },
  { name: 'encoding', value: (info) => info.encoding },
];
const SCAN_COLUMNS: Column<FileInfo>[] = [
  { name: 'lowest_m', value: (info) => info.lowestM ?? null, decimals: 1 },
  { name: 'highest_m', value: (info) => info.highestM ?? null, decimals: 1 },
  { name: 'void_samples', value: (info) => info.voidSamples ?? null },
];

function infoOf(raster: Raster): FileInfo {
  const { path, width, height, spacingM, crs, band, scale, offset, noData, mask } = raster;
  const encoding = [
    `${{ unsigned: 'uint', signed: 'int', float: 'float' }[band.sampleKind]}${band.bits}`,
    band.codec !== 'none' && band.codec,
    scale !== 1 && `scale ${Number(scale.toPrecision(7))}`,
    offset !== 0 && `offset ${Number(offset.toPrecision(7))}`,
    !Number.isNaN(noData) && `no-data ${Number(noData.toPrecision(10))}`,
    mask !== undefined && 'mask',
  ];
  const shape = { boundsDeg: boundsOf(raster, 0.5), columns: width, rows: height, spacingM };
  return { file: path, ...shape, system: crs.name, encoding: encoding.filter(Boolean).join(', ') };
}

/** Goes on past a corrupt file, so that all of them are named. */
async function scanned(rasters: readonly Raster[]): Promise<FileInfo[]> {
  const bar = progressBar('files');
  const files: FileInfo[] = [];
  const problems: Problem[] = [];
  for (const [done, raster] of rasters.entries()) {
    try {
      files.push({ ...infoOf(raster), ...(await scanRaster(raster)) });
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      problems.push(...error.problems);
    }
    bar(done + 1, rasters.length);
  }
  if (problems.length > 0) throw new InputError(problems);
  return files;
}

function summaryOf(files: readonly FileInfo[]): string {
  const [west, south, east, north] = SIDES.map((side, at) =>
    files
      .reduce((far, { boundsDeg }) => Math[at < 2 ? 'min' : 'max'](far, boundsDeg[side]), files[0].boundsDeg[side])
      .toFixed(4),
  );
  const box = `within longitudes ${west} to ${east} and latitudes ${south} to ${north}`;
  if (files.length === 1) return `\n1 file, ${box}.\n`;
  return `\n${files.length} files, ${box}.\nWhere they overlap, the first in this list that has data gives the height.\n`;
}

export async function info(paths: string[], flags: Flags): Promise<void> {
  const dem = paths.length > 0 ? [...paths, ...(flags.dem ?? [])] : demOf(flags);
  if (dem.length === 0) {
    const message = 'no terrain was given. Give --dem with a file or folder; "terra452 dem fetch" brings SRTM tiles';
    throw new InputError({ code: 'no-terrain', message });
  }
  const rasters = finestFirst(await findRasters(dem, { crs: flags.demCrs }));
  const files = flags.scan ? await scanned(rasters) : rasters.map(infoOf);
  const columns = flags.scan ? [...COLUMNS, ...SCAN_COLUMNS] : COLUMNS;
  if (flags.format === 'json') await print(formatJson(stamp('dem-info'), { files }));
  else if (flags.format === 'csv') await print(formatCsv(columns, files));
  else await print([...formatTextTable(columns, files), summaryOf(files)]);
}
