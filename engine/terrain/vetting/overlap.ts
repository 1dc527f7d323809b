// Where two rasters lie over one another, and by how much they differ there.

import type { Place } from '../../base/place.js';
import type { Window } from '../raster/grid.js';
import type { Raster } from '../raster/raster.js';
import { heightAt, heightsIn, meanOf, placeOfSample, positionIn, quantileOf, windowsIn } from './probe.js';

export interface Overlap<Each extends Raster = Raster> {
  upper: Each;
  lower: Each;
  /** In `upper`. Between two coordinate systems it may be somewhat too large. */
  window: Window;
}

/** Of the upper raster's heights less the lower one's, in metres. */
export interface Differences {
  medianM: number;
  /** A twentieth lie below and above these. */
  lowM: number;
  highM: number;
  /** The median of their sizes. */
  typicalM: number;
  /** The same span, from a twentieth to nineteen, of the lower raster's own heights. */
  reliefM: number;
  /** That span of the upper raster's. */
  upperReliefM: number;
  /** Pearson's, of the two rasters' heights; 0 where one of them is level. */
  correlation: number;
}

/** Tiles may share this many rows or columns and still only touch. */
const EDGE_SAMPLES = 2;
const FEWEST_POINTS = 8;
const SITE_SIDE = 64;

function windowOver(upper: Raster, lower: Raster): Window | undefined {
  const { x0, y0, dx, dy, width, height } = lower;
  const outline = [0, 0.5, 1].flatMap((across) =>
    [0, 0.5, 1].map((down) => {
      const [column, row] = [across * (width - 1), down * (height - 1)];
      if (upper.crs.proj4 !== lower.crs.proj4)
        return positionIn(upper, clamped(placeOfSample(lower, column, row), upper));
      return [(x0 + column * dx - upper.x0) / upper.dx, (y0 + row * dy - upper.y0) / upper.dy];
    }),
  );
  const [[column, across], [row, down]] = [upper.width, upper.height].map((size, axis) => {
    const first = Math.max(0, Math.ceil(Math.min(...outline.map((at) => at[axis])) - 1e-3));
    return [first, Math.min(size - 1, Math.floor(Math.max(...outline.map((at) => at[axis])) + 1e-3)) - first + 1];
  });
  const isArea = across > Math.min(EDGE_SAMPLES, upper.width - 1) && down > Math.min(EDGE_SAMPLES, upper.height - 1);
  return isArea ? { column, row, width: across, height: down } : undefined;
}

/** A projection may fail far from its own area. */
function clamped({ lonDeg, latDeg }: Place, { boundsDeg: { west, south, east, north } }: Raster): Place {
  return { lonDeg: Math.max(west, Math.min(east, lonDeg)), latDeg: Math.max(south, Math.min(north, latDeg)) };
}

/** Each of `uppers` with each of `lowers` under it. Without `lowers`, with each that follows it. */
export function overlapsOf<Each extends Raster>(uppers: readonly Each[], lowers?: readonly Each[]): Overlap<Each>[] {
  const overlaps: Overlap<Each>[] = [];
  const under = lowers ?? uppers;
  uppers.forEach((upper, index) => {
    const a = upper.boundsDeg;
    for (let k = lowers === undefined ? index + 1 : 0; k < under.length; k++) {
      const b = under[k].boundsDeg;
      if (a.west > b.east || b.west > a.east || a.south > b.north || b.south > a.north) continue;
      const window = windowOver(upper, under[k]);
      if (window !== undefined) overlaps.push({ upper, lower: under[k], window });
    }
  });
  return overlaps;
}

function correlationOf(first: readonly number[], second: readonly number[]): number {
  const [a, b] = [first, second].map((values) => {
    const mean = meanOf(values);
    return values.map((value) => value - mean);
  });
  const productOf = (x: number[], y: number[]): number => meanOf(x.map((value, at) => value * y[at]));
  const spread = Math.sqrt(productOf(a, a) * productOf(b, b));
  return spread > 1e-6 ? productOf(a, b) / spread : 0;
}

/** From nine points at each of `sites` places. Undefined where too few have a height in both. */
export function differencesOf({ upper, lower, window }: Overlap, sites: number): Differences | undefined {
  const [differencesM, lowerM]: number[][] = [[], []];
  const side = Math.min(SITE_SIDE, Math.ceil(Math.max(window.width, window.height) / 4));
  // Further sites are tried while those so far were void.
  const tried = windowsIn(window, 4 * sites, side);
  for (let k = 0; k < tried.length && differencesM.length < 9 * sites; k++) {
    const site = tried[k];
    const heightsM = heightsIn(upper, site);
    for (const { column, row } of windowsIn({ ...site, column: 0, row: 0 }, 9, 1)) {
      const upperM = heightsM[row * site.width + column];
      if (Number.isNaN(upperM)) continue;
      const heightM = heightAt(lower, placeOfSample(upper, site.column + column, site.row + row));
      if (Number.isNaN(heightM)) continue;
      differencesM.push(upperM - heightM);
      lowerM.push(heightM);
    }
  }
  if (differencesM.length < FEWEST_POINTS) return undefined;
  const [lowM, medianM, highM] = [0.05, 0.5, 0.95].map((share) => quantileOf(differencesM, share));
  const uppersM = lowerM.map((heightM, at) => heightM + differencesM[at]);
  const [reliefM, upperReliefM] = [lowerM, uppersM].map((all) => quantileOf(all, 0.95) - quantileOf(all, 0.05));
  const typicalM = quantileOf(differencesM.map(Math.abs), 0.5);
  return { lowM, medianM, highM, typicalM, reliefM, upperReliefM, correlation: correlationOf(uppersM, lowerM) };
}

/**
 * How far the highest sample of a site stands over the lower raster, at the second highest of `sites`. Trees and roofs
 * may cover too little of open country to show among `Differences`.
 */
export function peaksOver({ upper, lower, window }: Overlap, sites: number): number {
  const peaksM = windowsIn(window, sites, 2 * SITE_SIDE).map((site) => {
    const heightsM = heightsIn(upper, site);
    let top = 0;
    for (let at = 1; at < heightsM.length; at++)
      if (heightsM[at] > heightsM[top] || Number.isNaN(heightsM[top])) top = at;
    const place = placeOfSample(upper, site.column + (top % site.width), site.row + Math.floor(top / site.width));
    return heightsM[top] - heightAt(lower, place) || 0;
  });
  return peaksM.sort((a, b) => b - a)[Math.min(1, sites - 1)];
}

/** Where the upper raster's first sample lies in the lower one, if their samples coincide. */
export function shiftOnOneGrid({ upper, lower }: Omit<Overlap, 'window'>): [columns: number, rows: number] | undefined {
  const shift = [(upper.x0 - lower.x0) / lower.dx, (upper.y0 - lower.y0) / lower.dy];
  const drift = [(upper.dx / lower.dx - 1) * upper.width, (upper.dy / lower.dy - 1) * upper.height];
  const isOneGrid = [...shift.map((cells) => cells - Math.round(cells)), ...drift].every(
    (cells) => Math.abs(cells) < 1e-3,
  );
  return isOneGrid && upper.crs.proj4 === lower.crs.proj4 ? [Math.round(shift[0]), Math.round(shift[1])] : undefined;
}

/** The largest difference between two rasters on one grid, from about `mostSamples`, and whether that was all of them. */
export function largestDifference(overlap: Overlap, mostSamples: number): { differenceM: number; isWhole: boolean } {
  const { upper, lower, window } = overlap;
  const [columns, rows] = shiftOnOneGrid(overlap) ?? [0, 0];
  const isWhole = window.width * window.height <= mostSamples;
  const bandRows = Math.ceil(2 ** 20 / window.width);
  const parts = isWhole
    ? Array.from({ length: Math.ceil(window.height / bandRows) }, (_, k) => ({
        ...window,
        row: window.row + k * bandRows,
        height: Math.min(bandRows, window.height - k * bandRows),
      }))
    : windowsIn(window, Math.ceil(mostSamples / 2 ** 19), 256);
  let differenceM = 0;
  for (const part of parts) {
    const upperM = heightsIn(upper, part);
    const lowerM = heightsIn(lower, { ...part, column: part.column + columns, row: part.row + rows });
    for (let at = 0; at < upperM.length; at++) {
      const sizeM = Math.abs(upperM[at] - lowerM[at]);
      if (sizeM > differenceM) differenceM = sizeM;
    }
    if (differenceM > 1) break;
  }
  return { differenceM, isWhole };
}
