// Finds the traces in a spectrum analyser's export, and what the lines above each say of it.

import { headerKey } from '../../files/table/columns.js';
import type { Cursor } from '../../files/table/cursor.js';
import { parseNumber } from '../../files/table/numbers.js';
import { LIMITS } from '../../files/table/source.js';

/** What an export says of a trace. Units are as it spells them. */
interface Stated {
  frequencyUnit?: string;
  levelUnit?: string;
  rbw?: { value: number; unit?: string };
  detector?: string;
  pointCount?: number;
  /** Tektronix puts the level before the frequency. */
  isLevelFirst?: boolean;
}

export interface TraceLayout extends Stated {
  rbwMhz?: number;
  /** The data is in the rows after this one, up to `lastRow`. */
  headerRow: number;
  lastRow: number;
  header: string[];
  width: number;
  cells: { frequency: number; level: number; noise?: number };
  /** For a message that lists the traces. */
  label: string;
}

/** A run of data rows. */
interface Block {
  /** The rows since the run before. */
  above: string[][];
  first: string[];
  firstRow: number;
  lastRow: number;
  soundRows: number;
}

export const UNITS_PER_MHZ: Readonly<Record<string, number>> = { hz: 1e6, khz: 1e3, mhz: 1, ghz: 1e-3 };

/** Anritsu numbers its points: `P_0=-52.8 , 2500 MHz` or `P_0,-52.8,2500,MHz`. */
export const POINT_NUMBER = /^P_\d+\s*(?:=\s*|$)/;
const FREQUENCY_UNIT = /[kmg]?hz$/i;
const DECIBEL_UNIT = /db[a-zµμ]*(?:\/[a-z]+)?/i;
const LINEAR_UNIT = /[\s_([]([mµμunk]?[WVA])[)\]]?$/;
const SECTION = /^(?:#\s|[![]|(?:trace|values|begin|end|data|frame|scan)\b)/i;
const FREQUENCY_HEADER = /^(?:freq|stimulus|[fx]?[kmg]?hz$|f$)/;
const NOISE_HEADER = /noise|bruit|ruis/;
const LEVEL_HEADER = /level|ampl|power|magn|trace|niveau|puissance|vermogen|db/;
const MASK_HEADER = /mask|masque|limi|margin|marge/;

const isNumber = (text: string): boolean => parseNumber(text.replace(/\s*(?:[kmg]?hz|db[a-zµμ]*)$/i, '')) !== undefined;

const isHeader = (cells: readonly string[] = []): boolean =>
  cells.length > 1 &&
  !/units?$/.test(headerKey(cells[0])) &&
  cells.some((cell) => FREQUENCY_HEADER.test(headerKey(cell))) &&
  !cells.some(isNumber);

function isDataRow(cursor: Cursor): boolean {
  const holdsNumber = (cell: number): boolean => !Number.isNaN(cursor.plainNumber(cell)) || isNumber(cursor.text(cell));
  return holdsNumber(1) && (holdsNumber(0) || POINT_NUMBER.test(cursor.text(0)));
}

/** A stray row does not end a run, so that the reader reports it. Only the heading of a new section does. */
function blocksOf(cursor: Cursor): Block[] {
  const blocks: Block[] = [];
  let above: string[][] = [];
  let open: Block | undefined;
  /** The rows just above that are spoilt data rather than settings. */
  let spoilt: number[] = [];
  while (cursor.next() && above.length < 10 * LIMITS.preambleRows) {
    if (isDataRow(cursor)) {
      if (open === undefined) {
        above.length -= spoilt.length;
        open = { above, first: cursor.texts(), firstRow: spoilt[0] ?? cursor.row, lastRow: cursor.row, soundRows: 0 };
        blocks.push(open);
      }
      open.lastRow = cursor.row;
      open.soundRows++;
      if (above === open.above || above.length > 0) [above, spoilt] = [[], []];
      continue;
    }
    const cells = cursor.texts();
    if (SECTION.test(cells[0])) open = undefined;
    if (open?.lastRow === cursor.row - 1 && cells.slice(0, 2).some(isNumber)) open.lastRow = cursor.row;
    const isUnderHeader = isHeader(above.at(-1 - spoilt.length)) && isNumber(cells[1] ?? '');
    if (!SECTION.test(cells[0]) && cursor.count > 1 && (isNumber(cells[0]) || isUnderHeader)) spoilt.push(cursor.row);
    else spoilt = [];
    above.push(cells);
  }
  return blocks;
}

/** Takes in a line of settings: `RBW;1000000;Hz`, `Y Axis Units,dBm`, `! FREQ UNIT Hz` or `UNITS=0`. */
function noteSetting(stated: Stated, cells: readonly string[]): void {
  const joined = cells.length === 1 ? /^!?\s*(.+? UNIT(?= )|[^=:]+(?=[=:]))[ =:]\s*(.*)$/.exec(cells[0]) : null;
  const [name, value = '', unit = ''] = joined?.slice(1) ?? cells.filter((cell) => cell !== '');
  const key = headerKey(name);
  if (/^(?:x(?:axis)?|freq(?:uency)?)units?$/.test(key)) stated.frequencyUnit = value;
  else if (/^(?:y(?:axis)?|data|amplitude|level)units?$/.test(key)) stated.levelUnit = value;
  else if (key === 'units' && parseNumber(value)?.value === 0) stated.levelUnit = 'dBm';
  else if (/^(?:trace|scan)\d+$/.test(key) && cells[1] === '' && cells[2]) stated.levelUnit = cells[2];
  else if (key === 'xstart') Object.assign(stated, { frequencyUnit: unit, isLevelFirst: true });
  else if (/^(?:values|number(?:of)?points)$/.test(key)) stated.pointCount = parseNumber(value)?.value;
  else if (/^(?:rbw|resbw|resolutionbandwidth)(?:[kmg]?hz)?$/.test(key)) {
    const spelt = FREQUENCY_UNIT.exec(unit || value)?.[0] ?? FREQUENCY_UNIT.exec(key)?.[0];
    const number = parseNumber(value.replace(FREQUENCY_UNIT, ''));
    stated.rbw = number && number.value > 0 ? { value: number.value, unit: spelt } : undefined;
  }
}

/** The column names above a run, with the line of units that may follow them. */
function headerOf({ above }: Block): { header: string[]; names: string[] } | undefined {
  const [before, last] = [above.at(-2), above.at(-1)];
  const isHeaderBelow = last?.some((cell) => /^freq/.test(headerKey(cell)));
  if (
    before &&
    last &&
    isHeader(before) &&
    !isHeaderBelow &&
    last.some((cell) => /^(?:[kmg]?hz)?$/.test(headerKey(cell)))
  ) {
    return { header: before, names: before.map((name, i) => `${name} ${last[i] ?? ''}`.trim()) };
  }
  return last && isHeader(last) ? { header: last, names: last } : undefined;
}

function tracesIn(block: Block, stated: Stated): TraceLayout[] {
  const { first, firstRow, lastRow } = block;
  const { header, names } = headerOf(block) ?? { header: [], names: [] };
  const keys = names.map(headerKey);
  const width = header.length || first.length;
  const all = [...Array(width).keys()];
  let frequency = 0;
  let levels = all.slice(1);
  let noise: number | undefined;
  if (header.length > 0) {
    frequency = keys.findIndex((key) => FREQUENCY_HEADER.test(key));
    noise = all.find((cell) => NOISE_HEADER.test(keys[cell]));
    const others = all.filter((cell) => cell !== frequency && cell !== noise && !MASK_HEADER.test(keys[cell]));
    const named = others.filter((cell) => LEVEL_HEADER.test(keys[cell]));
    levels = named.length > 0 ? named : others;
  } else if (POINT_NUMBER.test(first[0])) [frequency, levels] = first[0].includes('=') ? [1, [0]] : [2, [1]];
  else if (stated.isLevelFirst) [frequency, levels] = [1, [0]];
  // Rohde & Schwarz's auto peak detector gives the highest level, then the lowest.
  else if (width === 3 && /auto\s*peak/i.test(stated.detector ?? '')) levels = [1];

  const unitIn = (pattern: RegExp, ...texts: (string | undefined)[]): string | undefined =>
    texts.map((text) => pattern.exec(text ?? '')?.at(-1)).find((unit) => unit !== undefined);
  // Keysight's bandwidth has no unit of its own, and is in that of the axis.
  const rbwPerMhz = UNITS_PER_MHZ[(stated.rbw?.unit ?? stated.frequencyUnit ?? '').toLowerCase()];
  return levels.map((level) => ({
    ...stated,
    rbwMhz: stated.rbw && typeof rbwPerMhz === 'number' ? stated.rbw.value / rbwPerMhz : undefined,
    frequencyUnit:
      unitIn(FREQUENCY_UNIT, keys[frequency], first[frequency], first[frequency + 1]) ?? stated.frequencyUnit,
    levelUnit:
      unitIn(DECIBEL_UNIT, names[level], first[level]) ?? unitIn(LINEAR_UNIT, names[level]) ?? stated.levelUnit,
    headerRow: firstRow - 1,
    lastRow,
    header,
    width,
    cells: { frequency, level, noise },
    label: names[level] || `column ${level + 1} from row ${firstRow}`,
  }));
}

/** Every trace, in the order of the file. A setting holds until a later line changes it. */
export function findTraces(cursor: Cursor): TraceLayout[] {
  const stated: Stated = {};
  let hasStarted = false;
  return blocksOf(cursor).flatMap((block) => {
    for (const cells of block.above) noteSetting(stated, cells);
    // Where several detectors are named together, it is not known which is this trace's.
    const lines = block.above.filter(([name]) => /^(?:trace)?detect(?:or|ion)$/.test(headerKey(name)));
    const detectors = new Set(lines.flatMap((cells) => cells.slice(1)));
    if (detectors.size > 0) stated.detector = detectors.size === 1 ? [...detectors][0] : undefined;
    // Among the opening settings, a lone pair of numbers is no trace.
    hasStarted ||= block.soundRows > 1;
    return hasStarted ? tracesIn(block, stated) : [];
  });
}
