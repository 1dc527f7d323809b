import { createRequire } from 'node:module';
import type Proj4 from 'proj4';
import type { Crs } from './grid.js';

/** Both give NaN for a place that the system cannot hold. */
export interface Projection {
  fromWgs84(lonDeg: number, latDeg: number): [number, number];
  toWgs84(x: number, y: number): [number, number];
}

/** proj4 is loaded on first use: most terrain is in degrees and never needs it. */
export function loadProj4(): typeof Proj4 {
  return createRequire(import.meta.url)('proj4');
}

const UNCHANGED: Projection = { fromWgs84: (lonDeg, latDeg) => [lonDeg, latDeg], toWgs84: (x, y) => [x, y] };
const projections = new Map<string, Projection>();

function guarded(convert: (point: { x: number; y: number }) => { x: number; y: number }): Projection['toWgs84'] {
  return (x, y) => {
    try {
      const result = convert({ x, y });
      if (Number.isFinite(result.x) && Number.isFinite(result.y)) return [result.x, result.y];
    } catch {
      // proj4 throws, or returns null, outside a projection's domain.
    }
    return [Number.NaN, Number.NaN];
  };
}

export function projectionOf(crs: Crs): Projection {
  if (crs.proj4 === null) return UNCHANGED;
  let projection = projections.get(crs.proj4);
  if (projection === undefined) {
    const converter = loadProj4()('EPSG:4326', crs.proj4);
    projection = {
      fromWgs84: guarded((point) => converter.forward(point)),
      toWgs84: guarded((point) => converter.inverse(point)),
    };
    projections.set(crs.proj4, projection);
  }
  return projection;
}
