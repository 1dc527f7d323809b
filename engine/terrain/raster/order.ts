// The order in which files are asked for a value.

import type { Found } from './find.js';

/** Spacings within this factor are alike, as 3″ and 100 m are: neither is the better model for it. */
const ALIKE = 1.1;

const aspectOf = ({ dx, dy }: Found): number => Math.round(1000 * Math.abs(dx / dy));

/** The finest first, and equals as they come. */
export function finestFirst(rasters: readonly Found[]): Found[] {
  return rasters.toSorted((a, b) => a.spacingM - b.spacingM || aspectOf(a) - aspectOf(b));
}

/** As `finestFirst`, but among spacings that are alike the user's order of paths decides. */
export function inTurn(rasters: readonly Found[], paths: readonly string[]): Found[] {
  let finestAlikeM = 0;
  const ranked = finestFirst(rasters).map((raster) => {
    if (raster.spacingM > ALIKE * finestAlikeM) finestAlikeM = raster.spacingM;
    return { raster, finestAlikeM, aspect: aspectOf(raster), turn: paths.indexOf(raster.given) };
  });
  ranked.sort((a, b) => a.finestAlikeM - b.finestAlikeM || a.aspect - b.aspect || a.turn - b.turn);
  return ranked.map(({ raster }) => raster);
}
