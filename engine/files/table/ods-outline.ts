// What must be known of an .ods file before SheetJS reads it, and what SheetJS does not tell.

import { InputError } from '../../base/problems.js';
import { counted } from '../../base/text.js';
import { LIMITS } from './source.js';
import type { Package } from './xlsx-package.js';

export interface SheetOutline {
  isHidden: boolean;
  hiddenRows: number[];
  /** False where a formula was saved without its result. One whose result is an empty text looks the same to SheetJS. */
  isCalculated: boolean;
}

export function tooLargeForFormat(file: string, what: string): InputError {
  const message = `${what}, the limit for this format; save it as .xlsx or CSV`;
  return new InputError({ code: 'file-too-large', file, message });
}

const repeats = (count = '1'): number => Math.max(1, Number.parseInt(count, 10) || 1);

/** SheetJS unpacks every part and unrolls repeated cells with no bound, so both are held to the limits here. */
export async function outlineOds(zip: Package): Promise<SheetOutline[]> {
  if (zip.declaredBytes > LIMITS.odsBytes) {
    throw tooLargeForFormat(zip.file, `unpacked, the file is larger than ${LIMITS.odsBytes / 1e6} MB`);
  }
  const sheets: SheetOutline[] = [];
  const hiddenStyles = new Set<string>();
  let sheet: SheetOutline = { isHidden: false, hiddenRows: [], isCalculated: true };
  let [cells, row, rowRepeats, column, cellRepeats] = [0, 0, 1, 0, 1];
  let [isRowHidden, hasFormula, hasValue] = [false, false, false];
  let style = '';
  const isCell = (tag: string): boolean => tag === 'table-cell' || tag === 'covered-table-cell';
  await zip.visit('content.xml', {
    open(tag, attributes) {
      if (isCell(tag)) {
        cellRepeats = repeats(attributes['table:number-columns-repeated']);
        column += cellRepeats;
        hasFormula = 'table:formula' in attributes;
        hasValue = 'office:value-type' in attributes;
      } else if (tag === 'p') hasValue = true;
      else if (tag === 'table-row') {
        rowRepeats = repeats(attributes['table:number-rows-repeated']);
        row += rowRepeats;
        column = 0;
        isRowHidden = (attributes['table:visibility'] ?? 'visible') !== 'visible';
      } else if (tag === 'table') {
        sheet = { isHidden: hiddenStyles.has(attributes['table:style-name']), hiddenRows: [], isCalculated: true };
        sheets.push(sheet);
        row = 0;
      } else if (tag === 'style') style = attributes['style:name'];
      else if (tag === 'table-properties' && attributes['table:display'] === 'false') hiddenStyles.add(style);
    },
    close(tag) {
      if (!isCell(tag) || !(hasValue || hasFormula)) return;
      sheet.isCalculated &&= hasValue;
      cells += rowRepeats * cellRepeats;
      if (cells > LIMITS.odsCells) {
        throw tooLargeForFormat(zip.file, `the file has more than ${counted(LIMITS.odsCells, 'cell')}`);
      }
      if (row > LIMITS.rows || column > LIMITS.columns) throw new Error('a cell lies outside its sheet');
      for (let back = 0; isRowHidden && back < rowRepeats; back++) sheet.hiddenRows.push(row - back);
      isRowHidden = false;
    },
  });
  return sheets;
}
