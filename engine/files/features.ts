// Rows as map layers, for GeoJSON, the GeoPackage and the bridge.

import type { Geometry, Position } from 'geojson';
import type { Place } from '../base/place.js';
import type { Settings } from '../base/settings.js';
import { courseBetween, placeAt } from '../terrain/geodesic.js';
import { formatJson, stamp } from './json.js';
import type { Column } from './table/write.js';

export interface FeatureLayer<Row = unknown> {
  name: string;
  geometryType: 'Point' | 'LineString' | 'Polygon';
  columns: readonly Column<Row>[];
  rows: readonly Row[];
  /** In WGS84. Null where the position is not known. */
  geometry(row: Row): Geometry | null;
}

/** A line with a vertex this often stays within 10 m of its geodesic in Belgium. */
const VERTEX_EVERY_KM = 20;
const CIRCLE_VERTICES = 180;

export const positionOf = ({ lonDeg, latDeg }: Place): Position => [
  Math.round(lonDeg * 1e8) / 1e8,
  Math.round(latDeg * 1e8) / 1e8,
];

export function geodesicLine(from: Place, to: Place): Geometry {
  const { distanceKm, azimuthDeg } = courseBetween(from, to);
  const parts = Math.max(1, Math.ceil(distanceKm / VERTEX_EVERY_KM));
  const between = Array.from({ length: parts - 1 }, (_, i) =>
    placeAt(from, azimuthDeg, (distanceKm * (i + 1)) / parts),
  );
  return { type: 'LineString', coordinates: [from, ...between, to].map(positionOf) };
}

export function geodesicCircle(centre: Place, radiusKm: number): Geometry {
  const ring = Array.from({ length: CIRCLE_VERTICES }, (_, i) =>
    positionOf(placeAt(centre, (-360 * i) / CIRCLE_VERTICES, radiusKm)),
  );
  return { type: 'Polygon', coordinates: [[...ring, ring[0]]] };
}

/** A row's values by column name, rounded as in the CSV. */
export function propertiesOf<Row>(
  columns: readonly Column<Row>[],
  row: Row,
): Record<string, string | number | boolean | null> {
  return Object.fromEntries(
    columns.map(({ name, value, decimals }) => {
      const cell = value(row);
      return [name, typeof cell === 'number' && decimals !== undefined ? Number(cell.toFixed(decimals)) : cell];
    }),
  );
}

/** One collection of all the layers, told apart by the property `layer`. */
export function formatGeoJson(
  kind: string,
  members: { settings: Settings },
  layers: readonly FeatureLayer[],
): Iterable<string> {
  function* features(): Iterable<unknown> {
    for (const each of layers) {
      for (const row of each.rows) {
        yield {
          type: 'Feature',
          geometry: each.geometry(row),
          properties: { layer: each.name, ...propertiesOf(each.columns, row) },
        };
      }
    }
  }
  return formatJson(
    { type: 'FeatureCollection', ...stamp(kind, members.settings), ...members },
    { features: features() },
  );
}
