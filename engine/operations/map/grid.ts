import type { BoundsDeg, Place } from '../../base/place.js';
import { InputError } from '../../base/problems.js';
import { projectionOf, resolveCrs } from '../../terrain/raster/crs.js';
import type { Crs } from '../../terrain/raster/grid.js';

export const TILE_SIZE = 128;
export const MOST_PIXELS = 2e9;
/** A second of latitude in Belgium. */
const METRES_PER_ARCSEC = 30.9;

/** A north-up grid of square pixels. Plain data, so that it can be sent to a worker. */
export interface MapGrid {
  epsg: number;
  crs: Crs;
  width: number;
  height: number;
  /** The outer corner of the first pixel, and the side of a pixel, in the system's units. */
  left: number;
  top: number;
  size: number;
}

/** The pixels of one tile that lie inside the map. */
export interface TileWindow {
  column: number;
  row: number;
  width: number;
  height: number;
}

const refusal = (field: string, message: string): InputError => new InputError({ code: 'bad-map', field, message });

/** The projected box around a box of degrees, whose sides are curved there. */
function projectedBox({ west, south, east, north }: BoundsDeg, crs: Crs): BoundsDeg {
  const outline = Array.from({ length: 33 }, (_, i) => [
    west + ((east - west) * i) / 32,
    south + ((north - south) * i) / 32,
  ]).flatMap(([lon, lat]) =>
    [
      [lon, south],
      [lon, north],
      [west, lat],
      [east, lat],
    ].map(([x, y]) => projectionOf(crs).fromWgs84(x, y)),
  );
  const xs = outline.map(([x]) => x);
  const ys = outline.map(([, y]) => y);
  return { west: Math.min(...xs), south: Math.min(...ys), east: Math.max(...xs), north: Math.max(...ys) };
}

/**
 * In WGS84 the grid starts at the box's north-west corner. In a projected system it covers the box, its pixels are the
 * resolution in whole metres, and their edges lie on multiples of that.
 */
export function mapGridOf(bounds: BoundsDeg, resolutionArcsec: number, crsText = 'EPSG:4326'): MapGrid {
  const { west, south, east, north } = bounds;
  if (!(west >= -180 && west < east && east <= 180 && south >= -90 && south < north && north <= 90)) {
    throw refusal('bbox', 'give west, south, east and north in WGS84 degrees');
  }
  if (!(resolutionArcsec >= 0.03 && resolutionArcsec <= 3600))
    throw refusal('resolution', `give 0.03 to 3600 seconds of arc, not ${resolutionArcsec}`);
  const epsg = Number(/^(?:EPSG:)?(\d+)$/i.exec(crsText.trim())?.[1]);
  const crs = Number.isNaN(epsg) ? undefined : resolveCrs(`EPSG:${epsg}`);
  if (crs === undefined || (epsg !== 4326 && /longlat|to_meter|units=(?!m\b)/.test(crs.proj4 ?? 'longlat'))) {
    throw refusal('crs', 'give EPSG:4326, or the code of a system in metres, such as EPSG:31370 for Lambert 72');
  }
  const isDegrees = epsg === 4326;
  const size = isDegrees ? resolutionArcsec / 3600 : Math.max(1, Math.round(resolutionArcsec * METRES_PER_ARCSEC));
  const box = isDegrees ? bounds : projectedBox(bounds, crs);
  const left = isDegrees ? west : Math.floor(box.west / size) * size;
  const top = isDegrees ? north : Math.ceil(box.north / size) * size;
  const width = Math.max(1, Math.ceil((box.east - left) / size - 1e-6));
  const height = Math.max(1, Math.ceil((top - box.south) / size - 1e-6));
  if (!(width * height <= MOST_PIXELS)) {
    throw refusal(
      'bbox',
      `${width} × ${height} pixels is over the limit of ${MOST_PIXELS.toLocaleString('en')}: take a smaller box or a coarser resolution`,
    );
  }
  return { epsg, crs, width, height, left, top, size };
}

const tilesAcross = (grid: MapGrid): number => Math.ceil(grid.width / TILE_SIZE);

export const tileCountOf = (grid: MapGrid): number => tilesAcross(grid) * Math.ceil(grid.height / TILE_SIZE);

/** Tiles are numbered row by row. */
export function tileWindow(grid: MapGrid, tile: number): TileWindow {
  const column = (tile % tilesAcross(grid)) * TILE_SIZE;
  const row = Math.floor(tile / tilesAcross(grid)) * TILE_SIZE;
  return {
    column,
    row,
    width: Math.min(TILE_SIZE, grid.width - column),
    height: Math.min(TILE_SIZE, grid.height - row),
  };
}

/** The place at a position counted in pixels from the map's outer corner. */
export function placeOfPixel(grid: MapGrid, column: number, row: number): Place {
  const x = grid.left + column * grid.size;
  const y = grid.top - row * grid.size;
  if (grid.crs.proj4 === null) return { lonDeg: x, latDeg: y };
  const [lonDeg, latDeg] = projectionOf(grid.crs).toWgs84(x, y);
  return { lonDeg, latDeg };
}

export function pixelOfPlace(grid: MapGrid, { lonDeg, latDeg }: Place): [column: number, row: number] {
  const [x, y] = grid.crs.proj4 === null ? [lonDeg, latDeg] : projectionOf(grid.crs).fromWgs84(lonDeg, latDeg);
  return [(x - grid.left) / grid.size, (grid.top - y) / grid.size];
}
