// Tells heights from other rasters by a sample of their values. A header need not say, and a name may mislead.

import { basename } from 'node:path';
import { LAND_SCHEMES } from '../land-classes.js';
import { placeOf, type Raster } from '../raster/raster.js';
import { heightsIn, isDegreeTile, quantileOf, wholeOf, windowsIn } from './probe.js';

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
const OTHER_NAME =
  /(?<![a-z])(hill.?shade|shaded?|ombrage|schaduw|slope|pentes?|helling|aspect|roughness|hem|err|error|rmse|stddev|uncertainty|landcover|worldcover|clc|corine|walous|ndsm|chm|mnh|ndvi)(?![a-z])/i;

interface Sample {
  values: number[];
  /** The size of each step between two samples side by side. */
  steps: number[];
  /** The mean step over one sample, as a share of that over `FAR_SAMPLES`. */
  grain: number;
}

const meanOf = (values: readonly number[]): number => values.reduce((sum, value) => sum + value, 0) / values.length;

function sampleOf(raster: Raster, windows: number): Sample {
  const [values, steps, farSteps]: number[][] = [[], [], []];
  for (const window of windowsIn(wholeOf(raster), windows, WINDOW_SIDE)) {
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

function looksOf(raster: Raster, { values, steps, grain }: Sample): Doubt | undefined {
  if (steps.length < 100) return undefined;
  const isByte = raster.band.bits <= 8 && raster.scale === 1;
  const [lowest, low, median, highest] = [0, 0.01, 0.5, 1].map((share) => quantileOf(values, share));
  if (lowest < -1) return undefined;
  const meanStep = meanOf(steps);
  if (values.every(Number.isInteger) && highest < 1000) {
    const codes = [...new Set(values)].filter((code) => code !== 0);
    const changes = steps.filter((step) => step > 0);
    // Level ground in whole metres also lies in patches, but goes from one to the next by 1 m.
    const isPatchy =
      changes.length > 0 && changes.length < 0.6 * steps.length && meanOf(changes) >= 2 && codes.length <= 48;
    const isScheme = Object.values(LAND_SCHEMES).some((classes) =>
      codes.every((code) => classes.some((entry) => entry.code === code)),
    );
    if (isPatchy && (isByte || (isScheme && codes.length >= 3))) {
      return { reason: 'its values lie in patches, as the classes of land cover do', isSure: isByte };
    }
    const isLevelShade = Math.abs(median - LEVEL_SHADE) <= 10;
    const isShade = isByte
      ? grain > 0.3 && (meanStep > 3 || isLevelShade)
      : grain > 0.4 && meanStep > 3 && isLevelShade;
    if (isShade && highest <= 255) return { reason: 'its values look like a hillshade or a picture', isSure: isByte };
  }
  if (grain > 0.3 && low < 10 && highest > 350 && highest <= 360 && meanStep > 10) {
    return { reason: 'its values look like directions in degrees', isSure: true };
  }
  if (grain > 0.35 && lowest >= 0 && low < 0.2 * median && !values.every(Number.isInteger)) {
    return { reason: 'its values look like slopes, or heights above the ground', isSure: false };
  }
  return grain > 0.85 && meanStep > 0 && highest < 10 && lowest > 0
    ? { reason: 'its values look like errors of height', isSure: false }
    : undefined;
}

/** Why a raster may not be heights, if there is a reason. `windows` is how much of it to read. */
export function doubtAbout(raster: Raster, windows: number): Doubt | undefined {
  const isSlow =
    isDegreeTile(raster) && raster.band.bits > 8 && raster.blockWidth * raster.blockHeight > QUICK_BLOCK_SAMPLES;
  const looks = raster.statesHeights || isSlow ? undefined : looksOf(raster, sampleOf(raster, windows));
  if (looks !== undefined) return looks;
  const word = OTHER_NAME.exec(basename(placeOf(raster)))?.[0];
  if (raster.statesHeights) return undefined;
  if (word !== undefined) return { reason: `its name says "${word}"`, isSure: false };
  const isByte = raster.band.bits <= 8 && raster.scale === 1;
  return isByte ? { reason: 'it has 8 bits a sample, as pictures and classes do', isSure: false } : undefined;
}
