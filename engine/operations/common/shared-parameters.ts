// The parameters that several operations take.

import { type SettingScope, type Settings, settingsIn } from '../../base/settings.js';
import { DEFAULT_MEMORY_MB } from '../../terrain/memory.js';
import {
  choice,
  type Group,
  group,
  inputFile,
  inputFolder,
  number,
  outputFile,
  type Parameter,
  raster,
  table,
  text,
  toggle,
  under,
  type Values,
} from './parameters.js';

export const STATIONS = table('stations', 'Annex 1 file: CSV, TSV or xlsx', { isArgument: true, isRequired: true });
export const RADARS = table('radars', 'radar file: a table or GeoJSON points', { isRequired: true });

export const DEM = under('Terrain', {
  dem: raster('dem', 'elevation file or folder (default: $TERRA452_DEM)', { isList: true }),
  demCrs: text('dem-crs', 'system of elevation files that name none, such as EPSG:31370', { placeholder: 'crs' }),
});

export const TILE_SOURCE = under('Terrain', {
  source: choice('source', 'of downloaded tiles', ['srtm', 'copernicus'], { default: 'srtm' }),
  mirror: text('mirror', "download from here, not the source's host (default: $TERRA452_MIRROR)", {
    placeholder: 'url',
  }),
  cache: inputFolder('cache', "for downloaded tiles (default: $TERRA452_CACHE, or the user's cache)"),
});

export const DOWNLOAD = under('Terrain', {
  download: toggle('download', 'use public tiles, and fetch those that the cache lacks'),
  ...TILE_SOURCE,
});

export const TERRAIN = group(
  under('Terrain', {
    ...DEM,
    ...DOWNLOAD,
    land: inputFile('land', "GeoJSON land polygons, in place of Natural Earth's"),
    landcover: raster('landcover', 'CORINE or ESA WorldCover file or folder, for clutter', { isList: true }),
    landcoverClasses: inputFile(
      'landcover-classes',
      'corine, worldcover or a table of class heights (default: told from the values)',
    ),
    memory: number('memory', 'budget for decoded terrain', {
      unit: 'MB',
      default: DEFAULT_MEMORY_MB,
      isCommandOnly: true,
    }),
    threads: number('threads', 'worker threads (default: one a core, up to 8)', { isCommandOnly: true }),
  }),
);

export type TerrainValues = Values<typeof TERRAIN.members>;

/** For any table. */
export const TEXT_READING = under('Reading tables', {
  sheet: text('sheet', 'the sheet to read, where several would do', { placeholder: 'name' }),
  encoding: text('encoding', 'for text that is neither Unicode nor Windows-1252', { placeholder: 'name' }),
  decimal: choice('decimal', 'settles numbers like 1,234', ['point', 'comma']),
});

/** For tables with positions. */
export const WHOLE_READING = under('Reading tables', {
  crs: text('crs', 'system of positions that are not WGS84 degrees, such as EPSG:31370', {
    placeholder: 'crs',
    processing: { name: 'FILE_CRS' },
  }),
  ...TEXT_READING,
});

export const READING = group(
  under('Reading tables', {
    skipInvalid: toggle('skip-invalid', 'go on past bad rows; what they belong to is undetermined'),
    ...WHOLE_READING,
  }),
);

/** Only the `offered` settings are listed in the help, though all of the scope are accepted. */
export function settingsOf(
  scope: SettingScope,
  offered?: readonly (keyof Settings)[],
): { rules: typeof RULES; settings: Group } {
  const members = settingsIn(scope).map(([key, { scope: _, ...setting }]): [string, Parameter] => {
    const kind = setting.values ? 'choice' : setting.range ? 'number' : 'text';
    return [key, { ...setting, kind, isHidden: setting.values?.length === 1 || offered?.includes(key) === false }];
  });
  return { rules: RULES, settings: group(under('Settings', Object.fromEntries(members))) };
}

const RULES = inputFile('rules', 'JSON file of settings; flags override it', { heading: 'Settings' });

export const FORMAT = choice('format', 'of standard output', ['table', 'csv', 'json'], { heading: 'Output' });
export const SUMMARY_FORMAT = choice('format', 'of standard output', ['table', 'json'], { heading: 'Output' });

export const OUTPUT = { heading: 'Output', processing: { name: 'OUTPUT' } } as const;

export function resultFile(...extensions: string[]): { kind: 'file'; flag: string; about: string } {
  return outputFile('out', 'write the result to a file', extensions, OUTPUT);
}

export const strict = (when: string): { kind: 'switch'; flag: string; about: string } =>
  toggle('strict', `exit 1 where ${when}`, { isCommandOnly: true });
