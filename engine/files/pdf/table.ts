import { COLOURS } from '../svg.js';
import type { Cell, TableBlock } from './blocks.js';
import { ACCENT, PAGE, type Sheet, type Style, TEXT_WIDTH, TONES } from './sheet.js';

const PAD_X = 4;
/** More room where text follows a column of numbers. */
const GUTTER = 5;
const AFTER = 9;
/** A table up to this tall is not split between pages. */
const KEPT_WHOLE = 400;

interface Row {
  cells: { text: string; x: number; width: number; style: Style }[];
  height: number;
  isSubheading: boolean;
}

const padOf = (table: TableBlock): number => (table.isSmall ? 1.5 : 2.6);

function laidOut(sheet: Sheet, table: TableBlock, cells: readonly Cell[], isHeader = false): Row {
  const unit = TEXT_WIDTH / table.widths.reduce((sum, width) => sum + Math.abs(width), 0);
  const isSubheading = typeof cells[0] !== 'string' && cells[0].spans === true;
  let left: number = PAGE.left;
  const placed = cells.map((cell, i) => {
    const { text, tone, isBold }: Exclude<Cell, string> = typeof cell === 'string' ? { text: cell } : cell;
    const width = isSubheading ? TEXT_WIDTH : Math.abs(table.widths[i]) * unit;
    const style: Style = {
      size: table.isSmall || isHeader ? 7.5 : 8.5,
      isBold: isBold || isHeader || isSubheading,
      colour: isHeader || isSubheading ? ACCENT : tone && TONES[tone].ink,
      align: table.widths[i] < 0 && !isSubheading ? 'right' : 'left',
    };
    left += width;
    const gutter = table.widths[i - 1] < 0 && table.widths[i] > 0 ? GUTTER : 0;
    return { text, x: left - width + PAD_X + gutter, width: width - 2 * PAD_X - gutter, style };
  });
  const tallest = Math.max(...placed.map(({ text, width, style }) => sheet.heightOf(text, width, style)));
  return { cells: placed, height: tallest + 2 * padOf(table), isSubheading };
}

/** The height that must be free for a table to start, and a function that draws it with its header on every page. */
export function prepareTable(sheet: Sheet, table: TableBlock): { height: number; isSplit: boolean; draw(): void } {
  const header = table.header && laidOut(sheet, table, table.header, true);
  const rows = table.rows.map((cells) => laidOut(sheet, table, cells));
  const put = ({ cells, height }: Row, isShaded: boolean): void => {
    if (isShaded) sheet.pdf.rect(PAGE.left, sheet.y, TEXT_WIDTH, height).fill(TONES.plain.wash);
    for (const { text, x, width, style } of cells) sheet.write(text, x, sheet.y + padOf(table) + 0.6, width, style);
    sheet.y += height;
    sheet.rule(sheet.y, isShaded ? ACCENT : COLOURS.grid, isShaded ? 0.7 : 0.5);
  };
  const whole = rows.reduce((sum, { height }) => sum + height, header?.height ?? 0);
  return {
    height: whole <= KEPT_WHOLE ? whole + AFTER : 70,
    isSplit: whole > KEPT_WHOLE,
    draw(): void {
      if (header) put(header, true);
      else sheet.rule(sheet.y, COLOURS.grid, 0.5);
      for (const [i, row] of rows.entries()) {
        if (sheet.y + row.height + (row.isSubheading ? (rows[i + 1]?.height ?? 0) : 0) > PAGE.bottom) {
          sheet.newPage();
          if (header) put(header, true);
        }
        put(row, false);
      }
      sheet.y += AFTER;
    },
  };
}
