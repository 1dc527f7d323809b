import geographiclib from 'geographiclib-geodesic';
import type { BoundsDeg, Place } from '../../base/place.js';

/** One degree square, named after its south-west corner. */
export interface Tile {
  west: number;
  south: number;
}

/** A height this near a tile's edge needs a sample from the next tile: Copernicus tiles share no edge. */
const REACH_LAT_DEG = 1.5 / 3600;
const REACH_LON_DEG = 10 / 3600;
/** Halving a path this often leaves pieces of about a metre at most. */
const MAX_HALVINGS = 24;

/** Such as `N50E005`. */
export function tileName({ west, south }: Tile): string {
  const [lat, lon] = [String(Math.abs(south)).padStart(2, '0'), String(Math.abs(west)).padStart(3, '0')];
  return `${south < 0 ? 'S' : 'N'}${lat}${west < 0 ? 'W' : 'E'}${lon}`;
}

/** The tiles that share some area with a box, or hold it if it has none. From south to north, then west to east. */
export function tilesOfBounds({ west, south, east, north }: BoundsDeg): Tile[] {
  const tiles: Tile[] = [];
  const [firstLon, firstLat] = [Math.floor(west), Math.min(89, Math.max(-90, Math.floor(south)))];
  for (let lat = firstLat; lat === firstLat || lat < Math.min(90, north); lat++) {
    for (let lon = firstLon; lon === firstLon || lon < Math.min(firstLon + 360, east); lon++) {
      tiles.push({ west: ((lon + 540) % 360) - 180, south: lat + 0 });
    }
  }
  return tiles;
}

/** The tiles that a piece of geodesic may need; none are listed where it is too long to tell. */
function tilesAround(a: Place, b: Place): Tile[] | undefined {
  const spanDeg = ((b.lonDeg - a.lonDeg + 540) % 360) - 180;
  if (Math.abs(spanDeg) > 10 || Math.abs(b.latDeg - a.latDeg) > 10) return undefined;
  // A geodesic bows towards the pole by span²·sin φ·cos φ / 8 radians, so by less than span² / 12.
  const reachDeg = REACH_LAT_DEG + (spanDeg ** 2 * Math.PI) / 180 / 12;
  return tilesOfBounds({
    west: a.lonDeg + Math.min(0, spanDeg) - REACH_LON_DEG,
    east: a.lonDeg + Math.max(0, spanDeg) + REACH_LON_DEG,
    south: Math.min(a.latDeg, b.latDeg) - reachDeg,
    north: Math.max(a.latDeg, b.latDeg) + reachDeg,
  });
}

function midpointOf(a: Place, b: Place): Place {
  const { WGS84 } = geographiclib.Geodesic;
  const { azi1 = 0, s12 = 0 } = WGS84.Inverse(a.latDeg, a.lonDeg, b.latDeg, b.lonDeg);
  const { lon2 = 0, lat2 = 0 } = WGS84.Direct(a.latDeg, a.lonDeg, azi1, s12 / 2);
  return { lonDeg: lon2, latDeg: lat2 };
}

/** The tiles under the geodesics between these places, and the neighbours that their bilinear heights need. */
export function tilesOfPaths(pairs: Iterable<readonly [Place, Place]>): Tile[] {
  const needed = new Map<number, Tile>();
  const keyOf = ({ west, south }: Tile): number => south * 360 + west;
  const cover = (a: Place, b: Place, halvings: number): void => {
    const tiles = tilesAround(a, b);
    if (tiles?.every((tile) => needed.has(keyOf(tile)))) return;
    const isShort = Math.hypot(a.lonDeg - b.lonDeg, a.latDeg - b.latDeg) < REACH_LAT_DEG;
    if (tiles?.length === 1 || isShort || halvings === MAX_HALVINGS) {
      for (const tile of tiles ?? []) needed.set(keyOf(tile), tile);
      return;
    }
    const middle = midpointOf(a, b);
    cover(a, middle, halvings + 1);
    cover(middle, b, halvings + 1);
  };
  for (const [from, to] of pairs) {
    if (![from, to].every(({ lonDeg, latDeg }) => Math.abs(lonDeg) <= 180 && Math.abs(latDeg) <= 90)) {
      throw new RangeError('a path must join two places in degrees');
    }
    cover(from, to, 0);
  }
  return [...needed.values()].sort((a, b) => keyOf(a) - keyOf(b));
}
