// From the cells of a sheet, whatever its format, to a typed grid.

import { Cursor, type Grid } from './cursor.js';
import { serialToMs } from './dates.js';
import { GridBuilder, textCell } from './grid-builder.js';

export const DAYS_FROM_1900_TO_1904 = 1462;

export interface Sheet {
  name: string;
  isHidden: boolean;
  epochShiftDays: number;
  /** Refuses a sheet that would unpack past the limit, before any is read. */
  reserve?(): void;
  read(cells: SheetCells): void | Promise<void>;
}

/** Rows count from 1 and columns from 0. Both ends belong to it. */
export interface CellRange {
  top: number;
  left: number;
  bottom: number;
  right: number;
}

/** A date stays a date, so that one in a column of numbers (Excel turns 5.6 into 5 June) is an error. */
export function dateCell(serial: number, epochShiftDays: number): string {
  const date = new Date(serialToMs(serial + epochShiftDays));
  if (Number.isNaN(date.getTime())) return '"#NUM!"';
  const text = date.toISOString().slice(serial >= 0 && serial < 1 ? 11 : 0, -1);
  return textCell(text.replace(/(?:T00:00:00)?\.000$/, ''));
}

export class SheetCells {
  readonly merged: CellRange[] = [];
  readonly hiddenRows = new Set<number>();
  private readonly builder: GridBuilder;
  private readonly filledColumns: boolean[] = [];
  private row = 1;
  private column = 0;

  /** A peek needs only the first rows. `budget` is shared by the sheets of a workbook. */
  constructor(
    private readonly file: string,
    private readonly budget: { bytes: number },
    readonly isPeek: boolean,
  ) {
    this.builder = new GridBuilder(file, budget);
  }

  /** In reading order, spelt as in a typed grid. */
  add(row: number, column: number, spelling: string): void {
    if (spelling === '') return;
    if (row > this.row) {
      this.builder.add('\n'.repeat(row - this.row));
      this.row = row;
      this.column = 0;
    }
    this.builder.add(','.repeat(column - this.column) + spelling);
    this.column = column;
    this.filledColumns[column] = true;
  }

  grid(): Grid {
    const grid = { bytes: this.builder.bytes(), delimiter: ',', typed: true, hiddenRows: this.hiddenRows };
    if (this.merged.length === 0) return grid;
    this.budget.bytes += grid.bytes.length;
    return { ...grid, bytes: this.spread(new Cursor(grid, this.file)) };
  }

  /**
   * Gives each merged range the value of its first cell. Where merging only makes room, nothing is added: not to a row
   * with nothing of its own, not beside a title, and no text to a column with nothing of its own.
   */
  private spread(cursor: Cursor): Buffer {
    const builder = new GridBuilder(this.file, this.budget);
    const waiting = this.merged.sort((a, b) => b.top - a.top);
    let open: (CellRange & { spelling: string })[] = [];
    let written = 1;
    while (cursor.next()) {
      const { row } = cursor;
      const cells = Array.from({ length: cursor.count }, (_, cell) => cursor.spelling(cell));
      for (let range = waiting.at(-1); range !== undefined && range.top <= row; range = waiting.at(-1)) {
        open.push({ ...range, spelling: range.top === row ? (cells[range.left] ?? '') : '' });
        waiting.pop();
      }
      open = open.filter(({ bottom }) => bottom >= row);
      const isTitle = open.length === 1 && open[0].top === row && cells.filter((cell) => cell !== '').length === 1;
      const covered = new Set<number>();
      for (const { left, right, spelling } of isTitle ? [] : open) {
        for (let cell = left; cell <= Math.min(right, this.filledColumns.length - 1); cell++) {
          if (covered.size === covered.add(cell).size) throw new Error(`merged cells overlap in row ${row}`);
          if (this.filledColumns[cell] || spelling[0] !== '"') cells[cell] = spelling;
        }
      }
      builder.add('\n'.repeat(row - written) + cells.join(','));
      written = row;
    }
    return builder.bytes();
  }
}
