import type { BoundsDeg, Place } from '../../base/place.js';
import type { Site } from '../../rule/sites.js';
import type { Radar } from '../../rule/stations.js';
import { RADIANS, unrolled } from '../../terrain/geodesic.js';
import type { Terrain } from '../../terrain/terrain.js';
import { type Area, pathsBetween } from '../common/operation.js';
import type { MapGrid } from './document/terrain-map.js';

const COLUMNS = 104;
const ROWS = 52;
/** About 2 km. */
const LEAST_HEIGHT_DEG = 0.018;
const SURROUNDINGS = 1.4;

/** What the dossier's map of a path shows. */
function surroundingsOf(from: Place, to: Place): BoundsDeg {
  const toLonDeg = unrolled(to.lonDeg, from.lonDeg);
  const [lonDeg, latDeg] = [(from.lonDeg + toLonDeg) / 2, (from.latDeg + to.latDeg) / 2];
  const lonPerLat = COLUMNS / ROWS / Math.cos(latDeg * RADIANS);
  const spanDeg = Math.max(Math.abs(to.latDeg - from.latDeg), Math.abs(toLonDeg - from.lonDeg) / lonPerLat);
  const halfDeg = Math.max(LEAST_HEIGHT_DEG, SURROUNDINGS * spanDeg) / 2;
  const [west, east] = [lonDeg - halfDeg * lonPerLat, lonDeg + halfDeg * lonPerLat];
  const [south, north] = [latDeg - halfDeg, latDeg + halfDeg];
  return { west, south, east, north };
}

/** All the terrain that the dossier of a site stands on: its map, and the paths to the other radars, for the remedies. */
export function dossierArea({ transmitters }: Site, radar: Radar, radars: readonly Radar[]): Area {
  return { paths: pathsBetween(transmitters, [radar, ...radars]), boxes: [surroundingsOf(transmitters[0], radar)] };
}

/** The terrain around a path, to the metre, in cells that are square on the ground. */
export function mapGridOf(terrain: Terrain, from: Place, to: Place): MapGrid {
  const { west, south, east, north } = surroundingsOf(from, to);
  const heightsM = Array.from({ length: COLUMNS * ROWS }, (_, i) => {
    const heightM = terrain.heightM({
      lonDeg: west + ((east - west) * ((i % COLUMNS) + 0.5)) / COLUMNS,
      latDeg: north - ((north - south) * (Math.floor(i / COLUMNS) + 0.5)) / ROWS,
    });
    return heightM === null ? null : Math.round(heightM) + 0;
  });
  return { bounds: { west, south, east, north }, columns: COLUMNS, rows: ROWS, heightsM };
}
