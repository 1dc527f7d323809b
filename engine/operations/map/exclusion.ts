import type { Geometry } from 'geojson';
import { geodesicCircle, positionOf } from '../../files/features.js';
import { formatQml } from '../../files/geopackage/qml.js';
import type { Column } from '../../files/table/write.js';
import { placeOfPixel, TILE_SIZE, tileCountOf, tileWindow } from './grid.js';
import { patchesOf } from './outline.js';
import { LAST_FAILING_GRADE, type MapPlan } from './plan.js';

/** Where a station cannot simply be built: it fails, cannot be judged, or needs coordination. */
export interface ExclusionZone {
  reason: 'fail' | 'undetermined' | 'coordination';
  pixels: number | null;
  radar: string | null;
  geometry: Geometry;
}

export const EXCLUSION_COLUMNS: readonly Column<ExclusionZone>[] = [
  { name: 'reason', value: (zone) => zone.reason },
  { name: 'pixels', value: (zone) => zone.pixels, decimals: 0 },
  { name: 'radar', value: (zone) => zone.radar },
];

const STYLES = [
  ['fail', 'Fails', '213,94,0'],
  ['undetermined', 'Undetermined', '120,120,120'],
  ['coordination', 'Needs coordination', '204,121,167'],
];

export const EXCLUSION_STYLE: string = formatQml(
  STYLES.map(([reason, label, colour]) => ({
    label,
    filter: `"reason" = '${reason}'`,
    kind: 'fill',
    symbol: { color: `${colour},150`, outline_style: 'no' },
  })),
);

/** Polygons that follow the pixels' edges exactly. They are made a tile at a time, so they are cut at tile edges. */
export function* exclusionZones(
  plan: MapPlan,
  coordinationKm: number,
  gradesOf: (tile: number) => Uint8Array,
): Iterable<ExclusionZone> {
  const { grid } = plan;
  for (let tile = 0; tile < tileCountOf(grid); tile++) {
    const window = tileWindow(grid, tile);
    const grades = gradesOf(tile);
    for (const [reason, lowest, highest] of [
      ['fail', 1, LAST_FAILING_GRADE],
      ['undetermined', 0, 0],
    ] as const) {
      const isChosen = (column: number, row: number): boolean => {
        const grade = grades[row * TILE_SIZE + column];
        return column < window.width && row < window.height && grade >= lowest && grade <= highest;
      };
      for (const { rings, pixels } of patchesOf(TILE_SIZE, isChosen)) {
        const coordinates = rings.map((ring) =>
          ring.map(([column, row]) => positionOf(placeOfPixel(grid, window.column + column, window.row + row))),
        );
        yield { reason, pixels, radar: null, geometry: { type: 'Polygon', coordinates } };
      }
    }
  }
  for (const radar of plan.radars) {
    yield { reason: 'coordination', pixels: null, radar: radar.name, geometry: geodesicCircle(radar, coordinationKm) };
  }
}
