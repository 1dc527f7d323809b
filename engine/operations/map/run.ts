import type { BoundsDeg, Place } from '../../base/place.js';
import type { Problem } from '../../base/problems.js';
import { printable } from '../../base/text.js';
import type { Engine } from '../../batch/engine.js';
import { formatJson, stamp } from '../../files/json.js';
import { readRadars } from '../../inputs/radars.js';
import { findRadar } from '../../rule/radars.js';
import type { Radar } from '../../rule/stations.js';
import { basisText } from '../common/basis.js';
import { type Arguments, type Context, pathsBetween, type Run } from '../common/operation.js';
import type { MAP, MAP_ESTIMATE } from './declaration.js';
import { estimateMap, terrainResolutionArcsec } from './estimate.js';
import { MOST_PIXELS } from './grid.js';
import { type MapResult, planOf, writeMap } from './map.js';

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
    result.settings.heightReference === 'sea-level'
      ? "The station's height is above sea level, not above ground\n"
      : '',
    failingPixels === null ? '' : `Failing pixels: ${share(failingPixels)}\n`,
    `Undetermined pixels, written as no-data: ${share(missingPixels)}\n`,
    resumedPixels === 0 ? '' : `Resumed from an interrupted run: ${share(resumedPixels)}\n`,
    `\n${basisText(result.settings, 'rule', result.terrain)}`,
  ].join('');
}

async function open(
  given: Arguments<typeof MAP_ESTIMATE>,
  context: Context,
): Promise<{ radars: readonly Radar[]; warnings: readonly Problem[]; engine: Engine }> {
  const { radars, warnings } = await readRadars(given.radars, given.read);
  const wanted = given.radar === undefined ? radars : [findRadar(radars, given.radar)];
  const engine = await context.engine({ paths: pathsBetween(latticeOver(given.bounds), wanted) });
  return { radars, warnings, engine };
}

export const run: Run<typeof MAP> = async (given, context) => {
  const { radars, warnings, engine } = await open(given, context);
  const map = await writeMap(engine, { ...given, radars, settings: context.settings, ...context.control('pixels') });
  const result = { ...stamp('map', context.settings), ...map, warnings: [...warnings, ...map.warnings] };
  return {
    answer: () => result,
    formats: { table: () => summaryOf(result), json: () => formatJson(result) },
    warnings: result.warnings,
    undetermined: result.missingPixels > 0,
  };
};

/** The terrain's, or SRTM's coarser one where there is none; doubled while the map would be over the limit of pixels. */
function startingArcsec({ west, south, east, north }: BoundsDeg, terrainArcsec: number | null): number {
  let arcsec = terrainArcsec ?? 3;
  while (((east - west) * (north - south) * 3600 ** 2) / arcsec ** 2 > MOST_PIXELS / 2) arcsec *= 2;
  return arcsec;
}

function durationText(seconds: number): string {
  if (seconds < 90) return `${Math.ceil(seconds)} s`;
  return seconds < 5400 ? `${Math.round(seconds / 60)} min` : `${(seconds / 3600).toFixed(1)} h`;
}

export const estimate: Run<typeof MAP_ESTIMATE> = async (given, context) => {
  const { radars, warnings, engine } = await open(given, context);
  const terrainArcsec = terrainResolutionArcsec(engine.sampler.rasters.ground, given.bounds);
  const resolutionArcsec = given.resolutionArcsec ?? startingArcsec(given.bounds, terrainArcsec);
  const plan = planOf({ ...given, radars, resolutionArcsec, settings: context.settings });
  const { width, height } = plan.grid;
  const result = {
    ...stamp('map-estimate'),
    width,
    height,
    resolutionArcsec,
    terrainResolutionArcsec: terrainArcsec,
    ...(await estimateMap(engine, plan, context.settings, context.control('pixels').signal)),
    warnings: [...warnings, ...engine.warnings],
  };
  const summary = [
    `${width} × ${height} pixels of ${resolutionArcsec}″ would take about ${durationText(result.seconds)}\n`,
    terrainArcsec === null
      ? 'No terrain file touches the area\n'
      : `The terrain has a height every ${terrainArcsec}″\n`,
    `Timed on ${result.sampledPixels.toLocaleString('en')} pixels, ${(100 * result.undeterminedShare).toFixed(0)}% of them undetermined\n`,
  ];
  return {
    answer: () => result,
    formats: { table: () => summary, json: () => formatJson(result) },
    warnings: result.warnings,
  };
};
