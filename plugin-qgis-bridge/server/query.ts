// The query parameters of OGC API - Features, Part 1, 7.15.

import { InputError } from '../../engine/base/problems.js';
import { quoted } from '../../engine/base/text.js';
import type { Envelope } from '../../engine/files/geopackage/geometry.js';
import { LIMITS } from './limits.js';

export const ITEM_PARAMETERS = ['limit', 'offset', 'bbox', 'datetime', 'revision'] as const;

export interface ItemQuery {
  limit: number;
  offset: number;
  /** Two where the box spans the antimeridian. */
  boxes: Envelope[] | undefined;
}

const NUMBER = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;
const INSTANT = /^\d{4}-\d\d-\d\d(T\d\d:\d\d:\d\d(\.\d+)?(Z|[+-]\d\d:\d\d))?$/i;

const badParameter = (field: string, message: string): InputError =>
  new InputError({ code: 'bad-parameter', field, message });

/** Refuses a parameter that the route does not know, or that is given twice. `f=json` is allowed everywhere. */
export function requireParameters(query: Record<string, unknown>, known: readonly string[]): void {
  for (const [name, value] of Object.entries(query)) {
    if (name !== 'f' && !known.includes(name))
      throw badParameter(name, `there is no such parameter; this route has ${[...known, 'f'].join(', ')}`);
    if (typeof value !== 'string') throw badParameter(name, 'give it once');
    if (name === 'f' && value !== 'json') throw badParameter(name, `the only format is json, not ${quoted(value)}`);
  }
}

function wholeNumber(name: string, text: string, lowest: number): number {
  if (/^\d+$/.test(text) && Number(text) >= lowest) return Number(text);
  throw badParameter(name, `give a whole number from ${lowest}, not ${quoted(text)}`);
}

function boxesOf(text: string): Envelope[] {
  const numbers = text.split(',').map((word) => (NUMBER.test(word.trim()) ? Number(word) : Number.NaN));
  const [west, south] = numbers;
  const [east, north] = numbers.slice(numbers.length / 2);
  const isInRange = Math.max(Math.abs(west), Math.abs(east), 2 * Math.abs(south), 2 * Math.abs(north)) <= 180;
  if (![4, 6].includes(numbers.length) || !numbers.every(Number.isFinite) || !isInRange || south > north) {
    throw badParameter('bbox', `give west,south,east,north in WGS84 degrees, not ${quoted(text)}`);
  }
  if (west <= east) return [[west, south, east, north]];
  return [
    [west, south, 180, north],
    [-180, south, east, north],
  ];
}

/** Our features have no time, so every valid `datetime` matches them all. */
function requireDatetime(text: string): void {
  const ends = text.split('/');
  const instants = ends.filter((end) => end !== '' && end !== '..');
  if (
    ends.length > 2 ||
    instants.length === 0 ||
    instants.some((end) => !INSTANT.test(end) || Number.isNaN(Date.parse(end)))
  ) {
    throw badParameter('datetime', `give an RFC 3339 instant or interval, not ${quoted(text)}`);
  }
}

export function itemQueryOf({ limit, offset = '0', bbox, datetime }: Record<string, string | undefined>): ItemQuery {
  if (datetime !== undefined) requireDatetime(datetime);
  return {
    limit:
      limit === undefined ? LIMITS.defaultPageSize : Math.min(LIMITS.largestPageSize, wholeNumber('limit', limit, 1)),
    offset: wholeNumber('offset', offset, 0),
    boxes: bbox === undefined ? undefined : boxesOf(bbox),
  };
}
