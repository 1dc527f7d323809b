import { VERSION } from '../base/package-info.js';
import { InputError } from '../base/problems.js';
import { resolveSettings } from '../base/settings.js';
import type { ReadOptions } from '../files/table/source.js';
import { type Area, pathsBetween } from '../operations/common/operation.js';
import { number, table, toggle, type Values } from '../operations/common/parameters.js';
import { READING } from '../operations/common/reading-parameters.js';
import { RADARS, settingsOf } from '../operations/common/shared-parameters.js';
import { TERRAIN, type TerrainValues } from '../operations/common/terrain-parameters.js';
import { print, printProblems } from './output.js';

export const SERVE = {
  name: 'serve',
  about: 'the local bridge for QGIS: OGC API - Features, and every operation',
  parameters: {
    stations: table('stations', 'Annex 1 file to check at the start', { isArgument: true }),
    radars: { ...RADARS, isRequired: false },
    port: number('port', 'on 127.0.0.1; 0 picks a free one', { range: [0, 65_535], default: 0 }),
    exitWithParent: toggle('exit-with-parent', 'exit when standard input closes'),
    terrain: TERRAIN,
    read: READING,
    ...settingsOf('rule'),
  },
  examples: ['serve stations.csv --radars radars.csv --dem srtm --port 0'],
} as const;

type Given = Values<typeof SERVE.parameters>;

/** `--download` fetches, once, the tiles that the first check needs. */
async function terrainFor(given: Given, read?: ReadOptions): Promise<TerrainValues> {
  const { stations, radars, terrain = {} } = given;
  const { download, source, mirror, cache, ...rest } = terrain;
  let area: Area = {};
  if (download) {
    if (stations === undefined || radars === undefined) {
      const message = 'it cannot tell here which tiles are needed. Give a station file and --radars';
      throw new InputError({ code: 'bad-option', field: '--download', message });
    }
    const tables = await (await import('../inputs/together.js')).readStationsAndRadars(stations, radars, read);
    area = { paths: pathsBetween(tables.stations.transmitters, tables.radars) };
  }
  const { demOf, engineOptionsOf, withDownloads } = await import('../operations/common/terrain.js');
  await engineOptionsOf(terrain, (await import('../operations/common/reading.js')).standingReadingOf(given));
  return { ...rest, dem: await withDownloads(demOf(terrain), terrain, area, (await import('./execute.js')).TERMINAL) };
}

async function start(given: Given): Promise<void> {
  const { stations, radars, rules, read, port = 0 } = given;
  if (stations !== undefined && radars === undefined) {
    throw new InputError({ code: 'bad-option', field: '--radars', message: 'a station file needs a radar file' });
  }
  if (!Number.isInteger(port))
    throw new InputError({ code: 'bad-option', field: '--port', message: 'give a whole number' });
  const reading = (await import('../operations/common/reading.js')).readingOf(SERVE.parameters, given, {});
  const settings = resolveSettings({ ...reading.settings, ...given.settings });
  const { startBridge } = await import('../../plugin-qgis-bridge/server/bridge.js');
  const bridge = await startBridge(
    { stations, radars, rules, terrain: await terrainFor(given, reading.options), settings, read },
    port,
  );
  await print(`${JSON.stringify({ url: bridge.url, version: VERSION, pid: process.pid })}\n`);
  printProblems('warning', bridge.warnings);
}

export async function serve(given: Given): Promise<void> {
  if (!given.exitWithParent) return start(given);
  // A parent that is killed cannot say so, but its end of the pipe closes.
  const leave = (): never => process.exit();
  process.stdin.on('end', leave).on('error', leave).resume();
  try {
    await start(given);
  } catch (error) {
    process.stdin.destroy();
    throw error;
  }
}
