// Tells which product a land-cover raster is. Many products number their classes from 1, so fitting CORINE's range is no proof.

import { basename } from 'node:path';
import { InputError, type Problem } from '../base/problems.js';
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

const WORLDCOVER_PER_DEG = 12_000;
const TITLES = { corine: 'CORINE', worldcover: 'ESA WorldCover' };

function countsOf(rasters: readonly Raster[]): Map<number, number> {
  const counts = new Map<number, number>();
  for (const raster of rasters) {
    for (const window of windowsIn(wholeOf(raster), Math.ceil(16 / rasters.length), 256)) {
      for (const code of heightsIn(raster, window)) if (code > 0) counts.set(code, (counts.get(code) ?? 0) + 1);
    }
  }
  return counts;
}

interface Finding {
  scheme: LandScheme;
  /** False where another product could have the same values. */
  isSure: boolean;
}

/** Of files that share a kind of grid. */
function schemeOf(rasters: readonly Raster[]): Finding | undefined {
  const counts = countsOf(rasters);
  const codes = [...counts.keys()];
  const has = (scheme: LandScheme, code: number): boolean => LAND_SCHEMES[scheme].some((entry) => entry.code === code);
  const isNamed = (word: RegExp): boolean => rasters.every((raster) => word.test(basename(placeOf(raster))));
  const [{ spacingM, crs, dy }] = rasters;
  const isCoarse = spacingM >= CORINE_SPACING_M;
  const isCalledCorine = isCoarse && isNamed(/clc|corine/i);
  const isOfficial = isCalledCorine || (crs.name.startsWith('EPSG:3035') && spacingM === 100);
  if (codes.every((code) => has('worldcover', code))) {
    const isSure = isNamed(/worldcover/i) || Math.abs(Math.abs(dy) * WORLDCOVER_PER_DEG - 1) < 1e-3;
    if (isSure || codes.some((code) => !has('corine', code))) return { scheme: 'worldcover', isSure };
    return isOfficial && codes.length > 0 ? { scheme: 'corine', isSure: false } : undefined;
  }
  const classes = codes.filter((code) => !NO_CLASS.includes(code));
  if (!classes.every((code) => has('corine', code))) return undefined;
  // A file has either the class numbers or the grid codes. Copernicus's global land cover has some of both.
  if (classes.some((code) => code > 100))
    return classes.every((code) => code > 100) ? { scheme: 'corine', isSure: true } : undefined;
  const sum = (some: number[]): number => some.reduce((total, code) => total + (counts.get(code) ?? 0), 0);
  const share = sum(COMMON_IN_CORINE) / sum(classes.filter((code) => !CORINE_WATER.includes(code)));
  const common = COMMON_IN_CORINE.filter((code) => counts.has(code));
  const isShared = isCoarse ? share >= 1 / 3 : share >= 0.6 && common.length >= 3;
  if (isShared && common.some((code) => code >= 18)) return { scheme: 'corine', isSure: isOfficial };
  const isPossible = isOfficial && (share >= 1 / 3 || classes.some((code) => code >= 12));
  return isPossible ? { scheme: 'corine', isSure: false } : undefined;
}

/** Throws where the values do not tell, and adds to `warnings` where they only suggest. */
export function detectLandScheme(rasters: readonly Raster[], warnings: Problem[]): LandScheme {
  const gridOf = ({ crs, spacingM }: Raster): string => `${crs.proj4} ${spacingM}`;
  const groups = [...new Set(rasters.map(gridOf))].map((grid) => rasters.filter((raster) => gridOf(raster) === grid));
  const findings = groups.map(schemeOf);
  const fileOf = (group: number): string => placeOf(groups[group][0]);
  const table = 'a table of its classes (columns code, height_m and category)';
  const odd = findings.findIndex((finding) => finding === undefined || finding.scheme !== findings[0]?.scheme);
  if (odd >= 0) {
    const message =
      findings[odd] === undefined
        ? `its values do not show it to be CORINE or ESA WorldCover. Give --landcover-classes with ${table}, or corine or worldcover if you know it to be that`
        : `it is another product than ${fileOf(0)}, and their codes differ. Give one of them`;
    throw new InputError({ code: 'unknown-landcover', file: fileOf(odd), message });
  }
  const { scheme } = findings[0] as Finding;
  const unsure = findings.findIndex((finding) => !finding?.isSure);
  if (unsure >= 0) {
    const message = `it is taken for ${TITLES[scheme]} by its values, which another product could have too. Confirm it with --landcover-classes ${scheme}, or give that flag ${table}`;
    warnings.push({ code: 'landcover-guessed', file: fileOf(unsure), message });
  }
  return scheme;
}
