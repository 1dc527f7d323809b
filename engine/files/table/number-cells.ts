// The numbers of an open table that are not plainly spelt.

import type { Problem } from '../../base/problems.js';
import { quoted } from '../../base/text.js';
import type { Cursor } from './cursor.js';
import { findDecimalMark } from './decimal-mark.js';
import { parseDegrees } from './degrees.js';
import type { Field } from './layout.js';
import { type DecimalMark, parseNumber, type SpeltNumber } from './numbers.js';
import type { ReadOptions } from './source.js';

/** Chooses between the two readings of a number like 1,234, for a column in which only one can make sense. */
export type Tiebreak = (decimal: number, grouped: number) => number;

interface OpenTable {
  readonly options: ReadOptions;
  readonly fields: Readonly<Record<string, Field>>;
  raw(field: Field): string;
  missing(field: Field): void;
  fail(problem: Problem): void;
}

export class NumberCells {
  private decimalMark: DecimalMark | 'unsure' | undefined;

  constructor(
    private readonly table: OpenTable,
    private readonly cursor: Cursor,
    private readonly headerRow: number,
  ) {}

  mayBeGrouped(field: Field, value: number): boolean {
    if (value * 1000 < field.min || value * 1000 > field.max || this.cursor.isNumberCell(field.cell)) return false;
    return !this.isDecimal(this.cursor.comma ? 'comma' : 'point', field);
  }

  spelt(field: Field, tiebreak?: Tiebreak): number {
    const text = this.table.raw(field);
    const spelt = parseNumber(text, field.unit);
    if (spelt !== undefined) return this.settle(spelt, field, tiebreak);
    const degrees = field.unit === '°' ? parseDegrees(text, field.hemispheres) : undefined;
    if (typeof degrees === 'number') return degrees;
    const message = `${quoted(text)} ${degrees ?? 'is not a number'}`;
    if (text === '') this.table.missing(field);
    else this.table.fail({ code: 'not-a-number', field: field.name, message });
    return Number.NaN;
  }

  /** Chooses between 1.234 and 1234, or says that it cannot. */
  private settle({ value, mark, grouped }: SpeltNumber, field: Field, tiebreak?: Tiebreak): number {
    if (mark === undefined || grouped === undefined || this.isDecimal(mark, field)) return value;
    if (tiebreak !== undefined) return tiebreak(value, grouped);
    if (this.table.options.decimal !== undefined) return grouped;
    if (grouped < field.min || grouped > field.max) return value;
    const message = `${quoted(this.table.raw(field))} may be ${value} or ${grouped}; drop the thousands separator, or give --decimal point or --decimal comma`;
    this.table.fail({ code: 'ambiguous-number', field: field.name, message });
    return Number.NaN;
  }

  private isDecimal(mark: DecimalMark, asking: Field): boolean {
    if (this.table.options.decimal !== undefined) return mark === this.table.options.decimal;
    if (asking.constant !== undefined) return mark === 'point';
    if (this.decimalMark === undefined) {
      // Columns with neither a unit nor a bound may be names, and a name like 1.2 is no evidence.
      const numeric = Object.values<Field>(this.table.fields).filter(
        (field) => field.unit || field.max < Number.MAX_VALUE,
      );
      this.decimalMark = findDecimalMark(this.cursor.rewound(), this.headerRow, [...numeric, asking]);
    }
    return mark === this.decimalMark;
  }
}
