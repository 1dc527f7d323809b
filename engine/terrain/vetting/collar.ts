// Reprojecting, clipping or merging leaves areas of one value, which only a no-data value would tell from level ground.

import type { Place } from '../../base/place.js';
import type { Raster } from '../raster/raster.js';
import { heightsIn, isDegreeTile, placeOfSample, wholeOf, windowsIn } from './probe.js';

type Sample = readonly [column: number, row: number];

/** A stored value that stands for no data, and whether it was met at a corner. */
export interface Filler {
  stored: number;
  isBorder: boolean;
}

/** What programs and people put for no data. Those outside the range of heights are void anyway. */
const FILLERS = [0, -1, 99, -99, -99.9, -99.99, -100, -128, 255, -255, 999, 999.9];
/** How many samples in a row must hold the filler. */
const RUN = 8;
/** Real ground leaves 0 m by less than this from one sample to the next; models in whole metres are noisier. A lake may have steep banks. */
const CLIFF_M = { whole: 5, fine: 2, lake: 20 };
const MOST_PROBES = 128;
/** Ground is sought at these shares of the width and height. */
const SHARES = [0.2, 0.5, 0.8];

function around(raster: Raster, [column, row]: Sample, width: number, height: number): Float32Array {
  return heightsIn(raster, {
    column: Math.max(0, Math.min(column - (width >> 1), raster.width - width)),
    row: Math.max(0, Math.min(row - (height >> 1), raster.height - height)),
    width,
    height,
  });
}

const valueAt = (raster: Raster, sample: Sample): number => around(raster, sample, 1, 1)[0];

const sampleAt = ({ width, height }: Raster, across: number, down: number): Sample => [
  Math.round(across * (width - 1)),
  Math.round(down * (height - 1)),
];

/** Where the way from a filled sample to one of ground leaves the filler. */
function edgeBetween(raster: Raster, filled: Sample, ground: Sample): { isCliff: boolean; isStraight: boolean } {
  const fillM = valueAt(raster, filled);
  let [outer, inner] = [filled, ground];
  while (Math.max(Math.abs(outer[0] - inner[0]), Math.abs(outer[1] - inner[1])) > 1) {
    const middle: Sample = [(outer[0] + inner[0]) >> 1, (outer[1] + inner[1]) >> 1];
    if (valueAt(raster, middle) === fillM) outer = middle;
    else inner = middle;
  }
  const innerM = valueAt(raster, inner);
  const behindM = valueAt(raster, [2 * inner[0] - outer[0], 2 * inner[1] - outer[1]]);
  const leastM = Math.abs(fillM) > 1 ? CLIFF_M.lake : CLIFF_M[raster.wholeNumbers ? 'whole' : 'fine'];
  const runsAlong = (width: number, height: number): boolean =>
    around(raster, outer, width, height).every((value) => value === fillM) &&
    !around(raster, inner, width, height).includes(fillM);
  return {
    isCliff: Math.abs(innerM - fillM) >= Math.max(leastM, 2 * Math.abs(behindM - innerM)),
    isStraight: runsAlong(2 * RUN, 1) || runsAlong(1, 2 * RUN),
  };
}

/** Whether most ways from this sample to uneven ground go over a cliff. Water near 0 m has quays, but no sheet's straight edges. */
function isWalledIn(raster: Raster, filled: Sample, isBorder: boolean): boolean {
  const fillM = valueAt(raster, filled);
  const edges = SHARES.flatMap((across) => SHARES.map((down) => sampleAt(raster, across, down)))
    .filter((ground) => Math.abs(valueAt(raster, ground) - fillM) > 0)
    .filter((ground) => new Set(around(raster, ground, 2 * RUN, 2 * RUN)).size > 2)
    .map((ground) => edgeBetween(raster, filled, ground));
  const mayBend = isBorder || Math.abs(fillM) > 1;
  return edges.filter(({ isCliff, isStraight }) => isCliff && (mayBend || isStraight)).length > edges.length / 2;
}

/** As many places within the raster as decoding `mostSamples` allows. */
function probesOf(raster: Raster, mostSamples: number): Sample[] {
  const { width, height, band } = raster;
  const affordable = Math.floor(mostSamples / (band.blockWidth * band.blockHeight));
  const count = width * height <= mostSamples ? MOST_PROBES : Math.min(MOST_PROBES, affordable);
  return windowsIn(wholeOf(raster), count, 1).map(({ column, row }) => [column, row]);
}

/** The filler of a raster, if its corners or about `mostSamples` of its inside show one. */
export function fillerOf(raster: Raster, mostSamples: number, isLand: (place: Place) => boolean): Filler | undefined {
  if (raster.offset !== 0 || Math.min(raster.width, raster.height) < 2 * RUN || isDegreeTile(raster)) return undefined;
  const corners = [0, 1].flatMap((across) => [0, 1].map((down) => sampleAt(raster, across, down)));
  let triesLeft = 8;
  for (const sample of [...corners, ...probesOf(raster, mostSamples)]) {
    const valueM = valueAt(raster, sample);
    const stored = FILLERS.find((filler) => Math.fround(filler * raster.scale) === valueM);
    if (stored === undefined) continue;
    const isBorder = corners.includes(sample);
    const fills = (width: number, height: number): boolean =>
      around(raster, sample, width, height).every((value) => value === valueM);
    if (!(isBorder ? fills(RUN, 1) || fills(1, RUN) : fills(RUN, RUN))) continue;
    if (isWalledIn(raster, sample, isBorder) && (stored !== 0 || isLand(placeOfSample(raster, ...sample))))
      return { stored, isBorder };
    if (--triesLeft === 0) break;
  }
  return undefined;
}
