// What an operation is, and what passes between it and the command line or the bridge.

import type { FileContent } from '../../base/atomic.js';
import type { BoundsDeg, Place } from '../../base/place.js';
import type { InputError, Problem } from '../../base/problems.js';
import type { Settings } from '../../base/settings.js';
import type { Engine, EngineOptions } from '../../batch/engine.js';
import type { JobControl } from '../../batch/pool.js';
import type { FeatureLayer } from '../../files/features.js';
import type { RequestDetails } from '../../inputs/rules-file.js';
import type { Parameters, Values } from './parameters.js';

/** A value of the answer that Processing hands on. */
interface Output {
  /** Its place in the answer, such as `counts.fail`. */
  member: string;
  kind: 'number' | 'text' | 'switch';
  about: string;
}

export interface Declaration {
  /** The command's words. The route has a dash for the space. */
  name: string;
  /** In Processing's toolbox. */
  title: string;
  about: string;
  parameters: Parameters;
  /** By their names in Processing. */
  outputs?: Readonly<Record<string, Output>>;
  /** Command lines, without the program's name. */
  examples: readonly string[];
  /** Its result is rows, which are printed only where no file takes them. Otherwise a summary is always printed. */
  printsRows?: boolean;
  /** The bridge also answers it at once, with no job. */
  isQuick?: boolean;
  /** The algorithm's id, where it is not the name without its spaces and dashes. */
  processingName?: string;
}

export type Arguments<Of extends Declaration> = Values<Of['parameters']>;

/** Where terrain is needed, which tells `--download` what to fetch. */
export interface Area {
  paths?: Iterable<readonly [Place, Place]>;
  boxes?: readonly BoundsDeg[];
}

/** What the command line and the bridge each provide. */
export interface Host {
  /** For long work that counts `noun`. */
  control(noun: string): JobControl;
  open(options: EngineOptions): Promise<Engine>;
  /** About the work under way, for people. */
  tell(text: string): void;
  /** Warnings that the outcome will not repeat. */
  warn(problems: readonly Problem[]): void;
}

export interface Context extends Omit<Host, 'open'> {
  /** The defaults, then the rules file, then those given. */
  settings: Settings;
  /** The bridge's rules file, then the one given. */
  rulesFiles: string[];
  /** Who asks whom, as those files say. */
  request(): RequestDetails;
  /** Refuses to go on if an output is one of these files, which the work reads though no parameter names them. */
  protect(inputs: readonly string[]): void;
  /** On the terrain that was asked for. The host closes it. */
  engine(area: Area): Promise<Engine>;
}

export type Renderers = Record<string, () => FileContent | Promise<FileContent>>;

export interface Outcome {
  /** The bridge's JSON. */
  answer(): object;
  /** For `format`, and for `out` by its extension. `table` is for people. */
  formats: Renderers;
  /** Other files, by the parameter that asks for them. */
  files?: Renderers;
  /** What the bridge's collections show from now on. */
  layers?(): FeatureLayer[];
  warnings?: readonly Problem[];
  /** For people, beside a format that does not hold them. */
  assumptions?: string;
  /** For people, last. */
  remarks?: string;
  /** Some result could not be had; with a warning, where nothing else says so. */
  undetermined?: Problem | boolean;
  hasObjection?: boolean;
  /** The work was done only in part, for this fault of the input. */
  refusal?: InputError;
}

export type Run<Of extends Declaration> = (given: Arguments<Of>, context: Context) => Promise<Outcome>;

export interface Operation extends Declaration {
  run(given: object, context: Context): Promise<Outcome>;
}

/** `load` is called only when the operation runs, so that help and the other commands do without its libraries. */
export function operation<Of extends Declaration>(declaration: Of, load: () => Promise<Run<Of>>): Operation {
  return { ...declaration, run: async (given, context) => (await load())(given as Arguments<Of>, context) };
}

export const routeOf = ({ name }: Declaration): string => name.replace(' ', '-');

/** From each of these places to each of those. */
export function* pathsBetween(from: readonly Place[], to: readonly Place[]): Generator<[Place, Place]> {
  for (const start of from) for (const end of to) yield [start, end];
}

/** Says how many results are undetermined, and why the first is. */
export function undeterminedAmong(
  open: readonly { notes: readonly Problem[] }[],
  total: number,
  noun: string,
): Problem | undefined {
  if (open.length === 0) return undefined;
  const message = `${open.length} of ${total} ${noun} are undetermined. The first: ${open[0].notes[0].message}`;
  return { code: 'undetermined', message };
}
