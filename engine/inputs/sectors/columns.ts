import type { ColumnSpec } from '../../files/table/read.js';
import { LIMITS } from '../../files/table/source.js';
import { SINGLE_COLUMNS } from '../stations/fields.js';

const optional = (unit: string, min: number, max: number, aliases: readonly string[]): ColumnSpec => ({
  aliases,
  unit,
  min,
  max,
  optional: true,
});

/** For quantities that come in several units: the header must name one. */
const withUnit = (unit: string, min: number, max: number, names: readonly string[]): ColumnSpec =>
  optional(
    unit,
    min,
    max,
    names.flatMap((name) => [`${name} ${unit}`, `${name} en ${unit}`, `${name} in ${unit}`]),
  );

const tilt = (kinds: readonly string[]): ColumnSpec =>
  optional(
    '°',
    -30,
    30,
    kinds.flatMap((kind) => ['tilt', 'downtilt', 'inclinaison'].flatMap((word) => [kind + word, word + kind])),
  );

const beamwidth = (kinds: readonly string[], maxDeg: number): ColumnSpec =>
  optional(
    '°',
    1,
    maxDeg,
    kinds.flatMap((kind) =>
      ['beamwidth', 'width', 'hpbw', 'ouverture', 'openingshoek', 'bundelbreedte'].flatMap((word) => [
        kind + word,
        word + kind,
      ]),
    ),
  );

const POWER = ['power', 'tx power', 'puissance', 'vermogen', 'zendvermogen'];
const EIRP = ['eirp', 'pire'];
const GAIN = ['gain', 'antenna gain', 'gain antenne', 'winst', 'antennewinst'];
const SPURIOUS = [
  'spurious',
  'spurious level',
  'rayonnements non essentiels',
  'non essentiels',
  'ongewenste emissies',
  'nevenuitstraling',
];

export const SECTOR_COLUMNS = {
  ...SINGLE_COLUMNS,
  azimuth_deg: { aliases: ['azimuth', 'azimut', 'az', 'bearing', 'richting'], unit: '°', min: -360, max: 360 },
  mechanical_tilt_deg: tilt(['mechanical', 'mech', 'm', 'mécanique', 'mechanische']),
  electrical_tilt_deg: tilt(['electrical', 'elec', 'e', 'électrique', 'elektrische']),
  /** `positive` or `negative`, for both tilts. */
  downtilt_sign: { optional: true },
  power_w: withUnit('W', 1e-6, 5000, POWER),
  power_dbm: withUnit('dBm', -30, 67, POWER),
  power_dbw: withUnit('dBW', -60, 37, POWER),
  eirp_dbw: withUnit('dBW', -100, 100, EIRP),
  eirp_dbm: withUnit('dBm', -70, 130, EIRP),
  loss_db: optional('dB', 0, 50, [
    'loss',
    'feeder loss',
    'cable loss',
    'pertes',
    'pertes câble',
    'verlies',
    'kabelverlies',
  ]),
  spurious_dbm_mhz: withUnit('dBm/MHz', -200, 50, SPURIOUS),
  spurious_eirp_dbw_mhz: withUnit(
    'dBW/MHz',
    -250,
    50,
    SPURIOUS.flatMap((name) => EIRP.flatMap((eirp) => [name + eirp, eirp + name])),
  ),
  pattern: {
    aliases: [
      'pattern file',
      'antenna pattern',
      'antenna file',
      'msi',
      'diagramme',
      'fichier antenne',
      'patroon',
      'antennediagram',
      'stralingsdiagram',
    ],
    optional: true,
  },
  antenna_model: { aliases: ["modèle d'antenne", 'modèle antenne', 'antennemodel'], optional: true },
  gain_dbi: withUnit('dBi', -20, 40, GAIN),
  gain_dbd: withUnit('dBd', -20, 40, GAIN),
  h_beamwidth_deg: beamwidth(['h', 'horizontal', 'horizontale'], 360),
  v_beamwidth_deg: beamwidth(['v', 'vertical', 'verticale'], 180),
  front_to_back_db: optional('dB', 0, 60, [
    'front to back',
    'front to back ratio',
    'rapport avant arrière',
    'voor achterverhouding',
  ]),
  side_lobe_db: optional('dB', 0, 60, ['side lobe', 'side lobes', 'lobes secondaires', 'zijlobben']),
} satisfies Record<string, ColumnSpec>;

export type SectorKey = keyof typeof SECTOR_COLUMNS;

export const POWERS = ['power_w', 'power_dbm', 'power_dbw', 'eirp_dbw', 'eirp_dbm'] as const;
export const SPURIOUS_LEVELS = ['spurious_dbm_mhz', 'spurious_eirp_dbw_mhz'] as const;

export const SECTOR_TABLE = {
  what: 'sectors',
  columns: SECTOR_COLUMNS,
  maxRows: LIMITS.stationRows,
  oneOf: [POWERS, SPURIOUS_LEVELS],
};

/** Headers such as "Antenna" often hold something else, so they count only where there is a library to look in. */
export const SECTOR_TABLE_WITH_LIBRARY = {
  ...SECTOR_TABLE,
  columns: {
    ...SECTOR_COLUMNS,
    antenna_model: {
      ...SECTOR_COLUMNS.antenna_model,
      aliases: [...SECTOR_COLUMNS.antenna_model.aliases, 'antenna', 'antenne', 'model', 'modèle', 'antenna type'],
    },
  },
};
