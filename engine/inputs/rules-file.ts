import { readFileSync } from 'node:fs';
import { causeOf, InputError } from '../base/problems.js';
import { type Settings, settingProblems } from '../base/settings.js';

const FORMAT_VERSION = 1;

/** A JSON object of settings. A saved JSON result does too: its `settings` are taken, so that it can be recomputed. */
export function readRules(file: string): Partial<Settings> {
  const refusal = (message: string): InputError => new InputError({ code: 'bad-rules', file, message });
  let content: unknown;
  try {
    const bytes = readFileSync(file);
    content = JSON.parse(
      new TextDecoder(bytes[0] === 0xff ? 'utf-16le' : bytes[0] === 0xfe ? 'utf-16be' : 'utf-8').decode(bytes),
    );
  } catch (error) {
    throw refusal(`cannot read the rules as JSON: ${causeOf(error)}`);
  }
  const isObject = (value: unknown): value is Record<string, unknown> =>
    typeof value === 'object' && value !== null && !Array.isArray(value);
  if (!isObject(content)) throw refusal('the rules must be an object, such as { "limitDbwM2Mhz": -152 }');
  const { formatVersion = FORMAT_VERSION, ...rest } = content;
  if (formatVersion !== FORMAT_VERSION) {
    throw refusal(`its format version is ${JSON.stringify(formatVersion)}, and this terra452 reads ${FORMAT_VERSION}`);
  }
  const settings = rest.program === 'terra452' && isObject(rest.settings) ? rest.settings : rest;
  const problems = settingProblems(settings);
  if (problems.length > 0) throw new InputError(problems.map((problem) => ({ ...problem, file })));
  return settings as Partial<Settings>;
}
