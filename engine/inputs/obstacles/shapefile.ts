// ESRI Shapefiles, beside their .dbf and .prj or zipped with them.

import { readdirSync, readFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { causeOf } from '../../base/problems.js';
import { isInRing } from '../../obstacles/polygons.js';
import { chunksOf, Damaged, type Feature, type Layer, type Ring, type Rings } from './layer.js';

const FILE_CODE = 9994;
/** Polygon, PolygonZ and PolygonM. */
const POLYGON_TYPES = [5, 15, 25];
const DELETED = '*'.charCodeAt(0);
const END_OF_FIELDS = 0x0d;
const MOST_UNPACKED_BYTES = 2e9;

/** The parts of one Shapefile, by their extensions. */
type Parts = (extension: 'shp' | 'dbf' | 'prj') => Iterable<Buffer> | undefined;

/** Reads a part from its start to its end. */
class Stream {
  private readonly chunks: Iterator<Buffer>;
  private held: Buffer = Buffer.alloc(0);

  constructor(
    chunks: Iterable<Buffer>,
    private readonly name: string,
  ) {
    this.chunks = chunks[Symbol.iterator]();
  }

  take(count: number): Buffer {
    if (count < 0) throw new Damaged(`its ${this.name} is damaged`);
    if (this.held.length < count) {
      const pieces = this.held.length === 0 ? [] : [this.held];
      for (let length = this.held.length; length < count; length += pieces[pieces.length - 1].length) {
        const next = this.chunks.next();
        if (next.done) throw new Damaged(`its ${this.name} is cut short`);
        pieces.push(next.value);
      }
      this.held = pieces.length === 1 ? pieces[0] : Buffer.concat(pieces);
    }
    const taken = this.held.subarray(0, count);
    this.held = this.held.subarray(count);
    return taken;
  }

  close(): void {
    this.chunks.return?.();
  }
}

/** Twice the area, and positive for a clockwise ring. */
function clockwiseArea(ring: Ring): number {
  let sum = 0;
  for (let at = 2; at < ring.length; at += 2)
    sum += (ring[at] - ring[at - 2]) * (ring[at + 1] + ring[at - 1] - 2 * ring[1]);
  return sum;
}

/** Outer rings run clockwise. Each other ring is a hole in the smallest that holds it, or else an outer ring too. */
function nested(rings: Ring[]): Rings[] {
  if (rings.length === 1) return [rings];
  const bySize = rings.map((ring) => ({ ring, area: clockwiseArea(ring) }));
  bySize.sort((a, b) => Math.abs(b.area) - Math.abs(a.area));
  const polygons: Rings[] = [];
  for (const { ring, area } of bySize) {
    const [x, y] = [(ring[0] + ring[2]) / 2, (ring[1] + ring[3]) / 2];
    const holder = area < 0 ? polygons.findLast(([outer]) => isInRing(x, y, outer)) : undefined;
    if (holder === undefined) polygons.push([ring]);
    else holder.push(ring);
  }
  return polygons;
}

function polygonsOf(record: Buffer): Feature['polygons'] {
  try {
    const type = record.readInt32LE(0);
    if (!POLYGON_TYPES.includes(type)) return type === 0 ? [] : 'it is not a polygon';
    const ringCount = record.readInt32LE(36);
    const pointsAt = 44 + 4 * ringCount;
    const startOf = (ring: number): number =>
      pointsAt + 16 * record.readInt32LE(ring === ringCount ? 40 : 44 + 4 * ring);
    const rings: Ring[] = [];
    for (let index = 0; index < ringCount; index++) {
      const ring: Ring = [];
      for (let at = startOf(index), end = startOf(index + 1); at < end; at += 8) ring.push(record.readDoubleLE(at));
      rings.push(ring);
    }
    return nested(rings);
  } catch {
    return 'its geometry is damaged';
  }
}

function textOf(bytes: Buffer): string {
  const text = bytes.toString();
  return (text.includes('\ufffd') ? bytes.toString('latin1') : text).split('\0')[0].trim();
}

/** The rows of a dBASE table; undefined for one that was deleted. */
function* rowsOf(table: Stream, isWanted: (field: string) => boolean): Generator<Feature['properties'] | undefined> {
  const head = table.take(32);
  const descriptors = table.take(head.readUInt16LE(8) - 32);
  const fields: { name: string; start: number; end: number }[] = [];
  for (let at = 0, start = 1; at + 32 <= descriptors.length && descriptors[at] !== END_OF_FIELDS; at += 32) {
    const name = textOf(descriptors.subarray(at, at + 11));
    if (isWanted(name)) fields.push({ name, start, end: start + descriptors[at + 16] });
    start += descriptors[at + 16];
  }
  for (let left = head.readUInt32LE(4); left > 0; left--) {
    const row = table.take(head.readUInt16LE(10));
    // An empty number is written as asterisks.
    const cells = fields.map(({ name, start, end }) => [name, textOf(row.subarray(start, end)).replace(/^\*+$/, '')]);
    yield row[0] === DELETED ? undefined : Object.fromEntries(cells);
  }
}

function layerOf(name: string, parts: Parts): Layer {
  const projection = parts('prj');
  return {
    name,
    crs: (projection && textOf(Buffer.concat([...projection]))) || undefined,
    longestFieldName: 10,
    *features(isWanted) {
      const attributes = parts('dbf');
      if (attributes === undefined) throw new Damaged('its .dbf, which holds the kinds and heights, is missing');
      const shapes = new Stream(parts('shp') ?? [], '.shp');
      const table = new Stream(attributes, '.dbf');
      try {
        const head = shapes.take(100);
        if (head.readInt32BE(0) !== FILE_CODE) throw new Damaged('it is not a Shapefile');
        const rows = rowsOf(table, isWanted);
        for (let number = 1, left = 2 * head.readUInt32BE(24) - 100; left > 0; number++) {
          const record = shapes.take(2 * shapes.take(8).readInt32BE(4));
          left -= 8 + record.length;
          const row = rows.next();
          if (row.done) throw new Damaged('its .dbf has fewer rows than its .shp has shapes');
          if (row.value !== undefined) yield { number, polygons: polygonsOf(record), properties: row.value };
        }
        if (!rows.next().done) throw new Damaged('its .dbf has more rows than its .shp has shapes');
      } finally {
        shapes.close();
        table.close();
      }
    },
  };
}

const stemOf = (path: string): string => path.replace(/\.[^.]*$/, '');

const partOf = (names: readonly string[], shp: string, extension: string): string | undefined =>
  names.find((name) => stemOf(name) === stemOf(shp) && name.toLowerCase().endsWith(`.${extension}`));

/** The files that make up a Shapefile. */
export function shapefileParts(path: string): Partial<Record<string, string>> {
  const names = readdirSync(dirname(path));
  const found = ['dbf', 'prj'].flatMap((extension) => {
    const name = partOf(names, basename(path), extension);
    return name === undefined ? [] : [[extension, join(dirname(path), name)]];
  });
  return { shp: path, ...Object.fromEntries(found) };
}

export function shapefileLayer(path: string): Layer {
  const files = shapefileParts(path);
  return layerOf('', (extension) => (files[extension] === undefined ? undefined : chunksOf(files[extension])));
}

/** A layer for each Shapefile in a zip. */
export async function zippedLayers(path: string): Promise<Layer[]> {
  const { unzipSync } = await import('fflate');
  const bytes = readFileSync(path);
  let unpackedBytes = 0;
  let files: Record<string, Uint8Array>;
  try {
    files = unzipSync(bytes, {
      filter({ name, originalSize }) {
        if (!/\.(shp|dbf|prj)$/i.test(name) || name.startsWith('__MACOSX/')) return false;
        unpackedBytes += originalSize;
        if (unpackedBytes > MOST_UNPACKED_BYTES) throw new Error('it holds over 2 GB; unpack it and give the .shp');
        return true;
      },
    });
  } catch (error) {
    throw new Damaged(`it cannot be unpacked: ${causeOf(error)}`);
  }
  const names = Object.keys(files);
  const shapes = names.filter((name) => /\.shp$/i.test(name));
  if (shapes.length === 0) throw new Damaged('it holds no Shapefile; unpack any other format first');
  return shapes.map((shp) =>
    layerOf(stemOf(basename(shp)), (extension) => {
      const name = partOf(names, shp, extension);
      return name === undefined
        ? undefined
        : [Buffer.from(files[name].buffer, files[name].byteOffset, files[name].length)];
    }),
  );
}
