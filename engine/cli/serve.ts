import { type Command, InvalidArgumentError } from 'commander';
import { readStationsAndRadars } from '../formats/inputs.js';
import type { ReadOptions } from '../formats/table/source.js';
import { VERSION } from '../package-info.js';
import { InputError } from '../problems.js';
import {
  addExample,
  addReadingFlags,
  addSettingsFlags,
  addTerrainFlags,
  engineOptionsOf,
  pathsBetween,
  settingsOf,
  type TerrainFlags,
} from './common.js';
import type { Area } from './dem-download.js';
import { print, printProblems } from './output.js';

interface Flags extends TerrainFlags, ReadOptions {
  radars?: string;
  rules?: string;
  port: number;
  exitWithParent?: boolean;
}

function parsePort(text: string): number {
  if (!/^\d+$/.test(text) || Number(text) > 65_535) throw new InvalidArgumentError('Give 0 to 65535.');
  return Number(text);
}

/** `--download` fetches, once, the tiles that the first check needs. */
async function demFor(stationsFile: string | undefined, flags: Flags): Promise<string[]> {
  let area: Area | undefined;
  if (flags.download && stationsFile !== undefined && flags.radars !== undefined) {
    const { stations, radars } = await readStationsAndRadars(stationsFile, flags.radars, flags);
    area = pathsBetween(stations.transmitters, radars);
  }
  return [(await engineOptionsOf(flags, area)).dem].flat();
}

async function start(stations: string | undefined, flags: Flags): Promise<void> {
  const { radars, rules, demCrs, land, landcover, landcoverClasses, memory, threads } = flags;
  const { crs, skipInvalid, sheet, encoding, decimal } = flags;
  if (stations !== undefined && radars === undefined) {
    throw new InputError({ code: 'bad-option', field: '--radars', message: 'a station file needs a radar file' });
  }
  const settings = settingsOf(flags);
  const terrain = { dem: await demFor(stations, flags), demCrs, land, landcover, landcoverClasses };
  const read = { crs, skipInvalid, sheet, encoding, decimal };
  const { startBridge } = await import('../../plugin-qgis-bridge/server/bridge.js');
  const bridge = await startBridge({ stations, radars, rules, terrain, settings, read, memory, threads }, flags.port);
  await print(`${JSON.stringify({ url: bridge.url, version: VERSION, pid: process.pid })}\n`);
  printProblems('warning', bridge.warnings);
}

async function serve(stations: string | undefined, flags: Flags): Promise<void> {
  if (!flags.exitWithParent) return start(stations, flags);
  // A parent that is killed cannot say so, but its end of the pipe closes.
  const leave = (): never => process.exit();
  process.stdin.on('end', leave).on('error', leave).resume();
  try {
    await start(stations, flags);
  } catch (error) {
    process.stdin.destroy();
    throw error;
  }
}

export function register(program: Command): void {
  const command = program
    .command('serve')
    .description('the local bridge for QGIS: OGC API - Features, checks and paths')
    .argument('[stations]', 'Annex 1 file to check at the start')
    .option('--radars <file>', 'radar file: a table or GeoJSON points')
    .option('--port <n>', 'on 127.0.0.1; 0 picks a free one', parsePort, 0)
    .option('--exit-with-parent', 'exit when standard input closes')
    .action(serve);
  addTerrainFlags(command);
  addReadingFlags(command);
  addSettingsFlags(command, 'rule');
  addExample(command, 'serve stations.csv --radars radars.csv --dem srtm --port 0');
}
