import { DAY_MS } from './dates.js';

const HOUR_MS = 3_600_000;
const FIXED_HOURS: Readonly<Record<string, number>> = {
  ...{ utc: 0, gmt: 0, wet: 0, west: 1, bst: 1 },
  ...{ cet: 1, met: 1, mez: 1, hnec: 1, cest: 2, mest: 2, mesz: 2, haec: 2, eet: 2, eest: 3 },
};
const PLACE = '(?:africa|america|asia|atlantic|australia|europe|pacific|etc)/[a-z_/]+(?:[+-]\\d+)?';
const OFFSET = '(?:utc|gmt) ?[+-]\\d\\d?(?::?\\d\\d)?';
const ZONE = new RegExp(
  `(?<![a-z])[[(]?(${PLACE}|cet ?/ ?cest|${OFFSET}|${Object.keys(FIXED_HOURS).join('|')})(?![a-z])[\\])]?`,
  'i',
);

/** The name of a zone in a cell or a header, and the text without it. */
export function splitZone(text: string): { rest: string; zone?: string } {
  const found = ZONE.exec(text);
  return found === null ? { rest: text } : { rest: text.replace(ZONE, '').trim(), zone: found[1].toLowerCase() };
}

/** From a time on a zone's clocks to its instants: none where the clocks skip it, two where they repeat it. */
export type Clock = (localMs: number) => number[];

function offsetMs(zone: string): number | undefined {
  const [, sign, hours, minutes = 0] = /^(?:utc|gmt) ?([+-])(\d\d?):?(\d\d)?$/.exec(zone) ?? [];
  if (sign !== undefined) return Number(`${sign}1`) * (Number(hours) + Number(minutes) / 60) * HOUR_MS;
  return zone in FIXED_HOURS ? FIXED_HOURS[zone] * HOUR_MS : undefined;
}

/** For a name from `splitZone`. Undefined where no such zone is known. */
export function clockOf(zone: string): Clock | undefined {
  const fixedMs = offsetMs(zone);
  if (fixedMs !== undefined) return (localMs) => [localMs - fixedMs];
  let format: Intl.DateTimeFormat;
  try {
    const timeZone = zone.startsWith('cet') ? 'Europe/Brussels' : zone;
    format = new Intl.DateTimeFormat('en', { timeZone, timeZoneName: 'longOffset' });
  } catch {
    return undefined;
  }
  const offsetAt = (ms: number): number => offsetMs(splitZone(format.format(ms)).zone ?? '') ?? 0;
  const offsetsByDay = new Map<number, number[]>();
  return (localMs) => {
    const day = Math.floor(localMs / DAY_MS);
    const offsets = offsetsByDay.get(day) ?? [...new Set([day - 1, day + 2].map((each) => offsetAt(each * DAY_MS)))];
    offsetsByDay.set(day, offsets);
    const valid = offsets.length === 1 ? offsets : offsets.filter((each) => offsetAt(localMs - each) === each);
    return valid.map((each) => localMs - each);
  };
}
