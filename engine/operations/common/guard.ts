// Refuses, before any long work, a file that could not be written or that would replace an input or another output.

import { statSync } from 'node:fs';
import { basename, dirname, extname } from 'node:path';
import { requireWritable } from '../../base/atomic.js';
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

const refusal = (file: string, message: string): InputError => new InputError({ code: 'cannot-write', file, message });

function outputsOf(
  parameters: Parameters,
  given: object,
): { file: string; flag: string; extensions: readonly string[] }[] {
  return flattened(parameters).flatMap((parameter) => {
    const { flag, extensions } = parameter;
    const file = valueIn(given, parameter);
    return extensions !== undefined && typeof file === 'string' ? [{ file, flag, extensions }] : [];
  });
}

/** Also for inputs that no parameter names, such as the files of a terrain folder. */
export function requireUnharmed(parameters: Parameters, given: object, inputs: readonly unknown[]): void {
  for (const { file } of outputsOf(parameters, given)) {
    const identity = identityOf(file);
    if (
      identity !== undefined &&
      inputs.flat().some((input) => typeof input === 'string' && identityOf(input) === identity)
    ) {
      throw refusal(file, 'it is one of the inputs, and would be lost');
    }
  }
}

export function requireOutputs(parameters: Parameters, given: object): void {
  const read = flattened(parameters).filter(({ access }) => access === 'read');
  requireUnharmed(
    parameters,
    given,
    read.map((each) => valueIn(given, each)),
  );
  const flagsByPlace = new Map<string, string>();
  for (const { file, flag, extensions } of outputsOf(parameters, given)) {
    if (!extensions.includes(extensionOf(file)))
      throw refusal(file, `the name must end in ${extensions.map((each) => `.${each}`).join(', ')}`);
    const folder = identityOf(dirname(file));
    if (folder === undefined) throw refusal(file, 'its folder does not exist');
    // On Windows, names that differ only in case are one file.
    const place = identityOf(file) ?? `${folder}/${basename(file).toLowerCase()}`;
    if (flagsByPlace.has(place))
      throw refusal(file, `--${flagsByPlace.get(place)} and --${flag} name one file; give each its own`);
    flagsByPlace.set(place, flag);
    requireWritable(file);
  }
}
