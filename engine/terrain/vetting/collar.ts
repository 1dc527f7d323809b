// Reprojecting or clipping a raster leaves a border of zeros, which only a no-data value would tell from ground at 0 m.

import type { Place } from '../../base/place.js';
import type { Raster } from '../raster/raster.js';
import { heightsIn, isDegreeTile, placeOfSample } from './probe.js';

type Sample = readonly [column: number, row: number];

/** How many samples in a row, from a corner along an edge, must be 0. */
const RUN = 8;
/** Real ground leaves 0 m by less than this from one sample to the next. Models in whole metres are noisier. */
const CLIFF_M = { whole: 5, fine: 2 };

function around(raster: Raster, [column, row]: Sample, width: number, height: number): Float32Array {
  return heightsIn(raster, {
    column: Math.max(0, Math.min(column - (width >> 1), raster.width - width)),
    row: Math.max(0, Math.min(row - (height >> 1), raster.height - height)),
    width,
    height,
  });
}

/** Whether the way from a sample at 0 m to one that is not ends at a cliff, with uneven ground behind it. */
function endsAtCliff(raster: Raster, zero: Sample, ground: Sample): boolean {
  let [outer, inner] = [zero, ground];
  while (Math.max(Math.abs(outer[0] - inner[0]), Math.abs(outer[1] - inner[1])) > 1) {
    const middle: Sample = [(outer[0] + inner[0]) >> 1, (outer[1] + inner[1]) >> 1];
    if (around(raster, middle, 1, 1)[0] === 0) outer = middle;
    else inner = middle;
  }
  const isCliff = Math.abs(around(raster, inner, 1, 1)[0]) >= CLIFF_M[raster.wholeNumbers ? 'whole' : 'fine'];
  return isCliff && new Set(around(raster, ground, 2 * RUN, 2 * RUN)).size > 2;
}

/** Whether a corner lies on land in a run of zeros that ends at a cliff. */
export function hasZeroCollar(raster: Raster, isLand: (place: Place) => boolean): boolean {
  const { width, height } = raster;
  if (raster.offset !== 0 || Math.min(width, height) < 2 * RUN || isDegreeTile(raster)) return false;
  const at = (across: number, down: number): Sample => [
    Math.round(across * (width - 1)),
    Math.round(down * (height - 1)),
  ];
  const isZero = (value: number): boolean => value === 0;
  const corners = [at(0, 0), at(1, 0), at(0, 1), at(1, 1)].filter(
    (corner) => around(raster, corner, RUN, 1).every(isZero) || around(raster, corner, 1, RUN).every(isZero),
  );
  if (corners.length === 0) return false;
  const ground = [at(0.5, 0.5), at(0.2, 0.2), at(0.8, 0.2), at(0.2, 0.8), at(0.8, 0.8)].find(
    (sample) => Math.abs(around(raster, sample, 1, 1)[0]) > 0,
  );
  return corners.some(
    (corner) => ground && endsAtCliff(raster, corner, ground) && isLand(placeOfSample(raster, ...corner)),
  );
}
