// Finds the traces in a spectrum analyser's export: their cells, their units and their settings.

import { headerKey } from '../../../files/table/columns.js';
import type { Cursor } from '../../../files/table/cursor.js';
import { parseNumber } from '../../../files/table/numbers.js';
import { type Block, blocksOf, type IsFrequency, isHeader, POINT_NUMBER } from './blocks.js';
import {
  FREQUENCY_UNIT,
  headingOf,
  type Kind,
  kindOf,
  type Line,
  marksOverload,
  OVERLOAD,
  settingsIn,
} from './settings.js';
import { Sections, type Settings, wordsOf } from './setup.js';

export interface TraceLayout {
  /** As the file names it, or else its place. */
  name: string;
  /** The data is in the rows after this one, up to `lastRow`. */
  headerRow: number;
  lastRow: number;
  header: string[];
  width: number;
  cells: { frequency: number; level: number; noise?: number };
  /** Traces side by side with a frequency column each may differ in length. */
  hasOwnFrequencies: boolean;
  /** It was never swept. */
  isBlank: boolean;
  /** As the file spells them. */
  frequencyUnit?: string;
  levelUnit?: string;
  /** Of a bandwidth that has none of its own, where the maker's layout fixes it. */
  impliedUnit?: string;
  settings: Settings;
  scans: Settings[];
  /** Columns that give a setting, or an overload mark, for each point. */
  settingColumns: { kind: Kind; name: string; cell: number }[];
  markCells: number[];
  /** The headers of the columns that belong to no trace. */
  unread: string[];
  /** Those of limit lines and margins. */
  limits: string[];
}

export interface Export {
  traces: TraceLayout[];
  /** Its traces are the sweeps of one measurement. */
  isSpectrogram: boolean;
  overloads: Line[];
  /** The rows that belong to no trace. */
  others: Line[];
}

/** Headers that the user gave for the columns. */
export type Headers = Partial<Record<keyof TraceLayout['cells'], string>>;

const DECIBEL_UNIT = /db[a-zµμ]*(?:\/[a-z]+)?/i;
const LINEAR_UNIT = /[\s_([]([mµμunk]?[WVA])[)\]]?$/;
const FREQUENCY_HEADER = /^(?:(?:trace\d+)?freq|stimulus|[fx]?[kmg]?hz$|f\d?(?:[kmg]?hz)?$)/;
const NOISE_HEADER = /noise|bruit|ruis/;
const LEVEL_HEADER = /level|ampl|power|magn|trace|niveau|puissance|vermogen|db/;
const MODE_HEADER = /^(?:max|min|av[eg]|peak|rms|moy|gemid)|hold/;
const MASK_HEADER = /mask|masque|limi|margin|marge/;
const MARK_HEADER = /^(?:status|flags?|etat|remar|comment|notes?$|opmerking)/;
const HARMLESS_HEADER = /^(?:|no?|nr|index|point|time|date)$/;
const POINT_SETTINGS: readonly (Kind | undefined)[] = ['rbw', 'vbw', 'detector', 'mode'];

const unitIn = (pattern: RegExp, ...texts: (string | undefined)[]): string | undefined =>
  texts.map((text) => pattern.exec(text ?? '')?.at(-1)).find((unit) => unit !== undefined);

/** The column names above a run, with the line of units that may follow them. */
function headerOf({ above }: Block, isFrequency: IsFrequency): { header: string[]; names: string[] } {
  const [before, last = []] = [above.at(-2)?.cells, above.at(-1)?.cells];
  const isHeaderBelow = last.some((cell) => /^freq/.test(headerKey(cell)));
  const hasUnits = last.some((cell) => /^(?:[kmg]?hz)?$/.test(headerKey(cell)));
  // Agilent's ESA leaves the frequencies unnamed: `,Trace 1` over `Hz,dBm`.
  const isUnnamed = before?.[0] === '' && /^[kmg]?hz$/i.test(last[0]);
  if (before && !isHeaderBelow && hasUnits && (isUnnamed || isHeader(before, isFrequency))) {
    return { header: before, names: before.map((name, i) => `${name} ${last[i] ?? ''}`.trim()) };
  }
  return isHeader(last, isFrequency) ? { header: last, names: last } : { header: [], names: [] };
}

type Roles = Pick<TraceLayout, 'settingColumns' | 'markCells' | 'unread' | 'limits'> &
  Record<'frequencies' | 'levels' | 'noises', number[]>;

function rolesByName(header: string[], names: string[], isFrequency: IsFrequency, given: Headers): Roles {
  const keys = names.map(headerKey);
  let rest = [...keys.keys()];
  const take = (test: (cell: number) => boolean): number[] => {
    const taken = new Set(rest.filter(test));
    rest = rest.filter((cell) => !taken.has(cell));
    return [...taken];
  };
  const takeGiven = (name: string | undefined): number[] | undefined =>
    name === undefined ? undefined : take((cell) => headerKey(header[cell]) === headerKey(name));
  const [givenLevels, givenNoises] = [takeGiven(given.level), takeGiven(given.noise)];
  const frequencies = take((cell) => isFrequency(header[cell]) || isFrequency(names[cell]));
  const settingColumns = take((cell) => POINT_SETTINGS.includes(kindOf(names[cell]))).map((cell) => ({
    kind: kindOf(names[cell]) as Kind,
    name: names[cell],
    cell,
  }));
  const markCells = take((cell) => OVERLOAD.test(names[cell]) || MARK_HEADER.test(keys[cell]));
  const noises = givenNoises ?? take((cell) => NOISE_HEADER.test(keys[cell]));
  const limits = take((cell) => MASK_HEADER.test(keys[cell])).map((cell) => names[cell]);
  let levels = givenLevels ?? take((cell) => LEVEL_HEADER.test(keys[cell]));
  if (givenLevels === undefined) {
    const hasNamed = levels.length > 0;
    levels = [...levels, ...take((cell) => !hasNamed || MODE_HEADER.test(keys[cell]))];
  }
  const unread = rest.filter((cell) => !HARMLESS_HEADER.test(keys[cell])).map((cell) => names[cell]);
  return { frequencies, levels, noises, settingColumns, markCells, unread, limits };
}

function rolesByPlace(first: readonly string[], settings: Settings): Roles {
  const roles = (frequency: number, levels: number[]): Roles => ({
    ...{ frequencies: [frequency], levels, noises: [] },
    ...{ settingColumns: [], markCells: [], unread: [], limits: [] },
  });
  if (POINT_NUMBER.test(first[0])) return first[0].includes('=') ? roles(1, [0]) : roles(2, [1]);
  // Tektronix puts the level before the frequency.
  if (settings.xStart) return roles(1, [0]);
  // Rohde & Schwarz's auto peak detector gives the highest level, then the lowest.
  if (first.length === 3 && /^auto\s*peak$/i.test(wordsOf(settings.detector).join())) return roles(0, [1]);
  return roles(0, [...first.keys()].slice(1));
}

function levelUnitOf({ levelUnit, anritsuUnit }: Settings): string | undefined {
  const [unit] = anritsuUnit?.at(-1)?.values ?? [];
  const code = parseNumber(unit ?? '')?.value;
  return (
    levelUnit?.at(-1)?.values[0] ?? (code === 0 ? 'dBm' : code === undefined ? unitIn(DECIBEL_UNIT, unit) : undefined)
  );
}

function tracesIn(block: Block, sections: Sections, isFrequency: IsFrequency, given: Headers): TraceLayout[] {
  const { first, firstRow, lastRow } = block;
  const { header, names } = headerOf(block, isFrequency);
  const { frequencies, levels, noises, ...columns } =
    header.length > 0
      ? rolesByName(header, names, isFrequency, given)
      : rolesByPlace(first, sections.of('', { index: 0, count: 1, cell: 0 }));
  if (frequencies.length === 0) return [];
  const isLevelFirst = levels[0] < frequencies[0];
  return levels.map((level, index) => {
    const frequency =
      (isLevelFirst ? frequencies.find((cell) => cell > level) : frequencies.findLast((cell) => cell < level)) ??
      frequencies[0];
    const position = { index, count: levels.length, cell: Math.min(frequency, level) };
    const listed = sections.of('', position).traceName?.[0].values;
    const ownName = (listed?.length === 1 ? listed[0] : undefined) ?? header[level];
    const heading = levels.length === 1 ? sections.heading : undefined;
    const settings = sections.of(ownName ?? '', position);
    for (const own of settingsIn({ row: firstRow - 1, cells: [names[level] ?? ''] })) {
      if (own.kind === 'rbw' || own.kind === 'vbw') settings[own.kind] = [own];
    }
    const axisUnit = settings.frequencyUnit?.at(-1)?.values[0] ?? settings.xStart?.[0].values[1];
    const frequencyUnit =
      unitIn(FREQUENCY_UNIT, headerKey(names[frequency] ?? ''), first[frequency], first[frequency + 1]) ?? axisUnit;
    const isMakers = axisUnit !== undefined || POINT_NUMBER.test(first[0]) || frequencyUnit?.toLowerCase() === 'hz';
    return {
      name: [heading, ownName].filter(Boolean).join(' ') || `column ${level + 1} from row ${firstRow}`,
      headerRow: firstRow - 1,
      lastRow,
      header,
      width: header.length || first.length,
      cells: {
        frequency,
        level,
        noise: (noises.length > 1 ? noises.find((cell) => cell > level) : undefined) ?? noises[0],
      },
      hasOwnFrequencies: frequencies.length > 1,
      isBlank: block.blank.has(level),
      frequencyUnit,
      levelUnit:
        unitIn(DECIBEL_UNIT, names[level], first[level]) ?? unitIn(LINEAR_UNIT, names[level]) ?? levelUnitOf(settings),
      impliedUnit: isMakers ? frequencyUnit : undefined,
      settings,
      scans: sections.scans,
      ...columns,
    };
  });
}

/** Every trace, in the order of the file. */
export function findTraces(cursor: Cursor, given: Headers = {}): Export {
  const isFrequency: IsFrequency = (header) =>
    given.frequency === undefined
      ? FREQUENCY_HEADER.test(headerKey(header))
      : header !== '' && headerKey(header) === headerKey(given.frequency);
  const { blocks, below } = blocksOf(cursor, isFrequency);
  const sections = new Sections();
  const traces: TraceLayout[] = [];
  const lines = [below];
  const lone: Line[] = [];
  let hasStarted = false;
  for (const block of blocks) {
    const { header } = headerOf(block, isFrequency);
    const above = block.above.filter(({ cells }) => cells !== header);
    lines.push(above);
    // Settings under the only run of data are its own, as far as the heading of another trace.
    const end = below.findIndex((line) => headingOf(line) !== undefined);
    sections.read(blocks.length === 1 ? [...above, ...below.slice(0, end < 0 ? undefined : end)] : above);
    // Among the opening settings, a lone pair of numbers is no trace.
    hasStarted ||= block.soundRows > 1;
    if (hasStarted) traces.push(...tracesIn(block, sections, isFrequency, given));
    else lone.push({ row: block.lastRow, cells: block.first });
  }
  return {
    traces,
    isSpectrogram: traces.some(({ settings }) => /spectrogram/i.test(wordsOf(settings.measurement).join())),
    overloads: lines.flat().filter(marksOverload),
    others: [...lone, ...lines.flat()].filter(
      ({ row }) => !traces.some((each) => row > each.headerRow && row <= each.lastRow),
    ),
  };
}
