import { basename } from 'node:path';
import { extentOf } from './extent.js';
import type { OpenFile } from './file.js';
import { crsOfCode } from './identify.js';
import { type Band, corruptRaster, RASTER_LIMITS, type Raster, unsupportedRaster } from './raster.js';

/** A tile's bytes: the whole file, or a member of an archive. */
interface Member extends Pick<Band, 'codec' | 'crc32'> {
  name: string;
  offset: number;
  storedBytes: number;
  unpackedBytes: number;
}

/** Columns and rows: 3″, 1″, and 1″ with 2″ columns. */
const SHAPES = [
  [1201, 1201],
  [3601, 3601],
  [1801, 3601],
] as const;

function rasterOf(file: OpenFile, member: Member): Raster {
  const { path } = file.stamp;
  const corner = /(?:^|[^a-z])([NS])(\d\d)([EW])(\d\d\d)(?!\d)/i.exec(basename(member.name));
  if (corner === null) {
    throw unsupportedRaster(path, 'only its name tells where an .hgt tile lies', 'Name it like N50E005.hgt');
  }
  const shape = SHAPES.find(([columns, rows]) => columns * rows * 2 === member.unpackedBytes);
  if (shape === undefined) {
    throw corruptRaster(path, 'an .hgt tile holds 2,884,802 bytes at 3″ or 25,934,402 at 1″, and this one does not');
  }
  if (member.offset + member.storedBytes > file.stamp.sizeBytes) throw corruptRaster(path, 'it ends within a tile');
  const [width, height] = shape;
  const lattice = {
    path,
    width,
    height,
    crs: crsOfCode(4326),
    x0: corner[3].toUpperCase() === 'W' ? 0 - Number(corner[4]) : Number(corner[4]),
    y0: (corner[1].toUpperCase() === 'S' ? -1 : 1) * Number(corner[2]) + 1,
    dx: 1 / (width - 1),
    dy: -1 / (height - 1),
  };
  return {
    ...file.stamp,
    ...lattice,
    ...extentOf(lattice),
    format: 'HGT',
    wholeNumbers: true,
    blockWidth: width,
    blockHeight: member.codec === 'none' && member.crc32 === undefined ? 1 : height,
    noData: -32768,
    scale: 1,
    offset: 0,
    band: {
      blockWidth: width,
      blockHeight: height,
      offsets: Float64Array.of(member.offset),
      byteCounts: Float64Array.of(member.storedBytes),
      codec: member.codec,
      crc32: member.crc32,
      predictor: 1,
      sampleKind: 'signed',
      bits: 16,
      littleEndian: false,
      interleaved: 1,
      position: 0,
    },
  };
}

export function openHgt(file: OpenFile): Raster {
  const { path, sizeBytes } = file.stamp;
  return rasterOf(file, { name: path, codec: 'none', offset: 0, storedBytes: sizeBytes, unpackedBytes: sizeBytes });
}

export function openGzippedHgt(file: OpenFile): Raster {
  const { path, sizeBytes } = file.stamp;
  if (sizeBytes < 18 || sizeBytes > RASTER_LIMITS.blockBytes || file.read(0, 2).readUInt16BE(0) !== 0x1f8b) {
    throw corruptRaster(path, 'it is not a gzipped tile');
  }
  const unpackedBytes = file.read(sizeBytes - 4, 4).readUInt32LE(0);
  return rasterOf(file, { name: path, codec: 'gzip', offset: 0, storedBytes: sizeBytes, unpackedBytes });
}

/** Offsets are those of PKWARE's APPNOTE, sections 4.3.7, 4.3.12 and 4.3.16. */
function* zippedTiles(file: OpenFile): Generator<Member> {
  const { path, sizeBytes } = file.stamp;
  const tail = file.read(Math.max(0, sizeBytes - 65_557), 65_557);
  const end = tail.lastIndexOf('PK\x05\x06', undefined, 'latin1');
  if (end < 0) throw corruptRaster(path, 'the zip archive has no directory');
  const directory = file.read(
    tail.readUInt32LE(end + 16),
    Math.min(tail.readUInt32LE(end + 12), RASTER_LIMITS.headerBytes),
  );
  for (let at = 0, left = tail.readUInt16LE(end + 10); left > 0; left--) {
    const entry = directory.subarray(at);
    if (entry.readUInt32LE(0) !== 0x02014b50) throw corruptRaster(path, 'the zip directory is damaged');
    const nameEnd = 46 + entry.readUInt16LE(28);
    at += nameEnd + entry.readUInt16LE(30) + entry.readUInt16LE(32);
    const name = entry.toString('latin1', 46, nameEnd).replaceAll('\\', '/');
    if (!/\.hgt$/i.test(name) || basename(name).startsWith('.')) continue;
    const method = entry.readUInt16LE(10);
    const [storedBytes, unpackedBytes, headerAt] = [20, 24, 42].map((field) => entry.readUInt32LE(field));
    const isZip64 = [storedBytes, unpackedBytes, headerAt].includes(0xffffffff);
    if (entry.readUInt16LE(8) & 1 || (method !== 0 && method !== 8) || isZip64) {
      throw unsupportedRaster(path, 'the zip archive is encrypted or packed in an unusual way', 'Unpack it first');
    }
    const header = file.read(headerAt, 30 + nameEnd - 46);
    // The name places the tile and no checksum covers it, so its two copies must agree.
    if (header.readUInt32LE(0) !== 0x04034b50 || !header.subarray(30).equals(entry.subarray(46, nameEnd))) {
      throw corruptRaster(path, 'the zip directory is damaged');
    }
    const offset = headerAt + 30 + header.readUInt16LE(26) + header.readUInt16LE(28);
    const codec = method === 0 ? 'none' : 'zip';
    yield { name, codec, crc32: entry.readUInt32LE(16), offset, storedBytes, unpackedBytes };
  }
}

/** Every `.hgt` tile in a zip archive, which may hold none. */
export function openZippedHgt(file: OpenFile): Raster[] {
  try {
    return [...zippedTiles(file)].map((member) => rasterOf(file, member));
  } catch (error) {
    throw error instanceof RangeError ? corruptRaster(file.stamp.path, 'the zip directory is damaged') : error;
  }
}
