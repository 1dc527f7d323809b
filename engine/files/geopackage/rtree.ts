// A layer's spatial index (OGC 12-128, F.3). sql.js is built without SQLite's R*Tree module, so the tree is packed here
// and written to the three ordinary tables in which that module keeps one.

import type { Database } from 'sql.js';
import { type Envelope, emptyEnvelope } from './geometry.js';
import { identifier } from './tables.js';

/** A feature, or a node of the level below. */
export interface Cell {
  id: number;
  envelope: Envelope;
}

const CELLS_IN_A_NODE = 51;
const HEAD_BYTES = 4;
const CELL_BYTES = 24;
const ROOT = 1;
/** A step of at least one unit in the last place of a 32-bit float. */
const FLOAT_STEP = 2 ** -23;

/** The index holds 32-bit floats, which must not cut into the geometry. */
function roundedOutwards(edge: number, direction: 1 | -1): number {
  const rounded = Math.fround(edge);
  if ((rounded - edge) * direction >= 0) return rounded;
  return Math.fround(rounded + direction * Math.max(Math.abs(rounded) * FLOAT_STEP, 2 ** -149));
}

function evenParts<Item>(items: readonly Item[], count: number): Item[][] {
  const startOf = (part: number): number => Math.floor((part * items.length) / count);
  return Array.from({ length: count }, (_, part) => items.slice(startOf(part), startOf(part + 1)));
}

/** Sort-tile-recursive packing: strips from west to east, each cut into nodes from south to north. */
function packed(cells: readonly Cell[]): Cell[][] {
  const byCentre =
    (axis: 0 | 1) =>
    ({ envelope: a }: Cell, { envelope: b }: Cell): number =>
      a[axis] + a[axis + 2] - (b[axis] + b[axis + 2]);
  const strips = evenParts(cells.toSorted(byCentre(0)), Math.ceil(Math.sqrt(cells.length / CELLS_IN_A_NODE)));
  return strips.flatMap((strip) => evenParts(strip.sort(byCentre(1)), Math.ceil(strip.length / CELLS_IN_A_NODE)));
}

function envelopeAround(cells: readonly Cell[]): Envelope {
  return emptyEnvelope().map((_, side) =>
    Math[side < 2 ? 'min' : 'max'](...cells.map(({ envelope }) => envelope[side])),
  ) as Envelope;
}

/** Big-endian: the tree's depth (in the root only), the number of cells, then each one's id and edges. */
function nodeBlob(cells: readonly Cell[], depth: number): Uint8Array {
  const blob = Buffer.alloc(HEAD_BYTES + CELLS_IN_A_NODE * CELL_BYTES);
  let at = blob.writeUInt16BE(cells.length, blob.writeUInt16BE(depth));
  for (const { id, envelope } of cells) {
    const [west, south, east, north] = envelope;
    at = blob.writeBigInt64BE(BigInt(id), at);
    for (const [i, edge] of [west, east, south, north].entries())
      at = blob.writeFloatBE(roundedOutwards(edge, i % 2 === 0 ? -1 : 1), at);
  }
  return blob;
}

function writeTree(database: Database, index: string, features: readonly Cell[]): void {
  const [nodes, leaves, parents] = [
    ['node', 'nodeno INTEGER PRIMARY KEY, data'],
    ['rowid', 'rowid INTEGER PRIMARY KEY, nodeno'],
    ['parent', 'nodeno INTEGER PRIMARY KEY, parentnode'],
  ].map(([suffix, columns]) => {
    const table = identifier(`${index}_${suffix}`);
    return database.run(`CREATE TABLE ${table} (${columns})`).prepare(`INSERT INTO ${table} VALUES (?, ?)`);
  });
  let depth = 0;
  const addNode = (id: number, cells: readonly Cell[]): Cell => {
    nodes.run([id, nodeBlob(cells, id === ROOT ? depth : 0)]);
    for (const cell of cells) (depth === 0 ? leaves : parents).run([cell.id, id]);
    return { id, envelope: envelopeAround(cells) };
  };
  let level = features;
  for (let lastId = ROOT; level.length > CELLS_IN_A_NODE; depth++)
    level = packed(level).map((cells) => addNode(++lastId, cells));
  addNode(ROOT, level);
  for (const statement of [nodes, leaves, parents]) statement.free();
}

/** The six triggers by which a program that edits the layer keeps its index true. */
function triggersOf(layer: string, index: string): string {
  const has = '(NEW.geom NOT NULL AND NOT ST_IsEmpty(NEW.geom))';
  const lacks = '(NEW.geom IS NULL OR ST_IsEmpty(NEW.geom))';
  const edges = ['MinX', 'MaxX', 'MinY', 'MaxY'].map((edge) => `ST_${edge}(NEW.geom)`).join(', ');
  const put = `INSERT OR REPLACE INTO ${identifier(index)} VALUES (NEW.fid, ${edges});`;
  const drop = (ids: string): string => `DELETE FROM ${identifier(index)} WHERE id IN (${ids});`;
  return [
    ['insert', 'INSERT', has, put],
    ['update1', 'UPDATE OF geom', `OLD.fid = NEW.fid AND ${has}`, put],
    ['update2', 'UPDATE OF geom', `OLD.fid = NEW.fid AND ${lacks}`, drop('OLD.fid')],
    ['update3', 'UPDATE', `OLD.fid != NEW.fid AND ${has}`, `${drop('OLD.fid')} ${put}`],
    ['update4', 'UPDATE', `OLD.fid != NEW.fid AND ${lacks}`, drop('OLD.fid, NEW.fid')],
    ['delete', 'DELETE', 'OLD.geom NOT NULL', drop('OLD.fid')],
  ]
    .map(([suffix, event, condition, action]) => {
      const name = identifier(`${index}_${suffix}`);
      return `CREATE TRIGGER ${name} AFTER ${event} ON ${identifier(layer)} WHEN ${condition} BEGIN ${action} END;`;
    })
    .join('\n');
}

/** Call it once the layer has all its rows: sql.js could not run the triggers. */
export function addSpatialIndex(database: Database, layer: string, features: readonly Cell[]): void {
  const index = `rtree_${layer}_geom`;
  writeTree(database, index, features);
  database.exec(triggersOf(layer, index));
  database.run(
    "INSERT INTO gpkg_extensions VALUES (?, 'geom', 'gpkg_rtree_index', 'http://www.geopackage.org/spec120/#extension_rtree', 'write-only')",
    [layer],
  );
  database.run('PRAGMA writable_schema = ON');
  database.run("INSERT INTO sqlite_master VALUES ('table', ?1, ?1, 0, ?2)", [
    index,
    `CREATE VIRTUAL TABLE ${identifier(index)} USING rtree(id, minx, maxx, miny, maxy)`,
  ]);
  database.run('PRAGMA writable_schema = OFF');
}
