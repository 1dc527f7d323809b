import { basename } from 'node:path';
import { InputError, type Problem } from '../base/problems.js';
import { naturalEarth, readCoastline } from './coastline.js';
import { detectLandScheme, LAND_SCHEMES, type LandClass, type LandScheme } from './land-classes.js';
import type { SharedLandcover } from './landcover.js';
import { DEFAULT_MEMORY_MB, MEMORY_RANGE_MB } from './memory.js';
import { finestFirst } from './mosaic.js';
import { decodedBytesOf, sharePages } from './pages.js';
import { findRasters, type Raster } from './raster/find.js';
import { prepareReading } from './raster/read.js';
import type { SharedTerrain } from './terrain.js';

export interface HeightOffset {
  /** A file, a folder, or a file's name alone. */
  path: string;
  offsetM: number;
}

export interface TerrainOptions {
  /** Elevation files, or folders of them. */
  dem: string | readonly string[];
  /** Files or folders of a surface model: the ground with its trees and buildings. */
  surface?: string | readonly string[];
  /** Metres to add to the heights of some of the files of `dem` and `surface`. */
  heightOffsets?: readonly HeightOffset[];
  /** The coordinate system of files that name none, or an unknown one. */
  demCrs?: string;
  /** GeoJSON land polygons, in place of Natural Earth's. */
  land?: string;
  /** Land-cover files or folders, for clutter. */
  landcover?: string | readonly string[];
  /** What the land cover's values mean. By default the product is told from its values. */
  landcoverClasses?: LandScheme | readonly LandClass[];
  /** For decoded terrain, over all threads. */
  memoryMb?: number;
}

/** The ground that results stand on. */
export interface TerrainInfo {
  /** The elevation files, in the order in which they are asked. */
  files: string[];
  /** The system given for files that name none. */
  demCrs?: string;
  /** The surface model's files, likewise. */
  surface?: { files: string[] };
  /** What was added to the heights of these files. */
  heightOffsets?: HeightOffset[];
  /** Files that were given, or lie in a folder that was, and give no value. */
  passedOver?: { file: string; reason: string }[];
  land: string;
  landcover: { files: string[]; classes: readonly LandClass[]; scheme?: LandScheme | 'table' } | null;
}

export const NATURAL_EARTH = 'Natural Earth 1:10m';

/** The user's own land polygons, if there are any. */
export const landFileOf = ({ land }: TerrainInfo): string | undefined => (land === NATURAL_EARTH ? undefined : land);

const listOf = (paths: string | readonly string[] | undefined): readonly string[] =>
  typeof paths === 'string' ? [paths] : (paths ?? []);

async function shareLandcover(options: TerrainOptions, budgetBytes: number, threads: number): Promise<SharedLandcover> {
  const rasters = finestFirst(await findRasters(listOf(options.landcover)));
  await prepareReading(rasters);
  const meaning = options.landcoverClasses ?? detectLandScheme(rasters);
  return {
    pages: sharePages(rasters, budgetBytes, threads),
    classes: typeof meaning === 'string' ? LAND_SCHEMES[meaning] : meaning,
  };
}

function warningsFor(rasters: readonly Raster[], hasLandcover: boolean): Problem[] {
  const warnings: Problem[] = [];
  if (rasters.some((raster) => /synthetic/i.test(basename(raster.path)))) {
    warnings.push({
      code: 'synthetic-terrain',
      message: 'this terrain is synthetic: the results say nothing about any real place',
    });
  }
  if (hasLandcover && !rasters.every((raster) => /dtm|mnt/i.test(basename(raster.path)))) {
    const message =
      'clutter is added to what may be a surface model: SRTM and Copernicus already hold part of the trees and buildings, so the loss may be overstated';
    warnings.push({ code: 'clutter-on-surface-model', message });
  }
  return warnings;
}

/** Reads the files' headers and sets memory aside for `threads` threads. Nothing is decoded yet. */
export async function shareTerrain(
  options: TerrainOptions,
  threads: number,
): Promise<{ shared: SharedTerrain; info: TerrainInfo; warnings: Problem[] }> {
  if (listOf(options.dem).length === 0) {
    const message =
      'no terrain was given. Give --dem with a GeoTIFF, an .hgt file or a folder of them, or let --download or "terra452 dem fetch" bring SRTM tiles';
    throw new InputError({ code: 'no-terrain', message });
  }
  const { memoryMb = DEFAULT_MEMORY_MB } = options;
  if (!(memoryMb >= MEMORY_RANGE_MB[0] && memoryMb <= MEMORY_RANGE_MB[1])) {
    throw new InputError({
      code: 'bad-option',
      field: 'memory',
      message: `give ${MEMORY_RANGE_MB.join(' to ')} MB, not ${memoryMb}`,
    });
  }
  const hasLandcover = listOf(options.landcover).length > 0;
  const budgetBytes = memoryMb * 2 ** 20;
  const rasters = finestFirst(await findRasters(listOf(options.dem), { crs: options.demCrs }));
  const landcover = hasLandcover ? await shareLandcover(options, budgetBytes / 4, threads) : undefined;
  const surface = finestFirst(await findRasters(listOf(options.surface), { crs: options.demCrs }));
  const heightsBytes = hasLandcover ? budgetBytes * 0.75 : budgetBytes;
  // Ground and surface get half each, and what the other does not need.
  const surfaceBytes = Math.min(
    decodedBytesOf(surface),
    Math.max(heightsBytes / 2, heightsBytes - decodedBytesOf(rasters)),
  );
  const pathsOf = (files: readonly Raster[]): string[] => files.map((raster) => raster.path);
  return {
    shared: {
      heights: sharePages(rasters, heightsBytes - surfaceBytes, threads),
      ...(surface.length > 0 && { surface: sharePages(surface, surfaceBytes, threads) }),
      naturalEarth: naturalEarth(),
      land: options.land === undefined ? undefined : await readCoastline(options.land),
      landcover,
    },
    info: {
      files: pathsOf(rasters),
      ...(surface.length > 0 && { surface: { files: pathsOf(surface) } }),
      ...(options.demCrs !== undefined && { demCrs: options.demCrs }),
      land: options.land ?? NATURAL_EARTH,
      landcover:
        landcover === undefined ? null : { files: pathsOf(landcover.pages.rasters), classes: landcover.classes },
    },
    warnings: warningsFor(rasters, hasLandcover),
  };
}
