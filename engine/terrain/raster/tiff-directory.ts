import { InputError } from '../../base/problems.js';
import type { ByteSource } from './file.js';
import type { GeoKeys } from './geokeys.js';
import {
  type Band,
  type Codec,
  corruptRaster,
  isDirect,
  oversizedRaster,
  RASTER_LIMITS,
  rowBytesOf,
  unsupportedRaster,
} from './raster.js';

/** One image's tags, under the names that geotiff gives them. */
export interface Directory {
  file: ByteSource;
  littleEndian: boolean;
  width: number;
  height: number;
  keys: GeoKeys;
  /** Empty where the tag is absent. */
  numbers(tag: string): Float64Array;
  text(tag: string): string | undefined;
}

/** More than any file has overviews and masks; it ends a chain of images that loops. */
const MAX_IMAGES = 64;
const REWRITE = 'Rewrite it with "gdal_translate -ot Float32 -co COMPRESS=DEFLATE"';
const CODECS: Readonly<Record<number, Codec>> = {
  1: 'none',
  5: 'lzw',
  8: 'deflate',
  32946: 'deflate',
  32773: 'packbits',
  34887: 'lerc',
  50000: 'zstd',
};
const OTHER_CODECS: Readonly<Record<number, string>> = { 34925: 'LZMA', 50002: 'JPEG XL' };
const LERC_CODECS: readonly Codec[] = ['lerc', 'lerc-deflate', 'lerc-zstd'];
const SAMPLE_KINDS: Readonly<Record<number, Band['sampleKind']>> = { 1: 'unsigned', 2: 'signed', 3: 'float' };

function numbersOf(value: unknown): Float64Array {
  if (value === undefined) return new Float64Array(0);
  if (typeof value === 'number' || typeof value === 'string') return Float64Array.of(Number(value));
  return Float64Array.from(value as ArrayLike<number>, Number);
}

/** The directories of a TIFF's images, in the file's order. */
export async function readDirectories(file: ByteSource): Promise<Directory[]> {
  const { path, sizeBytes } = file.stamp;
  if (!/^(II[*+]\0|MM\0[*+])/.test(file.read(0, 4).toString('latin1'))) {
    throw corruptRaster(path, sizeBytes === 0 ? 'it is empty' : 'it does not start as a TIFF does');
  }
  const { GeoTIFF } = await import('./geotiff-library.js');
  let budgetBytes = 4 * RASTER_LIMITS.headerBytes;
  const fetchSlice = ({ offset, length }: { offset: number; length: number }): ArrayBuffer => {
    const available = Math.max(0, Math.min(length, sizeBytes - offset));
    budgetBytes -= available;
    if (available > RASTER_LIMITS.headerBytes || budgetBytes < 0) {
      throw oversizedRaster(path, `its header holds a table of more than ${RASTER_LIMITS.headerBytes / 2 ** 20} MiB`);
    }
    return file.read(offset, length).buffer;
  };
  const source = { fetch: async (slices: { offset: number; length: number }[]) => slices.map(fetchSlice) };
  try {
    const tiff = await GeoTIFF.fromSource(source as unknown as Parameters<typeof GeoTIFF.fromSource>[0]);
    // Left to load them later, geotiff 3.0 reads a big-endian file's long tables as little-endian.
    tiff.parser.eager = true;
    const directories: Directory[] = [];
    for (let at = tiff.firstIFDOffset; at !== 0 && directories.length < MAX_IMAGES; ) {
      const parsed = await tiff.parser.parseFileDirectoryAt(at);
      const tags = parsed.toObject();
      directories.push({
        file,
        littleEndian: tiff.littleEndian,
        width: numbersOf(tags.ImageWidth)[0],
        height: numbersOf(tags.ImageLength)[0],
        keys: parsed.parseGeoKeyDirectory() ?? {},
        numbers: (tag) => numbersOf(tags[tag]),
        text: (tag) => (tags[tag] === undefined ? undefined : String(tags[tag]).replaceAll('\0', '')),
      });
      at = parsed.nextIFDByteOffset;
    }
    if (directories.length === 0) throw new Error('no image');
    return directories;
  } catch (error) {
    throw error instanceof InputError ? error : corruptRaster(path, 'its header cannot be read');
  }
}

function encodingOf(directory: Directory): Pick<Band, 'codec' | 'predictor' | 'sampleKind' | 'bits'> {
  const { path } = directory.file.stamp;
  const [compression = 1] = directory.numbers('Compression');
  let codec = CODECS[compression];
  if (codec === 'lerc') codec = LERC_CODECS[directory.numbers('LercParameters')[1] ?? 0];
  if (codec === undefined) {
    const name = OTHER_CODECS[compression] ?? `number ${compression}`;
    throw unsupportedRaster(path, `its compression, ${name}, is not supported`, REWRITE);
  }
  const [bits = 1, ...otherBits] = directory.numbers('BitsPerSample');
  const sampleKind = SAMPLE_KINDS[directory.numbers('SampleFormat')[0] ?? 1];
  const isPacked = sampleKind === 'unsigned' && Number.isInteger(bits) && bits >= 1 && bits < 32 && bits !== 24;
  const isWhole = [16, 32, 64].includes(bits) || (bits === 8 && sampleKind !== 'float');
  if (sampleKind === undefined || !(isWhole || isPacked) || otherBits.some((other) => other !== bits)) {
    throw unsupportedRaster(path, `its type of sample (${bits} bits) is not supported`, REWRITE);
  }
  if (LERC_CODECS.includes(codec) && sampleKind === 'float' && !directory.littleEndian) {
    throw unsupportedRaster(
      path,
      'LERC damages big-endian floats as it stores them',
      'Have it made again little-endian',
    );
  }
  const predictor = ['lzw', 'deflate', 'zstd'].includes(codec) ? (directory.numbers('Predictor')[0] ?? 1) : 1;
  const isUsual = predictor === 1 || (predictor === 2 && isWhole) || (predictor === 3 && sampleKind === 'float');
  const isUpright = (directory.numbers('FillOrder')[0] ?? 1) === 1 && (directory.numbers('Orientation')[0] ?? 1) === 1;
  if (!isUsual || !isUpright) {
    throw unsupportedRaster(path, 'its predictor, bit order or orientation is not supported', REWRITE);
  }
  return { codec, predictor, sampleKind, bits };
}

function checkBlocks(directory: Directory, band: Band, blocksAcross: number): void {
  const { path, sizeBytes } = directory.file.stamp;
  const rowBytes = rowBytesOf(band);
  if (!isDirect(band) && rowBytes * band.blockHeight > RASTER_LIMITS.blockBytes) {
    throw oversizedRaster(path, `one of its blocks unpacks to more than ${RASTER_LIMITS.blockBytes / 2 ** 20} MiB`);
  }
  band.byteCounts.forEach((byteCount, block) => {
    const offset = band.offsets[block];
    if (byteCount === 0 && offset === 0) return;
    const rows = Math.min(band.blockHeight, directory.height - Math.floor(block / blocksAcross) * band.blockHeight);
    const [least, most] = [band.codec === 'none' ? rows * rowBytes : 1, 2 * rowBytes * band.blockHeight + 65_536];
    if (
      !Number.isInteger(offset) ||
      !Number.isInteger(byteCount) ||
      offset < 8 ||
      byteCount < least ||
      byteCount > most
    ) {
      throw corruptRaster(path, `block ${block} has an impossible place or size`);
    }
    if (offset + byteCount > sizeBytes) {
      throw corruptRaster(path, `it ends at byte ${sizeBytes}, but its data go on to at least ${offset + byteCount}`);
    }
  });
}

/** How band `index` (from 0) of an image is stored, checked against the file's size. */
export function bandOf(directory: Directory, index: number): Band {
  const { width, height, littleEndian } = directory;
  const { path } = directory.file.stamp;
  const isTiled = directory.numbers('TileWidth').length > 0;
  const blockWidth = isTiled ? directory.numbers('TileWidth')[0] : width;
  const blockHeight = isTiled
    ? directory.numbers('TileLength')[0]
    : Math.min(height, directory.numbers('RowsPerStrip')[0] ?? height);
  const [bands = 1] = directory.numbers('SamplesPerPixel');
  if (![width, height, blockWidth, blockHeight, bands].every((size) => Number.isInteger(size) && size > 0)) {
    throw corruptRaster(path, 'its header gives no valid size');
  }
  const blocksAcross = Math.ceil(width / blockWidth);
  const blocks = blocksAcross * Math.ceil(height / blockHeight);
  if (Math.max(width, height) > RASTER_LIMITS.sideSamples || blocks > RASTER_LIMITS.blocks) {
    throw oversizedRaster(path, `its header claims ${width} × ${height} samples in ${blocks} blocks`);
  }
  const isPlanar = directory.numbers('PlanarConfiguration')[0] === 2;
  const [offsets, byteCounts] = ['Offsets', 'ByteCounts'].map((name) => {
    const table = directory.numbers(`${isTiled ? 'Tile' : 'Strip'}${name}`);
    if (table.length !== blocks * (isPlanar ? bands : 1)) {
      throw corruptRaster(path, 'its table of blocks does not fit its size');
    }
    return isPlanar ? table.slice(index * blocks, (index + 1) * blocks) : table;
  });
  const place = isPlanar ? { interleaved: 1, position: 0 } : { interleaved: bands, position: index };
  const band = { blockWidth, blockHeight, offsets, byteCounts, littleEndian, ...place, ...encodingOf(directory) };
  checkBlocks(directory, band, blocksAcross);
  return band;
}
