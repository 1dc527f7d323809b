import { InputError } from '../../base/problems.js';
import { crsOfText } from './crs.js';
import { extentOf, type Lattice } from './extent.js';
import { OpenFile } from './file.js';
import { crsOfGeoKeys, METRES_PER_UNIT } from './geokeys.js';
import type { Crs } from './grid.js';
import { UnknownSystem } from './identify.js';
import { type Band, corruptRaster, isDirect, type Raster, unsupportedRaster } from './raster.js';
import {
  type BandNotes,
  firstFile,
  notesOfMetadata,
  readAuxiliary,
  readPrj,
  readWorldFile,
  type Transform,
} from './sidecars.js';
import { bandOf, type Directory, readDirectories } from './tiff-directory.js';

const PIXEL_IS_POINT = 2;
const [OVERVIEW, MASK] = [1, 4];
const [RGB, YCBCR] = [2, 6];
/** EPSG's usual vertical systems that are not in metres. */
const UNIT_OF_VERTICAL_SYSTEM: Readonly<Record<number, number>> = { 5702: 9003, 6360: 9003, 8228: 9002 };
const UNITS: readonly (readonly [RegExp, number])[] = [
  [/^(m|met(er|re)s?|mètres?)\b|^(none|unknown|unspecified|unitless|class|elevation|height|1|-)$/i, 1],
  [/^(dm|decimet(er|re)s?)$/i, 0.1],
  [/^(cm|centimet(er|re)s?)$/i, 0.01],
  [/^(mm|millimet(er|re)s?)$/i, 0.001],
  [/^(us.survey.f(oo|ee)t|us.ft|ftus|foot.us)$/i, METRES_PER_UNIT[9003]],
  [/^(ft|foot|feet|international.f(oo|ee)t)$/i, METRES_PER_UNIT[9002]],
];

function transformOf(image: Directory): Transform | undefined {
  const [matrix, size, tie] = ['ModelTransformation', 'ModelPixelScale', 'ModelTiepoint'].map(image.numbers);
  let transform: number[];
  if (size.length >= 2 && tie.length >= 6) {
    // GDAL takes a negative pixel height as north-up and the standard as south-up, so neither can be trusted.
    if (size[1] < 0) {
      throw unsupportedRaster(image.file.stamp.path, 'its pixel height is negative', 'Rewrite it with gdal_translate');
    }
    transform = [tie[3] - tie[0] * size[0], size[0], 0, tie[4] + tie[1] * size[1], 0, -size[1]];
  } else if (matrix.length === 16) transform = [matrix[3], matrix[0], matrix[1], matrix[7], matrix[4], matrix[5]];
  else return undefined;
  if (image.keys.GTRasterTypeGeoKey === PIXEL_IS_POINT) {
    transform[0] -= transform[1] / 2;
    transform[3] -= transform[5] / 2;
  }
  return transform;
}

function placementOf(image: Directory, override: Transform | undefined): Omit<Lattice, 'crs'> {
  const { width, height } = image;
  const { path } = image.file.stamp;
  const transform = override ?? transformOf(image) ?? readWorldFile(path);
  if (transform === undefined) {
    const remedy = 'Export it as a GeoTIFF on a regular grid, or put its .tfw file beside it';
    throw unsupportedRaster(path, 'it does not say where its grid lies', remedy);
  }
  const [x, dx, xPerRow, y, yPerColumn, dy] = transform;
  if (Math.abs(xPerRow * height) > Math.abs(dx) / 1000 || Math.abs(yPerColumn * width) > Math.abs(dy) / 1000) {
    throw unsupportedRaster(path, 'its grid is rotated', 'Resample it to a north-up grid with "gdalwarp -r bilinear"');
  }
  if (!transform.every(Number.isFinite) || Math.min(Math.abs(dx), Math.abs(dy)) < 1e-9) {
    throw corruptRaster(path, 'its origin or pixel size is impossible');
  }
  return { path, width, height, x0: x + dx / 2, y0: y + dy / 2, dx, dy };
}

function crsOf(image: Directory, override: string | undefined, fallback: Crs | undefined): Crs {
  const { path } = image.file.stamp;
  let cause = '';
  const attempt = <Source>(source: Source | undefined, read: (source: Source) => Crs): Crs | undefined => {
    try {
      return source === undefined ? undefined : read(source);
    } catch (error) {
      if (!(error instanceof UnknownSystem)) throw error;
      cause = error.message;
      return undefined;
    }
  };
  const stated = override === undefined ? attempt(image.keys, crsOfGeoKeys) : attempt(override, crsOfText);
  const crs = stated ?? attempt(readPrj(path), crsOfText) ?? fallback;
  if (crs !== undefined) return crs;
  throw new InputError({
    code: 'raster-crs-unknown',
    file: path,
    message: `its coordinate system is not known: ${cause}. Give it with --dem-crs, as a code such as EPSG:31370 or EPSG:4326, a proj string or WKT`,
  });
}

function metresPerUnitOf(image: Directory, unit: string | undefined): number {
  const code = image.keys.VerticalUnitsGeoKey ?? UNIT_OF_VERTICAL_SYSTEM[Number(image.keys.VerticalCSTypeGeoKey)];
  const metres =
    unit === undefined ? METRES_PER_UNIT[Number(code || 9001)] : UNITS.find(([spelling]) => spelling.test(unit))?.[1];
  if (metres !== undefined) return metres;
  const cause = `its values are in "${unit?.slice(0, 40) ?? `EPSG:${code}`}", which is not a known unit of height`;
  throw unsupportedRaster(image.file.stamp.path, cause, 'If they are metres, say so with "gdal_edit -units m"');
}

function noDataOf(path: string, band: Band, text: string | undefined): number {
  if (!text || /nan|#ind/i.test(text)) return Number.NaN;
  const value = Number(text.replace(',', '.').replace(/(1\.#)?inf(inity)?/i, 'Infinity'));
  if (Number.isNaN(value)) throw corruptRaster(path, 'its no-data value is not a number');
  if (band.sampleKind !== 'float' || band.bits === 64) return value;
  // The largest Float32 is often written with too few digits to round back to it.
  const largest = 3.4028234663852886e38;
  return Math.abs(Math.abs(value) / largest - 1) < 1e-5 ? Math.sign(value) * largest : Math.fround(value);
}

function valuesOf(image: Directory, band: Band, override: BandNotes): Pick<Raster, 'noData' | 'scale' | 'offset'> {
  const { path } = image.file.stamp;
  const notes = notesOfMetadata(image.text('GDAL_METADATA') ?? '');
  // With a vertical system, GDAL keeps scale and offset in the third axis of the georeferencing.
  const [size, tie] = ['ModelPixelScale', 'ModelTiepoint'].map(image.numbers);
  const hasHeightAxis = image.keys.VerticalCSTypeGeoKey !== undefined && Boolean(size[2]) && tie.length >= 6;
  const scale = Number(override.scale ?? notes.scale ?? (hasHeightAxis ? size[2] : 1));
  const offset = Number(override.offset ?? notes.offset ?? (hasHeightAxis ? tie[5] - tie[2] * size[2] : 0));
  if (!Number.isFinite(scale) || !Number.isFinite(offset) || scale === 0) {
    throw corruptRaster(path, 'its scale or offset is impossible');
  }
  const unitM = metresPerUnitOf(image, override.unit ?? notes.unit);
  const noData = noDataOf(path, band, override.noData ?? image.text('GDAL_NODATA')?.trim());
  return { noData, scale: scale * unitM, offset: offset * unitM };
}

function roleOf(directory: Directory): number {
  return (directory.numbers('NewSubfileType')[0] ?? 0) & (OVERVIEW | MASK);
}

async function maskOf(image: Directory, directories: readonly Directory[]): Promise<Raster['mask']> {
  const from = (mask: Directory, index: number): Raster['mask'] => {
    if (mask.width !== image.width || mask.height !== image.height) {
      throw corruptRaster(mask.file.stamp.path, 'the mask and the raster differ in size');
    }
    return { file: mask.file.stamp, band: bandOf(mask, index) };
  };
  const internal = directories.find((directory) => roleOf(directory) === MASK);
  if (internal !== undefined) return from(internal, 0);
  const externalPath = firstFile(`${image.file.stamp.path}.msk`);
  if (externalPath !== undefined) {
    const external = new OpenFile(externalPath);
    try {
      return from((await readDirectories(external))[0], 0);
    } finally {
      external.close();
    }
  }
  const [bands = 1] = image.numbers('SamplesPerPixel');
  const hasAlpha = bands > 1 && [1, 2].includes(image.numbers('ExtraSamples').at(-1) ?? 0);
  return hasAlpha ? from(image, bands - 1) : undefined;
}

/** The first band of a GeoTIFF, at full resolution. `fallback` serves where the file's system is missing or unknown. */
export async function openGeoTiff(file: OpenFile, fallback: Crs | undefined): Promise<Raster> {
  const { path } = file.stamp;
  const directories = await readDirectories(file);
  const images = directories.filter((directory) => roleOf(directory) === 0);
  const image = images[0] ?? directories[0];
  if ([RGB, YCBCR].includes(image.numbers('PhotometricInterpretation')[0])) {
    throw unsupportedRaster(path, 'it is a colour picture, not a grid of values', 'Export the raw data instead');
  }
  const band = bandOf(image, 0);
  const auxiliary = readAuxiliary(path);
  const lattice = { ...placementOf(image, auxiliary.transform), crs: crsOf(image, auxiliary.system, fallback) };
  const values = valuesOf(image, band, auxiliary);
  const isStrip = band.blockWidth === image.width;
  return {
    ...file.stamp,
    ...lattice,
    ...extentOf(lattice),
    ...values,
    format: 'GeoTIFF',
    wholeNumbers: band.sampleKind !== 'float' && Number.isInteger(values.scale) && Number.isInteger(values.offset),
    blockWidth: band.blockWidth,
    blockHeight: isDirect(band) && isStrip ? 1 : band.blockHeight,
    band,
    mask: await maskOf(image, directories),
  };
}
