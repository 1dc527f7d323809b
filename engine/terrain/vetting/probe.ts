// Reads small samples of a raster straight from its file, before any page is decoded.

import type { Place } from '../../base/place.js';
import { InputError } from '../../base/problems.js';
import { HIGHEST_GROUND_M, LOWEST_GROUND_M } from '../../p452/profile.js';
import { projectionOf } from '../raster/crs.js';
import type { Window } from '../raster/grid.js';
import type { Raster } from '../raster/raster.js';
import { readWindow } from '../raster/read.js';

/** NaN for no data. A corrupt block counts as that here: it is named when a path needs it. */
export function valuesIn(raster: Raster, window: Window): Float32Array {
  try {
    return readWindow(raster, window);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return new Float32Array(window.width * window.height).fill(Number.NaN);
  }
}

/** NaN for a void. */
export function heightsIn(raster: Raster, window: Window): Float32Array {
  const values = valuesIn(raster, window);
  for (let at = 0; at < values.length; at++) {
    if (values[at] < LOWEST_GROUND_M || values[at] > HIGHEST_GROUND_M) values[at] = Number.NaN;
  }
  return values;
}

/** Models this fine show single trees and houses. */
export const LIDAR_SPACING_M = 5;

export const wholeOf = ({ width, height }: Raster): Window => ({ column: 0, row: 0, width, height });

/** `count` windows of up to `side` samples each way, spread over an area by the R2 sequence. The first is in the middle. */
export function windowsIn(area: Window, count: number, side: number): Window[] {
  const [width, height] = [Math.min(side, area.width), Math.min(side, area.height)];
  return Array.from({ length: count }, (_, k) => ({
    column: area.column + Math.round(((0.5 + k * 0.754_877_666) % 1) * (area.width - width)),
    row: area.row + Math.round(((0.5 + k * 0.569_840_291) % 1) * (area.height - height)),
    width,
    height,
  }));
}

export function placeOfSample({ crs, x0, y0, dx, dy }: Raster, column: number, row: number): Place {
  const [lonDeg, latDeg] = projectionOf(crs).toWgs84(x0 + column * dx, y0 + row * dy);
  return { lonDeg, latDeg };
}

/** The column and row of a place, with sample centres on whole numbers. */
export function positionIn({ crs, x0, y0, dx, dy }: Raster, { lonDeg, latDeg }: Place): [number, number] {
  const [x, y] = projectionOf(crs).fromWgs84(lonDeg, latDeg);
  return [(x - x0) / dx, (y - y0) / dy];
}

/** The bilinear height at a place; NaN in a void or outside the raster. */
export function heightAt(raster: Raster, place: Place): number {
  const [x, y] = positionIn(raster, place);
  if (!(x >= 0 && x < raster.width - 1 && y >= 0 && y < raster.height - 1)) return Number.NaN;
  const [a, b, c, d] = heightsIn(raster, { column: Math.floor(x), row: Math.floor(y), width: 2, height: 2 });
  return (a + (b - a) * (x % 1)) * (1 - (y % 1)) + (c + (d - c) * (x % 1)) * (y % 1);
}

export const meanOf = (values: readonly number[]): number =>
  values.reduce((sum, value) => sum + value, 0) / values.length;

/** The value below which `share` of these lie. There must be some, and no NaN. */
export function quantileOf(values: readonly number[], share: number): number {
  return Float64Array.from(values).sort()[Math.round(share * (values.length - 1))];
}

/** Whether it spans one degree each way from a whole degree, as the tiles of SRTM and Copernicus do. */
export function isDegreeTile({ crs, x0, y0, dx, dy, width, height }: Raster): boolean {
  const spans = (first: number, step: number, count: number): boolean =>
    Math.abs(first - Math.round(first)) < Math.abs(step) &&
    Math.abs(Math.abs(step) * (count - 0.5) - 1) < Math.abs(step);
  return crs.proj4 === null && spans(x0, dx, width) && spans(y0, dy, height);
}
