// Which reader a file gets.

import { statSync } from 'node:fs';
import { basename } from 'node:path';
import { InputError } from '../../base/problems.js';
import { openAsciiGrid } from './ascii-grid.js';
import { type ByteSource, type Holding, OpenFile } from './file.js';
import { openGzippedHgt, openHgt, openHgtMember } from './hgt.js';
import type { Reading } from './meaning.js';
import { NotHeights, type Raster, unsupportedRaster } from './raster.js';
import { openGeoTiff } from './tiff.js';
import { ZipArchive } from './zip.js';

export const FORMATS = 'GeoTIFF (.tif), SRTM (.hgt, .hgt.gz), an ASCII grid (.asc), a zip archive of these, or a VRT';
const READ_NAME = /\.(tiff?|geotiff?|gtiff?|hgt|hgt\.gz|asc|zip|vrt)$/i;
/** The quality and water layers that come with Copernicus, ASTER and ALOS heights, on the same grid. */
const COMPANION_NAME = /^(Copernicus_DSM.*_(EDM|FLM|HEM|WBM|QL\w*)|ASTGTM.*_num|ALPSMLC30.*_(MSK|STK))\.tif$/i;
const PICTURE_NAME = /\.(png|jpe?g|gif|bmp|webp|ecw|sid)$/i;
const OTHER_RASTER_NAME =
  /\.(img|jp2|dt[012]|dem|bil|bsq|bip|flt|xyz|grd|sdat|rst|nc|hdf|h5|la[sz]|(tiff?|asc|xyz)\.gz)$|^hdr\.adf$/i;
const OTHER_ARCHIVE_NAME = /\.(7z|rar|tar|tgz|tar\.(gz|bz2|xz))$/i;
const OTHER_FORMAT = { reason: 'its format is not read; export it as a GeoTIFF if it is needed' };

/** A file that gives no value. It is `isHarmless` where nobody would have expected any of it. */
export interface PassedOver {
  file: string;
  reason: string;
  isHarmless?: boolean;
}

/** Whether a file met in a folder or an archive is read, is passed over, or is no raster at all. */
export function triage(name: string): 'read' | Omit<PassedOver, 'file'> | undefined {
  if (COMPANION_NAME.test(name)) return { reason: "it is a provider's quality or water layer", isHarmless: true };
  if (READ_NAME.test(name)) return 'read';
  if (PICTURE_NAME.test(name)) return { reason: 'it is a picture', isHarmless: true };
  if (OTHER_ARCHIVE_NAME.test(name)) return { reason: 'only zip archives are read; unpack it if it is needed' };
  return OTHER_RASTER_NAME.test(name) ? OTHER_FORMAT : undefined;
}

/** A GeoPackage lists its tables within about this many bytes. */
const TELLING_BYTES = 2 ** 18;

/** As `triage`, with a look inside where a file of that name may or may not be a raster. */
export function triageFile(path: string): ReturnType<typeof triage> {
  const byName = triage(basename(path));
  if (!/\.(txt|grd|gpkg)$/i.test(path)) return byName;
  try {
    if (!statSync(path).isFile()) return byName;
    const file = new OpenFile(path);
    const start = file.read(0, Math.min(TELLING_BYTES, file.stamp.sizeBytes));
    file.close();
    if (/^\s*ncols/i.test(start.toString('latin1', 0, 8))) return 'read';
    return start.includes('2d-gridded-coverage') ? OTHER_FORMAT : byName;
  } catch {
    return { reason: 'it cannot be read', isHarmless: true };
  }
}

export interface Opening extends Reading {
  holding: Holding;
  passOver(file: PassedOver): void;
}

async function openSingle(file: ByteSource, opening: Opening): Promise<Raster> {
  const { path, member: name = path } = file.stamp;
  if (/\.hgt$/i.test(name)) return openHgt(file);
  if (/\.hgt\.gz$/i.test(name)) return openGzippedHgt(file);
  const start = file.read(0, 8).toString('latin1');
  if (/\.asc$/i.test(name) || /^\s*ncols/i.test(start)) return openAsciiGrid(file, opening, opening.holding);
  if (READ_NAME.test(name) || /^(II|MM)/.test(start)) return openGeoTiff(file, opening);
  if (PICTURE_NAME.test(name)) throw new NotHeights(path, 'it is a picture');
  const remedy = OTHER_ARCHIVE_NAME.test(name)
    ? 'Unpack it first'
    : 'If it is a raster, convert it with "gdal_translate FILE out.tif"';
  throw unsupportedRaster(path, `it is not ${FORMATS}`, remedy);
}

async function openArchive(file: ByteSource, opening: Opening): Promise<Raster[]> {
  const archive = new ZipArchive(file, opening.holding);
  const rasters: Raster[] = [];
  for (const name of archive.names) {
    const place = `${file.stamp.path}/${name}`;
    const fate = triage(basename(name));
    try {
      if (typeof fate === 'object') opening.passOver({ file: place, ...fate });
      else if (fate === undefined) continue;
      else if (/\.hgt$/i.test(name)) rasters.push(openHgtMember(file, archive.locate(name)));
      else if (!/\.(zip|gz|vrt)$/i.test(name)) rasters.push(await openSingle(archive.unpack(name), opening));
      else opening.passOver({ file: place, reason: 'it is not read within an archive; unpack it if it is needed' });
    } catch (error) {
      if (error instanceof NotHeights) opening.passOver({ file: place, reason: error.reason });
      else if (!(error instanceof InputError)) throw error;
      else throw new InputError(error.problems.map((problem) => ({ ...problem, field: name })));
    }
  }
  return rasters;
}

/** The rasters in a file other than a VRT. An archive may hold none. */
export async function rastersIn(file: ByteSource, opening: Opening): Promise<Raster[]> {
  return /\.zip$/i.test(file.stamp.path) ? openArchive(file, opening) : [await openSingle(file, opening)];
}
