import { nearBelgium, type Place } from '../../base/place.js';
import type { Projection } from '../../terrain/raster/crs.js';
import type { ColumnSpec, Field } from './columns.js';
import type { Table } from './table.js';

const projected = (axis: string): string[] =>
  ['', 'lambert', 'lambert72', 'lambert2008', 'l72', 'lb72', 'coord', 'coordonnee', 'coordinate', 'coordinaat'].flatMap(
    (word) => [`${axis}${word}`, `${word}${axis}`, `${axis}${word}m`],
  );

export const LONGITUDE: ColumnSpec = {
  aliases: ['lon', 'long', 'lng', 'longitude', 'lengtegraad', 'oosterlengte', 'lengte', 'easting', ...projected('x')],
  unit: '°',
  hemispheres: 'EW',
};
export const LATITUDE: ColumnSpec = {
  aliases: ['lat', 'latitude', 'breedtegraad', 'noorderbreedte', 'breedte', 'northing', ...projected('y')],
  unit: '°',
  hemispheres: 'NS',
};

const inDegrees = (x: number, y: number): boolean => Math.abs(x) <= 180 && Math.abs(y) <= 90;

function likelySystem(x: number, y: number): string | undefined {
  const within = (low: number, high: number): boolean => Math.min(x, y) > low && Math.max(x, y) < high;
  if (within(10_000, 310_000)) return 'Lambert 72 metres; if so, give --crs EPSG:31370';
  if (within(500_000, 810_000)) return 'Lambert 2008 metres; if so, give --crs EPSG:3812';
  return within(1000, 2e7) ? 'projected metres; if so, name their system with --crs' : undefined;
}

/** Reads a position from two columns of the current row. Both numbers are NaN where it is wrong. */
export type PlaceReader = (lon: Field, lat: Field) => Place;

/** Positions in WGS84 degrees, or in the system that the file or the table's options name. */
export async function placeReader(table: Table): Promise<PlaceReader> {
  const crs = table.grid.crs ?? table.options.crs;
  const projection = crs === undefined ? undefined : await loadProjection(crs);
  const inMetres = projection !== undefined && !inDegrees(...projection.fromWgs84(4.5, 50.5));
  const staysInWgs84 = inMetres || (table.grid.declaresWgs84 && crs !== undefined && !/\b4326$/.test(crs));
  const belgian = /\b(?:31370|3812)$/.test(crs ?? '');
  // Degrees never run into thousands.
  const tiebreak = inMetres ? undefined : (decimal: number): number => decimal;
  let toldOfDegrees = false;

  return (lon, lat) => {
    const x = table.number(lon, tiebreak);
    const y = table.number(lat, tiebreak);
    if (projection === undefined && nearBelgium(x, y)) return { lonDeg: x, latDeg: y };
    const nowhere = { lonDeg: Number.NaN, latDeg: Number.NaN };
    if (Number.isNaN(x + y)) return nowhere;
    const field = `${lon.name} and ${lat.name}`;

    let [lonDeg, latDeg] = [x, y];
    if (staysInWgs84 && inDegrees(x, y)) {
      // One --crs serves all of a command's files, and some of them may be in degrees.
      const message = `${x}, ${y} and positions like it were read as WGS84 degrees, not as ${crs}`;
      if (!toldOfDegrees) table.warn({ code: 'crs-not-applied', field, message });
      toldOfDegrees = true;
    } else if (projection !== undefined) {
      [lonDeg, latDeg] = convert(projection, x, y);
      if (belgian && inDegrees(lonDeg, latDeg) && !nearBelgium(lonDeg, latDeg)) {
        const message = `${x}, ${y} lies far outside Belgium in ${crs}; Lambert 72 is EPSG:31370 and Lambert 2008 is EPSG:3812`;
        table.fail({ code: 'bad-position', field, message });
        return nowhere;
      }
    }

    if (nearBelgium(latDeg, lonDeg)) {
      const message = `longitude ${x} and latitude ${y} seem to be swapped: Belgium lies at 2.5-6.4°E, 49.5-51.5°N`;
      table.fail({ code: 'swapped-coordinates', field, message });
    } else if (x === 0 && y === 0) {
      table.fail({ code: 'bad-position', field, message: '0, 0 stands for a position that was never filled in' });
    } else if (inDegrees(lonDeg, latDeg)) return { lonDeg, latDeg };
    else if (projection === undefined && likelySystem(x, y) !== undefined) {
      const message = `${x}, ${y} are not degrees. They look like ${likelySystem(x, y)}`;
      table.fail({ code: 'projected-coordinates', field, message });
    } else {
      const message = `${x}, ${y} is not a position in ${crs ?? 'degrees: longitude runs to ±180 and latitude to ±90'}`;
      table.fail({ code: 'bad-position', field, message });
    }
    return nowhere;
  };
}

async function loadProjection(crs: string): Promise<Projection> {
  const { projectionOf, resolveCrs } = await import('../../terrain/raster/crs.js');
  return projectionOf(resolveCrs(crs));
}

function convert(projection: Projection, x: number, y: number): [number, number] {
  try {
    return projection.toWgs84(x, y);
  } catch {
    // proj4 throws for some points outside a projection's domain, and gives NaN for others.
    return [Number.NaN, Number.NaN];
  }
}
