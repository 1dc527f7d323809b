import { InputError, type Problem } from '../../base/problems.js';
import { quoted } from '../../base/text.js';
import { choiceProblem } from './choices.js';
import { type ColumnSpec, type Field, isUnitsRow, type Layout, type TableSpec } from './columns.js';
import { Cursor, type Grid } from './cursor.js';
import { NumberCells, type Tiebreak } from './number-cells.js';
import { secondHeader, swallowsRow, unreadColumns } from './overlooked.js';
import { Report } from './report.js';
import type { ReadOptions } from './source.js';
import { choicesMade, type TableRead } from './summary.js';
import { TimeCells } from './time-cells.js';

const PROBLEMS_IN_A_ROW = 4;
const CODES_OF_A_VALUE = /^(?:not-a-|out-of-range|frequency-unit|ambiguous-number)/;
const SPREADSHEET_ERROR =
  /^#(?:N\/[AB]|(?:REF|VERW|VALUE|VALEUR|WAARDE|DIV\/0|DEEL\/0|NUM|NULL)!|(?:NAME|NOM|NAAM)\?)$|^Err:\d{3}$/;

/**
 * An open table, read one row at a time: `next`, then the cells, and `finish` after the last row.
 * A cell that cannot be read records a problem, marks the row bad, and gives NaN or an empty string.
 */
export class Table<Key extends string = string> {
  readonly fields: Readonly<Record<Key, Field>>;
  private readonly cursor: Cursor;
  private readonly report: Report;
  private rowProblems: Problem[] = [];
  private misshapen = false;
  private rows = 0;
  private badRows = 0;
  private firstSkipped: Problem[] = [];
  private readonly numbers: NumberCells;
  private readonly times: TimeCells;
  private unitsRow: string[] = [];
  private headerRows = 0;
  private hiddenRows = 0;

  constructor(
    readonly file: string,
    readonly grid: Grid,
    private readonly layout: Layout<Key>,
    private readonly spec: TableSpec<Key>,
    readonly options: ReadOptions,
    private readonly otherSheets: string[] = [],
  ) {
    this.cursor = new Cursor(grid, file);
    this.report = new Report(file);
    const fields = (Object.entries(spec.columns) as [Key, ColumnSpec][]).map(([name, column]): [Key, Field] => {
      const { min = -Number.MAX_VALUE, max = Number.MAX_VALUE, unit, hemispheres, isTime } = column;
      const constant = layout.taken?.find(({ flag, key }) => flag === 'set' && key === name)?.value;
      return [name, { name, cell: layout.cells[name] ?? -1, min, max, unit, hemispheres, isTime, constant }];
    });
    this.fields = Object.fromEntries(fields) as Record<Key, Field>;
    this.numbers = new NumberCells(this, this.cursor, layout.headerRow);
    this.times = new TimeCells(this, (field) => `${this.headerOf(field)} ${this.unitsRow[field.cell] ?? ''}`);
  }

  get row(): number {
    return this.cursor.row;
  }

  /** Whether anything read from this row so far was wrong. */
  get rowIsBad(): boolean {
    return this.rowProblems.length > 0;
  }

  /** Whether the row is so long that it may be two with the line break lost. */
  get rowIsDoubled(): boolean {
    return this.cursor.filled() > 1.5 * this.layout.width;
  }

  /** The header's text over a column, for a unit that it may name. */
  headerOf(field: Field): string {
    return this.layout.header[field.cell] ?? '';
  }

  /** The cells of each row above the header: a title, or an instrument's settings. */
  preamble(): string[][] {
    const cursor = this.cursor.rewound();
    const rows: string[][] = [];
    const lastRow = this.layout.headerRow - (this.layout.header.length > 0 ? 1 : 0);
    while (cursor.next() && cursor.row <= lastRow) rows.push(cursor.texts());
    return rows;
  }

  next(): boolean {
    this.closeRow();
    const { cursor, layout } = this;
    for (;;) {
      if (!cursor.next()) return false;
      if (cursor.holdsLineBreak) this.checkForSwallowedRows();
      if (cursor.row > layout.headerRow && !this.isMoreHeader()) break;
      this.headerRows++;
    }
    this.rows++;
    if (this.grid.hiddenRows?.has(cursor.row)) this.hiddenRows++;
    if (cursor.strayQuote) {
      this.fail({ code: 'unclosed-quote', message: 'a quotation mark opens a cell and nothing closes it' });
    } else if (cursor.count !== layout.width) this.checkWidth();
    this.misshapen = this.rowIsBad;
    return true;
  }

  /** A line of units may follow the header, and files that were joined end to end repeat it. */
  private isMoreHeader(): boolean {
    const { cursor, layout } = this;
    if (this.rows === 0 && isUnitsRow(cursor.texts(), Object.values(this.fields), layout.header)) {
      this.unitsRow = cursor.texts();
      return true;
    }
    if (layout.header.length < 2 || !Number.isNaN(cursor.plainNumber(1))) return false;
    return layout.header.every((name, cell) => cursor.text(cell) === name);
  }

  /** Two stray quotes make one cell of all that lies between them. This is never skipped: whole rows would be lost unseen. */
  private checkForSwallowedRows(): void {
    if (!swallowsRow(this.cursor, this.layout)) return;
    const message = this.grid.typed
      ? 'a cell holds lines that look like rows of the table; give each a row of its own, or delete them'
      : 'a quoted cell takes in the next lines of the file; remove the stray quotation marks';
    this.report.fail({ code: 'unclosed-quote', row: this.row, message });
  }

  private checkWidth(): void {
    const { cursor, layout, spec } = this;
    const filled = cursor.filled();
    const mayBeShort = spec.exactWidth === undefined && cursor.count > 1;
    if (filled <= layout.width && (cursor.count > layout.width || mayBeShort)) return;
    const count = filled > layout.width ? filled : cursor.count;
    const commas = count > layout.width && this.grid.delimiter === ',' && !this.grid.typed;
    const advice = [
      spec.exactWidth?.advice,
      commas ? 'a decimal comma or a comma in a name splits its cell unless it is quoted' : undefined,
    ].filter((part) => part !== undefined);
    const message = [`the row has ${count} field${count === 1 ? '' : 's'}, not ${layout.width}`, ...advice].join('; ');
    this.fail({ code: 'wrong-field-count', message });
  }

  private closeRow(): void {
    this.misshapen = false;
    if (!this.rowIsBad) return;
    const problems = this.rowProblems;
    this.rowProblems = [];
    if (problems.length > PROBLEMS_IN_A_ROW) {
      const more = problems.splice(PROBLEMS_IN_A_ROW).length;
      problems[PROBLEMS_IN_A_ROW - 1].message += ` (and ${more} more in this row)`;
    }
    this.badRows++;
    // This is never skipped: the rows below it may have their columns in another order.
    const header = secondHeader(this.cursor, this.layout, this.spec);
    if (header !== undefined) {
      this.report.fail(header);
      return;
    }
    for (const problem of problems) {
      if (!this.options.skipInvalid) this.report.fail(problem);
      else this.report.skip(problem);
    }
    if (this.options.skipInvalid && this.badRows <= 20) this.firstSkipped.push(...problems);
  }

  /** Records an error in this row. Once its cells are known to be out of place, what they hold is not reported. */
  fail(problem: Problem): void {
    const choice = this.layout.taken?.find(({ flag, key }) => flag === 'set' && key === problem.field);
    if (choice && CODES_OF_A_VALUE.test(problem.code))
      throw new InputError(choiceProblem(problem.code, choice, problem.message));
    if (!this.misshapen) this.rowProblems.push({ row: this.row, ...problem });
  }

  /** Records a warning on this row, or on the row that it names. */
  warn(problem: Problem): void {
    this.report.warn({ row: this.row, ...problem });
  }

  /** Throws an `InputError` with every error, or with none left gives the warnings. A table must have a good row. */
  finish(): Problem[] {
    this.closeRow();
    if (this.rows === 0) {
      this.report.fail({ code: 'empty-table', message: `the file has a header but no ${this.spec.what}` });
    }
    if (this.badRows === this.rows) for (const problem of this.firstSkipped) this.report.fail(problem);
    for (const problem of this.times.warnings()) this.report.warn(problem);
    for (const { name: field, constant } of Object.values<Field>(this.fields)) {
      if (constant === undefined) continue;
      const note = { code: 'column-set', field, message: `${quoted(constant)} was set for every row` };
      // It may be what the errors come from.
      if (this.report.hasErrors) this.report.fail(note);
      else this.report.warn(note);
    }
    return this.report.close();
  }

  /** What was read and passed over. Its rows are all counted once `next` has given false. */
  summary(): TableRead {
    const { file, grid, layout, hiddenRows, badRows } = this;
    return {
      what: this.spec.what,
      file,
      ...(grid.sheet !== undefined && { sheet: grid.sheet }),
      rows: this.rows - badRows,
      ...(hiddenRows > 0 && { hiddenRows }),
      passedOver: {
        rows: Math.max(0, this.headerRows - (layout.header.length > 0 ? 1 : 0)),
        badRows,
        columns: unreadColumns(this.cursor.rewound(), layout),
        sheets: this.otherSheets,
      },
      ...choicesMade(layout.taken ?? []),
    };
  }

  /** Whether the cell holds anything. False for a column that the table lacks. */
  has(field: Field): boolean {
    return !this.cursor.isEmpty(field.cell) || field.constant !== undefined;
  }

  /** The cell as it stands, trimmed. Never a problem. */
  raw(field: Field): string {
    return field.constant ?? this.cursor.text(field.cell);
  }

  /** Records that a cell which must hold something is empty. */
  missing(field: Field): void {
    this.fail({ code: 'missing-value', field: field.name, message: 'the cell is empty' });
  }

  /** Text that must be there. The apostrophe that keeps a spreadsheet from taking it for a formula is dropped. */
  text(field: Field): string {
    const text = this.raw(field);
    if (text === '') this.missing(field);
    else if (text[0] === "'" && !this.grid.typed && /^'+[=+\-@]/.test(text)) return text.slice(1);
    else if ((text[0] === '#' || text[0] === 'E') && SPREADSHEET_ERROR.test(text)) {
      this.fail({ code: 'missing-value', field: field.name, message: `the cell holds the spreadsheet error ${text}` });
      return '';
    }
    return text;
  }

  /** A number that must be there, within the column's bounds. */
  number(field: Field, tiebreak?: Tiebreak): number {
    const { cursor } = this;
    let value = cursor.plainNumber(field.cell);
    if (Number.isNaN(value) || (cursor.decimals === 3 && this.numbers.mayBeGrouped(field, value))) {
      value = this.numbers.spelt(field, tiebreak);
      if (Number.isNaN(value)) return value;
    }
    if (value >= field.min && value <= field.max) return value;
    const bound = value < field.min ? `below ${field.min}` : `above ${field.max}`;
    const message = `${quoted(this.raw(field))} is ${bound}${field.unit === undefined ? '' : ` ${field.unit}`}`;
    this.fail({ code: 'out-of-range', field: field.name, message });
    return Number.NaN;
  }

  /** Undefined for an empty cell or a column that the table lacks. */
  optionalNumber(field: Field): number | undefined {
    return this.has(field) ? this.number(field) : undefined;
  }

  /** A day that must be there, as YYYY-MM-DD. */
  date(field: Field): string {
    return this.times.date(field);
  }

  /**
   * An instant that must be there, in milliseconds since 1970. `timeOfDay` is a column beside that of the day.
   * A time with no zone, in its cell, its header or the line of units, counts as UTC.
   */
  dateTime(field: Field, timeOfDay?: Field): number {
    return this.times.dateTime(field, timeOfDay);
  }
}
