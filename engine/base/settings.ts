// Every assumption, declared once. The flags, the rules file, the bridge's schema, the assumptions printed with each
// result and the table in docs/settings.md all follow from SETTINGS.

import { CLUTTER_CATEGORIES, type ClutterCategory } from '../p452/clutter.js';
import { InputError, type Problem } from './problems.js';

/** `loss` settings bear on every path. `rule` settings bear only on verdicts. */
export type SettingScope = 'loss' | 'rule';

export interface Setting<Value = unknown> {
  scope: SettingScope;
  /** Without the leading dashes. */
  flag: string;
  about: string;
  default: Value;
  /** For a choice. */
  values?: readonly Value[];
  /** For a number: the lowest and the highest. Where the default is null, null is allowed too. */
  range?: readonly [number, number];
  unit?: string;
}

/** The first value is the default. */
function choice<const Value>(
  scope: SettingScope,
  flag: string,
  about: string,
  values: readonly Value[],
): Setting<Value> {
  return { scope, flag, about, values, default: values[0] };
}

function number<Value extends number | null = number>(
  scope: SettingScope,
  flag: string,
  about: string,
  fallback: NoInfer<Value>,
  range: readonly [number, number],
  unit?: string,
): Setting<Value> {
  return { scope, flag, about, range, default: fallback, ...(unit !== undefined && { unit }) };
}

const CATEGORIES = ['none', ...Object.keys(CLUTTER_CATEGORIES)] as ('none' | ClutterCategory)[];

/** To be said wherever edition 14 is offered or used. */
export const EDITION_14_CAVEAT = "checked against other programs, not against the ITU's data";

export const SETTINGS = {
  edition: choice('loss', 'edition', `edition of ITU-R P.452; 14 is ${EDITION_14_CAVEAT}`, [18, 17, 16, 14]),
  timePercent: number(
    'loss',
    'time-percent',
    'share of the time for which the loss is not exceeded',
    20,
    [0.001, 50],
    '%',
  ),
  timeBasis: choice('loss', 'time-basis', 'what that is a share of: an average year or the worst month', [
    'year',
    'worst-month',
  ]),
  deltaN: number('loss', 'delta-n', 'refractivity lapse rate ΔN', 45, [-500, 156.9], 'N/km'),
  n0: number('loss', 'n0', 'sea-level refractivity N0', 325, [150, 500], 'N'),
  pressureHpa: number('loss', 'pressure', 'dry-air pressure', 1013, [300, 1200], 'hPa'),
  temperatureC: number('loss', 'temperature', 'air temperature', 15, [-90, 60], '°C'),
  polarisation: choice('loss', 'polarisation', 'polarisation', ['vertical', 'horizontal']),
  txGainDbi: number(
    'loss',
    'tx-gain',
    "transmitter's gain towards the horizon, for troposcatter only",
    0,
    [-100, 80],
    'dBi',
  ),
  rxGainDbi: number(
    'loss',
    'rx-gain',
    "receiver's gain towards the horizon, for troposcatter only",
    0,
    [-100, 80],
    'dBi',
  ),
  stepM: number('loss', 'step', 'longest step between profile points', 30, [1, 10_000], 'm'),
  sampling: choice('loss', 'sampling', "a profile point's height: between four terrain samples, or the nearest one", [
    'bilinear',
    'nearest',
  ]),
  heightReference: choice(
    'loss',
    'height-reference',
    "what a station's or transmitter's height is measured from; a radar's or receiver's is always above ground",
    ['ground', 'sea-level'],
  ),
  zones: choice('loss', 'zones', 'radio-climatic zones: from the coastline, or all inland', ['auto', 'inland']),
  clutter: choice(
    'loss',
    'clutter',
    'whether clutter from --landcover or a profile file counts; with neither there is none',
    ['if-given', 'never'],
  ),
  txClutter: choice(
    'loss',
    'tx-clutter',
    'clutter around the transmitter, editions 14 to 17; overrides the land cover',
    CATEGORIES,
  ),
  rxClutter: choice('loss', 'rx-clutter', 'clutter around the receiver, likewise', CATEGORIES),

  ruleText: {
    scope: 'rule',
    flag: 'rule-text',
    about: 'the text that is applied',
    default: 'IBPT/BIPT draft decision CONSULT-2016-D9',
  } as Setting<string>,
  limitDbwM2Mhz: number('rule', 'limit', 'SEL, the limit on spurious flux at a radar', -149, [-300, 0], 'dBW/m²/MHz'),
  fluxConversionDb: number(
    'rule',
    'flux-conversion',
    'the 30 of U + 30 − L, which stands for 10 log(4π/λ²)',
    30,
    [0, 60],
    'dB',
  ),
  coordinationKm: number(
    'rule',
    'coordination-distance',
    'a site with a transmitter strictly nearer needs coordination',
    1,
    [0, 500],
    'km',
  ),
  lossFrequency: choice(
    'rule',
    'loss-frequency',
    "where in the radar's band L is taken; with no band, in 2700-2900 MHz",
    ['lower-edge', 'centre', 'upper-edge'],
  ),
  spuriousBand: choice(
    'rule',
    'spurious-band',
    "S_C is the highest value over the radar's band, or over all of 2700-2900 MHz",
    ['radar', 'whole'],
  ),
  elevation: choice(
    'rule',
    'elevation',
    'elevation for the antenna pattern where the radar is hidden: towards the horizon (θt), or straight at the radar',
    ['horizon', 'direct'],
  ),
  antennaCuts: choice('rule', 'antenna-cuts', 'attenuation: azimuth and elevation cuts added, or azimuth only', [
    'sum',
    'azimuth-only',
  ]),
  attenuationCapDb: number<number | null>('rule', 'attenuation-cap', 'cap on that attenuation', null, [0, 200], 'dB'),
  siteRadiusM: number(
    'rule',
    'site-radius',
    'transmitters this near to each other are one site, whatever their names',
    25,
    [0, 5000],
    'm',
  ),
  siteSpanM: number('rule', 'site-span', 'one name on transmitters farther apart is an error', 500, [0, 50_000], 'm'),
  siteLoss: choice(
    'rule',
    'site-loss',
    'each transmitter has its own L, or the whole site has that of its highest antenna',
    ['per-transmitter', 'highest-antenna'],
  ),
};

/** Programs that spell out every setting may leave out `sampling`, which came later. Results always hold it. */
export type Settings = { [Key in Exclude<keyof typeof SETTINGS, 'sampling'>]: (typeof SETTINGS)[Key]['default'] } & {
  sampling?: (typeof SETTINGS)['sampling']['default'];
};
export type SettingKey = keyof Settings;

/** The declarations, in order; with `loss`, only those of that scope. */
export function settingsIn(scope: SettingScope): [SettingKey, Setting][] {
  const all = Object.entries(SETTINGS) as [SettingKey, Setting][];
  return scope === 'rule' ? all : all.filter(([, setting]) => setting.scope === scope);
}

export const DEFAULT_SETTINGS = Object.freeze(
  Object.fromEntries(settingsIn('rule').map(([key, setting]) => [key, setting.default])),
) as Readonly<Settings>;

/** What a result must add about its edition of P.452, if anything. */
export const editionCaveatOf = ({ edition }: Settings): string | undefined =>
  edition < 16 ? `${edition} is ${EDITION_14_CAVEAT}` : undefined;

/** What a setting accepts, in words. */
export function allowedValues({ values, range, unit, default: fallback }: Setting): string {
  if (values !== undefined) return values.join(', ');
  if (range === undefined) return 'any text';
  return `${range[0]} to ${range[1]}${unit === undefined ? '' : ` ${unit}`}${fallback === null ? ', or none' : ''}`;
}

export function accepts(setting: Setting, value: unknown): boolean {
  if (setting.values !== undefined) return setting.values.includes(value);
  if (setting.range === undefined) return typeof value === 'string' && value.trim() !== '' && value.length <= 200;
  if (value === null) return setting.default === null;
  return typeof value === 'number' && value >= setting.range[0] && value <= setting.range[1];
}

/** The unknown keys and bad values among some settings. */
export function settingProblems(given: object): Problem[] {
  return Object.entries(given).flatMap(([field, value]): Problem[] => {
    if (!Object.hasOwn(SETTINGS, field)) {
      return [
        {
          code: 'bad-setting',
          field,
          message: `there is no such setting; there are ${Object.keys(SETTINGS).join(', ')}`,
        },
      ];
    }
    const setting: Setting = SETTINGS[field as SettingKey];
    if (value === undefined || accepts(setting, value)) return [];
    const shown = typeof value === 'number' ? value : JSON.stringify(value);
    return [{ code: 'bad-setting', field, message: `${shown} is not allowed; give ${allowedValues(setting)}` }];
  });
}

/** The defaults, with `given` checked and laid over them. */
export function resolveSettings(given: Partial<Settings> = {}): Settings {
  const problems = settingProblems(given);
  const settings = {
    ...DEFAULT_SETTINGS,
    ...Object.fromEntries(Object.entries(given).filter(([, value]) => value !== undefined)),
  };
  if (settings.edition === 18 && (settings.txClutter !== 'none' || settings.rxClutter !== 'none')) {
    const message =
      'edition 18 has no clutter categories at the terminals: give --edition 14, 16 or 17, or --landcover';
    problems.push({ code: 'bad-setting', field: settings.txClutter === 'none' ? 'rxClutter' : 'txClutter', message });
  }
  if (settings.timeBasis === 'worst-month' && settings.timePercent < 0.012) {
    const message = 'under 0.012% of the worst month can be under 0.001% of a year, where P.452 ends';
    problems.push({ code: 'bad-setting', field: 'timePercent', message });
  }
  if (problems.length > 0) throw new InputError(problems);
  return settings;
}

/** The settings as `flag=value`, in order; with `changedOnly`, those that differ from the defaults. */
export function settingWords(settings: Settings, scope: SettingScope, changedOnly = false): string[] {
  return settingsIn(scope)
    .filter(([key, setting]) => !changedOnly || settings[key] !== setting.default)
    .map(([key, { flag }]) => `${flag}=${settings[key] ?? 'none'}`);
}
