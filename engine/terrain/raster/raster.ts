import { InputError } from '../../base/problems.js';
import type { RasterGrid } from './grid.js';

/** Limits on what a raster may ask of the reader; `docs/terrain.md` states them. */
export const RASTER_LIMITS = {
  sideSamples: 4_000_000,
  blocks: 8_000_000,
  /** One compressed tile, strip or archive member, once unpacked. */
  blockBytes: 256 * 2 ** 20,
  /** One table in a file's header. */
  headerBytes: 64 * 2 ** 20,
  /** All the zipped GeoTIFFs and ASCII grids of one kind of terrain, once unpacked. */
  heldBytes: 512 * 2 ** 20,
} as const;

export type Codec =
  'none' | 'deflate' | 'lzw' | 'packbits' | 'zstd' | 'lerc' | 'lerc-deflate' | 'lerc-zstd' | 'gzip' | 'zip';

/** How one band lies in a file, as blocks in rows from the top left. */
export interface Band {
  blockWidth: number;
  blockHeight: number;
  offsets: Float64Array;
  /** 0 for a block that was never written. */
  byteCounts: Float64Array;
  codec: Codec;
  /** TIFF's numbering: 1 none, 2 horizontal differences, 3 floating point. */
  predictor: number;
  sampleKind: 'unsigned' | 'signed' | 'float';
  bits: number;
  littleEndian: boolean;
  /** How many bands are interleaved in a block, and which of them this is. */
  interleaved: number;
  position: number;
  /** The checksum that a zip archive gives for the unpacked block. */
  crc32?: number;
}

/** What tells that a file has changed since its header was read. */
export interface FileStamp {
  path: string;
  sizeBytes: number;
  modifiedMs: number;
  /** Its name within the archive at `path`. */
  member?: string;
  /** Where it cannot be read in parts: its bytes, in shared memory. */
  held?: Uint8Array;
}

/** All that is needed to decode a raster. Plain data, so that it can be sent to a worker. */
export interface Raster extends RasterGrid, FileStamp {
  format: 'GeoTIFF' | 'HGT' | 'ASCII grid';
  band: Band;
  /** Samples are void where this band, a mask or an alpha channel, is 0. */
  mask?: { file: FileStamp; band: Band };
  /** As stored, before scale and offset. NaN where there is none. */
  noData: number;
  /** A value is stored·scale + offset; both include the conversion to metres. */
  scale: number;
  offset: number;
  /** Further stored values that mark a void. */
  alsoVoid?: readonly number[];
  /** Whether its format, or a unit of length on its band, says that it holds heights. */
  statesHeights: boolean;
  /** Whether its heights are over the ellipsoid, and not over sea level. */
  isEllipsoidal?: boolean;
  /** How many bands follow the one that is read, an alpha band apart. */
  unreadBands?: number;
}

/** The file, and the member where it is an archive of more than .hgt tiles. */
export const placeOf = ({ path, member }: FileStamp): string => (member === undefined ? path : `${path}/${member}`);

/** A file that is sound, but holds something else than heights. In a folder it is passed over. */
export class NotHeights extends InputError {
  constructor(
    file: string,
    readonly reason: string,
  ) {
    super({
      code: 'raster-unsupported',
      file,
      message: `${reason}. Give the grid of values itself, such as the elevation model`,
    });
  }
}

/** The layout of a band that is stored alone, as one block. */
export function oneBlock(
  width: number,
  height: number,
  offset: number,
  bytes: number,
): Omit<Band, 'codec' | 'sampleKind' | 'bits' | 'littleEndian'> {
  const [offsets, byteCounts] = [Float64Array.of(offset), Float64Array.of(bytes)];
  return { blockWidth: width, blockHeight: height, offsets, byteCounts, predictor: 1, interleaved: 1, position: 0 };
}

export function corruptRaster(file: string, cause: string): InputError {
  return new InputError({
    code: 'raster-corrupt',
    file,
    message: `the file is truncated or corrupt (${cause}). Copy or download it again`,
  });
}

export function unsupportedRaster(file: string, cause: string, remedy: string): InputError {
  return new InputError({ code: 'raster-unsupported', file, message: `${cause}. ${remedy}` });
}

export function oversizedRaster(file: string, cause: string): InputError {
  return new InputError({
    code: 'raster-too-large',
    file,
    message: `${cause}. If the file is sound, rewrite it with "gdal_translate -co TILED=YES" or cut it into parts`,
  });
}

/** Bytes in one row of a block: rows start on a byte. */
export function rowBytesOf(band: Band): number {
  return Math.ceil((band.blockWidth * band.interleaved * band.bits) / 8);
}

/** True where any sample can be read from the file without decoding its block. */
export function isDirect(band: Band): boolean {
  return band.codec === 'none' && band.crc32 === undefined && [8, 16, 32, 64].includes(band.bits);
}
