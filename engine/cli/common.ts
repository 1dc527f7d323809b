// The flags that commands share, each group with the function that reads it back.

import { delimiter } from 'node:path';
import { type Command, InvalidArgumentError, Option } from 'commander';
import { Engine, type EngineOptions } from '../engine.js';
import { readLandClasses } from '../formats/land-classes.js';
import { readRules } from '../formats/rules-file.js';
import type { Place } from '../place.js';
import { InputError } from '../problems.js';
import {
  accepts,
  allowedValues,
  resolveSettings,
  type Setting,
  type SettingScope,
  type Settings,
  settingsIn,
} from '../settings.js';
import { LAND_SCHEMES, type LandScheme } from '../terrain/land-classes.js';
import { DEFAULT_MEMORY_MB } from '../terrain/open.js';
import { collect, parseNumber } from './arguments.js';
import type { Area, DownloadFlags } from './dem-download.js';

export function addExample(command: Command, ...lines: string[]): Command {
  return command.addHelpText('after', `\nExample:\n${lines.map((line) => `  terra452 ${line}`).join('\n')}`);
}

export interface TerrainFlags extends DownloadFlags {
  download?: boolean;
  dem?: string[];
  demCrs?: string;
  land?: string;
  landcover?: string[];
  landcoverClasses?: string;
  memory?: number;
  threads?: number;
}

export function addDemFlags(command: Command): Command {
  return command
    .optionsGroup('Terrain:')
    .option('--dem <path>', 'elevation file or folder; repeatable (default: $TERRA452_DEM)', collect)
    .option('--dem-crs <crs>', 'system of elevation files that name none, such as EPSG:31370');
}

export function addSourceFlags(command: Command): Command {
  return command
    .addOption(new Option('--source <name>', 'of downloaded tiles (default: srtm)').choices(['srtm', 'copernicus']))
    .option('--mirror <url>', "download from here, not the source's host (default: $TERRA452_MIRROR)")
    .option('--cache <folder>', "for downloaded tiles (default: $TERRA452_CACHE, or the user's cache)");
}

export function addDownloadFlags(command: Command): Command {
  return addSourceFlags(command.option('--download', 'use public tiles, and fetch those that the cache lacks'));
}

export function addTerrainFlags(command: Command): Command {
  return addDownloadFlags(addDemFlags(command))
    .option('--land <file>', "GeoJSON land polygons, in place of Natural Earth's")
    .option('--landcover <path>', 'CORINE or ESA WorldCover file or folder, for clutter; repeatable', collect)
    .option(
      '--landcover-classes <table>',
      'corine, worldcover or a table of class heights (default: told from the values)',
    )
    .option('--memory <MB>', `budget for decoded terrain (default: ${DEFAULT_MEMORY_MB})`, parseNumber)
    .option('--threads <n>', 'worker threads (default: one a core, up to 8)', parseNumber);
}

export function demOf(flags: TerrainFlags): string[] {
  return flags.dem ?? (process.env.TERRA452_DEM ?? '').split(delimiter).filter((path) => path !== '');
}

/** The `Area` of a check: from each of these places to each of those. */
export function* pathsBetween(from: readonly Place[], to: readonly Place[]): Generator<[Place, Place]> {
  for (const start of from) for (const end of to) yield [start, end];
}

async function demWithDownloads(flags: TerrainFlags, area: Area | undefined): Promise<string[]> {
  if (flags.download) return (await import('./dem-download.js')).withDownloads(demOf(flags), area, flags);
  const idle = (['source', 'mirror', 'cache'] as const).find((name) => flags[name] !== undefined);
  if (idle !== undefined)
    throw new InputError({ code: 'bad-option', field: `--${idle}`, message: 'it needs --download' });
  return demOf(flags);
}

/** `area` tells `--download` which tiles are needed. */
export async function engineOptionsOf(flags: TerrainFlags, area?: Area): Promise<EngineOptions> {
  const { demCrs, land, landcover, landcoverClasses: classes, memory, threads } = flags;
  if (classes !== undefined && landcover === undefined) {
    throw new InputError({ code: 'bad-option', field: '--landcover-classes', message: 'it needs --landcover' });
  }
  const dem = await demWithDownloads(flags, area);
  const isNamed = classes === undefined || Object.hasOwn(LAND_SCHEMES, classes);
  const landcoverClasses = isNamed ? (classes as LandScheme | undefined) : await readLandClasses(classes);
  return { dem, demCrs, land, landcover, landcoverClasses, memoryMb: memory, threads };
}

export async function openEngine(flags: TerrainFlags, area?: Area): Promise<Engine> {
  return Engine.open(await engineOptionsOf(flags, area));
}

function settingOption(setting: Setting): Option {
  const placeholder = setting.values ? 'choice' : setting.range ? (setting.unit ?? 'number') : 'text';
  const choices = setting.values ? `${allowedValues(setting)}; ` : '';
  const option = new Option(
    `--${setting.flag} <${placeholder}>`,
    `${setting.about} (${choices}default: ${setting.default ?? 'none'})`,
  );
  // A setting with one value states an assumption. It is printed with the results but is no choice to offer.
  return option.hideHelp(setting.values?.length === 1).argParser((text) => {
    if (setting.range && setting.default === null && text === 'none') return text;
    const value = setting.range
      ? parseNumber(text)
      : (setting.values?.find((each) => String(each) === text.toLowerCase()) ?? text);
    if (!accepts(setting, value)) throw new InvalidArgumentError(`Give ${allowedValues(setting)}.`);
    return value;
  });
}

export function addSettingsFlags(command: Command, scope: SettingScope): Command {
  command.optionsGroup('Settings:').option('--rules <file>', 'JSON file of settings; flags override it');
  for (const [, setting] of settingsIn(scope)) command.addOption(settingOption(setting));
  return command;
}

/** The defaults, then the rules file, then the flags. */
export function settingsOf(flags: object): Settings {
  const values = flags as Record<string, unknown>;
  const given: Record<string, unknown> = typeof values.rules === 'string' ? readRules(values.rules) : {};
  for (const [key, setting] of settingsIn('rule')) {
    const value = values[new Option(`--${setting.flag}`).attributeName()];
    if (value !== undefined) given[key] = setting.range && value === 'none' ? null : value;
  }
  return resolveSettings(given);
}

export function addReadingFlags(command: Command, { canSkip = true }: { canSkip?: boolean } = {}): Command {
  command.optionsGroup('Reading tables:');
  if (canSkip) command.option('--skip-invalid', 'go on past bad rows; what they belong to is undetermined');
  return command
    .option('--crs <crs>', 'system of positions that are not WGS84 degrees, such as EPSG:31370')
    .option('--sheet <name>', 'the sheet to read, where several would do')
    .option('--encoding <name>', 'for text that is neither Unicode nor Windows-1252')
    .addOption(new Option('--decimal <mark>', 'settles numbers like 1,234').choices(['point', 'comma']));
}
