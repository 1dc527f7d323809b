import { basename } from 'node:path';
import { InputError, type Problem } from '../base/problems.js';
import { naturalEarth, readCoastline } from './coastline.js';
import { LAND_SCHEMES, type LandClass, type LandScheme } from './land-classes.js';
import { detectLandScheme } from './land-scheme.js';
import { DEFAULT_MEMORY_MB, MEMORY_RANGE_MB } from './memory.js';
import { decodedBytesOf, sharePages } from './pages.js';
import type { Raster } from './raster/find.js';
import { finestFirst } from './raster/order.js';
import { prepareReading } from './raster/read.js';
import type { SharedTerrain } from './terrain.js';
import { compareClasses, compareSurface, isSynthetic } from './vetting/agreement.js';
import { findOwn, type Report } from './vetting/roles.js';
import { type HeightOffset, openHeights, requireOffsetsUsed, warningsOf } from './vetting/sources.js';

export type { HeightOffset };

export interface TerrainOptions {
  /** Elevation files, or folders of them. */
  dem: string | readonly string[];
  /** Files or folders of a surface model: the ground with its trees and buildings. */
  surface?: string | readonly string[];
  /** Metres to add to the heights of some of the files of `dem` and `surface`. Where several fit a file, the last counts. */
  heightOffsets?: readonly HeightOffset[];
  /** The coordinate system of files that name none, or an unknown one. */
  demCrs?: string;
  /** @internal Takes every raster as it stands, as release 0.1.0 did, to cut that release's dossiers again. */
  asFirstRelease?: boolean;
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

async function openLandcover(
  options: TerrainOptions,
  report: Report,
): Promise<{ rasters: Raster[]; classes: readonly LandClass[]; scheme: LandScheme | 'table' }> {
  const heights = [...listOf(options.dem), ...listOf(options.surface)];
  const reading = { holds: 'classes', crs: options.demCrs } as const;
  const rasters = finestFirst(
    await findOwn(listOf(options.landcover), reading, report, options.asFirstRelease ? [] : heights),
  );
  await prepareReading(rasters);
  if (!options.asFirstRelease) report.warnings.push(...compareClasses(rasters));
  const meaning = options.landcoverClasses ?? detectLandScheme(rasters, report.warnings);
  return typeof meaning === 'string'
    ? { rasters, classes: LAND_SCHEMES[meaning], scheme: meaning }
    : { rasters, classes: meaning, scheme: 'table' };
}

function warningsFor(rasters: readonly Raster[], hasLandcover: boolean): Problem[] {
  const warnings: Problem[] = [];
  if (rasters.some(isSynthetic)) {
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
  const land = options.land === undefined ? undefined : await readCoastline(options.land);
  const report: Report = { passedOver: [], warnings: [] };
  const [demPaths, surfacePaths, coverPaths] = [options.dem, options.surface, options.landcover].map(listOf);
  const ground = await openHeights(demPaths, options, report, [...surfacePaths, ...coverPaths]);
  const surface = await openHeights(surfacePaths, options, report, [...demPaths, ...coverPaths]);
  requireOffsetsUsed(options, [...ground, ...surface]);
  if (surface.length > 0) report.warnings.push(...compareSurface(surface, ground));
  const cover = coverPaths.length > 0 ? await openLandcover(options, report) : undefined;

  const budgetBytes = memoryMb * 2 ** 20;
  const heightsBytes = cover === undefined ? budgetBytes : budgetBytes * 0.75;
  // Ground and surface get half each, and what the other does not need.
  const surfaceBytes = Math.min(
    decodedBytesOf(surface),
    Math.max(heightsBytes / 2, heightsBytes - decodedBytesOf(ground)),
  );
  const pathsOf = (files: readonly Raster[]): string[] => files.map((raster) => raster.path);
  const heightOffsets = [...ground, ...surface].flatMap(({ path, addedM }) =>
    addedM === undefined ? [] : [{ path, offsetM: addedM }],
  );
  const passedOver = report.passedOver.map(({ file, reason }) => ({ file, reason }));
  return {
    shared: {
      heights: sharePages(ground, heightsBytes - surfaceBytes, threads),
      ...(surface.length > 0 && { surface: sharePages(surface, surfaceBytes, threads) }),
      naturalEarth: naturalEarth(),
      land,
      landcover: cover && { pages: sharePages(cover.rasters, budgetBytes / 4, threads), classes: cover.classes },
    },
    info: {
      files: pathsOf(ground),
      ...(surface.length > 0 && { surface: { files: pathsOf(surface) } }),
      ...(options.demCrs !== undefined && { demCrs: options.demCrs }),
      ...(heightOffsets.length > 0 && { heightOffsets }),
      ...(passedOver.length > 0 && { passedOver }),
      land: options.land ?? NATURAL_EARTH,
      landcover:
        cover === undefined ? null : { files: pathsOf(cover.rasters), classes: cover.classes, scheme: cover.scheme },
    },
    warnings: [...warningsFor(ground, cover !== undefined), ...warningsOf(report)],
  };
}
