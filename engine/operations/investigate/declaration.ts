import type { Declaration } from '../common/operation.js';
import { choice, number, outputFile, text, under } from '../common/parameters.js';
import { READING } from '../common/reading-parameters.js';
import { FORMAT, RADARS, resultFile, STATIONS, settingsOf, strict } from '../common/shared-parameters.js';
import { TERRAIN } from '../common/terrain-parameters.js';

export const INVESTIGATION_TABLES = ['sites', 'sums', 'carriers', 'products'] as const;
export type InvestigationTable = (typeof INVESTIGATION_TABLES)[number];

export const SEARCH = under('The search', {
  bearingDeg: number('bearing', 'where the radar sees the strobe, clockwise from true north', {
    range: [0, 360],
    unit: 'degrees',
  }),
  widthDeg: number('width', 'whole width of the sector around --bearing', {
    range: [0.01, 360],
    unit: 'degrees',
    default: 10,
  }),
  blockingThresholdDbwM2: number('blocking-threshold', 'judge each in-band flux, and their sum, against this', {
    range: [-300, 100],
    unit: 'dBW/m²',
  }),
  intermodulationThresholdDbwM2: number(
    'intermodulation-threshold',
    'judge the products against this flux of each of two equal carriers',
    { range: [-300, 100], unit: 'dBW/m²' },
  ),
});

export const INVESTIGATE = {
  name: 'investigate',
  title: 'Find the source of interference',
  about: 'rank the sites that could be disturbing a radar',
  parameters: {
    stations: { ...STATIONS, about: 'Annex 1 files, one for each operator', isList: true },
    radars: RADARS,
    radar: text('radar', 'the radar that is disturbed', { placeholder: 'name', isRequired: true }),
    strict: strict('a site fails or needs coordination, or a threshold is reached'),
    ...SEARCH,
    out: { ...resultFile('csv', 'json', 'xlsx'), processing: { name: 'OUTPUT', default: 'csv' } },
    format: FORMAT,
    ...under('Output', {
      list: choice('list', 'what a CSV holds', INVESTIGATION_TABLES, { default: 'sites' }),
      plot: outputFile('plot', 'draw the flux by bearing', ['svg']),
    }),
    terrain: TERRAIN,
    read: READING,
    ...settingsOf('rule'),
  },
  outputs: {
    STRONGEST_SITE: { member: 'sites.0.site', kind: 'text', about: 'Strongest site' },
    STRONGEST_PFD: { member: 'sites.0.pfdDbwM2Mhz', kind: 'number', about: 'Its flux (dBW/m²/MHz)' },
  },
  examples: [
    'investigate north.csv south.csv --radars radars.csv --radar Airport --dem srtm --bearing 355 --width 20 --plot flux.svg',
  ],
} as const satisfies Declaration;
