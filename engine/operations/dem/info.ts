import type { BoundsDeg } from '../../base/place.js';
import { InputError, type Problem } from '../../base/problems.js';
import { printable } from '../../base/text.js';
import type { JobControl } from '../../batch/pool.js';
import { formatJson, stamp } from '../../files/json.js';
import { type Column, formatCsv, formatTextTable } from '../../files/table/write.js';
import { boundsOf } from '../../terrain/raster/extent.js';
import { placeOf, type Raster } from '../../terrain/raster/raster.js';
import { scanRaster } from '../../terrain/raster/scan.js';
import type { Report } from '../../terrain/vetting/roles.js';
import { openHeights, requireOffsetsUsed, warningsOf } from '../../terrain/vetting/sources.js';
import type { Run } from '../common/operation.js';
import { demOf, heightOffsetsOf } from '../common/terrain.js';
import type { DEM_INFO } from './declaration.js';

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
  const { width, height, spacingM, crs, band, scale, offset, noData, mask } = raster;
  const encoding = [
    `${{ unsigned: 'uint', signed: 'int', float: 'float' }[band.sampleKind]}${band.bits}`,
    band.codec !== 'none' && band.codec,
    scale !== 1 && `scale ${Number(scale.toPrecision(7))}`,
    offset !== 0 && `offset ${Number(offset.toPrecision(7))}`,
    !Number.isNaN(noData) && `no-data ${Number(noData.toPrecision(10))}`,
    mask !== undefined && 'mask',
  ];
  const shape = { boundsDeg: boundsOf(raster, 0.5), columns: width, rows: height, spacingM };
  return { file: placeOf(raster), ...shape, system: crs.name, encoding: encoding.filter(Boolean).join(', ') };
}

/** Goes on past a corrupt file, so that all of them are named. */
async function scanned(rasters: readonly Raster[], control: JobControl): Promise<FileInfo[]> {
  const files: FileInfo[] = [];
  const problems: Problem[] = [];
  for (const [done, raster] of rasters.entries()) {
    try {
      files.push({ ...infoOf(raster), ...(await scanRaster(raster)) });
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      problems.push(...error.problems);
    }
    control.onProgress?.(done + 1, rasters.length);
    control.signal?.throwIfAborted();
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

export const info: Run<typeof DEM_INFO> = async ({ paths = [], scan, terrain = {} }, context) => {
  const dem = paths.length > 0 ? [...paths, ...(terrain.dem ?? [])] : demOf(terrain);
  if (dem.length === 0) {
    const message = 'no terrain was given. Give --dem with a file or folder; "terra452 dem fetch" brings SRTM tiles';
    throw new InputError({ code: 'no-terrain', message });
  }
  const options = { demCrs: terrain.demCrs, heightOffsets: heightOffsetsOf(terrain) };
  const report: Report = { passedOver: [], warnings: [] };
  const rasters = await openHeights(dem, options, report);
  requireOffsetsUsed(options, rasters);
  const warnings = warningsOf(report);
  const passedOver = report.passedOver.map(({ file, reason }) => ({ file, reason }));
  const passedLines = passedOver.map(({ file, reason }) => `${printable(`Passed over: ${file}: ${reason}.`)}\n`);
  const files = scan ? await scanned(rasters, context.control('files')) : rasters.map(infoOf);
  const columns = scan ? [...COLUMNS, ...SCAN_COLUMNS] : COLUMNS;
  return {
    answer: () => ({ ...stamp('dem-info'), files, passedOver, warnings }),
    warnings,
    formats: {
      table: () => [...formatTextTable(columns, files), summaryOf(files), ...passedLines],
      csv: () => formatCsv(columns, files),
      json: () => formatJson(stamp('dem-info'), { files, ...(passedOver.length > 0 && { passedOver }) }),
    },
  };
};
