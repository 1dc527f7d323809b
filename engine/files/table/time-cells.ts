// The days and instants in a table's cells.

import type { Problem } from '../../base/problems.js';
import { counted, quoted } from '../../base/text.js';
import type { Grid } from './cursor.js';
import { DAY_MS, parseDate, type SpeltDate, serialToMs, unixToMs } from './dates.js';
import type { Field } from './layout.js';
import { type Clock, clockOf, splitZone } from './time-zones.js';

interface Row {
  readonly grid: Grid;
  readonly row: number;
  raw(field: Field): string;
  fail(problem: Problem): void;
  warn(problem: Problem): void;
}

/** A column's dates in figures, for as long as all of them could have the month first. */
interface Doubt {
  row: number;
  text: string;
  hasTimes: boolean;
  daysMs: Set<number>;
}

const KNOWN_DATES = 5000;
const COUNT = /^\d+(?:[.,]\d+)?$/;
const IN_FIGURES = /^\D*(\d\d?)[-/. ]+\d\d?[-/., ]+\d\d/;
const NAMED_MONTH_FIRST = /[a-z]\.? \d\d?,? \d{4}/i;
const TIME_OF_DAY = /^\d\d?[:h]\d\d/i;

const isoDay = (ms: number): string => new Date(ms).toISOString().slice(0, 10);
const spanDays = (daysMs: readonly number[]): number =>
  1 + (daysMs.reduce((a, b) => Math.max(a, b)) - daysMs.reduce((a, b) => Math.min(a, b))) / DAY_MS;

function split(ms: number): SpeltDate {
  const dayMs = Math.floor(ms / DAY_MS) * DAY_MS;
  return { dayMs, timeMs: ms - dayMs };
}

function monthFirstWarning(field: string, { row, text, hasTimes, daysMs }: Doubt): Problem[] {
  const dates = [...daysMs].map((ms) => new Date(ms));
  const swapped = dates.map((date) => Date.UTC(date.getUTCFullYear(), date.getUTCDate() - 1, date.getUTCMonth() + 1));
  const [days, swappedDays] = [spanDays([...daysMs]), spanDays(swapped)];
  // Plans often fall on the first of each month, and a log does not.
  const isOdd = hasTimes || (dates.length > 2 && dates.some((date) => date.getUTCDate() !== 1));
  const isAmerican = /\d ?[ap]m\b/i.test(text) && swappedDays <= days && swapped.some((ms) => !daysMs.has(ms));
  if (!(isOdd && swappedDays * 4 < days) && !isAmerican) return [];
  const message = `the dates look month-first, but were read day-first: ${quoted(text)} as ${isoDay(dates[0].getTime())}. They span ${counted(days, 'day')}, and month-first ${swappedDays}. Write them as YYYY-MM-DD to settle it`;
  return [{ code: 'month-first-dates', row, field, message }];
}

export class TimeCells {
  private readonly knownDates = new Map<string, string>();
  private readonly clocks = new Map<string, Clock | undefined>();
  private readonly columnZones = new Map<Field, string | undefined>();
  /** Null once a date has shown that the day comes first. */
  private readonly doubts = new Map<string, Doubt | null>();
  private lastMs = Number.NEGATIVE_INFINITY;

  /** `labelOf` gives a column's header with its unit. */
  constructor(
    private readonly table: Row,
    private readonly labelOf: (field: Field) => string,
  ) {}

  private refuse(field: Field, text: string, cause: string): undefined {
    const problem = text === '' ? ['missing-value', 'the cell is empty'] : ['not-a-date', `${quoted(text)} ${cause}`];
    this.table.fail({ code: problem[0], field: field.name, message: problem[1] });
    return undefined;
  }

  /** A spreadsheet's count of days, or Unix time. */
  private counted(field: Field, text: string): SpeltDate | undefined {
    if (!COUNT.test(text)) return undefined;
    const count = Number(text.replace(',', '.'));
    const unixMs = unixToMs(count);
    if (unixMs !== undefined) return { ...split(unixMs), hasOffset: true };
    if (!(count > 20_000 && count < 80_000)) return undefined;
    const { epochShiftDays } = this.table.grid;
    const date = split(serialToMs(count + (epochShiftDays ?? 0)));
    if (epochShiftDays === undefined) {
      const message = `${text} was read as Excel's count of days, ${isoDay(date.dayMs)}`;
      this.table.warn({ code: 'serial-date', field: field.name, message });
    }
    return date;
  }

  private spelt(field: Field, text: string, hasTimes: boolean): (SpeltDate & { zone?: string }) | undefined {
    const { rest, zone } = splitZone(text);
    const date = this.counted(field, rest) ?? parseDate(rest);
    if (typeof date === 'string') return this.refuse(field, text, date);
    const doubt = this.doubts.get(field.name);
    const first = doubt === null || NAMED_MONTH_FIRST.test(rest) ? undefined : IN_FIGURES.exec(rest)?.[1];
    if (Number(first) > 12) this.doubts.set(field.name, null);
    else if (doubt && first) doubt.daysMs.add(date.dayMs);
    else if (first) this.doubts.set(field.name, { row: this.table.row, text, hasTimes, daysMs: new Set([date.dayMs]) });
    return zone === undefined ? date : { ...date, zone };
  }

  date(field: Field): string {
    const text = this.table.raw(field);
    const known = this.knownDates.get(text);
    if (known !== undefined) return known;
    const date = this.spelt(field, text, false);
    if (date === undefined) return '';
    const day = isoDay(date.dayMs);
    if (this.knownDates.size < KNOWN_DATES) this.knownDates.set(text, day);
    return day;
  }

  private zoneOver(field: Field | undefined): string | undefined {
    if (field === undefined) return undefined;
    if (!this.columnZones.has(field)) this.columnZones.set(field, splitZone(this.labelOf(field)).zone);
    return this.columnZones.get(field);
  }

  private withTimeOfDay(day: Field, time: Field): (SpeltDate & { zone?: string }) | undefined {
    const text = this.table.raw(time);
    const isShare = /^0(?:[.,]\d+)?$/.test(text);
    if (!isShare && !TIME_OF_DAY.test(text)) return this.spelt(time, text, true);
    const date = this.spelt(day, this.table.raw(day), true);
    if (date === undefined) return undefined;
    if (isShare) return { ...date, timeMs: Math.round(Number(text.replace(',', '.')) * DAY_MS) };
    const { rest, zone = date.zone } = splitZone(text);
    const both = parseDate(`${isoDay(date.dayMs)} ${rest}`);
    return typeof both === 'string' ? this.refuse(time, text, 'is not a time of day') : { ...both, zone };
  }

  dateTime(field: Field, timeOfDay?: Field): number {
    const [day, time] = [field, timeOfDay].filter((each) => each !== undefined && each.cell >= 0);
    const date =
      day && time ? this.withTimeOfDay(day, time) : this.spelt(day ?? field, this.table.raw(day ?? field), true);
    if (date === undefined) return Number.NaN;
    const localMs = date.dayMs + date.timeMs;
    const zone = date.hasOffset ? undefined : (date.zone ?? this.zoneOver(time) ?? this.zoneOver(day));
    if (zone === undefined) return localMs;
    if (!this.clocks.has(zone)) this.clocks.set(zone, clockOf(zone));
    const instants = this.clocks.get(zone)?.(localMs);
    if (instants === undefined || instants.length === 0) {
      const cause = instants
        ? `is skipped when the clocks of ${zone} go forward`
        : `is in ${quoted(zone)}, which is not a known zone`;
      this.refuse(time ?? day ?? field, this.table.raw(time ?? day ?? field), `${cause}; give the times in UTC`);
      return Number.NaN;
    }
    // The hour that the clocks repeat comes twice in a log too.
    this.lastMs = instants.find((ms) => ms > this.lastMs) ?? instants[0];
    return this.lastMs;
  }

  /** After the last row. */
  warnings(): Problem[] {
    return [...this.doubts].flatMap(([field, doubt]) => (doubt === null ? [] : monthFirstWarning(field, doubt)));
  }
}
