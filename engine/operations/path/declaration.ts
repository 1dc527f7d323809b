import type { Declaration } from '../common/operation.js';
import { choice, group, number, outputFile, point, table, under } from '../common/parameters.js';
import { TEXT_READING } from '../common/reading-parameters.js';
import { FORMAT, resultFile, settingsOf } from '../common/shared-parameters.js';
import { TERRAIN_AND_SURFACE } from '../common/terrain-parameters.js';

const ENDS = ['from', 'to'];

export const PATH = {
  name: 'path',
  title: 'Path loss',
  about: 'one path, with every intermediate value',
  parameters: {
    from: point('from', 'the transmitter: LON,LAT,HEIGHT_ABOVE_GROUND', { hasHeight: true }),
    to: point('to', 'the receiver, likewise', { hasHeight: true }),
    frequencyMhz: number('frequency', 'frequency', { unit: 'MHz', isRequired: true, processing: { default: 2700 } }),
    txHeightM: number('tx-height', "transmitter's height above ground", { unit: 'm' }),
    rxHeightM: number('rx-height', "receiver's height above ground", { unit: 'm' }),
    txGroundM: number('tx-ground', "surveyed ground altitude, in place of the terrain's", {
      unit: 'm',
      conflicts: ['profile'],
    }),
    rxGroundM: number('rx-ground', 'the same at the receiver', { unit: 'm', conflicts: ['profile'] }),
    shortfall: number('shortfall', 'show where the lowest obstacle would add this much', {
      unit: 'dB',
      range: [0, 300],
    }),
    ...under('On a given profile', {
      profile: table('profile', 'a table of distances and heights; see docs/profiles.md', {
        conflicts: [...ENDS, 'landcover', 'land', 'step', 'sampling', 'surface', 'obstacles'],
      }),
      latitudeDeg: number('latitude', 'of the path centre', { unit: 'deg', conflicts: ENDS }),
      txCoastKm: number('tx-coast', 'transmitter to the coast (default: to the first sea point)', {
        unit: 'km',
        conflicts: ENDS,
      }),
      rxCoastKm: number('rx-coast', 'receiver to the coast, likewise', { unit: 'km', conflicts: ENDS }),
    }),
    read: group(
      under('On a given profile', {
        distanceUnit: choice('distance-unit', "of the profile's distances, where the file names none", ['km', 'm']),
        zoneCodes: choice('zone-codes', 'p452: 1 coast, 2 inland, 3 sea; databank: 1 sea, 3 coast, 4 inland', [
          'p452',
          'databank',
        ]),
        ...TEXT_READING,
      }),
    ),
    out: resultFile('json', 'csv'),
    format: FORMAT,
    ...under('Output', {
      plot: outputFile('plot', 'draw the profile', ['svg']),
      saveProfile: outputFile('save-profile', "write the profile in the ITU's layout", ['csv']),
    }),
    terrain: TERRAIN_AND_SURFACE,
    ...settingsOf('loss'),
  },
  outputs: {
    LOSS_DB: { member: 'lossDb', kind: 'number', about: 'Loss (dB)' },
    DISTANCE_KM: { member: 'distanceKm', kind: 'number', about: 'Distance (km)' },
    MECHANISM: { member: 'mechanism', kind: 'text', about: 'Dominant mechanism' },
    NOTES: { member: 'notes', kind: 'text', about: 'Notes' },
  },
  examples: [
    'path --from 5.60,50.10,30 --to 5.44,50.04,25 --frequency 2730 --dem srtm --plot path.svg',
    'path --profile profile.csv --tx-height 30 --rx-height 25 --latitude 50.07 --frequency 2730',
  ],
  isQuick: true,
  processingName: 'pathloss',
} as const satisfies Declaration;
