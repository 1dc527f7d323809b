import type { Declaration } from '../common/operation.js';
import { bounds, group, number, outputFile, text, toggle, under } from '../common/parameters.js';
import { READING } from '../common/reading-parameters.js';
import { OUTPUT, RADARS, SUMMARY_FORMAT, settingsOf } from '../common/shared-parameters.js';
import { TERRAIN } from '../common/terrain-parameters.js';

export const MAP = {
  name: 'map',
  title: 'Area map',
  about: 'an area map, with a true path for every pixel',
  parameters: {
    radars: RADARS,
    radar: text('radar', 'one radar (default: the worst of all)', { placeholder: 'name' }),
    bounds: bounds('bbox', 'the area, in WGS84 degrees', { isRequired: true, processing: { name: 'EXTENT' } }),
    resolutionArcsec: number('resolution', 'the side of a pixel; with --crs, 30.9 m a second, in whole metres', {
      unit: 'arcsec',
      isRequired: true,
      processing: { default: 6 },
    }),
    heightM: number('height', "the station's height, above ground by default", {
      unit: 'm',
      isRequired: true,
      processing: { default: 30 },
    }),
    uDbwMhz: number('u', "the station's U; adds the margin band", { unit: 'dBW/MHz' }),
    maxHeightM: number('max-height', 'adds the band of the greatest passing height, searched up to this; needs --u', {
      unit: 'm',
    }),
    heightStepM: number('height-step', 'between the heights that are tried', { unit: 'm', default: 1 }),
    ...under('Output', {
      out: outputFile('out', 'the GeoTIFF; the same command resumes an interrupted run', ['tif', 'tiff'], {
        ...OUTPUT,
        isRequired: true,
      }),
      crs: text('crs', 'system of the map, such as EPSG:31370 for Lambert 72 (default: WGS84)', { placeholder: 'crs' }),
      exclusion: outputFile('exclusion', 'exclusion zones as polygons; needs --u', ['geojson', 'gpkg']),
      plot: outputFile('plot', 'a quick look with a legend', ['png']),
      restart: toggle('restart', 'discard an interrupted run instead of resuming it'),
    }),
    format: SUMMARY_FORMAT,
    terrain: TERRAIN,
    read: group({ ...READING.members, crs: { ...READING.members.crs, flag: 'radars-crs' } }),
    ...settingsOf('rule'),
  },
  outputs: { MISSING_PIXELS: { member: 'missingPixels', kind: 'number', about: 'Pixels without a loss' } },
  examples: [
    'map --radars radars.csv --bbox 5,50,6,51 --resolution 3 --height 30 --u -55 --dem srtm --out map.tif --plot map.png',
  ],
} as const satisfies Declaration;

const { out: _out, exclusion: _exclusion, plot: _plot, restart: _restart, ...ASKED } = MAP.parameters;

export const MAP_ESTIMATE = {
  name: 'map-estimate',
  title: 'Time for an area map',
  about: 'how long an area map would take on this machine, from a sample of its pixels',
  parameters: {
    ...ASKED,
    resolutionArcsec: number('resolution', "the side of a pixel (default: the terrain's)", { unit: 'arcsec' }),
  },
  outputs: {
    SECONDS: { member: 'seconds', kind: 'number', about: 'Time (s)' },
    RESOLUTION_ARCSEC: { member: 'resolutionArcsec', kind: 'number', about: 'Side of a pixel (arcsec)' },
  },
  examples: ['map-estimate --radars radars.csv --bbox 5,50,6,51 --height 30 --dem srtm'],
} as const satisfies Declaration;
