// Refuses, before any long work, a file that could not be written or that would replace an input.

import { statSync } from 'node:fs';
import { dirname, extname } from 'node:path';
import { InputError } from '../../base/problems.js';
import { flattened, type Parameters, valueIn } from './parameters.js';

export const extensionOf = (file: string): string => extname(file).slice(1).toLowerCase();

function identityOf(path: string): string | undefined {
  try {
    const { dev, ino } = statSync(path, { bigint: true });
    return `${dev}:${ino}`;
  } catch {
    return undefined;
  }
}

/** `alsoRead` holds inputs that no parameter names, such as the files of a terrain folder. */
export function requireOutputs(parameters: Parameters, given: object, alsoRead: readonly unknown[]): void {
  const all = flattened(parameters);
  const inputs = [...all.filter(({ access }) => access === 'read').map((each) => valueIn(given, each)), ...alsoRead]
    .flat()
    .filter((input) => typeof input === 'string');
  for (const parameter of all) {
    const { extensions } = parameter;
    const file = valueIn(given, parameter);
    if (extensions === undefined || typeof file !== 'string') continue;
    const refusal = (message: string): InputError => new InputError({ code: 'cannot-write', file, message });
    if (!extensions.includes(extensionOf(file)))
      throw refusal(`the name must end in ${extensions.map((each) => `.${each}`).join(', ')}`);
    if (identityOf(dirname(file)) === undefined) throw refusal('its folder does not exist');
    const identity = identityOf(file);
    if (identity !== undefined && inputs.some((input) => identityOf(input) === identity)) {
      throw refusal('it is one of the inputs, and would be lost');
    }
  }
}
