// ESRI's ASCII grid: lines of a name and a number, then the values row by row from the north.

import { extentOf } from './extent.js';
import type { ByteSource, Holding } from './file.js';
import { meaningOf, type Reading } from './meaning.js';
import { corruptRaster, NotHeights, oneBlock, type Raster } from './raster.js';
import { readAuxiliary } from './sidecars.js';

const CHUNK_BYTES = 2 ** 20;
const HEADER_LINE = /\s*(ncols|nrows|[xy]ll(?:corner|center)|cellsize|dx|dy|nodata_value)[ \t]+(\S+)/giy;

/** ArcGIS writes a decimal comma where Windows is set to one. */
const numberOf = (word: string): number => Number(word.includes(',') ? word.replace(',', '.') : word);

function readValues(file: ByteSource, start: number, noData: number, values: Float32Array): void {
  const { path, sizeBytes } = file.stamp;
  let count = 0;
  let rest = '';
  for (let at = start; at < sizeBytes; at += CHUNK_BYTES) {
    const words = (rest + file.read(at, CHUNK_BYTES).toString('latin1')).split(/\s+/);
    rest = at + CHUNK_BYTES < sizeBytes ? (words.pop() as string) : '';
    if (rest.length > 100) throw corruptRaster(path, `value ${count + 1} is not a number`);
    for (const word of words) {
      if (word === '') continue;
      const value = numberOf(word);
      if (Number.isNaN(value) && !/^-?nan$/i.test(word))
        throw corruptRaster(path, `value ${count + 1} is not a number`);
      values[count++] = value === noData ? Number.NaN : value;
    }
  }
  if (count !== values.length) throw corruptRaster(path, `it has ${count} values for ${values.length} cells`);
}

export function openAsciiGrid(file: ByteSource, reading: Reading, holding: Holding): Raster {
  const { path } = file.stamp;
  const start = file.read(0, 3).toString('utf8') === '\uFEFF' ? 3 : 0;
  const lines = [...file.read(start, 4096).toString('latin1').matchAll(HEADER_LINE)];
  if (lines.length === 0) throw new NotHeights(path, 'it is not an ESRI ASCII grid');
  const header: Partial<Record<string, number>> = Object.fromEntries(
    lines.map(([, name, value]) => [name.toLowerCase(), numberOf(value)]),
  );
  const { ncols: width = 0, nrows: height = 0, cellsize = 0, dx = cellsize, dy = cellsize } = header;
  const x0 = header.xllcenter ?? Number(header.xllcorner) + dx / 2;
  const y0 = (header.yllcenter ?? Number(header.yllcorner) + dy / 2) + (height - 1) * dy;
  const hasSize = [width, height].every((side) => Number.isInteger(side) && side > 0);
  if (!hasSize || !(dx > 0 && dy > 0 && Number.isFinite(x0 + y0))) {
    throw corruptRaster(path, 'its header lacks a valid size, corner or cell size');
  }
  const notes = readAuxiliary(file);
  const { crs, ...meaning } = meaningOf(file, { system: notes.system, notes }, reading);
  const lattice = { path, width, height, crs, x0, y0, dx, dy: -dy };
  if (width * height > file.stamp.sizeBytes) throw corruptRaster(path, 'it is too short for its rows and columns');
  const held = holding.take(
    path,
    4 * width * height,
    'Convert it with "gdal_translate FILE out.tif", and give that in its place',
  );
  const values = new Float32Array(held.buffer);
  const headerBytes = lines.reduce((sum, [line]) => sum + line.length, start);
  readValues(file, headerBytes, header.nodata_value ?? Number.NaN, values);
  return {
    ...file.stamp,
    ...lattice,
    ...extentOf(lattice),
    ...meaning,
    held,
    format: 'ASCII grid',
    noData: Math.fround(Number(notes.noData)),
    wholeNumbers: false,
    blockWidth: width,
    blockHeight: 1,
    band: {
      ...oneBlock(width, height, 0, held.length),
      codec: 'none',
      sampleKind: 'float',
      bits: 32,
      littleEndian: true,
    },
  };
}
