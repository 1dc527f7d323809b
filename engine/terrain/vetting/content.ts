// Tells heights from other rasters by a sample of their values. A header need not say, and a name may mislead.

import { basename } from 'node:path';
import { HIGHEST_GROUND_M } from '../../p452/profile.js';
import { LAND_SCHEMES } from '../land-classes.js';
import { placeOf, type Raster } from '../raster/raster.js';
import { heightsIn, isDegreeTile, meanOf, quantileOf, valuesIn, wholeOf, windowsIn } from './probe.js';

export interface Doubt {
  reason: string;
  /** Whether no ground looks like this. */
  isSure: boolean;
  /** Whether only its name or its type of sample speaks against it. */
  isHint?: boolean;
  /** Whether it may be heights in a smaller unit than the metre. */
  isOtherUnit?: boolean;
}

const WINDOW_SIDE = 64;
/** Ground changes far more over this many samples than over one. What is derived from its slope does not. */
const FAR_SAMPLES = 16;
/** A degree tile with larger blocks than this, as Copernicus has, takes too long to sample. */
const QUICK_BLOCK_SAMPLES = 512 * 512;
/** What gdaldem and QGIS give to level ground, lit from 45°. */
const LEVEL_SHADE = 181;
/** Wallonia, Luxembourg and their borders. Their lowest valley, the Scheldt's, is at about 12 m. */
const UPLAND = { west: 3, south: 49, east: 7, north: 50.75 };
const LOWEST_UPLAND_M = 8;
/** From Picardy to the Eifel, whose top is at 747 m; and the plain north of Ghent and Genk, slag heaps included. */
const CEILINGS = [
  { area: { west: 2, south: 49, east: 7, north: 54 }, highestM: 800 },
  { area: { west: 2, south: 51.05, east: 6, north: 54 }, highestM: 170 },
];
/** An even slope has a grain of 1 in `FAR_SAMPLES`. Real ground has more, and what is derived from it more again. */
const GRAIN = { ground: 0.08, derived: 0.19 };
/** An 8-bit raster of up to this many samples is read whole. */
const MOST_BYTES_READ = 2 ** 22;
const CROWN_RADIUS_M = 6;
const OTHER_NAME =
  /(?<![a-z])(hill.?shade|shaded?|ombrage|schaduw|slope|pentes?|helling|aspect|roughness|hem|err|error|rmse|stddev|uncertainty|landcover|worldcover|clc|corine|walous|ndsm|chm|mnh|ndvi)(?![a-z])/i;

interface Sample {
  values: number[];
  /** The size of each step between two samples side by side. The sea, from 0 to 0, has none. */
  steps: number[];
  /** The mean step over one sample, as a share of that over `FAR_SAMPLES`. */
  grain: number;
}

function sampleOf(raster: Raster, windows: number, side: number): Sample {
  const [values, steps, farSteps]: number[][] = [[], [], []];
  for (const window of windowsIn(wholeOf(raster), windows, side)) {
    const cells = heightsIn(raster, window);
    const far = Math.min(FAR_SAMPLES, window.width >> 1);
    for (let at = 0; at < cells.length; at++) {
      if (Number.isNaN(cells[at])) continue;
      values.push(cells[at]);
      if ((at % window.width) + far >= window.width || Number.isNaN(cells[at + 1] + cells[at + far])) continue;
      if (cells[at] === 0 && cells[at + 1] === 0 && cells[at + far] === 0) continue;
      steps.push(Math.abs(cells[at + 1] - cells[at]));
      farSteps.push(Math.abs(cells[at + far] - cells[at]));
    }
  }
  return { values, steps, grain: meanOf(steps) / meanOf(farSteps) };
}

const isByte = ({ band, scale }: Raster): boolean => band.bits <= 8 && scale === 1;

/** Of a raster in whole numbers. */
function looksOfCodes(
  raster: Raster,
  { values, steps, grain }: Sample,
  median: number,
  highest: number,
): Doubt | undefined {
  const codes = [...new Set(values)].filter((code) => code !== 0);
  const changes = steps.filter((step) => step > 0);
  const density = codes.length / (highest - Math.min(...codes) + 1);
  // Ground in whole metres also lies in patches where it is level or was enlarged, but it skips few heights.
  const isGraded = meanOf(changes) < 2 || (codes.length >= 16 && density > 0.85);
  const isPatchy = changes.length > 0 && changes.length < 0.6 * steps.length && !isGraded && codes.length <= 48;
  const isOtherScheme = codes.length >= 4 && density < 0.5 && changes.length > 0.02 * steps.length;
  const isScheme = Object.values(LAND_SCHEMES).some((classes) =>
    codes.every((code) => classes.some((entry) => entry.code === code)),
  );
  const isSure = isByte(raster);
  if (isPatchy && (isSure || isOtherScheme || (isScheme && codes.length >= 3))) {
    return {
      reason: 'its values lie in patches, as the classes of land cover do',
      isSure: isSure && median > 0 && changes.length < 0.35 * steps.length,
    };
  }
  if (codes.length === 1 && codes[0] === 1 && meanOf(values) > 0.05)
    return { reason: 'its values are only 0 and 1, as those of a mask are', isSure };
  const offLevel = Math.abs(median - LEVEL_SHADE);
  const isRough = meanOf(steps) > 3;
  const isShade =
    (isSure && grain > 0.3 && (isRough || offLevel <= 10)) ||
    (isSure && grain > GRAIN.derived && offLevel <= 2) ||
    (grain > 0.22 && isRough && offLevel <= 10 && raster.spacingM <= 100) ||
    (grain > 0.42 && offLevel <= 1);
  return isShade && highest <= 255 ? { reason: 'its values look like a hillshade or a picture', isSure } : undefined;
}

function liesIn({ boundsDeg: { west, south, east, north } }: Raster, area: typeof UPLAND): boolean {
  const [lonDeg, latDeg] = [(west + east) / 2, (south + north) / 2];
  return lonDeg > area.west && lonDeg < area.east && latDeg > area.south && latDeg < area.north;
}

function looksOf(raster: Raster, sample: Sample): Doubt | undefined {
  const { values, steps, grain } = sample;
  if (steps.length < 100) return undefined;
  const sorted = Float32Array.from(values).sort();
  const [lowest, low, tenth, median, highest] = [0, 0.01, 0.1, 0.5, 1].map(
    (share) => sorted[Math.round(share * (sorted.length - 1))],
  );
  if (lowest === highest) return undefined;
  const meanStep = meanOf(steps);
  const isWhole = values.every(Number.isInteger);
  const ofCodes = isWhole && lowest >= -1 && highest < 1000 ? looksOfCodes(raster, sample, median, highest) : undefined;
  if (ofCodes !== undefined) return ofCodes;
  if (grain > 0.15 && lowest >= -1 && low < 15 && highest > (isWhole ? 358 : 356) && highest <= 360 && meanStep > 15) {
    const isSure = grain > 0.3 || (!isWhole && raster.spacingM <= 100);
    if (isSure || meanStep > 20) return { reason: 'its values look like directions in degrees', isSure };
  }
  const isUpland = liesIn(raster, UPLAND);
  const isDerived = !isWhole && grain > GRAIN.derived;
  // In a polder, ground may look like any of these.
  const doubt = (reason: string): Doubt => ({ reason, isSure: isDerived && isUpland && median < 3 * LOWEST_UPLAND_M });
  const isSloping = isUpland
    ? meanStep > 0.12 * median && low < LOWEST_UPLAND_M
    : grain > 0.25 && meanStep > 0.15 * median && low < 0.35 * median;
  if (isDerived && isSloping && lowest >= 0 && tenth > 0) return doubt('its values look like slopes or roughness');
  if (!isWhole && grain > 0.5 && tenth < 0 && Math.abs(median) < -0.1 * tenth)
    return doubt('its values scatter around 0, as differences do');
  if (grain > 0.85 && highest < 10 && lowest > 0) return doubt('its values look like errors of height');
  if (median < LOWEST_UPLAND_M && isUpland)
    return doubt(`half of its values are below ${LOWEST_UPLAND_M}, and the ground there is higher`);
  const ceiling = CEILINGS.find(({ area, highestM }) => median > highestM && liesIn(raster, area));
  if (ceiling === undefined || !(grain > GRAIN.ground)) return undefined;
  const reason = `half of its values are above ${ceiling.highestM}, and the ground there is lower`;
  return { reason, isSure: false, isOtherUnit: true };
}

/** Heights in centimetres would all be void. One or two such values are only marks for no data. */
function looksTooHigh(raster: Raster): Doubt | undefined {
  const values = valuesIn(raster, windowsIn(wholeOf(raster), 1, WINDOW_SIDE)[0]);
  if (new Set(values.filter((value) => value > HIGHEST_GROUND_M)).size < 8) return undefined;
  return { reason: `its values are above ${HIGHEST_GROUND_M}, as no ground is`, isSure: true, isOtherUnit: true };
}

/** Whether 8-bit values vary as ground does, and do not fill their range as a picture's do. */
function isByteGround(raster: Raster, { values, steps, grain }: Sample): boolean {
  if (steps.length === 0 || raster.width * raster.height > MOST_BYTES_READ) return false;
  const median = quantileOf(values, 0.5);
  const isGrainy = median >= 100 ? grain > GRAIN.derived : meanOf(steps) > 0.12 * median;
  return (
    !isGrainy &&
    Math.abs(median - LEVEL_SHADE) > 10 &&
    new Set(values).size > 6 &&
    !heightsIn(raster, wholeOf(raster)).some((value) => value >= 254)
  );
}

/** Why a raster may not be heights, if there is a reason. `windows` is how much of it to read. */
export function doubtAbout(raster: Raster, windows: number): Doubt | undefined {
  if (raster.statesHeights) return undefined;
  const isTile = isDegreeTile(raster) && raster.band.bits > 8;
  const isSlow = isTile && raster.blockWidth * raster.blockHeight > QUICK_BLOCK_SAMPLES;
  const sample = sampleOf(raster, isSlow ? 0 : isTile ? 1 : windows, isTile ? WINDOW_SIDE / 2 : WINDOW_SIDE);
  const looks = (isTile ? undefined : looksTooHigh(raster)) ?? looksOf(raster, sample);
  if (looks !== undefined) return looks;
  const hint = (reason: string): Doubt => ({ reason, isSure: false, isHint: true });
  const word = OTHER_NAME.exec(basename(placeOf(raster)))?.[0];
  if (word !== undefined) return hint(`its name says "${word}"`);
  return isByte(raster) && !isByteGround(raster, sample)
    ? hint('it has 8 bits a sample, as pictures and classes do')
    : undefined;
}

/** Whether a fine model goes up and down by metres from sample to sample, as over crowns and eaves. A cliff only goes one way. */
export function looksLikeSurface(raster: Raster, windows: number): boolean {
  const leastM = 3 + 0.4 * raster.spacingM;
  const reach = Math.max(2, Math.min(WINDOW_SIDE / 4, Math.round(CROWN_RADIUS_M / raster.spacingM)));
  let [spikes, count] = [0, 0];
  for (const window of windowsIn(wholeOf(raster), windows, WINDOW_SIDE)) {
    const cells = heightsIn(raster, window);
    for (let at = 0; at < cells.length; at++) {
      if ((at % window.width) + 2 * reach >= window.width || Number.isNaN(cells[at])) continue;
      count++;
      if (cells[at + reach] - Math.max(cells[at], cells[at + 2 * reach]) > leastM) spikes++;
    }
  }
  return spikes > 20 && spikes > 0.004 * count;
}
