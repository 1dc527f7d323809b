import { closeSync, fstatSync, openSync, readSync } from 'node:fs';
import { causeOf, InputError } from '../base/problems.js';
import { type Settings, settingProblems } from '../base/settings.js';
import { printable, quoted } from '../base/text.js';
import { parseChoices } from '../files/table/choices.js';
import { toUtf8 } from '../files/table/decode.js';
import { type Assignments, LIMITS, type ReadOptions } from '../files/table/source.js';

const FORMAT_VERSION = 1;
const DOSSIER_VERSION = 2;
const HEAD_BYTES = 5e6;
const CHUNK_BYTES = 65_536;

const REQUEST_KEYS = ['operator', 'addressee', 'reference'] as const;

/** Who asks whom, and under which reference: for the first page of a dossier. */
export type RequestDetails = Partial<Record<(typeof REQUEST_KEYS)[number], string>>;
type ColumnRules = Pick<ReadOptions, 'columns' | 'set'>;

const isObject = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

/** A result of any size starts with a member on each line, its settings among them. */
function headOfResult(handle: number): Buffer | undefined {
  const head = Buffer.alloc(HEAD_BYTES);
  const text = head.toString('utf8', 0, readSync(handle, head));
  if (!/^\{\r?\n {2}"formatVersion": \d+,\r?\n {2}"program": "terra452",/.test(text)) return undefined;
  const members = [...text.matchAll(/^ {2}("(?:formatVersion|program|kind|settings)": .*),\r?$/gm)].map(
    ([, member]) => member,
  );
  return members.length === 4 ? Buffer.from(`{${members.join()}}`) : undefined;
}

/** Undefined past the limit. A pipe has no size to check beforehand. */
function boundedBytes(file: string): Buffer | undefined {
  const handle = openSync(file, 'r');
  try {
    if (fstatSync(handle).size > LIMITS.rulesBytes) return headOfResult(handle);
    const parts: Buffer[] = [];
    for (let total = 0; total <= LIMITS.rulesBytes; ) {
      const part = Buffer.allocUnsafe(CHUNK_BYTES);
      const length = readSync(handle, part);
      if (length === 0) return Buffer.concat(parts);
      parts.push(Buffer.from(part.subarray(0, length)));
      total += length;
    }
    return undefined;
  } finally {
    closeSync(handle);
  }
}

/** In valid JSON, the first name that an object has twice. `JSON.parse` keeps only the last of its values. */
function repeatedName(json: string): string | undefined {
  const open: Set<string>[] = [];
  for (const [token, name, colon] of json.matchAll(/[{}]|("[^"\\]*(?:\\.[^"\\]*)*")(\s*:)?/g)) {
    if (token === '{') open.push(new Set());
    else if (token === '}') open.pop();
    else if (colon && open.at(-1)?.has(name)) return name;
    else if (colon) open.at(-1)?.add(name);
  }
  return undefined;
}

function isAssignments(value: unknown): value is Assignments | undefined {
  if (Array.isArray(value)) return value.every((each) => typeof each === 'string');
  const isValue = (each: unknown): boolean => typeof each === 'string' || typeof each === 'number';
  return value === undefined || (isObject(value) && Object.values(value).every(isValue));
}

/** A setting that someone has added to a saved result, beside its `settings` and at odds with them. */
const straySetting = (result: Record<string, unknown>, settings: Record<string, unknown>): string | undefined =>
  Object.keys(result).find(
    (key) => result[key] !== settings[key] && settingProblems({ [key]: result[key] }).length === 0,
  );

/** A rules file holds settings, `columns` and `set`. Of a saved JSON result, the `settings` are taken. */
export function readRulesFile(file: string): {
  settings: Partial<Settings>;
  read: ColumnRules;
  request: RequestDetails;
} {
  const refusal = (message: string): InputError => new InputError({ code: 'bad-rules', file, message });
  let content: unknown;
  try {
    const bytes = boundedBytes(file);
    if (bytes === undefined) {
      const message = `the file is larger than the limit of ${LIMITS.rulesBytes / 1e6} MB for rules; if it is a saved result, copy the object under "settings" into a file of its own`;
      throw new InputError({ code: 'file-too-large', file, message });
    }
    const json = toUtf8(bytes, file, []).toString();
    content = JSON.parse(json);
    const repeated = repeatedName(json);
    if (repeated !== undefined) throw refusal(`${quoted(repeated.slice(1, -1))} is given twice; keep one`);
  } catch (error) {
    if (error instanceof InputError && ['bad-rules', 'file-too-large'].includes(error.problems[0].code)) throw error;
    const cause = error instanceof InputError ? 'the file is not text' : printable(causeOf(error));
    throw refusal(`cannot read the rules as JSON: ${cause}`);
  }
  if (!isObject(content)) throw refusal('the rules must be an object, such as { "limitDbwM2Mhz": -152 }');
  const { formatVersion = FORMAT_VERSION, columns, set, ...rest } = content;
  const isDossier = rest.program === 'terra452' && (rest.kind === 'dossier' || rest.kind === 'public-dossier');
  if (formatVersion !== FORMAT_VERSION && !(isDossier && formatVersion === DOSSIER_VERSION)) {
    throw refusal(`its format version is ${JSON.stringify(formatVersion)}, and this terra452 reads ${FORMAT_VERSION}`);
  }
  const saved = rest.program === 'terra452' && isObject(rest.settings) ? rest.settings : undefined;
  const request: RequestDetails = {};
  for (const key of saved ? [] : REQUEST_KEYS) {
    const value = rest[key];
    if (typeof value === 'string') request[key] = value;
    else if (value !== undefined)
      throw new InputError({ code: 'bad-rules', file, field: key, message: 'give a text, in quotes' });
    delete rest[key];
  }
  const settings: Partial<Settings> = saved ?? rest;
  const problems = settingProblems(saved ?? rest);
  if (problems.length > 0) throw new InputError(problems.map((problem) => ({ ...problem, file })));
  const stray = saved && !isDossier ? straySetting(rest, saved) : undefined;
  if (stray !== undefined) {
    throw refusal(`it is a saved result, of which only "settings" counts; move ${quoted(stray)} in there`);
  }
  if (!isAssignments(columns) || !isAssignments(set)) {
    throw refusal('"columns" and "set" must be objects of texts or numbers, such as "set": { "bandwidth_mhz": 20 }');
  }
  parseChoices({ columns, set }, file);
  return { settings, read: { ...(columns && { columns }), ...(set && { set }) }, request };
}

/** The settings of a rules file, or of a saved JSON result, so that it can be recomputed. */
export const readRules = (file: string): Partial<Settings> => readRulesFile(file).settings;
