// The polygon layers of a GeoPackage (OGC 12-128).

import { existsSync, readFileSync } from 'node:fs';
import type { Database, SqlValue } from 'sql.js';
import { causeOf } from '../../base/problems.js';
import { identifier } from '../../files/geopackage/tables.js';
import { Damaged, type Feature, type Layer, type Ring, type Rings } from './layer.js';

const WKB = {
  line: 2,
  polygon: 3,
  multiPolygon: 6,
  collection: 7,
  compoundCurve: 9,
  curvePolygon: 10,
  multiSurface: 12,
};
const ARC = 8;
/** By the three bits of a geometry's flags that say which envelope it has. */
const ENVELOPE_BYTES = [0, 32, 48, 48, 64];

class NoPolygon extends Error {}

/** Well-known binary, with or without Z and M. */
class WkbReader {
  private isLittle = true;
  private dimensions = 2;

  constructor(
    private readonly view: DataView,
    private at: number,
  ) {}

  polygons(): Rings[] {
    const type = this.header();
    if (type === WKB.polygon) return [this.several(() => this.ring())];
    if (type === WKB.curvePolygon) return [this.several(() => this.curve())];
    if (type === WKB.multiPolygon || type === WKB.multiSurface || type === WKB.collection)
      return this.several(() => this.polygons()).flat();
    throw new NoPolygon('it is not a polygon');
  }

  private curve(): Ring {
    const type = this.header();
    if (type === WKB.line) return this.ring();
    if (type === WKB.compoundCurve) return this.several(() => this.curve()).flat();
    throw new NoPolygon(
      type === ARC ? 'it has arcs; ogr2ogr -nlt CONVERT_TO_LINEAR makes lines of them' : 'it is not a polygon',
    );
  }

  private header(): number {
    this.isLittle = this.view.getUint8(this.at++) === 1;
    const code = this.count();
    this.dimensions = 2 + ([0, 1, 1, 2][Math.floor((code & 0xffff) / 1000)] ?? 0) + (code >>> 31) + ((code >>> 30) & 1);
    return (code & 0xffff) % 1000;
  }

  private count(): number {
    this.at += 4;
    return this.view.getUint32(this.at - 4, this.isLittle);
  }

  private several<Part>(read: () => Part): Part[] {
    const parts: Part[] = [];
    for (let left = this.count(); left > 0; left--) parts.push(read());
    return parts;
  }

  private ring(): Ring {
    const ring: Ring = [];
    for (let left = this.count(); left > 0; left--, this.at += 8 * this.dimensions)
      ring.push(this.view.getFloat64(this.at, this.isLittle), this.view.getFloat64(this.at + 8, this.isLittle));
    return ring;
  }
}

function polygonsOf(blob: SqlValue): Feature['polygons'] {
  if (!(blob instanceof Uint8Array)) return [];
  try {
    const view = new DataView(blob.buffer, blob.byteOffset, blob.length);
    return new WkbReader(view, 8 + ENVELOPE_BYTES[(blob[3] >> 1) & 7]).polygons();
  } catch (error) {
    return error instanceof NoPolygon ? error.message : 'its geometry is damaged';
  }
}

/**
 * While QGIS has a GeoPackage open, saved edits are only in the write-ahead log beside it. This lays the log's committed
 * pages over the database, as in section 4 of SQLite's file format.
 */
function withLog(database: Buffer, log: Buffer): Buffer {
  if (log.length < 32 || log.readUInt32BE(0) >>> 1 !== 0x377f0682 >>> 1) return database;
  const word = (at: number): number => (log[3] & 1 ? log.readUInt32BE(at) : log.readUInt32LE(at));
  let [first, second] = [0, 0];
  const sum = (start: number, end: number): void => {
    for (let at = start; at < end; at += 8) {
      first = (first + word(at) + second) >>> 0;
      second = (second + word(at + 4) + first) >>> 0;
    }
  };
  sum(0, 24);
  const pageBytes = log.readUInt32BE(8);
  let committed = { end: 0, pages: 0 };
  for (let at = 32; at + 24 + pageBytes <= log.length; at += 24 + pageBytes) {
    sum(at, at + 8);
    sum(at + 24, at + 24 + pageBytes);
    const isCurrent = log.compare(log, 16, 24, at + 8, at + 16) === 0;
    if (!isCurrent || first !== log.readUInt32BE(at + 16) || second !== log.readUInt32BE(at + 20)) break;
    if (log.readUInt32BE(at + 4) > 0) committed = { end: at + 24 + pageBytes, pages: log.readUInt32BE(at + 4) };
  }
  if (committed.end === 0) return database;
  const merged = Buffer.concat([database], committed.pages * pageBytes);
  for (let at = 32; at < committed.end; at += 24 + pageBytes) {
    const page = log.readUInt32BE(at);
    if (page <= committed.pages) log.copy(merged, (page - 1) * pageBytes, at + 24, at + 24 + pageBytes);
  }
  return merged;
}

function* rowsOf(database: Database, query: string, values: SqlValue[] = []): Generator<SqlValue[]> {
  try {
    const statement = database.prepare(query, values);
    while (statement.step()) yield statement.get();
  } catch (error) {
    throw new Damaged(`it is not a whole GeoPackage (${causeOf(error)})`);
  }
}

function layerOf(database: Database, [table, geometry, organisation, code, wkt]: string[]): Layer {
  const isUndefined = !wkt || /^undefined|^(LOCAL_CS|ENGCRS)\["Undefined/i.test(wkt);
  return {
    name: table,
    crs: !isUndefined ? wkt : /^epsg$/i.test(organisation) ? `EPSG:${code}` : undefined,
    *features(isWanted) {
      const columns = [...rowsOf(database, 'SELECT name, pk FROM pragma_table_info(?)', [table])];
      const key = columns.find(([, isKey]) => isKey)?.[0];
      const fields = columns.map(([name]) => String(name)).filter((name) => name !== geometry && isWanted(name));
      const selected = [key ? identifier(String(key)) : 'NULL', ...[geometry, ...fields].map(identifier)];
      let count = 0;
      for (const [id, blob, ...cells] of rowsOf(database, `SELECT ${selected.join()} FROM ${identifier(table)}`)) {
        const properties = Object.fromEntries(fields.map((field, i) => [field, cells[i]]));
        yield { number: Number(id ?? ++count), polygons: polygonsOf(blob), properties };
      }
    },
  };
}

/** Calls `use` with the layers that may hold polygons, and the names of the others. */
export async function useGeoPackage(path: string, use: (layers: Layer[], others: string[]) => void): Promise<void> {
  const log = existsSync(`${path}-wal`) ? readFileSync(`${path}-wal`) : Buffer.alloc(0);
  const bytes = withLog(readFileSync(path), log);
  // These two bytes would have SQLite look for the log itself.
  if (bytes.length > 20) bytes.fill(1, 18, 20);
  const { default: load } = await import('sql.js');
  const database = new (await load()).Database(bytes);
  try {
    const query = `SELECT table_name, column_name, organization, organization_coordsys_id, definition, geometry_type_name
      FROM gpkg_geometry_columns LEFT JOIN gpkg_spatial_ref_sys USING (srs_id) ORDER BY table_name`;
    const tables = [...rowsOf(database, query)].map((row) => row.map((cell) => String(cell ?? '')));
    const mayHoldPolygons = (row: string[]): boolean => /POLYGON|SURFACE|GEOM/i.test(row[5]);
    use(
      tables.filter(mayHoldPolygons).map((row) => layerOf(database, row)),
      tables.filter((row) => !mayHoldPolygons(row)).map(([name]) => name),
    );
  } finally {
    database.close();
  }
}
