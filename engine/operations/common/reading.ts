// The options with which one command reads all its tables.

import type { Problem } from '../../base/problems.js';
import type { Settings } from '../../base/settings.js';
import { Ledger, parseChoices } from '../../files/table/choices.js';
import type { ReadOptions } from '../../files/table/source.js';
import { type RequestDetails, readRulesFile } from '../../inputs/rules-file.js';
import { flattened, type Parameters, valueIn } from './parameters.js';
import { classesFileOf } from './terrain.js';
import type { TerrainValues } from './terrain-parameters.js';

interface Asked {
  terrain?: TerrainValues;
  read?: ReadOptions;
  rules?: string;
}

export interface Reading {
  /** Those of the rules file that was given, which is read once since it may be a pipe. */
  settings: Partial<Settings>;
  /** Likewise, laid over those of the bridge's rules file. */
  request(): RequestDetails;
  /** In place of the operation's `read`. */
  options: ReadOptions | undefined;
  /** After the work. It throws for a `--column` or `--set` that no table took, and gives warnings for a rules file's. */
  close(): Problem[];
}

/** Joins `--column` and `--set` to those of the rules file. `defaults` are those that the bridge was started with. */
export function readingOf(parameters: Parameters, given: Asked, defaults: Asked): Reading {
  const tables = flattened(parameters)
    .filter(({ kind }) => kind === 'table')
    .flatMap((parameter) => valueIn(given, parameter) ?? []);
  if ('terrain' in parameters) tables.push(...[classesFileOf(given.terrain) ?? []].flat());
  const own = parseChoices(given.read ?? {}, given.read === defaults.read ? "the bridge's options" : undefined);
  const file = given.rules ?? (tables.length > 0 ? defaults.rules : undefined);
  const rules = file === undefined ? undefined : readRulesFile(file);
  const settings = given.rules === undefined ? {} : { ...rules?.settings };
  const request = (): RequestDetails => ({
    ...(given.rules && defaults.rules && readRulesFile(defaults.rules).request),
    ...rules?.request,
  });
  const standing = tables.length > 0 ? parseChoices(rules?.read ?? {}, file) : [];
  const kept = standing.filter(
    (rule) => !own.some(({ key, table }) => key === rule.key && (table === undefined || table === rule.table)),
  );
  if (own.length + kept.length === 0) return { settings, request, options: given.read, close: () => [] };
  const ledger = new Ledger([...own, ...kept], tables.length);
  return { settings, request, options: ledger.attachedTo(given.read ?? {}), close: () => ledger.close() };
}

/** How the bridge reads the land-cover classes that it was started with. Its other choices are for later requests. */
export function standingReadingOf({ read = {}, rules, terrain }: Asked): ReadOptions {
  const ruled = rules === undefined || classesFileOf(terrain) === undefined ? {} : readRulesFile(rules).read;
  return new Ledger([...parseChoices(read), ...parseChoices(ruled, rules)]).attachedTo(read);
}
