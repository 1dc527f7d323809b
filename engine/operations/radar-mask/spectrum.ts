import { InputError, type Problem } from '../../base/problems.js';
import { quoted } from '../../base/text.js';
import type { Layout } from '../../files/table/columns.js';
import type { Cursor, Grid } from '../../files/table/cursor.js';
import { parseNumber } from '../../files/table/numbers.js';
import { type ColumnSpec, openTable, type ReadOptions, type Table, type TableSource } from '../../files/table/read.js';
import { findTraces, POINT_NUMBER, type TraceLayout, UNITS_PER_MHZ } from './spectrum-layout.js';
import type { Sweep, TracePoint } from './trace.js';
import { FREQUENCY_UNITS, LEVEL_UNITS } from './units.js';

export interface SpectrumOptions {
  /** For a file that names none. */
  frequencyUnit?: (typeof FREQUENCY_UNITS)[number];
  /** Likewise. `dBc` is relative to the radar's peak. */
  levelUnit?: (typeof LEVEL_UNITS)[number];
  /** Which trace, from 1, where the file has several. */
  trace?: number;
}

export interface Spectrum extends Sweep {
  file: string;
  levelUnit: string;
  warnings: Problem[];
}

const LEVEL: ColumnSpec = { min: -300, max: 300 };
const COLUMNS = { frequency: {}, level: LEVEL, noise: { ...LEVEL, optional: true } };
type Key = keyof typeof COLUMNS;

const HIGHEST_MHZ = 300_000;
const PEAK_DETECTOR = /^(?:(?:auto|max(?:imum)?|pos(?:itive)?|cispr|\+)[\s_.]*)?(?:peak|pk)$|^pos(?:itive)?$/i;

const unitKey = (unit: string): string => unit.toLowerCase().replace(/[µμ]/, 'u');

function choiceProblems(traces: readonly TraceLayout[], trace: number | undefined): Problem[] {
  if (trace === undefined ? traces.length === 1 : traces[trace - 1] !== undefined) return [];
  const list = traces.slice(0, 12).map(({ label }, i) => `${i + 1} is ${quoted(label)}`);
  return [{ code: 'which-trace', message: `choose one of the file's traces with --trace: ${list.join(', ')}` }];
}

/** The units that the file states, or else those given. Neither is ever guessed from the numbers. */
function unitsOf(trace: TraceLayout, options: SpectrumOptions, file: string): { frequency: string; level: string } {
  const problems: Problem[] = [];
  const settle = (field: string, stated: string | undefined, given: string | undefined, known: RegExp): string => {
    const choices = (field === 'level' ? LEVEL_UNITS : FREQUENCY_UNITS).join(', ');
    const refuse = (message: string): number => problems.push({ code: 'spectrum-unit', file, field, message });
    if (!stated && !given) refuse(`the file names no unit; name it in the header, or give --${field}-unit: ${choices}`);
    else if (stated && !known.test(stated)) refuse(`${quoted(stated)} cannot be used; export in one of ${choices}`);
    else if (stated && given && unitKey(stated) !== unitKey(given) && unitKey(stated) !== 'db')
      refuse(`the file says ${quoted(stated)} but --${field}-unit says ${given}`);
    return given ?? stated ?? '';
  };
  const frequency = settle('frequency', trace.frequencyUnit, options.frequencyUnit, /^[kmg]?hz$/i);
  const level = settle('level', trace.levelUnit, options.levelUnit, /^db[a-zµμ/]*$/i);
  if (problems.length > 0) throw new InputError(problems);
  const spelt = (units: readonly string[], unit: string): string =>
    units.find((each) => unitKey(each) === unitKey(unit)) ?? unit;
  return { frequency: spelt(FREQUENCY_UNITS, frequency), level: spelt(LEVEL_UNITS, level) };
}

function readPoints(table: Table<Key>, lastRow: number, units: { frequency: string; level: string }): TracePoint[] {
  const perMhz = UNITS_PER_MHZ[units.frequency.toLowerCase()];
  const frequency = { ...table.fields.frequency, unit: units.frequency, min: 0, max: HIGHEST_MHZ * perMhz };
  const level = { ...table.fields.level, unit: units.level };
  const noise = { ...table.fields.noise, unit: units.level };
  const numberedLevel = (): number | undefined => {
    const text = level.cell === 0 ? table.raw(level) : '';
    return POINT_NUMBER.test(text) ? parseNumber(text.replace(POINT_NUMBER, ''))?.value : undefined;
  };
  const points: TracePoint[] = [];
  while (table.row < lastRow && table.next()) {
    // To the nearest hertz, so that 2.69 GHz is the band's edge and not a hair beyond it.
    const frequencyMhz = Math.round((table.number(frequency) / perMhz) * 1e6) / 1e6;
    const point: TracePoint = { frequencyMhz, level: numberedLevel() ?? table.number(level) };
    if (noise.cell >= 0) point.noise = table.number(noise);
    points.push(point);
  }
  return points.sort((a, b) => a.frequencyMhz - b.frequencyMhz);
}

/** One trace of a spectrum analyser's export, or of a plain table of frequencies and levels. */
export async function readSpectrum(
  source: TableSource,
  options: SpectrumOptions & ReadOptions = {},
): Promise<Spectrum> {
  const found = new Map<Grid, TraceLayout>();
  const locate = (cursor: Cursor): Layout<Key> | undefined => {
    const traces = findTraces(cursor);
    if (traces.length === 0) return undefined;
    const trace = traces[(options.trace ?? 1) - 1] ?? traces[0];
    found.set(cursor.grid, trace);
    return { ...trace, problems: choiceProblems(traces, options.trace) };
  };
  const spec = { what: 'spectrum points', columns: COLUMNS, ignoreOtherColumns: true, locate };
  // A skipped row could be the spur.
  const table = await openTable(source, spec, { ...options, skipInvalid: false });
  const trace = found.get(table.grid) as TraceLayout;
  const units = unitsOf(trace, options, table.file);
  const points = readPoints(table, trace.lastRow, units);
  if (trace.pointCount !== undefined && trace.pointCount !== points.length) {
    const message = `the file announces ${trace.pointCount} points and holds ${points.length}; it may be cut short`;
    table.warn({ code: 'spectrum-point-count', row: undefined, message });
  }
  return {
    file: table.file,
    points,
    levelUnit: units.level,
    rbwMhz: trace.rbwMhz,
    detector: trace.detector === undefined ? undefined : PEAK_DETECTOR.test(trace.detector) ? 'peak' : 'other',
    warnings: table.finish(),
  };
}
