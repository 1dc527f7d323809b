// Heights between the last sample centres of one file and the first of the next, where tiles share no edge row.
// Each of the two rows around a point is interpolated in the grid of the file that holds it. On one grid this is plain
// bilinear interpolation; it also closes the seam where the column spacing changes, as Copernicus tiles do at 50°N.

import type { BoundsDeg } from '../base/place.js';
import type { Raster } from './raster/find.js';

/** What a seam needs of a file's layer. */
export interface Sheet {
  readonly raster: Raster;
  readonly all: readonly Sheet[];
  neighbours: Sheet[] | undefined;
  /** The neighbour that last had a point among its samples. It is asked first. */
  lastMet: Sheet | undefined;
  isUsed: boolean;
  sample(column: number, row: number): number;
  mayMeet(box: BoundsDeg): boolean;
  surrounds(x: number, y: number): boolean;
}

/** Grid positions this close to a sample, in cells, are on it: georeferencing is rounded in files. */
const ON_SAMPLE = 1e-4;

function snapped(position: number): number {
  const nearest = Math.round(position);
  return Math.abs(position - nearest) < ON_SAMPLE ? nearest + 0 : position;
}

/** The files in the same system and with the same row spacing that touch a layer. */
function neighboursOf(layer: Sheet): Sheet[] {
  const { crs, dy, boundsDeg } = layer.raster;
  layer.neighbours ??= layer.all.filter(
    (other) =>
      other !== layer &&
      other.raster.crs.proj4 === crs.proj4 &&
      Math.abs(Math.abs(other.raster.dy / dy) - 1) < 1e-6 &&
      other.mayMeet(boundsDeg),
  );
  return layer.neighbours;
}

/** Linear between the values at the whole numbers on either side of `position`. */
function between(position: number, valueAt: (whole: number) => number): number {
  const low = Math.floor(position);
  const lowValue = valueAt(low);
  return low === position ? lowValue : lowValue + (position - low) * (valueAt(low + 1) - lowValue);
}

/** The first value that a neighbour has at a position in `layer`'s grid. */
function fromNeighbours(layer: Sheet, x: number, y: number, reach: number): number {
  const { x0, y0, dx, dy } = layer.raster;
  for (const other of neighboursOf(layer)) {
    const grid = other.raster;
    const otherX = snapped((x0 + x * dx - grid.x0) / grid.dx);
    const otherY = snapped((y0 + y * dy - grid.y0) / grid.dy);
    if (otherX < -reach || otherX > grid.width - 1 + reach || otherY < 0 || otherY > grid.height - 1) continue;
    const heightM = acrossRows(other, otherX, otherY);
    if (Number.isNaN(heightM)) continue;
    other.isUsed = true;
    return heightM;
  }
  return Number.NaN;
}

function alongRow(layer: Sheet, x: number, row: number): number {
  if (row < 0 || row >= layer.raster.height) return fromNeighbours(layer, x, row, 1);
  return between(x, (column) =>
    column >= 0 && column < layer.raster.width ? layer.sample(column, row) : fromNeighbours(layer, column, row, 0),
  );
}

const acrossRows = (layer: Sheet, x: number, y: number): number => between(y, (row) => alongRow(layer, x, row));

/**
 * The height within one cell of a layer's outermost samples. NaN where a corner is void or in no file, and where a
 * neighbour has the point among its own samples, as with tiles that share an edge row: it is then the neighbour's.
 */
export function seamHeightM(layer: Sheet, x: number, y: number): number {
  const { x0, y0, dx, dy } = layer.raster;
  if (layer.lastMet?.surrounds(x0 + x * dx, y0 + y * dy)) return Number.NaN;
  for (const other of layer.neighbours ?? neighboursOf(layer)) {
    if (!other.surrounds(x0 + x * dx, y0 + y * dy)) continue;
    layer.lastMet = other;
    return Number.NaN;
  }
  return acrossRows(layer, snapped(x), snapped(y));
}
