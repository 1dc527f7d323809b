import { causeOf, InputError } from '../../base/problems.js';
import { printable, quoted } from '../../base/text.js';
import type { Grid } from './cursor.js';
import { type Sheet, SheetCells } from './sheet-cells.js';
import { LIMITS } from './source.js';
import { Package } from './xlsx-package.js';
import { xlsxSheets } from './xlsx-read.js';

async function sheetsOf(bytes: Buffer, file: string): Promise<Sheet[]> {
  if (bytes[0] !== 0x50) return (await import('./ods-xls-read.js')).xlsSheets(bytes, file);
  const zip = await Package.open(bytes, file);
  return zip.has('content.xml') ? (await import('./ods-xls-read.js')).odsSheets(zip, bytes) : xlsxSheets(zip);
}

function namedSheets(sheets: Sheet[], file: string, wanted: string | undefined): Sheet[] | undefined {
  // One --sheet serves all of a command's files, so a workbook that offers no choice ignores it.
  if (wanted === undefined || sheets.length === 1) return undefined;
  const named = sheets.filter(({ name }) => name.trim().toLowerCase() === wanted.trim().toLowerCase());
  if (named.length > 0) return named;
  const message = `there is no sheet ${quoted(wanted)}; the workbook has ${sheets.map(({ name }) => quoted(name)).join(', ')}`;
  throw new InputError({ code: 'which-sheet', file, message });
}

/** The named sheet of a workbook as a grid; or all the visible sheets, and the first rows of the hidden ones. */
export async function workbookGrids(
  bytes: Buffer,
  file: string,
  wanted?: string,
): Promise<{ grids: Grid[]; sheets: string[] }> {
  try {
    const sheets = await sheetsOf(bytes, file);
    const named = namedSheets(sheets, file, wanted);
    const budget = { bytes: LIMITS.fileBytes };
    const grids: Grid[] = [];
    for (const sheet of named ?? sheets.filter(({ isHidden }) => !isHidden)) sheet.reserve?.();
    for (const sheet of named ?? sheets) {
      const isHidden = sheet.isHidden && named === undefined;
      const cells = new SheetCells(file, budget, isHidden);
      await sheet.read(cells);
      grids.push({ ...cells.grid(), sheet: sheet.name, isHidden, epochShiftDays: sheet.epochShiftDays });
    }
    return { grids, sheets: sheets.map(({ name }) => name) };
  } catch (error) {
    if (error instanceof InputError) throw error;
    const message = `the workbook is damaged or cut short (${printable(causeOf(error))}); save it again from Excel`;
    throw new InputError({ code: 'bad-workbook', file, message });
  }
}
