// One trace of a spectrum analyser's export, with all that the file says of it.

import { InputError, type Problem } from '../../base/problems.js';
import { counted, quoted } from '../../base/text.js';
import type { Choice } from '../../files/table/choices.js';
import { cellsHeaded, withChoices } from '../../files/table/chosen-layout.js';
import { headerKey, type Layout } from '../../files/table/columns.js';
import { Cursor, type Grid } from '../../files/table/cursor.js';
import { parseNumber } from '../../files/table/numbers.js';
import { openTable, type ReadOptions, type TableSource } from '../../files/table/read.js';
import { loadSource, nameOf } from '../../files/table/source.js';
import { LEVEL_RANGE } from './export/blocks.js';
import { type Export, findTraces, type Headers, type TraceLayout } from './export/layout.js';
import { overloadAt, type PointTable, readPoints, refuseStrays, type Units } from './export/points.js';
import { IS_OFF, type Kind, UNITS_PER_MHZ } from './export/settings.js';
import { scansOf, setupOf, wordsOf } from './export/setup.js';
import { isPowerLogRow, readPowerLog, readSpectrogram } from './export/sweeps.js';
import { detectorOf, HIDING_NAME, HIGHEST_MODE } from './fitness.js';
import type { Scan, Setup, Sweep, TracePoint } from './trace.js';
import { FREQUENCY_UNITS, LEVEL_UNITS } from './units.js';

export interface SpectrumOptions {
  /** For a file that names none. */
  frequencyUnit?: (typeof FREQUENCY_UNITS)[number];
  /** Likewise. `dBc` is relative to the radar's peak. */
  levelUnit?: (typeof LEVEL_UNITS)[number];
  /** Which trace, where the file has several: its place from 1, or its name. */
  trace?: number | string;
  traceName?: string;
}

/** What was read of a file, and what was not. */
export interface SpectrumReading {
  trace: string;
  /** The file's settings that may bear on the trace, in its own words. */
  stated: { name: string; value: string }[];
  /** Its other traces and columns. */
  passedOver: string[];
}

export interface Spectrum extends Sweep, Setup, SpectrumReading {
  file: string;
  levelUnit: string;
  /** A spectrogram's own trace, which it shows above its sweeps. `points` are the highest of all of them. */
  shown?: TracePoint[];
  /** The parts that have settings of their own. */
  scans: Scan[];
  /** Why no part of it supports a pass, whatever its settings. */
  doubts: Problem[];
  warnings: Problem[];
}

const COLUMNS = { frequency: {}, level: LEVEL_RANGE, noise: { ...LEVEL_RANGE, optional: true } };
const REPORTED: readonly Kind[] = [
  ...(['measurement', 'rbw', 'vbw', 'detector', 'mode', 'averaging', 'arithmetic'] as const),
  ...(['levelOffset', 'frequencyOffset', 'other'] as const),
];

const unitKey = (unit: string): string => unit.toLowerCase().replace(/[µμ]/, 'u');

/** The units that the file states, or else those given. Neither is ever guessed from the numbers. */
function unitsOf(
  trace: Pick<TraceLayout, 'frequencyUnit' | 'levelUnit'>,
  options: SpectrumOptions,
  file: string,
): Units {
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

/** Agilent's analysers end cells with a NUL byte. Any other NUL is left, to be refused as damage. */
async function withoutCellEnds(source: TableSource): Promise<TableSource> {
  const bytes = await loadSource(source);
  const start = bytes.toString('latin1', 0, 400);
  const isText = !/^(?:PK|\xd0\xcf|\xff\xfe|\xfe\xff)/.test(start) && start.split('\0').length < start.length / 3;
  if (!isText || !bytes.includes(0)) return { name: nameOf(source), bytes };
  const endsCell = (at: number): boolean =>
    bytes[at - 1] !== 0 && ',;\t\r\n"'.includes(String.fromCharCode(bytes[at + 1] ?? 10));
  return { name: nameOf(source), bytes: bytes.filter((byte, at) => byte !== 0 || !endsCell(at)) };
}

/** The traces to read: the one asked for, the only one that was swept, or all of a spectrogram. None where that is unclear. */
function choose({ traces, isSpectrogram }: Export, asked: number | string | undefined): TraceLayout[] {
  if (typeof asked === 'number') return traces[asked - 1] ? [traces[asked - 1]] : [];
  if (asked === undefined) {
    const swept = traces.filter(({ isBlank }) => !isBlank);
    const isAlike = (trace: TraceLayout): boolean =>
      trace.frequencyUnit === swept[0].frequencyUnit && trace.levelUnit === swept[0].levelUnit;
    return swept.length === 1 || (isSpectrogram && swept.every(isAlike)) ? swept : [];
  }
  const key = headerKey(asked);
  const spellings = ({ name }: TraceLayout): string[] =>
    [name, name.replace(/[([].*/, ''), /^trace\s*(?:\d+|[A-F]\b)/i.exec(name)?.[0] ?? name].map(headerKey);
  const exact = traces.filter((trace) => spellings(trace)[0] === key);
  const near = traces.filter((trace) => spellings(trace).some((each) => each === key || each === `trace${key}`));
  return [exact, near].find((found) => found.length === 1) ?? [];
}

function labelOf(trace: TraceLayout, { traces }: Export): string {
  const { mode, detector } = trace.settings;
  const words = trace.isBlank ? ['empty'] : [...wordsOf(mode), ...wordsOf(detector)];
  const how = words.length === 0 ? '' : ` (${quoted(words.join(', ')).slice(1, -1)})`;
  return `${traces.indexOf(trace) + 1} is ${quoted(trace.name)}${how}`;
}

function choiceProblems(found: Export, [chosen]: readonly TraceLayout[]): Problem[] {
  if (chosen && !chosen.isBlank) return [];
  const list = found.traces.slice(0, 12).map((trace) => labelOf(trace, found));
  const message = found.traces.every(({ isBlank }) => isBlank)
    ? 'no trace of the file was swept: they hold only filler; export again after a sweep'
    : `choose one of the file's traces with --trace or --trace-name: ${list.join(', ')}`;
  return [{ code: 'which-trace', message }];
}

function traceSetup({ settings, impliedUnit, name }: TraceLayout): Setup {
  const setup = setupOf(settings, impliedUnit);
  const isAveraged = wordsOf(settings.averaging).some((word) => /^(?:on|true|yes)$/i.test(word));
  const modes = [...(setup.modes ?? []), ...(isAveraged ? ['averaging: average'] : [])];
  if (HIDING_NAME.test(name) || (modes.length === 0 && (HIGHEST_MODE.test(name) || /maxh/i.test(name))))
    modes.push(name);
  return modes.length === 0 ? setup : { ...setup, modes };
}

/** Settings that change the levels or the frequencies. Offsets are already in what an analyser exports. */
function doubtsAbout(table: PointTable, { settings }: TraceLayout): Problem[] {
  const active = (kind: Kind): { row: number; text: string }[] =>
    (settings[kind] ?? [])
      .filter(({ values }) => !IS_OFF.test(values[0]))
      .map(({ row, name, values }) => ({ row, text: quoted(`${name} ${values.join(' ')}`) }));
  for (const { row, text } of [...active('levelOffset'), ...active('frequencyOffset')]) {
    const message = `${text} is taken to be in the exported numbers already, and is not applied again; --peak, --noise and --frequency must include it too`;
    table.warn({ code: 'spectrum-offset', row, message });
  }
  return active('arithmetic').map(({ row, text }) => ({
    code: 'trace-arithmetic',
    row,
    message: `with ${text} the trace is not what was received, so it supports no pass; export it with that off`,
  }));
}

function warnOfUnread(table: PointTable, { unread, settings }: TraceLayout, pointCount: number): void {
  const announced = parseNumber(settings.pointCount?.at(-1)?.values[0] ?? '')?.value;
  if (announced !== undefined && announced !== pointCount) {
    const message = `the file announces ${announced} points and holds ${pointCount}; it may be cut short`;
    table.warn({ code: 'spectrum-point-count', row: undefined, message });
  }
  if (unread.length === 0) return;
  const message = `not read: ${unread.slice(0, 12).map(quoted).join(', ')}. If one holds the levels, give --column level=HEADER`;
  table.warn({ code: 'unknown-column', row: undefined, message });
}

function fromExport(table: PointTable, found: Export, chosen: TraceLayout[], options: SpectrumOptions): Spectrum {
  const { file } = table;
  const [trace] = chosen;
  const units = unitsOf(trace, options, file);
  refuseStrays(file, found.others, trace, units);
  const setup = traceSetup(trace);
  const scans = scansOf(trace.scans, setup, trace.impliedUnit);
  const doubts = found.overloads.slice(0, 1).map(({ row, cells }) => overloadAt(row, cells.join(' ')));
  doubts.push(...doubtsAbout(table, trace));
  const own = readPoints(table, trace, units, setup);
  warnOfUnread(table, trace, own.points.length);
  const warnings = table.finish();
  const perMhz = UNITS_PER_MHZ[units.frequency.toLowerCase()];
  const isOne = chosen.length === 1;
  // Sweeps that were set up otherwise count everywhere, so that the least fit decides.
  const setups = new Map(chosen.map(traceSetup).map((each) => [JSON.stringify(each), each]));
  if (setups.size > 1) for (const each of setups.values()) scans.push({ ...each, lowMhz: 0, highMhz: Infinity });
  const isChosen = new Set(chosen);
  const stated = [trace.settings, ...trace.scans].flatMap((each) => REPORTED.flatMap((kind) => each[kind] ?? []));
  return {
    file,
    points: isOne ? own.points : readSpectrogram(new Cursor(table.grid, file), file, chosen, perMhz),
    ...(!isOne &&
      chosen[1].headerRow > trace.headerRow &&
      chosen[2]?.headerRow === chosen[1].headerRow && { shown: own.points }),
    levelUnit: units.level,
    ...{ rbwMhz: undefined, ...setup, detector: detectorOf(setup) },
    scans: [...scans, ...own.scans],
    trace: isOne ? trace.name : `the highest of ${counted(chosen.length, 'sweep')}`,
    stated: stated.map(({ name, values }) => ({ name, value: values.join(' ') })),
    passedOver: [
      ...found.traces.filter((each) => !isChosen.has(each)).map((each) => `trace ${labelOf(each, found)}`),
      ...[...trace.unread, ...trace.limits].map((name) => `column ${quoted(name)}`),
    ],
    doubts: [...doubts, ...(own.overload ? [own.overload] : [])].map((doubt) => ({ ...doubt, file })),
    warnings,
  };
}

/** Such a log has levels in dB of no reference, each the mean over its interval unless peak hold was asked for. */
function fromPowerLog({ grid, file }: PointTable, options: SpectrumOptions): Spectrum {
  const { level } = unitsOf({ frequencyUnit: 'Hz', levelUnit: 'dB' }, options, file);
  const { points, binMhz } = readPowerLog(new Cursor(grid, file), file);
  const setup = { rbwMhz: binMhz, modes: ['power log'] };
  const reading = { trace: 'the highest of all its sweeps', stated: [], passedOver: [] };
  return { file, points, levelUnit: level, ...setup, ...reading, scans: [], doubts: [], warnings: [] };
}

/** Those of the headers named with `--column` that the file has. */
function headersIn(cursor: Cursor, choices: readonly Choice[]): Headers {
  const named = choices.filter(({ flag }) => flag === 'column');
  const rows = named.length === 0 ? [] : [...cursor.openingRows()];
  const found = named.filter(({ value }) => rows.some((cells) => cellsHeaded(cells, value).length > 0));
  return Object.fromEntries(found.reverse().map(({ key, value }) => [key, value]));
}

/** One trace of a spectrum analyser's export, or of a plain table of frequencies and levels. */
export async function readSpectrum(
  source: TableSource,
  options: SpectrumOptions & ReadOptions = {},
): Promise<Spectrum> {
  const readers = new Map<Grid, (table: PointTable) => Spectrum>();
  const locate = (cursor: Cursor, choices: readonly Choice[]): Layout<keyof typeof COLUMNS> | undefined => {
    if (cursor.next() && isPowerLogRow(cursor)) {
      readers.set(cursor.grid, (table) => fromPowerLog(table, options));
      return { headerRow: 0, header: [], cells: { frequency: 2, level: 6 }, width: cursor.count, problems: [] };
    }
    const found = findTraces(cursor.rewound(), headersIn(cursor.rewound(), choices));
    if (found.traces.length === 0) return undefined;
    const chosen = choose(found, options.traceName ?? options.trace);
    readers.set(cursor.grid, (table) => fromExport(table, found, chosen, options));
    const { headerRow, header, cells, width } = chosen[0] ?? found.traces[0];
    const layout = { headerRow, header, cells, width, problems: choiceProblems(found, chosen) };
    // The traces were found by the named headers, and several traces may share one.
    const isFollowed = ({ flag, key, value }: Choice): boolean =>
      flag === 'column' &&
      value !== '' &&
      headerKey(header[cells[key as keyof Headers] ?? -1] ?? '') === headerKey(value);
    const rest = withChoices(
      layout,
      COLUMNS,
      choices.filter((choice) => !isFollowed(choice)),
    );
    return { ...rest, taken: [...choices.filter(isFollowed), ...(rest.taken ?? [])] };
  };
  const spec = { what: 'spectrum points', columns: COLUMNS, ignoreOtherColumns: true, locate };
  // A skipped row could be the spur.
  const table = await openTable(await withoutCellEnds(source), spec, { ...options, skipInvalid: false });
  return (readers.get(table.grid) as (table: PointTable) => Spectrum)(table);
}
