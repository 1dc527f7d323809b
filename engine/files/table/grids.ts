// The grids that a file may hold: one for each way to split a text, or for each sheet of a workbook.

import { InputError, type Problem } from '../../base/problems.js';
import { Cursor, type Grid } from './cursor.js';
import { toUtf8 } from './decode.js';
import { GridBuilder } from './grid-builder.js';
import { loadSource, nameOf, type ReadOptions, type TableSource } from './source.js';

/** The ways in which a text might be split. */
function textGrids(bytes: Buffer): Grid[] {
  const declared = /^"?sep=([^\r\n"])"?[,;\t]*(?:\r\n|\r|\n)/i.exec(bytes.toString('latin1', 0, 400));
  if (declared) return [{ bytes: bytes.subarray(declared[0].length), delimiter: declared[1], firstRow: 2 }];
  return [',', ';', '\t', '|'].map((delimiter) => ({ bytes, delimiter }));
}

/** Where Excel has put each whole line of a CSV file in its first column, the ways to split those lines; else the grid. */
function unwrapped(grid: Grid, file: string): Grid[] {
  const cursor = new Cursor(grid, file);
  const builder = new GridBuilder(file);
  let row = 1;
  while (cursor.next()) {
    const line = cursor.text(0);
    if (cursor.filled() > 1 || /[\r\n]/.test(line)) return [grid];
    builder.add('\n'.repeat(cursor.row - row) + line);
    row = cursor.row;
  }
  return textGrids(builder.bytes()).map((split) => ({
    ...split,
    sheet: grid.sheet,
    isHidden: grid.isHidden,
    hiddenRows: grid.hiddenRows,
  }));
}

export interface Grids {
  grids: Grid[];
  /** All of a workbook's, read or not. */
  sheets: string[];
  warnings: Problem[];
}

/** A zip archive, and the container of Excel 97-2003. */
const WORKBOOK_SIGNATURES = ['504b0304', 'd0cf11e0'];

export async function gridsOf(source: TableSource, geoJson: boolean, options: ReadOptions): Promise<Grids> {
  const file = nameOf(source);
  const bytes = await loadSource(source);
  const warnings: Problem[] = [];
  if (WORKBOOK_SIGNATURES.includes(bytes.toString('hex', 0, 4))) {
    const { grids, sheets } = await (await import('./workbook.js')).workbookGrids(bytes, file, options.sheet);
    return { grids: grids.flatMap((sheet) => unwrapped(sheet, file)), sheets, warnings };
  }
  const text = toUtf8(bytes, file, warnings, options.encoding);
  return { grids: await gridsOfText(text, file, geoJson, warnings), sheets: [], warnings };
}

async function gridsOfText(text: Buffer, file: string, geoJson: boolean, warnings: Problem[]): Promise<Grid[]> {
  const start = text.toString('utf8', 0, 400);
  if (geoJson && /^\s*\{/.test(start)) return [(await import('./geojson.js')).pointGrid(text, file, warnings)];
  if (start.trim() === '' && text.length <= 400) {
    throw new InputError({ code: 'empty-table', file, message: 'the file is empty' });
  }
  const linesAreQuoted = /^"[^"\r\n]*[,;\t][^"\r\n]*"[\r\n]+"/.test(text.toString('latin1', 0, 4000));
  return (linesAreQuoted ? unwrapped({ bytes: text, delimiter: ',' }, file) : []).concat(textGrids(text));
}
