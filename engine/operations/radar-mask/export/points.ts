// The rows of one trace.

import { InputError, type Problem } from '../../../base/problems.js';
import { quoted } from '../../../base/text.js';
import { parseNumber } from '../../../files/table/numbers.js';
import type { Field, Table } from '../../../files/table/read.js';
import { isIn, MOBILE_BAND, type Scan, type Setup, type TracePoint, toHertz } from '../trace.js';
import { POINT_NUMBER } from './blocks.js';
import type { TraceLayout } from './layout.js';
import { IS_OFF, type Line, OVERLOAD, UNITS_PER_MHZ } from './settings.js';
import { type Settings, setupOf } from './setup.js';

export type PointTable = Table<keyof TraceLayout['cells']>;

export interface Units {
  frequency: string;
  level: string;
}

const HIGHEST_MHZ = 300_000;
const MAX_SCANS = 200;

export const overloadAt = (row: number, text: string): Problem => ({
  code: 'spectrum-overload',
  row,
  message: `the file marks an overload or an uncalibrated sweep (${quoted(text)}), so its levels support no pass, and an excess may be the analyser's own; measure again`,
});

/** A point of the band that a sort or a typing slip has cut off from its trace could be the spur. */
export function refuseStrays(file: string, others: readonly Line[], { cells: at }: TraceLayout, units: Units): void {
  const leading = (text = ''): number =>
    parseNumber(/^\W?\d[\d.,]*(?:e[+-]?\d+)?/i.exec(text)?.[0] ?? '')?.value ?? Number.NaN;
  const perMhz = UNITS_PER_MHZ[units.frequency.toLowerCase()];
  const stray = others.find(
    ({ cells }) => isIn(MOBILE_BAND, leading(cells[at.frequency]) / perMhz) && !Number.isNaN(leading(cells[at.level])),
  );
  if (stray === undefined) return;
  const message = `${quoted(stray.cells.join(' '))} looks like a point, and stands apart from the trace; move it there as plain numbers, or delete it`;
  throw new InputError({ code: 'stray-point', file, row: stray.row, message });
}

/** With the scans that its columns of settings describe, and the first overload that a column marks. */
export function readPoints(
  table: PointTable,
  trace: TraceLayout,
  units: Units,
  whole: Setup,
): { points: TracePoint[]; scans: Scan[]; overload?: Problem } {
  const perMhz = UNITS_PER_MHZ[units.frequency.toLowerCase()];
  const frequency = { ...table.fields.frequency, unit: units.frequency, min: 0, max: HIGHEST_MHZ * perMhz };
  const level = { ...table.fields.level, unit: units.level };
  const noise = { ...table.fields.noise, unit: units.level };
  const at = (cell: number): Field => ({ ...level, cell });
  const numberedLevel = (): number | undefined => {
    const text = level.cell === 0 ? table.raw(level) : '';
    return POINT_NUMBER.test(text) ? parseNumber(text.replace(POINT_NUMBER, ''))?.value : undefined;
  };
  const isOverload = (field: Field): boolean =>
    OVERLOAD.test(table.headerOf(field)) ? !IS_OFF.test(table.raw(field)) : OVERLOAD.test(table.raw(field));

  const points: TracePoint[] = [];
  const scans: Scan[] = [];
  let stated = '';
  let overload: Problem | undefined;
  const noteSettings = (frequencyMhz: number): void => {
    const texts = trace.settingColumns.map(({ cell }) => table.raw(at(cell)));
    const scan = scans.at(-1);
    if (scan && texts.join() === stated) {
      [scan.lowMhz, scan.highMhz] = [Math.min(scan.lowMhz, frequencyMhz), Math.max(scan.highMhz, frequencyMhz)];
    } else if (scans.length === MAX_SCANS) {
      table.fail({ code: 'out-of-range', message: `the settings change more than ${MAX_SCANS} times; split the file` });
    } else {
      const settings: Settings = {};
      trace.settingColumns.forEach((column, i) => {
        if (texts[i] !== '') settings[column.kind] = [{ ...column, values: [texts[i]], row: table.row }];
      });
      scans.push({ ...whole, ...setupOf(settings, trace.impliedUnit), lowMhz: frequencyMhz, highMhz: frequencyMhz });
    }
    stated = texts.join();
  };
  while (table.row < trace.lastRow && table.next()) {
    if (trace.hasOwnFrequencies && !table.has(frequency) && !table.has(level)) continue;
    const frequencyMhz = toHertz(table.number(frequency) / perMhz);
    const point: TracePoint = { frequencyMhz, level: numberedLevel() ?? table.number(level) };
    if (noise.cell >= 0 || table.has(noise)) point.noise = table.number(noise);
    points.push(point);
    if (trace.settingColumns.length > 0) noteSettings(frequencyMhz);
    const mark = trace.markCells.map(at).find(isOverload);
    if (mark) overload ??= overloadAt(table.row, `${table.headerOf(mark)} ${table.raw(mark)}`);
  }
  return { points: points.sort((a, b) => a.frequencyMhz - b.frequencyMhz), scans, overload };
}
