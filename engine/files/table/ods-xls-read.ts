// Workbooks of LibreOffice and of Excel 97-2003, through SheetJS.

import type { CellObject, WorkBook, WorkSheet } from '@e965/xlsx';
import { causeOf, InputError } from '../../base/problems.js';
import { counted, printable } from '../../base/text.js';
import { textCell } from './grid-builder.js';
import { DAYS_FROM_1900_TO_1904, dateCell, type Sheet, type SheetCells } from './sheet-cells.js';
import { LIMITS } from './source.js';
import type { Package } from './xlsx-package.js';

type Library = typeof import('@e965/xlsx');

function tooLarge(file: string, what: string): InputError {
  const message = `${what}, the limit for this format; save it as .xlsx or CSV`;
  return new InputError({ code: 'file-too-large', file, message });
}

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

function sheetsIn(book: WorkBook, library: Library): Sheet[] {
  const epochShiftDays = book.Workbook?.WBProps?.date1904 ? DAYS_FROM_1900_TO_1904 : 0;
  const read = (sheet: WorkSheet, cells: SheetCells): void => {
    const rows: CellObject[][] = sheet['!data'] ?? [];
    rows.forEach((row, index) => {
      row?.forEach((cell, column) => {
        if (cell && !cells.isFull) cells.add(index + 1, column, spellingOf(cell, epochShiftDays, library));
      });
      if (sheet['!rows']?.[index]?.hidden) cells.hiddenRows.add(index + 1);
    });
    for (const { s, e } of sheet['!merges'] ?? []) {
      cells.merged.push({ top: s.r + 1, left: s.c, bottom: e.r + 1, right: e.c });
    }
  };
  return book.SheetNames.map((name, index) => ({
    name,
    isHidden: Boolean(book.Workbook?.Sheets?.[index]?.Hidden),
    epochShiftDays,
    read: (cells) => read(book.Sheets[name] ?? {}, cells),
  }));
}

const PARSING = { dense: true, cellNF: true, cellStyles: true, cellHTML: false } as const;

export async function xlsSheets(bytes: Buffer, file: string): Promise<Sheet[]> {
  if (bytes.length > LIMITS.xlsBytes) throw tooLarge(file, `the file is larger than ${LIMITS.xlsBytes / 1e6} MB`);
  const library = await import('@e965/xlsx');
  try {
    return sheetsIn(library.read(bytes, PARSING), library);
  } catch (error) {
    const message = `the file is damaged, has a password, or is not a workbook (${printable(causeOf(error))}); save it as .xlsx without a password, or as CSV`;
    throw new InputError({ code: 'not-a-table', file, message });
  }
}

/** The library unpacks every part and unrolls repeated cells with no bound, so both are measured first. */
async function requireOdsWithinLimits(zip: Package): Promise<void> {
  if (zip.declaredBytes > LIMITS.odsBytes)
    throw tooLarge(zip.file, `unpacked, the file is larger than ${LIMITS.odsBytes / 1e6} MB`);
  let [cells, rowRepeats, row, column] = [0, 1, 0, 0];
  const repeats = (count: string | undefined): number => Math.max(1, Number.parseInt(count ?? '1', 10) || 1);
  let cellRepeats = 1;
  const count = (): void => {
    cells += rowRepeats * cellRepeats;
    cellRepeats = 0;
    if (cells > LIMITS.odsCells) throw tooLarge(zip.file, `the file has more than ${counted(LIMITS.odsCells, 'cell')}`);
    if (row > LIMITS.rows || column > LIMITS.columns) throw new Error('a cell lies outside its sheet');
  };
  await zip.visit('content.xml', {
    open(tag, attributes) {
      if (tag === 'table') row = 0;
      else if (tag === 'table-row') {
        rowRepeats = repeats(attributes['table:number-rows-repeated']);
        row += rowRepeats;
        column = 0;
      } else if (tag === 'table-cell' || tag === 'covered-table-cell') {
        cellRepeats = repeats(attributes['table:number-columns-repeated']);
        column += cellRepeats;
        if (attributes['office:value-type'] !== undefined) count();
      } else if (tag === 'p') count();
    },
  });
}

export async function odsSheets(zip: Package, bytes: Buffer): Promise<Sheet[]> {
  await requireOdsWithinLimits(zip);
  const library = await import('@e965/xlsx');
  return sheetsIn(library.read(bytes, PARSING), library);
}
