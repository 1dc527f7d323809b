import { once } from 'node:events';
import { statSync } from 'node:fs';
import { dirname, extname } from 'node:path';
import { type Command, Option } from 'commander';
import { type FileContent, writeFileAtomically } from '../formats/atomic.js';
import { printable } from '../formats/table/source.js';
import { describeProblem, InputError, type Problem } from '../problems.js';

export const ExitStatus = { computed: 0, objection: 1, badInput: 2, undetermined: 3, failure: 4 } as const;

export interface OutputFlags {
  out?: string;
  format?: 'table' | 'csv' | 'json';
}

/** A result in each of its formats, by file extension. `table` is for people. */
export type Renderers = Record<string, () => FileContent | Promise<FileContent>>;

export function addOutputFlags(command: Command, extensions: readonly string[]): Command {
  return command
    .optionsGroup('Output:')
    .option('--out <file>', `write the result to a file: ${extensions.map((each) => `.${each}`).join(', ')}`)
    .addOption(new Option('--format <format>', 'of standard output').choices(['table', 'csv', 'json']));
}

export const extensionOf = (file: string): string => extname(file).slice(1).toLowerCase();

function identityOf(path: string): string | undefined {
  try {
    const { dev, ino } = statSync(path, { bigint: true });
    return `${dev}:${ino}`;
  } catch {
    return undefined;
  }
}

/** Refuses, before any long work, a file that could not be written or that would replace an input. */
export function requireOutput(
  file: string | undefined,
  extensions: readonly string[],
  inputs: readonly (string | undefined)[] = [],
): void {
  if (file === undefined) return;
  const refusal = (message: string): InputError => new InputError({ code: 'cannot-write', file, message });
  if (!extensions.includes(extensionOf(file)))
    throw refusal(`the name must end in ${extensions.map((each) => `.${each}`).join(', ')}`);
  if (identityOf(dirname(file)) === undefined) throw refusal('its folder does not exist');
  const identity = identityOf(file);
  if (identity !== undefined && inputs.some((input) => input !== undefined && identityOf(input) === identity)) {
    throw refusal('it is one of the inputs, and would be lost');
  }
}

export async function print(content: FileContent): Promise<void> {
  for (const part of typeof content === 'string' || content instanceof Uint8Array ? [content] : content) {
    if (!process.stdout.write(part)) await once(process.stdout, 'drain');
  }
}

/** For people, on standard error. */
export function tell(text: string): void {
  process.stderr.write(text.endsWith('\n') ? text : `${text}\n`);
}

export function printProblems(label: 'error' | 'warning', problems: readonly Problem[]): void {
  const lines = problems.map((problem) => `${label}: ${printable(describeProblem(problem))} [${problem.code}]\n`);
  if (lines.length > 0) tell(lines.join(''));
}

export function save(file: string, content: FileContent): void {
  writeFileAtomically(file, content);
  tell(`Wrote ${printable(file)}`);
}

/**
 * Writes `--out` and prints `--format`, or else `fallback`. A table ends with the assumptions, and JSON holds them;
 * with any other output they go to standard error.
 */
export async function emit(
  flags: OutputFlags,
  renderers: Renderers,
  assumptions: string,
  fallback: OutputFlags['format'],
): Promise<void> {
  if (flags.out !== undefined) save(flags.out, await renderers[extensionOf(flags.out)]());
  const format = flags.format ?? fallback;
  if (format !== undefined) await print(await renderers[format]());
  if (format !== 'table' && format !== 'json') tell(assumptions);
}

/** Says how many results are undetermined, and why the first is, and sets the exit status. */
export function reportUndetermined(open: readonly { notes: readonly Problem[] }[], total: number, noun: string): void {
  const message = `${open.length} of ${total} ${noun} are undetermined. The first: ${open[0].notes[0].message}`;
  printProblems('warning', [{ code: 'undetermined', message }]);
  process.exitCode = ExitStatus.undetermined;
}
