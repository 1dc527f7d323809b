import { InputError } from '../../base/problems.js';
import { LIMITS } from './source.js';

/** Delimited UTF-8 text. Workbooks and GeoJSON are rewritten in this form, so that there is one reader. */
export interface Grid {
  bytes: Buffer;
  delimiter: string;
  /** Cells kept their type: text is quoted, and a bare cell is a number with a decimal point. */
  typed?: boolean;
  /** The number of the first row, where it is not 1. */
  firstRow?: number;
  sheet?: string;
  /** The sheet is hidden, and perhaps only its first rows are here. */
  isHidden?: boolean;
  hiddenRows?: ReadonlySet<number>;
  /** Days to add to a serial date to count it from 1900, where the file says which epoch it uses. */
  epochShiftDays?: number;
  /** The system that the file itself declares. */
  crs?: string;
  /** It declares WGS84. Some programs write that over metres too. */
  declaresWgs84?: boolean;
}

const [LF, CR, SPACE, QUOTE, COMMA, MINUS, POINT, ZERO] = [10, 13, 32, 34, 44, 45, 46, 48];
const POWERS_OF_TEN = Array.from({ length: 16 }, (_, power) => Number(`1e${power}`));

/** Steps through the rows of a grid. It keeps only the bounds of the current row's cells, and makes no strings unasked. */
export class Cursor {
  /** As an editor or a spreadsheet numbers it. */
  row = 0;
  /** Cells in this row, empty ones at its end included. */
  count = 0;
  /** A quote was opened in this row and never closed; it was taken as plain text. */
  strayQuote = false;
  /** Whether a quoted cell of this row holds a line break. */
  holdsLineBreak = false;
  /** Of the last `plainNumber`: its digits after the mark, and whether that was a comma. */
  decimals = 0;
  comma = false;

  private readonly bytes: Buffer;
  private readonly delimiter: number;
  private readonly starts = new Int32Array(LIMITS.columns);
  private readonly ends = new Int32Array(LIMITS.columns);
  private readonly quotes = new Uint8Array(LIMITS.columns);
  private position = 0;
  private nextRow: number;

  constructor(
    readonly grid: Grid,
    private readonly file: string,
    private readonly lastRow: number = Number.POSITIVE_INFINITY,
  ) {
    this.bytes = grid.bytes;
    this.delimiter = grid.delimiter.charCodeAt(0);
    this.nextRow = grid.firstRow ?? 1;
  }

  /** Another cursor, before the first row. */
  rewound(): Cursor {
    return new Cursor(this.grid, this.file, this.lastRow);
  }

  /** Moves to the next row that holds anything. */
  next(): boolean {
    while (this.position < this.bytes.length && this.nextRow <= this.lastRow) {
      this.split();
      for (let cell = 0; cell < this.count; cell++) if (!this.isEmpty(cell)) return true;
    }
    return false;
  }

  /** The filled cells of each row in turn, for as far as a header may lie. */
  *openingRows(): Iterable<string[]> {
    for (let rows = 0, cells = 0; rows <= LIMITS.preambleRows && cells < LIMITS.preambleCells && this.next(); rows++) {
      const texts = this.texts();
      cells += texts.length;
      yield texts;
    }
  }

  private split(): void {
    const { bytes, delimiter, starts, ends, quotes } = this;
    const length = bytes.length;
    let at = this.position;
    let count = 0;
    this.row = this.nextRow++;
    this.strayQuote = false;
    this.holdsLineBreak = false;
    for (; ; at++) {
      if (count === LIMITS.columns) this.refuse(`the row has more than ${LIMITS.columns} cells`);
      while (at < length && bytes[at] === SPACE) at++;
      const closing = at < length && bytes[at] === QUOTE ? this.closingQuote(at) : -1;
      starts[count] = closing < 0 ? at : at + 1;
      quotes[count] = closing < 0 ? 0 : 1;
      if (closing >= 0) at = closing;
      for (; at < length; at++) {
        const byte = bytes[at];
        if (byte === delimiter || (byte <= CR && (byte === LF || byte === CR))) break;
      }
      ends[count] = closing < 0 ? at : closing;
      if (at - starts[count] > LIMITS.cellBytes) this.refuse(`a cell is longer than ${LIMITS.cellBytes} bytes`);
      count++;
      if (at >= length || bytes[at] !== delimiter) break;
    }
    // Some programs double the CR when they write CR LF.
    if (bytes[at] === CR && bytes[at + 1] === CR && bytes[at + 2] === LF) at++;
    this.position = bytes[at] === CR && bytes[at + 1] === LF ? at + 2 : at + 1;
    this.count = count;
  }

  /** Where the quoted cell that opens here closes, or -1 where the quote is only a part of the text. */
  private closingQuote(opening: number): number {
    const { bytes } = this;
    const limit = Math.min(bytes.length, opening + 2 * LIMITS.cellBytes);
    let lines = 0;
    for (let at = opening + 1; at < limit; at++) {
      const byte = bytes[at];
      if (byte === LF || (byte === CR && bytes[at + 1] !== LF)) lines++;
      if (byte !== QUOTE) continue;
      if (bytes[at + 1] === QUOTE) {
        at++;
        continue;
      }
      let after = at + 1;
      while (bytes[after] === SPACE) after++;
      if (after >= bytes.length || bytes[after] === this.delimiter || bytes[after] === LF || bytes[after] === CR) {
        if (!this.grid.typed) this.nextRow += lines;
        if (lines > 0) this.holdsLineBreak = true;
        return at;
      }
      if (lines === 0) return -1;
      break;
    }
    this.strayQuote = true;
    return -1;
  }

  private refuse(cause: string): never {
    const message = `${cause}, which is past the limit; check that the file is a table`;
    throw new InputError({ code: 'row-too-large', file: this.file, row: this.row, message });
  }

  isEmpty(cell: number): boolean {
    if (cell < 0 || cell >= this.count || this.starts[cell] === this.ends[cell]) return true;
    const first = this.bytes[this.starts[cell]];
    return (first <= SPACE || first > 127) && this.text(cell) === '';
  }

  /** Cells in this row, up to the last that holds anything. */
  filled(): number {
    let count = this.count;
    while (count > 0 && this.isEmpty(count - 1)) count--;
    return count;
  }

  /** A workbook's number cell, whose decimal mark is beyond doubt. */
  isNumberCell(cell: number): boolean {
    return this.grid.typed === true && this.quotes[cell] === 0;
  }

  /** Trimmed; empty for a cell that the row lacks. */
  text(cell: number): string {
    if (cell < 0 || cell >= this.count) return '';
    const text = this.bytes.toString('utf8', this.starts[cell], this.ends[cell]);
    return (this.quotes[cell] === 1 ? text.replaceAll('""', '"') : text).trim();
  }

  /** As a typed grid spells it, with its quotes. */
  spelling(cell: number): string {
    const quote = this.quotes[cell];
    return this.bytes.toString('utf8', this.starts[cell] - quote, this.ends[cell] + quote);
  }

  texts(): string[] {
    return Array.from({ length: this.filled() }, (_, cell) => this.text(cell));
  }

  /**
   * The common spelling (a minus, digits, a point or comma) without making a string; NaN for any other.
   * Up to 15 digits and their power of ten are both exact, so the quotient is the correctly rounded value.
   */
  plainNumber(cell: number): number {
    if (cell < 0 || cell >= this.count) return Number.NaN;
    const { bytes } = this;
    const end = this.ends[cell];
    let at = this.starts[cell];
    const negative = at < end && bytes[at] === MINUS;
    if (negative) at++;
    const first = at;
    let mark = -1;
    let digits = 0;
    for (; at < end; at++) {
      const byte = bytes[at];
      if (byte >= ZERO && byte <= ZERO + 9) digits = digits * 10 + (byte - ZERO);
      else if (mark < 0 && (byte === POINT || byte === COMMA)) mark = at;
      else return Number.NaN;
    }
    const length = end - first - (mark < 0 ? 0 : 1);
    if (length === 0) return Number.NaN;
    this.decimals = mark < 0 ? 0 : end - mark - 1;
    this.comma = mark >= 0 && bytes[mark] === COMMA;
    const value =
      length <= 15
        ? digits / POWERS_OF_TEN[this.decimals]
        : Number(bytes.toString('latin1', first, end).replace(',', '.'));
    return negative ? -value : value;
  }
}
