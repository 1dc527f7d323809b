// Which of an export's settings hold for a trace, and what they say of how it was swept.

import { headerKey } from '../../../files/table/columns.js';
import type { Scan, Setup } from '../trace.js';
import { frequenciesMhz, headingOf, hintIn, type Kind, type Line, type Setting, settingsIn } from './settings.js';

export type Settings = Partial<Record<Kind, Setting[]>>;

/** A trace's place among those of its run. */
export interface Position {
  index: number;
  count: number;
  /** The first of its own cells. */
  cell: number;
}

/** These hold until a later line changes them, whichever trace it was in. */
const LASTING: readonly Kind[] = ['frequencyUnit', 'levelUnit', 'anritsuUnit', 'defaultUnit', 'xStart'];
const SWEEPING: readonly Kind[] = ['mode', 'detector', 'averaging', 'traceName'];
/** Far beyond any analyser's widest filter, so the unit was another. */
const WIDEST_MHZ = 100;

/** The settings of a file as it is read from the top: those of the whole, of each trace and of each scan. */
export class Sections {
  /** The last heading of a trace or a scan. */
  heading: string | undefined;
  scans: Settings[] = [];
  private readonly general: Settings = {};
  private readonly traces = new Map<string, Settings>();
  private current = this.general;

  /** Takes in the lines between two runs of data. They replace what earlier lines said of the same things. */
  read(lines: readonly Line[]): void {
    const scans: Settings[] = [];
    const fresh = new Set<Setting[] | undefined>();
    for (const line of lines) {
      const heading = headingOf(line);
      if (heading) {
        this.heading = heading.name;
        this.current = heading.isScan ? {} : this.trace(heading.name);
        if (heading.isScan) scans.push(this.current);
        // Tektronix: `Trace 1,,dBm`.
        const { row, cells } = line;
        if (cells[2]) this.general.levelUnit = [{ kind: 'levelUnit', name: '', values: [cells[2]], row, cell: 0 }];
      }
      const known = heading ? [] : settingsIn(line);
      const isUnderstood = known.some(({ kind }) => SWEEPING.includes(kind));
      for (const setting of isUnderstood ? known : [...known, ...hintIn(line)]) {
        const { kind, trace } = setting;
        const isGeneral = LASTING.includes(kind) || kind === 'pointCount';
        const section = trace ? this.trace(trace) : isGeneral ? this.general : this.current;
        if (!fresh.has(section[kind])) section[kind] = [];
        fresh.add(section[kind]);
        section[kind]?.push(setting);
      }
    }
    if (scans.length > 0) this.scans = scans;
  }

  private trace(name: string): Settings {
    const settings = this.traces.get(headerKey(name)) ?? {};
    this.traces.set(headerKey(name), settings);
    return settings;
  }

  /** Where settings name their trace and the data does not: by its place, or for a lone trace those of all. */
  private unnamed(key: string, { index, count }: Position): Settings {
    if (this.heading !== undefined || /^trace(?:\d+|[a-f])$/.test(key)) return {};
    if (count > 1) return this.traces.get(`trace${index + 1}`) ?? this.traces.get(`trace${'abcdef'[index]}`) ?? {};
    const merged: Settings = {};
    for (const setting of [...this.traces.values()].flatMap((each) => Object.values(each).flat())) {
      merged[setting.kind] ??= [...(this.general[setting.kind] ?? [])];
      merged[setting.kind]?.push(setting);
    }
    return merged;
  }

  /** For a trace of the run that follows, with only its own of the values that stand side by side. */
  of(name: string, position: Position): Settings {
    const key = /^trace\d+/.exec(headerKey(name))?.[0] ?? headerKey(name);
    const inherited = this.scans.includes(this.current) ? {} : this.current;
    const all = { ...this.general, ...inherited, ...(this.traces.get(key) ?? this.unnamed(key, position)) };
    return Object.fromEntries(Object.entries(all).map(([kind, list]) => [kind, ownOf(list, position)]));
  }
}

function ownOf(list: readonly Setting[], { index, count, cell }: Position): Setting[] {
  const isOwn = (setting: Setting): boolean => {
    const beside = list.filter(({ row, name }) => row === setting.row && name === setting.name);
    return setting === (beside.findLast((each) => each.cell <= cell) ?? beside[0]);
  };
  return list.filter(isOwn).map((setting) => {
    const units = setting.values.filter((value) => /^(?:[kmg]?hz|db|auto|man)$/i.test(value));
    const values = setting.values.filter((value) => !units.includes(value));
    return count > 1 && values.length === count ? { ...setting, values: [values[index], ...units] } : setting;
  });
}

export const wordsOf = (list: readonly Setting[] = []): string[] => [...new Set(list.flatMap(({ values }) => values))];

/** Only what is stated is set. Of several bandwidths that cannot be told apart, the narrowest counts. */
export function setupOf(settings: Settings, impliedUnit?: string): Setup {
  const setup: Setup = {};
  for (const kind of ['rbw', 'vbw'] as const) {
    const widthsMhz = (settings[kind] ?? []).flatMap((setting) => frequenciesMhz(setting, impliedUnit));
    if (widthsMhz.length === 0) continue;
    const isClear = widthsMhz.every((widthMhz) => widthMhz > 0 && widthMhz <= WIDEST_MHZ);
    setup[`${kind}Mhz`] = isClear ? Math.min(...widthsMhz) : undefined;
    if (kind === 'rbw') setup.unclearRbw = isClear ? undefined : wordsOf(settings.rbw).join(' ');
  }
  if (settings.detector) setup.detectors = wordsOf(settings.detector);
  if (settings.mode) setup.modes = wordsOf(settings.mode);
  if (settings.hint) setup.hints = wordsOf(settings.hint);
  return setup;
}

/** A scan whose ends are not clear may lie anywhere. */
export function scansOf(scans: readonly Settings[], whole: Setup, impliedUnit?: string): Scan[] {
  return scans.map((settings) => {
    const [lowMhz, highMhz] = [settings.start, settings.stop].map((list) =>
      list && scans.length > 1 ? frequenciesMhz(list[0], impliedUnit)[0] : Number.NaN,
    );
    const band = lowMhz <= highMhz ? { lowMhz, highMhz } : { lowMhz: 0, highMhz: Number.POSITIVE_INFINITY };
    return { ...whole, ...setupOf(settings, impliedUnit), ...band };
  });
}
