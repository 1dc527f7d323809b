// The results as map layers. GeoJSON, the GeoPackage and the bridge all take them from here.

import type { Geometry, Position } from 'geojson';
import type { CheckResult } from '../../engine.js';
import type { Place } from '../../place.js';
import type { Radar } from '../../rule/stations.js';
import { courseBetween, placeAt } from '../../terrain/geodesic.js';
import type { Column } from '../table/write.js';
import { formatJson, stamp } from './basis.js';
import { PAIR_COLUMNS, SITE_COLUMNS } from './columns.js';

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

const layer = <Row>(described: FeatureLayer<Row>): FeatureLayer => described;

/** `sites`, `paths`, `radars` and `coordination-zones`. */
export function checkLayers(result: Pick<CheckResult, 'sites' | 'pairs' | 'radars' | 'settings'>): FeatureLayer[] {
  const { sites, pairs, radars, settings } = result;
  const radarsByName = new Map(radars.map((radar) => [radar.name, radar]));
  const radarName: Column<Radar> = { name: 'radar', value: (radar) => radar.name };
  return [
    layer({
      name: 'sites',
      geometryType: 'Point',
      columns: SITE_COLUMNS,
      rows: sites,
      geometry: ({ lonDeg, latDeg }) =>
        lonDeg === null || latDeg === null ? null : { type: 'Point', coordinates: [lonDeg, latDeg] },
    }),
    layer({
      name: 'paths',
      geometryType: 'LineString',
      columns: PAIR_COLUMNS,
      rows: pairs,
      geometry: (pair) => pair.from && geodesicLine(pair.from, radarsByName.get(pair.radar) as Radar),
    }),
    layer({
      name: 'radars',
      geometryType: 'Point',
      columns: [
        radarName,
        { name: 'height_m', value: (radar) => radar.heightM, decimals: 2 },
        { name: 'ground_m', value: (radar) => radar.groundM ?? null, decimals: 2 },
        {
          name: 'channels_mhz',
          value: (radar) => radar.channels.map((each) => `${each.frequencyMhz}±${each.bandwidthMhz / 2}`).join(' '),
        },
      ],
      rows: radars,
      geometry: ({ lonDeg, latDeg }) => ({ type: 'Point', coordinates: [lonDeg, latDeg] }),
    }),
    layer({
      name: 'coordination-zones',
      geometryType: 'Polygon',
      columns: [radarName, { name: 'radius_km', value: () => settings.coordinationKm, decimals: 3 }],
      rows: radars,
      geometry: (radar) => geodesicCircle(radar, settings.coordinationKm),
    }),
  ];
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
export function formatGeoJson(kind: string, members: object, layers: readonly FeatureLayer[]): Iterable<string> {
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
  return formatJson({ type: 'FeatureCollection', ...stamp(kind), ...members }, { features: features() });
}
