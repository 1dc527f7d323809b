import { readdirSync, realpathSync, type Stats, statSync } from 'node:fs';
import { join } from 'node:path';
import { InputError, type Problem } from '../../base/problems.js';
import { resolveCrs } from './crs.js';
import { OpenFile, unreadable } from './file.js';
import type { Crs } from './grid.js';
import { openGzippedHgt, openHgt, openZippedHgt } from './hgt.js';
import { type Raster, unsupportedRaster } from './raster.js';
import { openGeoTiff } from './tiff.js';

export type { Raster } from './raster.js';

const RASTER_NAME = /\.(tiff?|geotiff?|gtiff?|hgt|hgt\.gz|zip)$/i;
/** The quality and water layers that come with Copernicus, ASTER and ALOS heights, on the same grid. */
const COMPANION_NAME = /^(Copernicus_DSM.*_(EDM|FLM|HEM|WBM|QL\w*)|ASTGTM.*_num|ALPSMLC30.*_(MSK|STK))\.tif$/i;
const FORMATS = 'GeoTIFF (.tif) or SRTM (.hgt, .hgt.zip, .hgt.gz)';

function statOf(path: string): Stats {
  try {
    return statSync(path);
  } catch (error) {
    throw unreadable(path, error);
  }
}

function namesIn(folder: string): string[] {
  try {
    return readdirSync(folder).sort();
  } catch (error) {
    throw unreadable(folder, error);
  }
}

/** `visited` ends a loop of links. Hidden names are left out: macOS leaves a `._` twin beside each file. */
function* filesIn(folder: string, visited: Set<string>): Generator<string> {
  const real = realpathSync(folder);
  if (visited.has(real)) return;
  visited.add(real);
  for (const name of namesIn(folder)) {
    if (name.startsWith('.') || COMPANION_NAME.test(name)) continue;
    const path = join(folder, name);
    if (statSync(path, { throwIfNoEntry: false })?.isDirectory()) yield* filesIn(path, visited);
    else if (RASTER_NAME.test(name)) yield path;
  }
}

async function rastersIn(path: string, fallback: Crs | undefined): Promise<Raster[]> {
  if (!statOf(path).isFile()) throw unreadable(path, 'it is not an ordinary file');
  const file = new OpenFile(path);
  try {
    if (/\.hgt$/i.test(path)) return [openHgt(file)];
    if (/\.hgt\.gz$/i.test(path)) return [openGzippedHgt(file)];
    if (/\.zip$/i.test(path)) return openZippedHgt(file);
    if (RASTER_NAME.test(path) || /^(II|MM)/.test(file.read(0, 2).toString('latin1'))) {
      return [await openGeoTiff(file, fallback)];
    }
    throw unsupportedRaster(path, `it is not ${FORMATS}`, 'Convert it with "gdal_translate FILE out.tif"');
  } finally {
    file.close();
  }
}

/**
 * Reads the headers of these files, and of the rasters in these folders and their subfolders. The order is that of
 * `paths`, and by name within a folder; a file met twice counts once. `crs` serves files whose own system is missing
 * or unknown.
 */
export async function findRasters(paths: readonly string[], options: { crs?: string } = {}): Promise<Raster[]> {
  const fallback = options.crs === undefined ? undefined : resolveCrs(options.crs);
  const found = new Map<string, Raster[]>();
  const problems: Problem[] = [];
  const collecting = async (work: () => Promise<void>): Promise<void> => {
    try {
      await work();
    } catch (error) {
      const failedPath = (error as NodeJS.ErrnoException).path;
      if (error instanceof InputError) problems.push(...error.problems);
      else if (failedPath !== undefined) problems.push(...unreadable(failedPath, error).problems);
      else throw error;
    }
  };
  for (const path of paths) {
    await collecting(async () => {
      const earlierProblems = problems.length;
      let count = 0;
      for (const file of statOf(path).isDirectory() ? filesIn(path, new Set()) : [path]) {
        await collecting(async () => {
          const real = realpathSync(file);
          const rasters = found.get(real) ?? (await rastersIn(file, fallback));
          found.set(real, rasters);
          count += rasters.length;
        });
      }
      if (count > 0 || problems.length > earlierProblems) return;
      const message = `holds no raster: ${FORMATS}. A GeoTIFF in a zip archive must be unpacked first`;
      problems.push({ code: 'no-rasters', file: path, message });
    });
  }
  if (problems.length > 0) throw new InputError(problems);
  return [...found.values()].flat();
}
