export const DAY_MS = 86_400_000;

/** English, French and Dutch, without accents. Any unambiguous start of three letters or more will do. */
const MONTHS = [
  'january janvier januari',
  'february fevrier februari',
  'march mars maart mrt',
  'april avril',
  'may mai mei',
  'june juin juni',
  'july juillet juli',
  'august aout augustus',
  'september septembre',
  'october octobre oktober',
  'november novembre',
  'december decembre',
].map((names) => names.split(' '));

const WEEKDAY =
  /^(?:(?:mon|tues|wednes|thurs|fri|satur|sun)day|(?:lun|mar|mercre|jeu|vendre|same)di|dimanche|[a-z]+dag|mon|tue|wed|thu|fri|sat|sun),? /;
const TIME =
  /(?:,? |t)(\d{1,2})[:h](\d\d)(?::(\d\d(?:[.,]\d+)?))? ?([ap]m)? ?(z|(?:utc|gmt)?(?: ?([+-])(\d\d?):?(\d\d)?)?)$/;
const YEAR_FIRST = /^(\d{4})[-/. ](\d{1,2})[-/. ](\d{1,2})$|^(\d{4})(\d\d)(\d\d)$/;
const DAY_FIRST = /^(\d{1,2})(?:er|st|nd|rd|th)?[-/. ]+(\d{1,2}|[a-z]{3,})[-/., ]+(\d{4}|\d\d)$/;
const NAMED_MONTH_FIRST = /^([a-z]{3,})\.? (\d{1,2})(?:st|nd|rd|th)?,? (\d{4})$/;

export interface SpeltDate {
  /** Midnight of the day as written, counted as if in UTC. */
  dayMs: number;
  /** From that midnight, less any offset from UTC that the text gives. */
  timeMs: number;
  /** The text itself says how it stands to UTC. */
  hasOffset?: boolean;
}

function monthNumber(text: string): number {
  if (/^\d/.test(text)) return Number(text);
  const matches = MONTHS.filter((names) => names.some((name) => name.startsWith(text)));
  return matches.length === 1 ? MONTHS.indexOf(matches[0]) + 1 : Number.NaN;
}

function yearMonthDay(text: string): [number, number, number] | undefined {
  const iso = YEAR_FIRST.exec(text);
  if (iso) return [Number(iso[1] ?? iso[4]), Number(iso[2] ?? iso[5]), Number(iso[3] ?? iso[6])];
  const named = NAMED_MONTH_FIRST.exec(text);
  if (named) return [Number(named[3]), monthNumber(named[1]), Number(named[2])];
  const parts = DAY_FIRST.exec(text);
  if (parts === null) return undefined;
  const year = Number(parts[3]);
  return [parts[3].length === 4 ? year : year + (year < 70 ? 2000 : 1900), monthNumber(parts[2]), Number(parts[1])];
}

function timeOfDayMs([, hourText, minute, second, half, , sign, zoneHours, zoneMinutes]: RegExpExecArray): number {
  let hour = Number(hourText);
  const seconds = Number(second?.replace(',', '.') ?? 0);
  if (hour > (half ? 12 : 23) || Number(minute) > 59 || seconds >= 61) return Number.NaN;
  if (half) hour = (hour % 12) + (half === 'pm' ? 12 : 0);
  const offsetMinutes = sign ? Number(`${sign}1`) * (Number(zoneHours) * 60 + Number(zoneMinutes ?? 0)) : 0;
  return Math.round(((hour * 60 + Number(minute) - offsetMinutes) * 60 + seconds) * 1000);
}

/** A day-first or year-first date, perhaps with a time. Returns the cause, as a clause, where the text is not one. */
export function parseDate(spelt: string): SpeltDate | string {
  const text = spelt
    .normalize('NFD')
    .replace(/[\p{M}\p{Cf}]/gu, '')
    .replace(/[\u2212\u2010-\u2013]/g, '-')
    .replace(/\s+/g, ' ')
    .toLowerCase()
    .replace(WEEKDAY, '');
  const time = TIME.exec(text);
  const parts = yearMonthDay(time ? text.slice(0, time.index) : text);
  if (parts === undefined || Number.isNaN(parts[1])) return 'is not a date; write it as DD/MM/YYYY';
  const [year, month, day] = parts;
  if (month > 12 && month <= 31 && day <= 12) return 'seems to give the month first; write every date as DD/MM/YYYY';
  const date = new Date(Date.UTC(year, month - 1, day));
  if (date.getUTCMonth() !== month - 1 || date.getUTCDate() !== day) return 'is not a day of the calendar';
  if (year < 1900) return 'is before 1900';
  const timeMs = time ? timeOfDayMs(time) : 0;
  if (Number.isNaN(timeMs)) return 'is not a time of day';
  return { dayMs: date.getTime(), timeMs, ...(time?.[5] && { hasOffset: true }) };
}

/** A spreadsheet's count of days. Day 25569 of the 1900 system is 1 January 1970. */
export function serialToMs(serial: number): number {
  return Math.round((serial - 25_569) * DAY_MS);
}

/** 2027030510 is an hour of a day more likely than a second in 2034. */
const PACKED_HOUR = /^20\d\d(?:0[1-9]|1[0-2])(?:0[1-9]|[12]\d|3[01])(?:[01]\d|2[0-3])$/;

/** Unix time from 1990 to 2100, in seconds, or in thousandths, millionths or billionths of them. */
export function unixToMs(count: number): number | undefined {
  if (PACKED_HOUR.test(String(count))) return undefined;
  const seconds = [1, 1e3, 1e6, 1e9].map((scale) => count / scale).find((each) => each > 631e6 && each < 4103e6);
  return seconds === undefined ? undefined : Math.round(seconds * 1000);
}
