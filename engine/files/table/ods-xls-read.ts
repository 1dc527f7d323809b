// Workbooks of LibreOffice and of Excel 97-2003, through SheetJS.

import type { CellObject, WorkBook, WorkSheet } from '@e965/xlsx';
import { causeOf, InputError } from '../../base/problems.js';
import { printable } from '../../base/text.js';
import { textCell } from './grid-builder.js';
import { outlineOds, type SheetOutline, tooLargeForFormat } from './ods-outline.js';
import { DAYS_FROM_1900_TO_1904, dateCell, type Sheet, type SheetCells } from './sheet-cells.js';
import { LIMITS } from './source.js';
import type { Package } from './xlsx-package.js';

type Library = typeof import('@e965/xlsx');

function spellingOf(
  { t: type, v: value, z: format, w: shown, f: formula }: CellObject,
  shiftDays: number,
  library: Library,
): string {
  if (type === 'e') return textCell(shown ?? '#N/A');
  // A formula that was never calculated has no value, and must not pass for an empty cell.
  if (value === undefined) return formula === undefined ? '' : '"#N/A"';
  if (typeof value !== 'number') return textCell(String(value));
  if (!Number.isFinite(value)) return '"#NUM!"';
  return typeof format === 'string' && library.SSF.is_date(format) ? dateCell(value, shiftDays) : String(value);
}

function sheetsIn(book: WorkBook, library: Library, outlines: readonly SheetOutline[] = []): Sheet[] {
  const epochShiftDays = book.Workbook?.WBProps?.date1904 ? DAYS_FROM_1900_TO_1904 : 0;
  const read = (sheet: WorkSheet, cells: SheetCells, outline?: SheetOutline): void => {
    for (const row of outline?.hiddenRows ?? []) cells.hiddenRows.add(row);
    const rows: CellObject[][] = sheet['!data'] ?? [];
    rows.forEach((row, index) => {
      row?.forEach((cell, column) => {
        const isBlank = !cell || (cell.v === undefined && cell.t !== 'e' && outline?.isCalculated);
        if (!isBlank) cells.add(index + 1, column, spellingOf(cell, epochShiftDays, library));
      });
      if (sheet['!rows']?.[index]?.hidden) cells.hiddenRows.add(index + 1);
    });
    for (const { s, e } of sheet['!merges'] ?? []) {
      cells.merged.push({ top: s.r + 1, left: s.c, bottom: e.r + 1, right: e.c });
    }
  };
  return book.SheetNames.map((name, index) => ({
    name,
    isHidden: outlines[index]?.isHidden ?? Boolean(book.Workbook?.Sheets?.[index]?.Hidden),
    epochShiftDays,
    read: (cells) => read(book.Sheets[name] ?? {}, cells, outlines[index]),
  }));
}

function parse(bytes: Buffer, library: Library): WorkBook {
  // SheetJS prints remarks on number formats, which do not bear on the values.
  const { error, log } = console;
  Object.assign(console, { error: () => {}, log: () => {} });
  try {
    return library.read(bytes, { dense: true, cellNF: true, cellStyles: true, cellHTML: false });
  } finally {
    Object.assign(console, { error, log });
  }
}

export async function xlsSheets(bytes: Buffer, file: string): Promise<Sheet[]> {
  if (bytes.length > LIMITS.xlsBytes)
    throw tooLargeForFormat(file, `the file is larger than ${LIMITS.xlsBytes / 1e6} MB`);
  const library = await import('@e965/xlsx');
  try {
    return sheetsIn(parse(bytes, library), library);
  } catch (error) {
    const message = `the file is damaged, has a password, or is not a workbook (${printable(causeOf(error))}); save it as .xlsx without a password, or as CSV`;
    throw new InputError({ code: 'not-a-table', file, message });
  }
}

export async function odsSheets(zip: Package, bytes: Buffer): Promise<Sheet[]> {
  const outlines = await outlineOds(zip);
  const library = await import('@e965/xlsx');
  return sheetsIn(parse(bytes, library), library, outlines);
}
