// Runs any operation: checks its arguments, guards its files, gives it settings and terrain, and writes what it made.

import { writeFileAtomically } from '../../base/atomic.js';
import { InputError, type Problem } from '../../base/problems.js';
import { resolveSettings, type Settings } from '../../base/settings.js';
import { printable } from '../../base/text.js';
import type { ReadOptions } from '../../files/table/source.js';
import { extensionOf, requireOutputs, requireUnharmed } from './guard.js';
import type { Host, Operation, Outcome } from './operation.js';
import { flattened, type Parameters, valueIn, valueProblems } from './parameters.js';
import { readingOf, standingReadingOf } from './reading.js';
import { demOf, engineOptionsOf, withDownloads } from './terrain.js';
import type { TerrainValues } from './terrain-parameters.js';

/** The arguments that mean the same to every operation that has them. */
export interface SharedArguments {
  stations?: unknown;
  radars?: unknown;
  terrain?: TerrainValues;
  read?: ReadOptions;
  rules?: string;
  settings?: Partial<Settings>;
}

export interface Performer extends Host {
  /** For what the arguments leave out. Their files are never overwritten. */
  defaults?: SharedArguments;
  /** Called between the work and the writing of its files. It stops that by throwing. */
  computed(outcome: Outcome): void | Promise<void>;
  /** Called last before each file is written, likewise. */
  checkpoint?(): Promise<void>;
}

function conflictsIn(parameters: Parameters, given: object): Problem[] {
  const present = flattened(parameters).filter((each) => (valueIn(given, each) ?? false) !== false);
  return present.flatMap(({ flag, conflicts = [] }) =>
    present
      .filter((other) => conflicts.includes(other.flag))
      .map((other) => ({ code: 'bad-option', field: `--${flag}`, message: `it cannot be used with --${other.flag}` })),
  );
}

/** Only tables that the operation cannot do without are filled in, and with them the way to read them. */
function withDefaults(parameters: Parameters, given: SharedArguments, defaults: SharedArguments): SharedArguments {
  const filled = { ...given, terrain: given.terrain ?? defaults.terrain };
  for (const key of ['stations', 'radars'] as const) {
    const parameter = parameters[key];
    if (parameter?.kind !== 'table' || !parameter.isRequired) continue;
    filled.read ??= defaults.read;
    if (given[key] !== undefined) continue;
    if (defaults[key] === undefined) {
      throw new InputError({
        code: 'bad-request',
        field: key,
        message: 'give it, since the bridge was started with none',
      });
    }
    filled[key] = parameter.isList ? [defaults[key]] : defaults[key];
  }
  return filled;
}

async function writeFiles({ parameters }: Operation, given: object, outcome: Outcome, host: Performer): Promise<void> {
  for (const parameter of flattened(parameters)) {
    const file = valueIn(given, parameter);
    if (parameter.extensions === undefined || typeof file !== 'string') continue;
    const render = parameter.key === 'out' ? outcome.formats[extensionOf(file)] : outcome.files?.[parameter.key];
    if (render === undefined) continue;
    const content = await render();
    await host.checkpoint?.();
    writeFileAtomically(file, content);
    host.tell(`Wrote ${printable(file)}`);
  }
}

export async function perform(operation: Operation, asked: SharedArguments, host: Performer): Promise<Outcome> {
  const { parameters } = operation;
  const { defaults = {} } = host;
  const { settings: _, ...withoutSettings } = asked;
  const problems = [...conflictsIn(parameters, asked), ...valueProblems(parameters, withoutSettings)];
  if (problems.length > 0) throw new InputError(problems);
  const given = withDefaults(parameters, asked, defaults);
  const protect = (inputs: readonly unknown[]): void => requireUnharmed(parameters, given, inputs);
  protect([defaults.stations, defaults.radars, defaults.rules, ...Object.values(defaults.terrain ?? {})]);
  requireOutputs(parameters, given);
  const reading = readingOf(parameters, given, defaults);
  const classesReading = (): ReadOptions | undefined =>
    given.terrain === defaults.terrain && given.read !== defaults.read ? standingReadingOf(defaults) : reading.options;
  const outcome = await operation.run(
    { ...given, read: reading.options },
    {
      ...host,
      protect,
      rulesFiles: [defaults.rules, given.rules].filter((file) => file !== undefined),
      request: reading.request,
      settings: resolveSettings({ ...defaults.settings, ...reading.settings, ...given.settings }),
      async engine(area) {
        const { terrain = {} } = given;
        const options = await engineOptionsOf(terrain, classesReading(), host);
        const engine = await host.open({ ...options, dem: await withDownloads(demOf(terrain), terrain, area, host) });
        const { files, landcover, surface } = engine.terrain;
        protect([files, landcover?.files, surface?.files, engine.obstacles?.polygons?.files]);
        return engine;
      },
    },
  );
  host.warn(reading.close());
  await host.computed(outcome);
  await writeFiles(operation, given, outcome, host);
  return outcome;
}
