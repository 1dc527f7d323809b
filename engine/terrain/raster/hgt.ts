import { basename } from 'node:path';
import { extentOf } from './extent.js';
import type { ByteSource } from './file.js';
import { crsOfCode } from './identify.js';
import { corruptRaster, oneBlock, RASTER_LIMITS, type Raster, unsupportedRaster } from './raster.js';
import type { Member } from './zip.js';

/** Columns and rows: 3″, 1″, and 1″ with 2″ columns. */
const SHAPES = [
  [1201, 1201],
  [3601, 3601],
  [1801, 3601],
] as const;

export function openHgtMember(file: ByteSource, member: Member): Raster {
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
    statesHeights: true,
    band: {
      ...oneBlock(width, height, member.offset, member.storedBytes),
      codec: member.codec,
      crc32: member.crc32,
      sampleKind: 'signed',
      bits: 16,
      littleEndian: false,
    },
  };
}

export function openHgt(file: ByteSource): Raster {
  const { path, sizeBytes } = file.stamp;
  return openHgtMember(file, {
    name: path,
    codec: 'none',
    offset: 0,
    storedBytes: sizeBytes,
    unpackedBytes: sizeBytes,
  });
}

export function openGzippedHgt(file: ByteSource): Raster {
  const { path, sizeBytes } = file.stamp;
  if (sizeBytes < 18 || sizeBytes > RASTER_LIMITS.blockBytes || file.read(0, 2).readUInt16BE(0) !== 0x1f8b) {
    throw corruptRaster(path, 'it is not a gzipped tile');
  }
  const unpackedBytes = file.read(sizeBytes - 4, 4).readUInt32LE(0);
  return openHgtMember(file, { name: path, codec: 'gzip', offset: 0, storedBytes: sizeBytes, unpackedBytes });
}
