import type { Database, SqlJsStatic, SqlValue } from 'sql.js';
import type { FeatureLayer } from '../features.js';
import { type Column, numberText } from '../table/write.js';
import { type FieldType, fieldTypes } from './fields.js';
import { emptyEnvelope, geometryBlob, WGS84_ID, widen } from './geometry.js';
import { addSpatialIndex, type Cell } from './rtree.js';
import { CORE_TABLES, identifier, NO_TIME, STYLE_TABLE } from './tables.js';

const SQL_TYPES: Record<FieldType, string> = {
  string: 'TEXT',
  number: 'REAL',
  integer: 'MEDIUMINT',
  boolean: 'BOOLEAN',
};

let sqlite: Promise<SqlJsStatic> | undefined;

/** Rounded as in the CSV. */
function cellOf<Row>({ value, decimals }: Column<Row>, row: Row): SqlValue {
  const cell = value(row);
  if (typeof cell === 'boolean') return Number(cell);
  if (typeof cell !== 'number') return cell;
  if (!Number.isFinite(cell)) return null;
  return decimals === undefined ? cell : Number(numberText(cell, decimals));
}

function addLayer(database: Database, layer: FeatureLayer): void {
  const { name, columns, geometryType } = layer;
  const typeName = geometryType.toUpperCase();
  const fields = fieldTypes(layer).map((type, i) => `, ${identifier(columns[i].name)} ${SQL_TYPES[type]}`);
  database.run(
    `CREATE TABLE ${identifier(name)} (fid INTEGER PRIMARY KEY AUTOINCREMENT NOT NULL, geom ${typeName}${fields.join('')})`,
  );
  const insert = database.prepare(`INSERT INTO ${identifier(name)} VALUES (NULL, ?${', ?'.repeat(columns.length)})`);
  const extent = emptyEnvelope();
  const cells: Cell[] = [];
  for (const [index, row] of layer.rows.entries()) {
    const geometry = layer.geometry(row);
    if (geometry !== null) {
      if (geometry.type !== geometryType) throw new TypeError(`${name} holds ${geometryType}s, not a ${geometry.type}`);
      widen(extent, geometry);
      cells.push({ id: index + 1, envelope: widen(emptyEnvelope(), geometry) });
    }
    insert.run([geometry && geometryBlob(geometry), ...columns.map((column) => cellOf(column, row))]);
  }
  insert.free();
  addSpatialIndex(database, name, cells);
  const edges = extent.map((edge) => (Number.isFinite(edge) ? edge : null));
  const contents = [name, name, NO_TIME, ...edges, WGS84_ID];
  database.run("INSERT INTO gpkg_contents VALUES (?, 'features', ?, '', ?, ?, ?, ?, ?, ?)", contents);
  database.run("INSERT INTO gpkg_geometry_columns VALUES (?, 'geom', ?, ?, 0, 0)", [name, typeName, WGS84_ID]);
}

/**
 * A table with a spatial index for each layer. `metadata` is stored as JSON in `gpkg_metadata`; start it with `stamp(kind)`. `styles` holds
 * QGIS's default style (see qml.ts) by layer name. The same arguments give the same bytes.
 */
export async function formatGeoPackage(
  layers: readonly FeatureLayer[],
  metadata: object,
  styles: Readonly<Record<string, string>> = {},
): Promise<Uint8Array> {
  sqlite ??= import('sql.js').then(({ default: load }) => load());
  const database = new (await sqlite).Database();
  try {
    database.exec(`PRAGMA journal_mode = OFF; BEGIN; ${CORE_TABLES}`);
    database.run("INSERT INTO gpkg_metadata VALUES (1, 'dataset', 'urn:ietf:rfc:8259', 'application/json', ?)", [
      JSON.stringify(metadata),
    ]);
    for (const layer of layers) addLayer(database, layer);
    const styled = layers.filter(({ name }) => Object.hasOwn(styles, name));
    if (styled.length > 0) database.exec(STYLE_TABLE);
    for (const { name } of styled) {
      const style = [name, styles[name], NO_TIME];
      database.run(
        "INSERT INTO layer_styles VALUES (NULL, '', '', ?, 'geom', 'terra452', ?, '', 1, '', '', NULL, ?)",
        style,
      );
    }
    database.run('COMMIT');
    return database.export();
  } finally {
    database.close();
  }
}
