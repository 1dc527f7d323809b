import { posix } from 'node:path';
import { causeOf, InputError } from '../../base/problems.js';
import { printable, quoted } from '../../base/text.js';
import type { Grid } from './cursor.js';
import { serialToMs } from './dates.js';
import { GridBuilder, textCell } from './grid-builder.js';
import { LIMITS } from './source.js';
import { cellTooLong, Package, type XmlVisitor } from './xlsx-package.js';

const DAYS_FROM_1900_TO_1904 = 1462;

interface Workbook {
  sheets: { name: string; path: string; hidden: boolean }[];
  epochShiftDays: number;
  strings: string[];
  /** By style index. */
  isDate: boolean[];
}

const unescaped = (text: string): string =>
  text.replace(/_x([0-9a-fA-F]{4})_/g, (_, hex: string) => String.fromCharCode(Number.parseInt(hex, 16)));

/** Gathers the text of `v` and `t` elements, less phonetic readings. */
class TextGatherer {
  private text = '';
  private inside = false;
  private phonetic = false;

  constructor(private readonly file: string) {}

  mark(tag: string, opening: boolean): void {
    if (tag === 'v' || tag === 't') this.inside = opening && !this.phonetic;
    else if (tag === 'rPh') this.phonetic = opening;
  }

  add(text: string): void {
    if (this.inside) this.text += text;
    if (this.text.length > LIMITS.cellBytes) throw cellTooLong(this.file);
  }

  take(): string {
    const { text } = this;
    this.text = '';
    return text;
  }
}

async function relationsOf(zip: Package, part: string): Promise<{ id: string; type: string; path: string }[]> {
  const folder = posix.dirname(part);
  const relations: { id: string; type: string; path: string }[] = [];
  await zip.visitSmall(posix.join(folder, '_rels', `${posix.basename(part)}.rels`), {
    open(tag, { Id = '', Type = '', Target = '' }) {
      const path = Target.startsWith('/') ? Target.slice(1) : posix.join(folder, Target);
      if (tag === 'Relationship') relations.push({ id: Id, type: posix.basename(Type), path });
    },
  });
  return relations;
}

async function dateStyles(zip: Package, path: string): Promise<boolean[]> {
  const custom = new Map<number, boolean>();
  const isDate: boolean[] = [];
  let inCellStyles = false;
  await zip.visitSmall(path, {
    open(tag, { numFmtId = '0', formatCode = '' }) {
      const id = Number(numFmtId);
      if (tag === 'cellXfs') inCellStyles = true;
      // Quoted text, escaped characters and [colours] are not date codes.
      if (tag === 'numFmt')
        custom.set(
          id,
          /[dyhs]|mm/i.test(formatCode.slice(0, 255).replace(/"[^"]*"|[\\_*].|\[[^\]]*\]|standard/gi, '')),
        );
      if (tag === 'xf' && inCellStyles)
        isDate.push(custom.get(id) ?? ((id >= 14 && id <= 22) || (id >= 45 && id <= 47)));
    },
    close(tag) {
      if (tag === 'cellXfs') inCellStyles = false;
    },
  });
  return isDate;
}

async function sharedStrings(zip: Package, path: string, file: string): Promise<string[]> {
  const strings: string[] = [];
  const gatherer = new TextGatherer(file);
  await zip.visitSmall(path, {
    open: (tag) => gatherer.mark(tag, true),
    text: (text) => gatherer.add(text),
    close(tag) {
      gatherer.mark(tag, false);
      if (tag === 'si') strings.push(textCell(unescaped(gatherer.take())));
    },
  });
  return strings;
}

async function readWorkbook(zip: Package, file: string): Promise<Workbook> {
  const roots = zip.has('_rels/.rels') ? await relationsOf(zip, '') : [];
  const main = roots.find(({ type }) => type === 'officeDocument')?.path;
  if (main === undefined || !main.endsWith('.xml')) {
    const message = 'the file is a zip archive but not an .xlsx workbook; unpack it, or save it as .xlsx or CSV';
    throw new InputError({ code: 'not-a-table', file, message });
  }
  const relations = await relationsOf(zip, main);
  const worksheets = new Map(relations.filter(({ type }) => type === 'worksheet').map(({ id, path }) => [id, path]));
  const workbook: Workbook = { sheets: [], epochShiftDays: 0, strings: [], isDate: [] };
  await zip.visitSmall(main, {
    open(tag, attributes) {
      if (tag === 'workbookPr' && /^(?:1|true)$/.test(attributes.date1904 ?? '')) {
        workbook.epochShiftDays = DAYS_FROM_1900_TO_1904;
      }
      if (tag !== 'sheet') return;
      const id = Object.entries(attributes).find(([name]) => name.endsWith(':id'))?.[1] ?? '';
      const path = worksheets.get(id);
      worksheets.delete(id);
      const hidden = (attributes.state ?? 'visible') !== 'visible';
      if (path !== undefined) workbook.sheets.push({ name: attributes.name ?? '', path, hidden });
    },
  });
  const [strings, styles] = ['sharedStrings', 'styles'].map(
    (wanted) => relations.find(({ type, path }) => type === wanted && zip.has(path))?.path,
  );
  if (strings !== undefined) workbook.strings = await sharedStrings(zip, strings, file);
  if (styles !== undefined) workbook.isDate = await dateStyles(zip, styles);
  return workbook;
}

/** The index of the column in a reference such as AB12. */
function columnOf(reference: string): number {
  let column = 0;
  for (let i = 0; reference.charCodeAt(i) >= 65; i++) column = column * 26 + (reference.charCodeAt(i) & 31);
  return column - 1;
}

function gridCell(value: string, { t: type = 'n', s: style }: Record<string, string>, workbook: Workbook): string {
  if (type === 's') {
    const text = workbook.strings[Number(value)];
    if (text === undefined) throw new Error('a cell points to text that is missing');
    return text;
  }
  if (type === 'b') return value === '1' ? '"true"' : '"false"';
  if (type !== 'n' || !Number.isFinite(Number(value))) return textCell(unescaped(value));
  if (!workbook.isDate[Number(style ?? 0)]) return value.trim();
  // A date stays a date, so that one in a column of numbers (Excel turns 5.6 into 5 June) is an error.
  const serial = Number(value);
  const date = new Date(serialToMs(serial + workbook.epochShiftDays));
  if (Number.isNaN(date.getTime())) return '"#NUM!"';
  return textCell(
    date
      .toISOString()
      .slice(serial >= 0 && serial < 1 ? 11 : 0, -1)
      .replace(/(?:T00:00:00)?\.000$/, ''),
  );
}

function sheetVisitor(builder: GridBuilder, workbook: Workbook, file: string): XmlVisitor {
  const gatherer = new TextGatherer(file);
  let [row, writtenRow, column, writtenColumn] = [0, 1, -1, 0];
  let cell: Record<string, string> = {};
  let hasFormula = false;
  return {
    open(tag, attributes) {
      if (tag === 'c') {
        const next = attributes.r === undefined ? column + 1 : columnOf(attributes.r);
        if (next <= column || next >= LIMITS.columns) throw new Error(`the cells of row ${row} are out of order`);
        column = next;
        cell = attributes;
        hasFormula = false;
      } else if (tag === 'row') {
        const next = attributes.r === undefined ? row + 1 : Number(attributes.r);
        if (!(Number.isInteger(next) && next > row && next <= LIMITS.rows))
          throw new Error('its rows are out of order');
        row = next;
        column = -1;
      } else if (tag === 'f') hasFormula = true;
      else gatherer.mark(tag, true);
    },
    text: (text) => gatherer.add(text),
    close(tag) {
      if (tag !== 'c') return gatherer.mark(tag, false);
      const value = gatherer.take();
      // A formula that was never calculated has no value, and must not pass for an empty cell.
      if (value === '' && (!hasFormula || cell.t === 'str')) return;
      if (row > writtenRow) {
        builder.add('\n'.repeat(row - writtenRow));
        [writtenRow, writtenColumn] = [row, 0];
      }
      builder.add(','.repeat(column - writtenColumn) + (value === '' ? '"#N/A"' : gridCell(value, cell, workbook)));
      writtenColumn = column;
    },
  };
}

function wantedSheets({ sheets }: Workbook, file: string, wanted: string | undefined): Workbook['sheets'] {
  // One --sheet serves all of a command's files, so a workbook that offers no choice ignores it.
  if (wanted === undefined || sheets.length === 1) return sheets.filter(({ hidden }) => !hidden);
  const named = sheets.filter(({ name }) => name.trim().toLowerCase() === wanted.trim().toLowerCase());
  if (named.length > 0) return named;
  const message = `there is no sheet ${quoted(wanted)}; the workbook has ${sheets.map(({ name }) => quoted(name)).join(', ')}`;
  throw new InputError({ code: 'which-sheet', file, message });
}

/** The named sheet of a workbook, or all its visible sheets, as grids. */
export async function workbookGrids(bytes: Buffer, file: string, sheet?: string): Promise<Grid[]> {
  try {
    const zip = await Package.open(bytes, file);
    const workbook = await readWorkbook(zip, file);
    const sheets = wantedSheets(workbook, file, sheet);
    zip.reserve(sheets.map(({ path }) => path));
    const budget = { bytes: LIMITS.fileBytes };
    const grids: Grid[] = [];
    for (const { name, path } of sheets) {
      const builder = new GridBuilder(file, budget);
      await zip.visit(path, sheetVisitor(builder, workbook, file));
      const { epochShiftDays } = workbook;
      grids.push({ bytes: builder.bytes(), delimiter: ',', typed: true, sheet: name, epochShiftDays });
    }
    return grids;
  } catch (error) {
    if (error instanceof InputError) throw error;
    const message = `the workbook is damaged or cut short (${printable(causeOf(error))}); save it again from Excel`;
    throw new InputError({ code: 'bad-workbook', file, message });
  }
}
