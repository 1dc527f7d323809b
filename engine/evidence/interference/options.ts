import type { Problem } from '../../problems.js';
import { accepts, allowedValues, type Setting } from '../../settings.js';

/** An option of one command. Its flag, its help and its check follow from this. */
export type CommandOption = Omit<Setting, 'scope' | 'default'>;

/** The values that their declarations do not allow. An absent one is no problem. */
export function optionProblems(declared: Readonly<Record<string, CommandOption>>, given: object): Problem[] {
  return Object.entries(declared).flatMap(([field, option]) => {
    const value = (given as Record<string, unknown>)[field];
    const setting: Setting = { ...option, scope: 'rule', default: undefined };
    if (value === undefined || accepts(setting, value)) return [];
    const shown = typeof value === 'number' ? value : JSON.stringify(value);
    return [{ code: 'bad-option', field, message: `${shown} is not allowed; give ${allowedValues(setting)}` }];
  });
}
