// Tells heights from other rasters by a sample of their values. A header need not say, and a name may mislead.

import { basename } from 'node:path';
import { LAND_SCHEMES } from '../land-classes.js';
import { placeOf, type Raster } from '../raster/raster.js';
import { heightsIn, isDegreeTile, meanOf, wholeOf, windowsIn } from './probe.js';

export interface Doubt {
  reason: string;
  /** Whether no ground looks like this. */
  isSure: boolean;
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
const OTHER_NAME =
  /(?<![a-z])(hill.?shade|shaded?|ombrage|schaduw|slope|pentes?|helling|aspect|roughness|hem|err|error|rmse|stddev|uncertainty|landcover|worldcover|clc|corine|walous|ndsm|chm|mnh|ndvi)(?![a-z])/i;

interface Sample {
  values: number[];
  /** The size of each step between two samples side by side. */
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
  // Level ground in whole metres also lies in patches, but goes from one to the next by 1 m.
  const isPatchy =
    changes.length > 0 && changes.length < 0.6 * steps.length && meanOf(changes) >= 2 && codes.length <= 48;
  const isScheme = Object.values(LAND_SCHEMES).some((classes) =>
    codes.every((code) => classes.some((entry) => entry.code === code)),
  );
  const isSure = isByte(raster);
  if (isPatchy && (isSure || (isScheme && codes.length >= 3))) {
    return { reason: 'its values lie in patches, as the classes of land cover do', isSure };
  }
  const offLevel = Math.abs(median - LEVEL_SHADE);
  const isRough = meanOf(steps) > 3;
  const isShade =
    (isSure && grain > 0.3 && (isRough || offLevel <= 10)) ||
    (grain > 0.22 && isRough && offLevel <= 10 && raster.spacingM <= 100) ||
    (grain > 0.42 && offLevel <= 1);
  return isShade && highest <= 255 ? { reason: 'its values look like a hillshade or a picture', isSure } : undefined;
}

/** Whether its middle lies where no ground is as low as `LOWEST_UPLAND_M`. */
function isInUpland({ boundsDeg: { west, south, east, north } }: Raster): boolean {
  const [lonDeg, latDeg] = [(west + east) / 2, (south + north) / 2];
  return lonDeg > UPLAND.west && lonDeg < UPLAND.east && latDeg > UPLAND.south && latDeg < UPLAND.north;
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
  if (grain > 0.2 && lowest >= -1 && low < 10 && highest > 358 && highest <= 360 && meanStep > 20) {
    return { reason: 'its values look like directions in degrees', isSure: grain > 0.3 };
  }
  const maybe = (reason: string): Doubt => ({ reason, isSure: false });
  if (!isWhole && grain > 0.25 && lowest >= 0 && tenth > 0 && low < 0.35 * median && meanStep > 0.15 * median) {
    return maybe('its values look like slopes or roughness');
  }
  if (!isWhole && grain > 0.5 && tenth < 0 && Math.abs(median) < -0.1 * tenth)
    return maybe('its values scatter around 0, as differences do');
  if (grain > 0.85 && highest < 10 && lowest > 0) return maybe('its values look like errors of height');
  return median < LOWEST_UPLAND_M && isInUpland(raster)
    ? maybe(`half of its values are below ${LOWEST_UPLAND_M}, and the ground there is higher`)
    : undefined;
}

/** Why a raster may not be heights, if there is a reason. `windows` is how much of it to read. */
export function doubtAbout(raster: Raster, windows: number): Doubt | undefined {
  const isTile = isDegreeTile(raster) && raster.band.bits > 8;
  const isSlow = isTile && raster.blockWidth * raster.blockHeight > QUICK_BLOCK_SAMPLES;
  const looks =
    raster.statesHeights || isSlow
      ? undefined
      : looksOf(raster, sampleOf(raster, isTile ? 1 : windows, isTile ? WINDOW_SIDE / 2 : WINDOW_SIDE));
  if (looks !== undefined) return looks;
  const word = OTHER_NAME.exec(basename(placeOf(raster)))?.[0];
  if (raster.statesHeights) return undefined;
  if (word !== undefined) return { reason: `its name says "${word}"`, isSure: false };
  return isByte(raster) ? { reason: 'it has 8 bits a sample, as pictures and classes do', isSure: false } : undefined;
}
