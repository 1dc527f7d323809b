// Tells which product a land-cover raster is. Many products number their classes from 1, so fitting CORINE's range is no proof.

import { basename } from 'node:path';
import { InputError } from '../base/problems.js';
import { LAND_SCHEMES, type LandScheme } from './land-classes.js';
import { placeOf, type Raster } from './raster/raster.js';
import { heightsIn, wholeOf, windowsIn } from './vetting/probe.js';

/** What the two products put where they have no class. */
const NO_CLASS = [0, 48, 49, 50, 128, 255, 990, 995, 999];
/** The grid codes of suburb, field, pasture, mixed farmland and forest, which cover most of Europe. */
const COMMON_IN_CORINE = [2, 12, 18, 20, 21, 23, 24, 25];
const CORINE_WATER = [40, 41, 42, 43, 44];
/** CORINE is published at 100 m. National products are far finer. */
const CORINE_SPACING_M = 50;

function countsOf(rasters: readonly Raster[]): Map<number, number> {
  const counts = new Map<number, number>();
  for (const raster of rasters) {
    for (const window of windowsIn(wholeOf(raster), Math.ceil(16 / rasters.length), 256)) {
      for (const code of heightsIn(raster, window)) if (code > 0) counts.set(code, (counts.get(code) ?? 0) + 1);
    }
  }
  return counts;
}

/** Of files that share a kind of grid. */
function schemeOf(rasters: readonly Raster[]): LandScheme | undefined {
  const counts = countsOf(rasters);
  const codes = [...counts.keys()];
  const has = (scheme: LandScheme, code: number): boolean => LAND_SCHEMES[scheme].some((entry) => entry.code === code);
  const isNamed = (word: RegExp): boolean => rasters.every((raster) => word.test(basename(placeOf(raster))));
  const [{ spacingM, crs }] = rasters;
  const isCoarse = spacingM >= CORINE_SPACING_M;
  const isOfficial = isCoarse && (isNamed(/clc|corine/i) || (crs.name.startsWith('EPSG:3035') && spacingM === 100));
  if (codes.every((code) => has('worldcover', code))) {
    if (isNamed(/worldcover/i) || codes.some((code) => !has('corine', code))) return 'worldcover';
    return isOfficial && codes.length > 0 ? 'corine' : undefined;
  }
  if (!codes.every((code) => has('corine', code) || NO_CLASS.includes(code))) return undefined;
  if (codes.some((code) => code > 100 && has('corine', code))) return 'corine';
  const sum = (some: number[]): number => some.reduce((total, code) => total + (counts.get(code) ?? 0), 0);
  const land = codes.filter((code) => !CORINE_WATER.includes(code) && !NO_CLASS.includes(code));
  const share = sum(COMMON_IN_CORINE) / sum(land);
  const common = COMMON_IN_CORINE.filter((code) => counts.has(code));
  if (isOfficial) return share >= 1 / 3 || codes.some((code) => code >= 12) ? 'corine' : undefined;
  const isTypical = isCoarse ? share >= 1 / 3 : share >= 0.6 && common.length >= 3;
  return isTypical && common.some((code) => code >= 18) ? 'corine' : undefined;
}

export function detectLandScheme(rasters: readonly Raster[]): LandScheme {
  const gridOf = ({ crs, spacingM }: Raster): string => `${crs.proj4} ${spacingM}`;
  const groups = [...new Set(rasters.map(gridOf))].map((grid) => rasters.filter((raster) => gridOf(raster) === grid));
  const schemes = groups.map(schemeOf);
  const odd = schemes.findIndex((scheme) => scheme === undefined || scheme !== schemes[0]);
  if (odd < 0) return schemes[0] as LandScheme;
  const message =
    schemes[odd] === undefined
      ? 'its values do not show it to be CORINE or ESA WorldCover. Give --landcover-classes with a table of its classes (columns code, height_m and category), or corine or worldcover if you know it to be that'
      : `it is another product than ${placeOf(groups[0][0])}, and their codes differ. Give one of them`;
  throw new InputError({ code: 'unknown-landcover', file: placeOf(groups[odd][0]), message });
}
