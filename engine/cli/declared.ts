// Flags that follow from a command's declared options.

import { type Command, Option } from 'commander';
import type { CommandOption } from '../evidence/interference/options.js';
import { numberFrom } from './arguments.js';

type Declared = Readonly<Record<string, CommandOption>>;

export function addDeclaredFlags(command: Command, heading: string, declared: Declared): void {
  command.optionsGroup(`${heading}:`);
  for (const { flag, about, values, range, unit } of Object.values(declared)) {
    const option = new Option(`--${flag} <${values ? 'choice' : (unit ?? 'number')}>`, about);
    command.addOption(range ? option.argParser(numberFrom(...range)) : option.choices((values ?? []).map(String)));
  }
}

/** The flags' values under the library's names. The library checks them. */
export function declaredValues(flags: object, declared: Declared): Record<string, unknown> {
  return Object.fromEntries(
    Object.entries(declared).map(([key, { flag }]) => [
      key,
      (flags as Record<string, unknown>)[new Option(`--${flag}`).attributeName()],
    ]),
  );
}
