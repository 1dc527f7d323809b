import type { Problem } from '../../../base/problems.js';
import { quoted } from '../../../base/text.js';
import { parseNumber } from '../../../files/table/numbers.js';

/** In dB, m, km or any other unit. Builds and processors differ in the last digits, far below this. */
export const TOLERANCE = 1e-6;

const isObject = (value: unknown): value is Record<string, unknown> => typeof value === 'object' && value !== null;

function shown(value: unknown): string {
  if (value === undefined) return 'nothing';
  if (Array.isArray(value)) return `a list of ${value.length}`;
  return typeof value === 'string' ? quoted(value) : isObject(value) ? 'an object' : String(value);
}

/**
 * Each place where a stored value is not the recomputed one. A later release may add members and reword messages,
 * so neither counts.
 */
export function valueDifferences(file: string, stored: unknown, recomputed: unknown, field = ''): Problem[] {
  if (typeof stored === 'number' && typeof recomputed === 'number') {
    if (Math.abs(stored - recomputed) <= TOLERANCE) return [];
  } else if (Array.isArray(stored) && Array.isArray(recomputed)) {
    if (stored.length === recomputed.length) {
      return stored.flatMap((item, i) => valueDifferences(file, item, recomputed[i], `${field}[${i}]`));
    }
  } else if (isObject(stored) && isObject(recomputed) && Array.isArray(stored) === Array.isArray(recomputed)) {
    return Object.keys(stored)
      .filter((key) => key !== 'message')
      .flatMap((key) => valueDifferences(file, stored[key], recomputed[key], field === '' ? key : `${field}.${key}`));
  } else if (stored === recomputed) return [];
  const message = `the dossier has ${shown(stored)}, and recomputing gives ${shown(recomputed)}`;
  return [{ code: 'value-differs', file, field, message }];
}

/** The members at the top that were recomputed and are not stored, such as measurements that were taken out. */
export function absentMembers(file: string, stored: object, recomputed: object): Problem[] {
  return Object.entries(recomputed).flatMap(([key, value]) =>
    key in stored || value === null ? [] : valueDifferences(file, undefined, value, key),
  );
}

/** The differences between two CSV files, cell by cell. */
export function tableDifferences(file: string, stored: Buffer, recomputed: Buffer): Problem[] {
  const cellsOf = (bytes: Buffer): unknown[][] =>
    bytes
      .toString('utf8')
      .split('\n')
      .map((line) => line.split(',').map((cell) => parseNumber(cell)?.value ?? cell));
  const [ours, theirs] = [cellsOf(recomputed), cellsOf(stored)];
  if (ours.length !== theirs.length) return valueDifferences(file, theirs, ours, 'lines');
  return theirs.flatMap((cells, i) =>
    valueDifferences(file, cells, ours[i], 'cells').map((difference) => ({ ...difference, row: i + 1 })),
  );
}
