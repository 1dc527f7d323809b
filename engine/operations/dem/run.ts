import { InputError } from '../../base/problems.js';
import { printable } from '../../base/text.js';
import { stamp } from '../../files/json.js';
import { readStationsAndRadars } from '../../inputs/together.js';
import { SOURCES } from '../../terrain/download/sources.js';
import { tileName } from '../../terrain/download/tiles.js';
import { type Area, type Arguments, type Context, pathsBetween, type Run } from '../common/operation.js';
import type { DEM_FETCH, DEM_SAMPLE } from './declaration.js';

export const sample: Run<typeof DEM_SAMPLE> = async ({ points }, context) => {
  const engine = await context.engine({ paths: points.map((point) => [point, point] as const) });
  const heightsM = points.map((point) => engine.heightM(point));
  const { terrain, warnings } = engine;
  return {
    answer: () => ({ ...stamp('dem-sample'), heightsM, terrain, warnings }),
    formats: { table: () => heightsM.map((heightM) => `${heightM?.toFixed(4) ?? 'nodata'}\n`).join('') },
    warnings,
    undetermined: heightsM.includes(null),
  };
};

async function areaOf(
  { stations, radars, bounds, read }: Arguments<typeof DEM_FETCH>,
  context: Context,
): Promise<Area> {
  if (bounds !== undefined && stations === undefined && radars === undefined) return { boxes: [bounds] };
  if (bounds !== undefined || stations === undefined || radars === undefined) {
    const message = 'give either --bbox WEST,SOUTH,EAST,NORTH, or a station file with --radars FILE';
    throw new InputError({ code: 'bad-option', message });
  }
  const tables = await readStationsAndRadars(stations, radars, read);
  context.warn(tables.stations.warnings ?? []);
  // A dry run walks them twice.
  return { paths: { [Symbol.iterator]: () => pathsBetween(tables.stations.transmitters, tables.radars) } };
}

/** Longitude and latitude of the paths' ends, each once. */
function endsOf({ paths = [] }: Area): Record<'stations' | 'radars', number[][]> {
  const [stations, radars] = [new Map<string, number[]>(), new Map<string, number[]>()];
  for (const [from, to] of paths) {
    stations.set(`${from.lonDeg},${from.latDeg}`, [from.lonDeg, from.latDeg]);
    radars.set(`${to.lonDeg},${to.latDeg}`, [to.lonDeg, to.latDeg]);
  }
  return { stations: [...stations.values()], radars: [...radars.values()] };
}

export const fetch: Run<typeof DEM_FETCH> = async (given, context) => {
  const { fetchArea, tilesOfArea } = await import('../common/download.js');
  const area = await areaOf(given, context);
  if (given.dryRun) {
    const { baseUrlOf } = await import('../../terrain/download/fetch.js');
    // The origin leaves out a mirror's password.
    const { origin, pathname } = new URL(baseUrlOf(given.source ?? 'srtm', given.mirror));
    const url = origin + pathname;
    const tiles = tilesOfArea(area).map(tileName);
    return {
      answer: () => ({ ...stamp('dem-fetch'), tiles, url, ...endsOf(area), warnings: [] }),
      formats: { table: () => `${tiles.join(', ')}\nfrom ${printable(url)}\n` },
    };
  }
  const { folder, paths, sea, absent } = await fetchArea(area, given, true, context);
  const lines = [
    `${paths.length} ${SOURCES[given.source ?? 'srtm'].title} ${paths.length === 1 ? 'tile is' : 'tiles are'} ready.`,
  ];
  if (sea.length > 0) lines.push(`All sea, so no file is needed: ${sea.map(tileName).join(', ')}.`);
  if (paths.length > 0) lines.push(`Use --dem "${printable(folder)}"`);
  return {
    answer: () => ({ ...stamp('dem-fetch'), folder, files: paths, sea: sea.map(tileName), warnings: [] }),
    formats: { table: () => `${lines.join('\n')}\n` },
    refusal: absent.length > 0 ? new InputError(absent) : undefined,
  };
};
