import type { CheckResult } from '../../batch/engine.js';
import { type FeatureLayer, geodesicCircle, geodesicLine } from '../../files/features.js';
import type { Column } from '../../files/table/write.js';
import type { Radar } from '../../rule/stations.js';
import { pairColumns, siteColumns } from './columns.js';

const layer = <Row>(described: FeatureLayer<Row>): FeatureLayer => described;

/** `sites`, `paths`, `radars` and `coordination-zones`. */
export function checkLayers(
  result: Pick<CheckResult, 'sites' | 'pairs' | 'radars' | 'settings' | 'obstacles'>,
): FeatureLayer[] {
  const { sites, pairs, radars, settings } = result;
  const radarsByName = new Map(radars.map((radar) => [radar.name, radar]));
  const radarName: Column<Radar> = { name: 'radar', value: (radar) => radar.name };
  return [
    layer({
      name: 'sites',
      geometryType: 'Point',
      columns: siteColumns(result),
      rows: sites,
      geometry: ({ lonDeg, latDeg }) =>
        lonDeg === null || latDeg === null ? null : { type: 'Point', coordinates: [lonDeg, latDeg] },
    }),
    layer({
      name: 'paths',
      geometryType: 'LineString',
      columns: pairColumns(result),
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
