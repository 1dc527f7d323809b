import { causeOf, InputError, type Problem } from '../../base/problems.js';
import { printable, quoted } from '../../base/text.js';
import { columnMatcher } from './columns.js';
import type { Grid } from './cursor.js';
import { GridBuilder, textCell } from './grid-builder.js';
import { parseNumber } from './numbers.js';
import { LATITUDE, LONGITUDE } from './places.js';
import { LIMITS, tooLarge } from './source.js';

const MAX_PROPERTIES = 500;

const members = (value: unknown): Record<string, unknown> =>
  typeof value === 'object' && value !== null ? (value as Record<string, unknown>) : {};

function cellOf(value: unknown): string {
  if (typeof value === 'number') return String(value);
  if (value === null || value === undefined) return '';
  return textCell(typeof value === 'object' ? '(a list or an object)' : String(value));
}

function pointOf(feature: unknown): [x: number, y: number] | undefined {
  const { type, coordinates } = members(members(feature).geometry);
  if (!Array.isArray(coordinates)) return undefined;
  const point =
    type === 'Point' ? coordinates : type === 'MultiPoint' && coordinates.length === 1 ? coordinates[0] : [];
  const { 0: x, 1: y } = members(point);
  return typeof x === 'number' && typeof y === 'number' ? [x, y] : undefined;
}

/** About 100 m: properties are often rounded. */
const SAME_POSITION_DEG = 1e-3;

/** The first feature whose properties put it elsewhere than its geometry does, as after an edit of only one of them. */
function movedFeature(
  features: readonly unknown[],
  names: readonly string[],
  axisOf: (name: string) => number,
): Problem[] {
  for (const [index, feature] of features.entries()) {
    for (const name of names) {
      const stated = parseNumber(String(members(members(feature).properties)[name]))?.value ?? Number.NaN;
      const drawn = pointOf(feature)?.[axisOf(name)] ?? Number.NaN;
      if (Math.max(Math.abs(stated), Math.abs(drawn)) > 180 || !(Math.abs(stated - drawn) > SAME_POSITION_DEG))
        continue;
      const message = `the property ${quoted(name)} is ${stated}, but the geometry has ${drawn}, and that is used; move the point if the property is right`;
      return [{ code: 'position-disagrees', row: index + 1, message }];
    }
  }
  return [];
}

/** GeoJSON points as a grid whose row N is feature N. The geometry gives the position, whatever the properties say. */
export function pointGrid(text: Buffer, file: string, warnings: Problem[]): Grid {
  if (text.length > LIMITS.documentBytes) throw tooLarge(file, 'the GeoJSON file', LIMITS.documentBytes);
  const bad = (message: string, row?: number): Problem => ({ code: 'bad-geojson', file, row, message });
  let root: Record<string, unknown>;
  try {
    root = members(JSON.parse(text.toString()));
  } catch (error) {
    throw new InputError(bad(`the file is not valid JSON: ${printable(causeOf(error))}`));
  }
  const features: unknown = root.type === 'Feature' ? [root] : root.features;
  if (!Array.isArray(features) || features.length === 0)
    throw new InputError(bad('the file holds no GeoJSON features'));
  const problems = features
    .flatMap((feature, index) => (pointOf(feature) ? [] : [index + 1]))
    .slice(0, LIMITS.problems);
  if (problems.length > 0) throw new InputError(problems.map((row) => bad('the feature is not a point', row)));

  const properties = features.map((feature) => members(members(feature).properties));
  const position = columnMatcher({ lon: LONGITUDE, lat: LATITUDE });
  const allNames = [...new Set(properties.flatMap(Object.keys))];
  const names = allNames.filter((name) => position(name) === undefined);
  if (allNames.length > MAX_PROPERTIES)
    throw new InputError(bad(`the features have over ${MAX_PROPERTIES} properties`));
  const positions = allNames.filter((name) => position(name) !== undefined);
  warnings.push(...movedFeature(features, positions, (name) => (position(name) === 'lon' ? 0 : 1)));
  const builder = new GridBuilder(file);
  builder.add(`${['lon', 'lat', ...names].map(textCell).join(',')}\n`);
  features.forEach((feature, index) => {
    const [x, y] = pointOf(feature) ?? [];
    builder.add(`${[x, y, ...names.map((name) => properties[index][name])].map(cellOf).join(',')}\n`);
  });
  const declared = members(members(root.crs).properties).name;
  const code = typeof declared === 'string' ? /EPSG[:/](?:[\d.]*[:/])?(\d+)$/i.exec(declared)?.[1] : undefined;
  const declaresWgs84 = code === '4326' || /CRS:?84h?$/i.test(String(declared));
  if (root.crs && code === undefined && !declaresWgs84) {
    const message = 'its "crs" names no EPSG code, and was not followed; export the layer again in EPSG:4326';
    warnings.push({ code: 'crs-not-applied', message });
  }
  const crs = code === undefined || declaresWgs84 ? undefined : `EPSG:${code}`;
  return { bytes: builder.bytes(), delimiter: ',', typed: true, firstRow: 0, crs, declaresWgs84 };
}
