// The lines of an analyser's export that are not data: its settings, and the headings of its traces and scans.

import { headerKey } from '../../../files/table/columns.js';
import { parseNumber } from '../../../files/table/numbers.js';

/** By `headerKey`, less a unit of frequency at its end. */
const NAMES = {
  frequencyUnit: /^(?:x(?:axis)?|freq(?:uency)?)units?$/,
  levelUnit: /^(?:y(?:axis)?|data|amplitude|level|tracedata)units?$/,
  anritsuUnit: /^units?$/,
  defaultUnit: /^defaultunit$/,
  xStart: /^xstart$/,
  pointCount: /^(?:values|num(?:ber)?(?:of)?points)$/,
  traceName: /^(?:tracename|datafreq)$/,
  start: /^start(?:freq(?:uency)?)?$/,
  stop: /^stop(?:freq(?:uency)?)?$/,
  rbw: /^(?:(?:actual)?rbw|(?:res(?:olution)?|if|meas)(?:bw|bandwidth)|bandederesolution|resolutiebandbreedte)$/,
  vbw: /^(?:(?:actual)?vbw|video(?:bw|bandwidth|bandbreedte)|bandevideo)$/,
  detector: /^(?:trace)?detect(?:or|ion|eur|ie)(?:type|mode)?$/,
  mode: /^(?:trace(?:mode|type|function|modus)|function|modedetrace)$/,
  averaging: /^(?:trace|video)?averag(?:e|ing)(?:state)?$/,
  arithmetic: /^(?:(?:trace)?math|normali[sz](?:e|ation)|(?:trace)?smoothing(?:state)?)$/,
  frequencyOffset: /^freq(?:uency)?offset$/,
  levelOffset: /^(?:(?:ref(?:erence)?)?(?:level)?offset|ext(?:ernal)?gain|transducer)(?:db)?$/,
  measurement: /^(?:meas(?:urement)?)?mode$/,
  other:
    /^(?:ref(?:erence)?(?:level)?|(?:rf|input)?att(?:en(?:uation|uator))?|preamp(?:state|lifier|set)?|sweep(?:time|count)|swt|average(?:count|type)|psdmode)$/,
} as const;
/** A `hint` is a line that gives no known mode or detector, and speaks of a way of sweeping that hides pulses. */
export type Kind = keyof typeof NAMES | 'hint';
const KINDS = Object.keys(NAMES) as (keyof typeof NAMES)[];

export interface Line {
  row: number;
  cells: string[];
}

export interface Setting {
  kind: Kind;
  /** As the file spells it. */
  name: string;
  /** One for each trace, or a value and its unit. */
  values: string[];
  row: number;
  cell: number;
  /** The trace that its name ties it to, as in `Trace 2 Detector`. */
  trace?: string;
}

export const UNITS_PER_MHZ: Readonly<Record<string, number>> = { hz: 1e6, khz: 1e3, mhz: 1, ghz: 1e-3 };
export const FREQUENCY_UNIT = /[kmg]?hz$/i;
export const IS_OFF =
  /^(?:|off|no|non|nee|uit|d[eé]sactiv[eé]e?|none|false|ok|-+|0+(?:[.,]0*)?(?: ?(?:db|[kmg]?hz))?)$/i;
export const OVERLOAD = /over[ _]?(?:load|range)|ovld|\b(?:if)?ovl\b|\buncal\b|surcharge|oversturing/i;
const HINT =
  /min(?:imum)?[ _.-]?(?:hold|peak)|neg(?:ative)?[ _.-]?peak|quasi|averag|maintien (?:du |des )?min|moyen|efficace|lissage|gemiddel|middeling|(?<![a-z])(?:avg|aver|rms)(?![a-z])/i;
/** Within a cell, as in `Sweep 3 RBW=10kHz VBW=30kHz`. */
const NEXT_SETTING = /(?<!trace\s?\w?|\s)[\s(]{1,9}(?=[rv]bw[\s=:]*\d)|(?<=hz)\s{1,9}(?=det)/i;
const HEADING = /^(?:#\s*begin\s+|[<[])?((trace|scan|range)\s*(?:\d+|[A-F]\b))\s*(?:[:>\]]|setup|data|\(.*\))?$/i;

export function kindOf(name: string): Kind | undefined {
  const key = headerKey(name).replace(/(?:in|en)?[kmg]?hz$/, '');
  return KINDS.find((kind) => NAMES[kind].test(key));
}

/** `TRACE 1:`, `# Begin TRACE A Setup` or `Scan 2:`. */
export function headingOf({ cells }: Line): { name: string; isScan: boolean } | undefined {
  const found = cells[1] ? null : HEADING.exec(cells[0]);
  return found ? { name: found[1], isScan: found[2].toLowerCase() !== 'trace' } : undefined;
}

function named(text: string): Pick<Setting, 'kind' | 'name' | 'trace'> | undefined {
  const name = text.replace(/^[!#\s]+|[:=\s]+$/g, '');
  const [, trace, rest = name] = /^(trace[\s_]*(?:\d+|[A-F](?![a-z])))[\s_:]*(\D.*)$/i.exec(name) ?? [];
  const kind = (trace === undefined ? undefined : kindOf(`trace ${rest}`)) ?? kindOf(rest);
  return kind && { kind, name, trace };
}

/** A name and its value in one cell: `UNITS=0`, `Trace Data:(Unit:dBm)` or `! FREQ UNIT Hz`. */
function joined(text: string): (Pick<Setting, 'kind' | 'name' | 'trace'> & { value: string }) | undefined {
  const gaps = [...text.slice(0, 60).matchAll(/[=:]|\s(?=\S)/g)].map(({ index }) => index).reverse();
  for (const at of gaps) {
    const found = named(text.slice(0, at));
    const value = text.slice(at + 1).replace(/^[\s=:]+|\)$/g, '');
    // Without `=` or `:`, words that only start like a setting are another one: `RBW Filter`.
    const isMarked = /^\s*[=:]/.test(text.slice(at)) || /^[!#]/.test(text) || /^[+-]?\d/.test(value);
    if (found && value !== '' && isMarked) return { ...found, value };
  }
  return undefined;
}

/** A line may hold several: `VBW,10000,AUTO,RBW,10000,MAN`. */
export function settingsIn({ row, cells }: Line): Setting[] {
  const settings: Setting[] = [];
  const pieces = cells.flatMap((whole, cell) => whole.split(NEXT_SETTING).map((text) => ({ text, cell })));
  pieces.forEach(({ text, cell }) => {
    if (text === '') return;
    const open = settings.at(-1);
    // "Average" is a setting's name, and a value of others.
    const isValue = open && (open.values.length === 0 || /^averag\w+$/i.test(text) || open.kind === 'traceName');
    const alone = isValue || cell === cells.length - 1 ? undefined : named(text);
    const both = isValue || alone ? undefined : joined(text);
    if (alone) settings.push({ ...alone, values: [], row, cell });
    else if (both) settings.push({ ...both, values: [both.value], row, cell });
    else open?.values.push(text);
  });
  return settings.filter(({ values }) => values.length > 0);
}

/** No list of settings is complete, so what a line seems to say is kept where it gives no known mode or detector. */
export function hintIn({ row, cells }: Line): Setting[] {
  const text = cells.filter(Boolean).join(' ');
  const last = text.split(/[\s=:]+/).at(-1) ?? '';
  const isIdle = IS_OFF.test(last) || parseNumber(last)?.value === 1;
  const isAside = /^\W*(?:marker|mkr|(?:average|avg)[ _]?(?:type|count))/i.test(text);
  return HINT.test(text) && !isIdle && !isAside ? [{ kind: 'hint', name: '', values: [text], row, cell: 0 }] : [];
}

/** Whether the line says that the analyser was overloaded, or out of calibration. */
export function marksOverload({ cells }: Line): boolean {
  return cells.some((text, cell) => {
    if (!OVERLOAD.test(text) || /\b(?:no|sans|geen)\s/i.test(text.replace(/[=:].*/, ''))) return false;
    const [, name, value] = /^(.*?)\s*[=:]\s*(.+)$/.exec(text) ?? [];
    const answers = value !== undefined && OVERLOAD.test(name) ? [value] : cells.slice(cell + 1).filter(Boolean);
    return answers.length === 0 || !answers.every((answer) => IS_OFF.test(answer));
  });
}

/** The frequencies that a setting gives. NaN stands for one that has no unit, where `impliedUnit` gives none either. */
export function frequenciesMhz({ name, values }: Setting, impliedUnit?: string): number[] {
  const shared = values.find((value) => /^[kmg]?hz$/i.test(value)) ?? FREQUENCY_UNIT.exec(headerKey(name))?.[0];
  return values.flatMap((value) => {
    const [, digits, prefix, hertz] = /^(.*?\d\.?)\s*([kmg]?)(hz)?(?:\s*\(.*)?$/i.exec(value) ?? [];
    const number = parseNumber(digits ?? '');
    if (number === undefined) return /\d/.test(value) ? [Number.NaN] : [];
    const unit = (prefix || hertz ? `${prefix}hz` : (shared ?? impliedUnit ?? '')).toLowerCase();
    // No analyser filters to a fraction of a hertz: 10,000 Hz is ten thousand.
    const amount = unit === 'hz' ? (number.grouped ?? number.value) : number.value;
    return [Object.hasOwn(UNITS_PER_MHZ, unit) ? amount / UNITS_PER_MHZ[unit] : Number.NaN];
  });
}
