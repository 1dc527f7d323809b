import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import type { Feature, GeoJSON, MultiPolygon, Polygon, Position } from 'geojson';
import { causeOf, InputError } from '../problems.js';

/** Lines that together close around the land: longitude and latitude of each vertex, and two NaNs after each line. */
export type Coastline = Float64Array<SharedArrayBuffer>;

function allocate(lines: readonly Position[][]): Coastline {
  return new Float64Array(new SharedArrayBuffer(16 * lines.reduce((sum, line) => sum + line.length + 1, 0)));
}

interface Topology {
  transform: { scale: [number, number]; translate: [number, number] };
  arcs: Position[][];
}

let naturalEarthCoast: Coastline | undefined;

/** Natural Earth's 1:10m land. It is one merged shape, so each of its TopoJSON arcs is a piece of coast. */
export function naturalEarth(): Coastline {
  if (naturalEarthCoast !== undefined) return naturalEarthCoast;
  const path = createRequire(import.meta.url).resolve('world-atlas/land-10m.json');
  const { arcs, transform } = JSON.parse(readFileSync(path, 'latin1')) as Topology;
  const vertices = allocate(arcs);
  let at = 0;
  for (const arc of arcs) {
    let x = 0;
    let y = 0;
    for (const step of arc) {
      x += step[0];
      y += step[1];
      vertices[at++] = x * transform.scale[0] + transform.translate[0];
      vertices[at++] = y * transform.scale[1] + transform.translate[1];
    }
    vertices.fill(Number.NaN, at, at + 2);
    at += 2;
  }
  naturalEarthCoast = vertices;
  return vertices;
}

/** The coast of a user's land polygons, from GeoJSON. They are merged first, so that a shared border is no coast. */
export async function readCoastline(file: string): Promise<Coastline> {
  const turf = await import('@turf/turf');
  let rings: Position[][];
  try {
    const parts = turf.flatten(JSON.parse(readFileSync(file, 'utf8').replace(/^\uFEFF/, '')) as GeoJSON as Feature);
    const polygons = parts.features.filter((part) => part.geometry?.type === 'Polygon') as Feature<Polygon>[];
    if (polygons.length === 0) throw new Error('it holds no polygon');
    const all = turf.featureCollection(polygons);
    if (!turf.coordAll(all).every(([lon, lat]) => Math.abs(lon) <= 180 && Math.abs(lat) <= 90)) {
      throw new Error('its coordinates are not WGS84 degrees');
    }
    const land = turf.union(turf.featureCollection([...polygons, polygons[0]]));
    if (land === null) throw new Error('its polygons have no area');
    rings = turf.flatten(land as Feature<Polygon | MultiPolygon>).features.flatMap((part) => part.geometry.coordinates);
  } catch (error) {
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
  const vertices = allocate(lines);
  vertices.set(lines.flatMap((line) => [...line.flatMap((vertex) => vertex.slice(0, 2)), Number.NaN, Number.NaN]));
  return vertices;
}
