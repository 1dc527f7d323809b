// A layer as ready GeoJSON text in a few buffers, which pass from the job thread to the server without being copied.

import type { Feature, Geometry } from 'geojson';
import type { FeatureLayer } from '../../engine/files/features.js';
import { type FieldType, fieldTypes } from '../../engine/files/geopackage/fields.js';
import { type Envelope, emptyEnvelope, widen } from '../../engine/files/geopackage/geometry.js';
import { numberText } from '../../engine/files/table/write.js';
import { meetsBox } from './intersects.js';

export interface Collection {
  name: string;
  geometryType: FeatureLayer['geometryType'];
  fields: Record<string, FieldType>;
  extent: Envelope | null;
  /** The rows in the order in which they are listed. A row's feature id is one more, like the GeoPackage's `fid`. */
  order: Uint32Array<ArrayBuffer>;
  /** Four numbers a row; NaN where it has no geometry. */
  envelopes: Float64Array<ArrayBuffer>;
  /** The features' text, and where each ends in its block. */
  blocks: Uint8Array<ArrayBuffer>[];
  ends: Uint32Array<ArrayBuffer>;
}

const ROWS_IN_A_BLOCK = 1024;

/** A real number always has a decimal point, since clients tell a field's type from its first values. */
function valueText(value: string | number | boolean | null, decimals: number | undefined): string {
  if (typeof value !== 'number') return JSON.stringify(value);
  const text = numberText(value, decimals) || 'null';
  return decimals === undefined && Number.isInteger(value) ? `${text}.0` : text;
}

/** For the same reason, the first row with a value in each column comes before the others. */
function orderOf({ columns, rows }: FeatureLayer): Uint32Array<ArrayBuffer> {
  const examples = new Set(columns.map(({ value }) => rows.findIndex((row) => value(row) !== null)));
  const all = [...rows.keys()];
  return Uint32Array.from([...all.filter((row) => examples.has(row)), ...all.filter((row) => !examples.has(row))]);
}

export function packCollection(layer: FeatureLayer): Collection {
  const { name, geometryType, columns, rows } = layer;
  const keys = columns.map((column) => `${JSON.stringify(column.name)}:`);
  const extent = emptyEnvelope();
  const envelopes = new Float64Array(4 * rows.length).fill(Number.NaN);
  const ends = new Uint32Array(rows.length);
  const blocks: Uint8Array<ArrayBuffer>[] = [];
  for (let first = 0; first < rows.length; first += ROWS_IN_A_BLOCK) {
    let end = 0;
    const texts = rows.slice(first, first + ROWS_IN_A_BLOCK).map((row, i) => {
      const geometry = layer.geometry(row);
      if (geometry !== null) {
        envelopes.set(widen(emptyEnvelope(), geometry), 4 * (first + i));
        widen(extent, geometry);
      }
      const properties = columns.map(({ value, decimals }, column) => keys[column] + valueText(value(row), decimals));
      const text = `{"type":"Feature","id":${first + i + 1},"geometry":${JSON.stringify(geometry)},"properties":{${properties.join(',')}}}`;
      end += Buffer.byteLength(text);
      ends[first + i] = end;
      return text;
    });
    blocks.push(new TextEncoder().encode(texts.join('')) as Uint8Array<ArrayBuffer>);
  }
  const fields = Object.fromEntries(fieldTypes(layer).map((type, i) => [columns[i].name, type]));
  const order = orderOf(layer);
  return { name, geometryType, fields, extent: extent[0] <= extent[2] ? extent : null, order, envelopes, blocks, ends };
}

export function buffersOf({ order, envelopes, ends, blocks }: Collection): ArrayBuffer[] {
  return [order, envelopes, ends, ...blocks].map(({ buffer }) => buffer);
}

export function featureText({ blocks, ends }: Collection, row: number): string {
  const start = row % ROWS_IN_A_BLOCK === 0 ? 0 : ends[row - 1];
  return Buffer.from(blocks[Math.floor(row / ROWS_IN_A_BLOCK)].buffer).toString('utf8', start, ends[row]);
}

/** Whether the row's geometry itself meets the box. A row with none matches every box, as the standard asks. */
export function rowMeets(collection: Collection, row: number, box: Envelope): boolean {
  const { envelopes } = collection;
  const at = 4 * row;
  if (Number.isNaN(envelopes[at])) return true;
  const [west, south, east, north] = box;
  if (envelopes[at] > east || envelopes[at + 1] > north || envelopes[at + 2] < west || envelopes[at + 3] < south)
    return false;
  if (envelopes[at] >= west && envelopes[at + 1] >= south && envelopes[at + 2] <= east && envelopes[at + 3] <= north)
    return true;
  return meetsBox((JSON.parse(featureText(collection, row)) as Feature<Geometry>).geometry, box);
}
