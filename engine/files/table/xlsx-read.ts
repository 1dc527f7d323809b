import { posix } from 'node:path';
import { InputError } from '../../base/problems.js';
import { textCell } from './grid-builder.js';
import { type CellRange, DAYS_FROM_1900_TO_1904, dateCell, type Sheet, type SheetCells } from './sheet-cells.js';
import { LIMITS } from './source.js';
import { cellTooLong, type Package, type XmlVisitor } from './xlsx-package.js';

const PEEK_BYTES = 300_000;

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
    const message =
      'the file is a zip archive but not an .xlsx or .ods workbook; unpack it, or save it as .xlsx or CSV';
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
  return dateCell(Number(value), workbook.epochShiftDays);
}

function rangeOf(reference: string): CellRange {
  const [first, last = first] = reference.replaceAll('$', '').split(':');
  const rowOf = (cell: string): number => Number(cell.replace(/^[a-z]+/i, ''));
  return { top: rowOf(first), left: columnOf(first), bottom: rowOf(last), right: columnOf(last) };
}

function sheetVisitor(cells: SheetCells, workbook: Workbook, file: string): XmlVisitor {
  const gatherer = new TextGatherer(file);
  let [row, column] = [0, -1];
  let [stored, inline] = ['', ''];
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
        stored = '';
        inline = '';
      } else if (tag === 'row') {
        const next = attributes.r === undefined ? row + 1 : Number(attributes.r);
        if (!(Number.isInteger(next) && next > row && next <= LIMITS.rows))
          throw new Error('its rows are out of order');
        row = next;
        column = -1;
        if (attributes.hidden === '1' || attributes.hidden === 'true') cells.hiddenRows.add(row);
      } else if (tag === 'f') hasFormula = true;
      else if (tag === 'mergeCell') cells.merged.push(rangeOf(attributes.ref ?? ''));
      else gatherer.mark(tag, true);
    },
    text: (text) => gatherer.add(text),
    close(tag) {
      if (tag === 'v') stored = gatherer.take();
      else if (tag === 'is') inline = gatherer.take();
      if (tag !== 'c') return gatherer.mark(tag, false);
      // Some programs write both. The cell's type says which one counts.
      const isInline = inline !== '' && (cell.t === 'inlineStr' || stored === '');
      const value = isInline ? inline : stored;
      // A formula that was never calculated has no value, and must not pass for an empty cell.
      if (value === '' && (!hasFormula || cell.t === 'str')) return;
      cells.add(
        row,
        column,
        isInline ? textCell(unescaped(value)) : value === '' ? '"#N/A"' : gridCell(value, cell, workbook),
      );
    },
  };
}

export async function xlsxSheets(zip: Package): Promise<Sheet[]> {
  const workbook = await readWorkbook(zip, zip.file);
  return workbook.sheets.map(({ name, path, hidden }) => ({
    name,
    isHidden: hidden,
    epochShiftDays: workbook.epochShiftDays,
    reserve: () => zip.reserve([path]),
    read: (cells) => zip.visit(path, sheetVisitor(cells, workbook, zip.file), cells.isPeek ? PEEK_BYTES : undefined),
  }));
}
