// Splits an analyser's export into its runs of data, each with the lines above it.

import { headerKey } from '../../../files/table/columns.js';
import type { Cursor } from '../../../files/table/cursor.js';
import { parseNumber } from '../../../files/table/numbers.js';
import { LIMITS } from '../../../files/table/source.js';
import { headingOf, type Line, settingsIn } from './settings.js';

export interface Block {
  /** The lines since the run before. */
  above: Line[];
  first: string[];
  firstRow: number;
  lastRow: number;
  soundRows: number;
  /** The cells that hold nothing but the filler of a trace that was never swept, such as −1000. */
  blank: Set<number>;
}

/** Tells the header of a column of frequencies. */
export type IsFrequency = (header: string) => boolean;

/** Anritsu numbers its points: `P_0=-52.8 , 2500 MHz` or `P_0,-52.8,2500,MHz`. */
export const POINT_NUMBER = /^P_\d+\s*(?:=\s*|$)/;
export const LEVEL_RANGE = { min: -300, max: 300 } as const;
const SECTION = /^(?:#\s|[![]|(?:trace|values|begin|end|data|frame|scan|timestamp)\b)/i;

const numberIn = (text: string): number | undefined =>
  parseNumber(text.replace(/\s*(?:[kmg]?hz|db[a-zµμ]*)$/i, ''))?.value;
const isNumber = (text: string): boolean => numberIn(text) !== undefined;
const isFiller = (text: string): boolean => (numberIn(text) ?? 0) < LEVEL_RANGE.min;

export const isHeader = (cells: readonly string[] | undefined, isFrequency: IsFrequency): boolean =>
  cells !== undefined &&
  cells.length > 1 &&
  !/(?:units?|offset)$/.test(headerKey(cells[0])) &&
  cells.some(isFrequency) &&
  !cells.some(isNumber);

/** Two numbers open it, or one stands under a header of frequencies with another beside it. */
function isDataRow(cursor: Cursor, frequencyCells: readonly number[]): boolean {
  const holdsNumber = (cell: number): boolean => !Number.isNaN(cursor.plainNumber(cell)) || isNumber(cursor.text(cell));
  if (holdsNumber(1) && (holdsNumber(0) || POINT_NUMBER.test(cursor.text(0)))) return true;
  const isPair = (cell: number): boolean => holdsNumber(cell) && [-1, 1, 2].some((by) => holdsNumber(cell + by));
  return frequencyCells.some(isPair) && settingsIn({ row: cursor.row, cells: [cursor.text(0), '0'] }).length === 0;
}

/** A stray row does not end a run, so that the reader reports it. Only a new section or a new header does. */
export function blocksOf(cursor: Cursor, isFrequency: IsFrequency): { blocks: Block[]; below: Line[] } {
  const blocks: Block[] = [];
  let above: Line[] = [];
  let open: Block | undefined;
  let header: string[] = [];
  let frequencyCells: number[] = [];
  /** The rows just above that are spoilt data rather than settings. */
  let spoilt: number[] = [];
  while (cursor.next() && above.length < 10 * LIMITS.preambleRows) {
    if (isDataRow(cursor, frequencyCells)) {
      if (open === undefined) {
        above.length -= spoilt.length;
        const first = cursor.texts();
        const blank = new Set([...first.keys()].filter((cell) => isFiller(first[cell])));
        open = { above, first, firstRow: spoilt[0] ?? cursor.row, lastRow: cursor.row, soundRows: 0, blank };
        blocks.push(open);
      }
      for (const cell of open.blank) if (!isFiller(cursor.text(cell))) open.blank.delete(cell);
      open.lastRow = cursor.row;
      open.soundRows++;
      if (above === open.above || above.length > 0) [above, spoilt] = [[], []];
      continue;
    }
    const line = { row: cursor.row, cells: cursor.texts() };
    const { cells } = line;
    const isSetting = settingsIn(line)[0]?.cell === 0;
    const opensSection = SECTION.test(cells[0]) || headingOf(line) !== undefined;
    if (opensSection) open = undefined;
    if (isHeader(cells, isFrequency)) {
      // Files that were joined end to end repeat their header, and are one trace.
      if (above.length > 0 || cells.join() !== header.join()) open = undefined;
      header = cells;
      frequencyCells = [...cells.keys()].filter((cell) => isFrequency(cells[cell]));
    }
    const last = cursor.row - 1;
    if (open?.lastRow === last && !isSetting && cells.slice(0, 2).some(isNumber)) open.lastRow = cursor.row;
    const isUnderHeader =
      isHeader(above.at(-1 - spoilt.length)?.cells, isFrequency) && !isSetting && cells.some(isNumber);
    if (!opensSection && cursor.count > 1 && (isNumber(cells[0]) || isUnderHeader)) spoilt.push(cursor.row);
    else spoilt = [];
    above.push(line);
  }
  return { blocks, below: above };
}
