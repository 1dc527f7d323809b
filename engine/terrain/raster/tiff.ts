import { extentOf, type Lattice } from './extent.js';
import type { ByteSource } from './file.js';
import { meaningOf, type Reading } from './meaning.js';
import { type Band, corruptRaster, isDirect, NotHeights, type Raster, unsupportedRaster } from './raster.js';
import { type BandNotes, notesOfMetadata, readAuxiliary, readWorldFile, type Transform } from './sidecars.js';
import { bandOf, type Directory, readDirectories } from './tiff-directory.js';

const PIXEL_IS_POINT = 2;
const [OVERVIEW, MASK] = [1, 4];
/** RGB, CMYK, YCbCr and CIELab. */
const COLOUR_SPACES = [2, 5, 6, 8];
const PALETTE = 3;
/** JPEG and WebP. */
const PICTURE_CODECS = [7, 50001];
/** A band's description that names another quantity. */
const OTHER_BAND =
  /role="description">([^<]{0,30}\b(hillshade|shaded relief|slope|aspect|roughness|land ?cover|error|uncertainty)\b[^<]{0,30})</i;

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
  const transform = override ?? transformOf(image) ?? readWorldFile(image.file);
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

function noDataOf(path: string, band: Band, text: string | undefined): number {
  if (!text || /nan|#ind/i.test(text)) return Number.NaN;
  const value = Number(text.replace(',', '.').replace(/(1\.#)?inf(inity)?/i, 'Infinity'));
  if (Number.isNaN(value)) throw corruptRaster(path, 'its no-data value is not a number');
  if (band.sampleKind !== 'float' || band.bits === 64) return value;
  // The largest Float32 is often written with too few digits to round back to it.
  const largest = 3.4028234663852886e38;
  return Math.abs(Math.abs(value) / largest - 1) < 1e-5 ? Math.sign(value) * largest : Math.fround(value);
}

function notesOf(image: Directory, override: BandNotes): BandNotes {
  const own = notesOfMetadata(image.text('GDAL_METADATA') ?? '');
  // With a vertical system, GDAL keeps scale and offset in the third axis of the georeferencing.
  const [size, tie] = ['ModelPixelScale', 'ModelTiepoint'].map(image.numbers);
  const hasHeightAxis = image.keys.VerticalCSTypeGeoKey !== undefined && Boolean(size[2]) && tie.length >= 6;
  return {
    scale: override.scale ?? own.scale ?? (hasHeightAxis ? String(size[2]) : undefined),
    offset: override.offset ?? own.offset ?? (hasHeightAxis ? String(tie[5] - tie[2] * size[2]) : undefined),
    unit: override.unit ?? own.unit,
    noData: override.noData ?? image.text('GDAL_NODATA')?.trim(),
  };
}

/** Why the header shows that the file is not what is wanted, if it does. */
function otherContentOf(image: Directory, { holds }: Reading): string | undefined {
  const [space] = image.numbers('PhotometricInterpretation');
  const metadata = image.text('GDAL_METADATA') ?? '';
  if (COLOUR_SPACES.includes(space)) return 'it is a colour picture, not a grid of values';
  if (PICTURE_CODECS.includes(image.numbers('Compression')[0]))
    return 'it is a JPEG or WebP picture, not a grid of values';
  if (/name="program">terra452</.test(metadata) && /name="kind">map</.test(metadata))
    return 'it is a map that terra452 made';
  if (holds === 'classes') return undefined;
  if (space === PALETTE) return 'it has a palette, so its values are colours or classes and not heights';
  const description = OTHER_BAND.exec(
    metadata
      .split('\n')
      .filter((item) => !/sample="[1-9]/.test(item))
      .join(),
  )?.[1];
  return description === undefined ? undefined : `it describes its values as "${description}"`;
}

function hasAlpha(image: Directory): boolean {
  return image.numbers('SamplesPerPixel')[0] > 1 && [1, 2].includes(image.numbers('ExtraSamples').at(-1) ?? 0);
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
  const { path, member = path } = image.file.stamp;
  const external = image.file.sibling(`${member}.msk`);
  if (external !== undefined) {
    try {
      return from((await readDirectories(external))[0], 0);
    } finally {
      external.close();
    }
  }
  return hasAlpha(image) ? from(image, image.numbers('SamplesPerPixel')[0] - 1) : undefined;
}

/** The first band of a GeoTIFF, at full resolution. */
export async function openGeoTiff(file: ByteSource, reading: Reading = {}): Promise<Raster> {
  const { path } = file.stamp;
  const directories = await readDirectories(file);
  const images = directories.filter((directory) => roleOf(directory) === 0);
  const image = images[0] ?? directories[0];
  const otherContent = otherContentOf(image, reading);
  if (otherContent !== undefined) throw new NotHeights(path, otherContent);
  const band = bandOf(image, 0);
  const auxiliary = readAuxiliary(file);
  const placement = placementOf(image, auxiliary.transform);
  const notes = notesOf(image, auxiliary);
  const { crs, ...values } = meaningOf(file, { keys: image.keys, system: auxiliary.system, notes }, reading);
  const lattice = { ...placement, crs };
  const isStrip = band.blockWidth === image.width;
  return {
    ...file.stamp,
    ...lattice,
    ...extentOf(lattice),
    ...values,
    noData: noDataOf(path, band, notes.noData),
    unreadBands: (image.numbers('SamplesPerPixel')[0] ?? 1) - (hasAlpha(image) ? 2 : 1),
    format: 'GeoTIFF',
    wholeNumbers: band.sampleKind !== 'float' && Number.isInteger(values.scale) && Number.isInteger(values.offset),
    blockWidth: band.blockWidth,
    blockHeight: isDirect(band) && isStrip ? 1 : band.blockHeight,
    band,
    mask: await maskOf(image, directories),
  };
}
