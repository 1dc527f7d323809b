import type { BoundsDeg, Place } from '../../base/place.js';
import { printable } from '../../base/text.js';
import { formatJson, stamp } from '../../files/json.js';
import { readRadars } from '../../inputs/radars.js';
import { findRadar } from '../../rule/radars.js';
import { basisText } from '../common/basis.js';
import { pathsBetween, type Run } from '../common/operation.js';
import type { MAP } from './declaration.js';
import { type MapResult, writeMap } from './map.js';

/** Points all over a box, near enough together that their paths touch every terrain tile that the map needs. */
function latticeOver({ west, south, east, north }: BoundsDeg): Place[] {
  const parts = Math.ceil(4 * Math.max(east - west, north - south));
  return Array.from({ length: (parts + 1) ** 2 }, (_, i) => ({
    lonDeg: west + ((east - west) * (i % (parts + 1))) / parts,
    latDeg: south + ((north - south) * Math.floor(i / (parts + 1))) / parts,
  }));
}

function summaryOf(result: MapResult): string {
  const { width, height, bands, missingPixels, failingPixels, resumedPixels } = result;
  const share = (pixels: number): string =>
    `${pixels.toLocaleString('en')} (${((100 * pixels) / (width * height)).toFixed(1)}%)`;
  return [
    `Wrote ${printable(result.out)}: ${width} × ${height} pixels\n`,
    `Bands: ${bands.map((name, i) => `${i + 1} ${name}`).join(', ')}\n`,
    failingPixels === null ? '' : `Failing pixels: ${share(failingPixels)}\n`,
    `Undetermined pixels, written as no-data: ${share(missingPixels)}\n`,
    resumedPixels === 0 ? '' : `Resumed from an interrupted run: ${share(resumedPixels)}\n`,
    `\n${basisText(result.settings, 'rule', result.terrain)}`,
  ].join('');
}

export const run: Run<typeof MAP> = async (given, context) => {
  const { radars, warnings } = await readRadars(given.radars, given.read);
  const wanted = given.radar === undefined ? radars : [findRadar(radars, given.radar)];
  const engine = await context.engine({ paths: pathsBetween(latticeOver(given.bounds), wanted) });
  const map = await writeMap(engine, { ...given, radars, settings: context.settings, ...context.control('pixels') });
  const result = { ...stamp('map'), ...map, warnings: [...warnings, ...map.warnings] };
  return {
    answer: () => result,
    formats: { table: () => summaryOf(result), json: () => formatJson(result) },
    warnings: result.warnings,
    undetermined: result.missingPixels > 0,
  };
};
