// From declared parameters to a command's arguments, flags and help, and back to their values.

import { type Command, InvalidArgumentError, Option } from 'commander';
import { accepts, allowedValues } from '../base/settings.js';
import type { Declaration } from '../operations/common/operation.js';
import {
  asSetting,
  flattened,
  type Parameter,
  type Parameters,
  type Placed,
  type Values,
} from '../operations/common/parameters.js';
import { parseBounds, parseNumber, parsePoint } from './arguments.js';
import { printProblems } from './output.js';

const PLACEHOLDERS: Partial<Record<Parameter['kind'], string>> = { table: 'file', raster: 'path', bounds: 'W,S,E,N' };

function parseOne(parameter: Parameter, text: string): unknown {
  const { kind, values, range } = parameter;
  if (parameter.takesName && !/^[\d\s.,+-]*$/.test(text)) return text;
  if (kind === 'point') return parsePoint(text);
  if (kind === 'bounds') return parseBounds(text);
  if (parameter.default === null && text === 'none') return NONE;
  const chosen = values?.find((each) => String(each).toLowerCase() === text.toLowerCase());
  const value = kind === 'number' ? parseNumber(text) : (chosen ?? text);
  const setting = asSetting(parameter);
  if ((values ?? range) && !accepts(setting, value)) throw new InvalidArgumentError(`Give ${allowedValues(setting)}.`);
  return value;
}

/** Stands for null, which the parser would turn into an empty text. */
const NONE = Symbol('none');

function parserOf(parameter: Parameter): (text: string, earlier?: unknown) => unknown {
  return (text, earlier) => {
    const value = parseOne(parameter, text);
    if (parameter.isList) return [...((earlier ?? []) as unknown[]), value];
    // A later flag overrides an earlier one, but a file that was named must not go unread in silence.
    if (parameter.access === 'read' && parameter.flag !== 'cache' && earlier !== undefined && earlier !== value) {
      const message = `it takes one, so ${String(earlier)} is NOT read, and ${text} is; to use both, join them or run once with each`;
      printProblems('warning', [{ code: 'overridden-file', field: `--${parameter.flag}`, message }]);
    }
    return value;
  };
}

function optionOf(parameter: Parameter): Option {
  const { flag, kind, values, extensions, isList, isRequired = false, isHidden = false } = parameter;
  const remarks = [
    values?.join(', '),
    extensions?.map((each) => `.${each}`).join(', '),
    isList && 'repeatable',
    isRequired && 'required',
    parameter.default !== undefined && `default: ${parameter.default ?? 'none'}`,
  ].filter(Boolean);
  const about = remarks.length === 0 ? parameter.about : `${parameter.about} (${remarks.join('; ')})`;
  const placeholder = parameter.placeholder ?? parameter.unit ?? PLACEHOLDERS[kind] ?? kind;
  const option =
    kind === 'switch'
      ? new Option(`--${flag}`, about)
      : new Option(`--${flag} <${placeholder}>`, about).argParser(parserOf(parameter));
  return option
    .makeOptionMandatory(isRequired)
    .hideHelp(isHidden)
    .helpGroup(`${parameter.heading ?? 'Options'}:`);
}

export function addExamples(command: Command, examples: readonly string[]): void {
  command.addHelpText('after', `\nExample:\n${examples.map((line) => `  terra452 ${line}`).join('\n')}`);
}

/** The arguments and one flag: enough for `check [options] <stations>`. */
function outlineOf(parameters: Parameters): Parameters {
  const entries = Object.entries(parameters);
  const isArgument = ([, each]: (typeof entries)[number]): boolean => each.kind !== 'group' && each.isArgument === true;
  return Object.fromEntries([
    ...entries.filter(isArgument),
    ...entries.filter((entry) => !isArgument(entry)).slice(0, 1),
  ]);
}

/** Adds the command to `parent`, under the last word of its name. Where `argv` lacks that word, it gets only its line of help. */
export function addCommand<Of extends Omit<Declaration, 'title'>>(
  parent: Command,
  { name, about, parameters, examples }: Of,
  argv: readonly string[],
  act: (given: Values<Of['parameters']>) => Promise<void>,
): void {
  const command = parent.command(name.split(' ').at(-1) as string).description(about);
  const readers = flattened(argv.includes(command.name()) ? parameters : outlineOf(parameters)).map(
    (parameter): [Placed, () => unknown] => {
      if (!parameter.isArgument) {
        const option = optionOf(parameter);
        command.addOption(option);
        return [parameter, () => command.getOptionValue(option.attributeName())];
      }
      const word = `${parameter.flag}${parameter.isList ? '...' : ''}`;
      const at = command.registeredArguments.length;
      command.argument(parameter.isRequired ? `<${word}>` : `[${word}]`, parameter.about, parserOf(parameter));
      return [parameter, () => command.processedArgs[at]];
    },
  );
  addExamples(command, examples);
  command.action(() => {
    const given: Record<string, unknown> = {};
    for (const [{ key, within }, read] of readers) {
      const value = read();
      if (value === undefined) continue;
      const member = { [key]: value === NONE ? null : value };
      Object.assign(given, within === undefined ? member : { [within]: { ...(given[within] as object), ...member } });
    }
    return act(given as Values<Of['parameters']>);
  });
}
