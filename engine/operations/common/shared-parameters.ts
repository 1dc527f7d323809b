// The parameters that several operations take.

import { type SettingScope, type Settings, settingsIn } from '../../base/settings.js';
import {
  choice,
  type Group,
  group,
  inputFile,
  outputFile,
  type Parameter,
  table,
  toggle,
  under,
} from './parameters.js';

export const STATIONS = table('stations', 'Annex 1 file: CSV, TSV or xlsx', { isArgument: true, isRequired: true });
export const RADARS = table('radars', 'radar file: a table or GeoJSON points', { isRequired: true });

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
