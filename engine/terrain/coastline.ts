import { readFileSync, statSync } from 'node:fs';
import { createRequire } from 'node:module';
import type { Feature, GeoJSON, MultiPolygon, Polygon, Position } from 'geojson';
import { causeOf, InputError } from '../base/problems.js';
import { crossesMoreThan } from './crossings.js';

/** Lines that together close around the land: longitude and latitude of each vertex, and two NaNs after each line. */
export type Coastline = Float64Array<SharedArrayBuffer>;

const allocate = (numbers: number): Coastline => new Float64Array(new SharedArrayBuffer(8 * numbers));

const [OPEN, CLOSE, MINUS, ZERO, NINE] = [...'[]-09'].map((character) => character.charCodeAt(0));

/**
 * The vertices of a quantised TopoJSON file's arcs: lists of whole steps, each from the vertex before. They are read
 * straight from the bytes, since JSON.parse would make 400,000 small arrays at the start of every command.
 */
function arcsOf(bytes: Buffer): Coastline {
  const { transform } = JSON.parse(`{${bytes.toString('latin1', bytes.lastIndexOf('"transform"'))}`) as {
    transform: { scale: number[]; translate: number[] };
  };
  const vertices = allocate(bytes.length >> 1);
  const position = new Int32Array(2);
  let count = 0;
  for (let at = bytes.lastIndexOf('"arcs":[') + 8, depth = 1; depth > 0; at++) {
    if (bytes[at] === OPEN) {
      depth++;
    } else if (bytes[at] === CLOSE) {
      if (--depth !== 1) continue;
      position.fill(0);
      vertices[count++] = Number.NaN;
      vertices[count++] = Number.NaN;
    } else if (bytes[at] === MINUS || bytes[at] >= ZERO) {
      const sign = bytes[at] === MINUS ? -1 : 1;
      let step = sign < 0 ? 0 : bytes[at] - ZERO;
      while (bytes[at + 1] >= ZERO && bytes[at + 1] <= NINE) step = 10 * step + bytes[++at] - ZERO;
      const axis = count & 1;
      position[axis] += sign * step;
      vertices[count++] = position[axis] * transform.scale[axis] + transform.translate[axis];
    }
  }
  return vertices.subarray(0, count);
}

let naturalEarthCoast: Coastline | undefined;

/** Natural Earth's 1:10m land. It is one merged shape, so each of its arcs is a piece of coast. */
export function naturalEarth(): Coastline {
  naturalEarthCoast ??= arcsOf(readFileSync(createRequire(import.meta.url).resolve('world-atlas/land-10m.json')));
  return naturalEarthCoast;
}

/** What `--land` may ask; `docs/terrain.md` states it. */
const LAND_LIMITS = { bytes: 16 * 2 ** 20, vertices: 50_000, outlineDeg: 5000, crossings: 10_000 } as const;

function tooLarge(file: string, cause: string): InputError {
  const message = `${cause}. Clip the polygons to the area of the paths, dissolve them and simplify them, as QGIS's tools of those names do`;
  return new InputError({ code: 'land-too-large', file, message });
}

function requireWithinLimits(file: string, rings: readonly Position[][]): void {
  let [vertices, outlineDeg] = [0, 0];
  for (const ring of rings) {
    vertices += ring.length;
    for (let i = 1; i < ring.length; i++)
      outlineDeg += Math.hypot(ring[i][0] - ring[i - 1][0], ring[i][1] - ring[i - 1][1]);
  }
  const count = (value: number): string => Math.round(value).toLocaleString('en');
  if (vertices > LAND_LIMITS.vertices)
    throw tooLarge(file, `it has ${count(vertices)} vertices, and the limit is ${count(LAND_LIMITS.vertices)}`);
  if (outlineDeg > LAND_LIMITS.outlineDeg)
    throw tooLarge(
      file,
      `its outlines are ${count(outlineDeg)}° long, and the limit is ${count(LAND_LIMITS.outlineDeg)}°`,
    );
  if (crossesMoreThan(rings, LAND_LIMITS.crossings))
    throw tooLarge(file, `its outlines cross over ${count(LAND_LIMITS.crossings)} times, which is the limit`);
}

/** The coast of a user's land polygons, from GeoJSON. They are merged first, so that a shared border is no coast. */
export async function readCoastline(file: string): Promise<Coastline> {
  const turf = await import('@turf/turf');
  let rings: Position[][];
  try {
    if (statSync(file).size > LAND_LIMITS.bytes)
      throw tooLarge(file, `it is over ${LAND_LIMITS.bytes / 2 ** 20} MiB, which is the limit`);
    const parts = turf.flatten(JSON.parse(readFileSync(file, 'utf8').replace(/^\uFEFF/, '')) as GeoJSON as Feature);
    const polygons = parts.features.filter((part) => part.geometry?.type === 'Polygon') as Feature<Polygon>[];
    if (polygons.length === 0) throw new Error('it holds no polygon');
    const all = turf.featureCollection(polygons);
    if (!turf.coordAll(all).every(([lon, lat]) => Math.abs(lon) <= 180 && Math.abs(lat) <= 90)) {
      throw new Error('its coordinates are not WGS84 degrees');
    }
    requireWithinLimits(
      file,
      polygons.flatMap((polygon) => polygon.geometry.coordinates),
    );
    const isAlone = polygons.length === 1 && turf.area(all) > 0;
    const land = isAlone
      ? turf.polygon(polygons[0].geometry.coordinates.map((ring) => [...ring, ring[0]]))
      : turf.union(turf.featureCollection([...polygons, polygons[0]]));
    if (land === null) throw new Error('its polygons have no area');
    rings = turf.flatten(land as Feature<Polygon | MultiPolygon>).features.flatMap((part) => part.geometry.coordinates);
  } catch (error) {
    if (error instanceof InputError) throw error;
    throw new InputError({
      code: 'bad-land',
      file,
      message: `cannot read land polygons as GeoJSON: ${causeOf(error)}`,
    });
  }
  // An edge of over 180° would be taken the short way round the Earth, so long ones get a vertex in the middle.
  const lines = rings.map((ring) =>
    ring.flatMap((vertex, i) => {
      const previous = ring[i - 1] ?? vertex;
      const isLong = Math.abs(vertex[0] - previous[0]) >= 180;
      return isLong ? [[(vertex[0] + previous[0]) / 2, (vertex[1] + previous[1]) / 2], vertex] : [vertex];
    }),
  );
  const numbers = lines.flatMap((line) => [...line.flatMap((vertex) => vertex.slice(0, 2)), Number.NaN, Number.NaN]);
  const vertices = allocate(numbers.length);
  vertices.set(numbers);
  return vertices;
}
