import type { Declaration } from '../common/operation.js';
import { choice, group, number, outputFolder, raster, table, text, toggle, under } from '../common/parameters.js';
import { READING } from '../common/reading-parameters.js';
import { OUTPUT, RADARS, STATIONS, settingsOf } from '../common/shared-parameters.js';
import { TERRAIN_AND_SURFACE } from '../common/terrain-parameters.js';
import { CALIBRATION, LANGUAGES, RESERVE, THEIR_LOSS_RANGE_DB, UNCERTAINTY } from './assumptions.js';
import { OBSTACLE_EVIDENCE } from './obstacles/parameters.js';

export const DOSSIER = {
  name: 'dossier',
  title: 'Dossier for IBPT',
  about: 'the evidence on one site and radar, as a PDF and a folder that IBPT can recompute',
  parameters: {
    stations: STATIONS,
    radars: { ...RADARS, about: 'radar file; remedies are checked against all its radars' },
    site: text('site', 'the site', { placeholder: 'name' }),
    radar: text('radar', 'the radar', { placeholder: 'name' }),
    allFailing: toggle('all-failing', 'a dossier for each failing pair, each in a folder under --out', {
      conflicts: ['site', 'radar', 'their-loss', 'measurements', 'calibration-uncertainty', 'building-entry'],
    }),
    ...under('Output', {
      out: outputFolder('out', 'a new or empty folder', { ...OUTPUT, isRequired: true }),
      lang: choice('lang', 'of the PDF', LANGUAGES, { default: 'en' }),
      nonConfidential: toggle('non-confidential', 'the public version, with nothing on the radar'),
      nameSite: toggle('name-site', "give the site's name and the reference in the public version"),
      date: text('date', 'the date that the dossier bears (default: today)', { placeholder: 'YYYY-MM-DD' }),
    }),
    ...under('Request', {
      operator: text('operator', 'who makes the request (default: from the rules file)', { placeholder: 'name' }),
      addressee: text('addressee', 'to whom (default: from the rules file, or IBPT)', { placeholder: 'name' }),
      reference: text('reference', "the case's reference (default: from the rules file)", { placeholder: 'text' }),
    }),
    ...under('Evidence', {
      ...OBSTACLE_EVIDENCE,
      theirLossDb: number('their-loss', "IBPT's figure, to be explained", { unit: 'dB', range: THEIR_LOSS_RANGE_DB }),
      compareDem: raster('compare-dem', 'a second terrain model', { isList: true }),
      compareDemCrs: text('compare-dem-crs', 'system of its files that name none', { placeholder: 'crs' }),
      measurements: table('measurements', 'time series of loss, or of received level with its link budget'),
      calibrationDb: CALIBRATION,
      reserveDb: RESERVE,
    }),
    format: choice('format', 'of standard output', ['table'], { isHidden: true }),
    uncertainty: group(under('Sensitivity to random errors', UNCERTAINTY)),
    terrain: TERRAIN_AND_SURFACE,
    read: READING,
    ...settingsOf('rule'),
  },
  outputs: {
    PDF: { member: 'pdf', kind: 'text', about: 'The PDF of a single dossier' },
    CLAIM: { member: 'claim.outcome', kind: 'text', about: 'Claimed, insufficient, contradicted or unneeded' },
  },
  examples: [
    'dossier stations.csv --radars radars.csv --site S12 --radar R3 --dem srtm --operator Acme --reference 27/014 --out case-s12',
    'dossier stations.csv --radars radars.csv --site S12 --radar R3 --dem dtm --surface dsm --survey-date 2022 --out case-s12',
    'dossier stations.csv --radars radars.csv --all-failing --dem srtm --out cases',
  ],
} as const satisfies Declaration;
