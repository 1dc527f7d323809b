import { crc32, deflateRawSync } from 'node:zlib';
import { InputError } from '../../engine/base/problems.js';
import { encodeTile, formatGeoTiff, type GeoTiffLayout } from '../../engine/files/geotiff-write.js';

export type Surface = (x: number, y: number, band: number) => number;

/** A GeoTIFF of an invented surface, given at the samples' centres. */
export function geoTiffOf(grid: Partial<GeoTiffLayout>, surface: Surface) {
  const layout: GeoTiffLayout = {
    ...{ width: 40, height: 30, tileSize: 16, epsg: 4326, x0: 5, y0: 51, dx: 0.01, dy: -0.01 },
    sampleType: 'float32',
    bands: [{ name: 'height', unit: 'm' }],
    ...grid,
  };
  const { width, height, tileSize, x0, y0, dx, dy } = layout;
  const tiles: Uint8Array[] = [];
  for (let top = 0; top < height; top += tileSize) {
    for (let left = 0; left < width; left += tileSize) {
      const bands = layout.bands.map((_, band) => {
        const values = new (layout.sampleType === 'int16' ? Int16Array : Float32Array)(tileSize * tileSize);
        for (let at = 0; at < values.length; at++) {
          values[at] = surface(x0 + (left + (at % tileSize)) * dx, y0 + (top + Math.floor(at / tileSize)) * dy, band);
        }
        return values;
      });
      tiles.push(encodeTile(bands as Float32Array[], tileSize));
    }
  }
  const byteCounts = tiles.map((tile) => tile.length);
  return Buffer.concat([...formatGeoTiff(layout, byteCounts, tiles)]);
}

export function hgtOf(side: number, heightAt: (column: number, row: number) => number) {
  const values = new Int16Array(side * side);
  for (let at = 0; at < values.length; at++) values[at] = heightAt(at % side, Math.floor(at / side));
  return Buffer.from(values.buffer).swap16();
}

export function zipOf(members: Record<string, Buffer>, method: 0 | 8 = 8) {
  const [parts, entries]: Buffer[][] = [[], []];
  let offset = 0;
  for (const [name, content] of Object.entries(members)) {
    const stored = method === 8 ? deflateRawSync(content, { level: 1 }) : content;
    const common = Buffer.alloc(26);
    common.writeUInt16LE(20, 0);
    common.writeUInt16LE(method, 4);
    common.writeUInt32LE(crc32(content), 10);
    common.writeUInt32LE(stored.length, 14);
    common.writeUInt32LE(content.length, 18);
    common.writeUInt16LE(name.length, 22);
    const rest = Buffer.alloc(14);
    rest.writeUInt32LE(offset, 10);
    entries.push(Buffer.concat([Buffer.from('PK\x01\x02\x14\0'), common, rest, Buffer.from(name)]));
    parts.push(Buffer.from('PK\x03\x04'), common, Buffer.from(name), stored);
    offset += 30 + name.length + stored.length;
  }
  const directory = Buffer.concat(entries);
  const end = Buffer.alloc(22);
  end.write('PK\x05\x06');
  end.writeUInt16LE(entries.length, 8);
  end.writeUInt16LE(entries.length, 10);
  end.writeUInt32LE(directory.length, 12);
  end.writeUInt32LE(offset, 16);
  return Buffer.concat([...parts, directory, end]);
}

/** Overwrites the value held in a classic little-endian TIFF's directory entry. */
export function withTag(tiff: Buffer, tag: number, value: number) {
  const patched = Buffer.from(tiff);
  const directoryAt = tiff.readUInt32LE(4);
  for (let entry = 0; entry < tiff.readUInt16LE(directoryAt); entry++) {
    const at = directoryAt + 2 + 12 * entry;
    if (tiff.readUInt16LE(at) === tag) patched.writeUInt32LE(value, at + 8);
  }
  return patched;
}

/** The problems of the `InputError` that the work must throw. */
export async function problemsOf(work: () => unknown) {
  try {
    await work();
  } catch (error) {
    if (error instanceof InputError) return error.problems;
    throw error;
  }
  throw new Error('no error was thrown');
}
