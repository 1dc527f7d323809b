/** The antenna of a row of the sector table: from a pattern file, a library, or its beamwidths. */
import { statSync } from 'node:fs';
import { isAbsolute, join } from 'node:path';
import { describeProblem, InputError, type Problem } from '../../base/problems.js';
import { quoted } from '../../base/text.js';
import type { Table } from '../../files/table/read.js';
import type { Library } from '../antenna/entry.js';
import { readLibrary } from '../antenna/library.js';
import { readPattern } from '../antenna/msi.js';
import { beamwidthPattern, type Pattern, tiltedElectrically } from '../antenna/pattern.js';
import { entriesCalled, type Picked, pickPattern, SAME_TILT_DEG } from '../antenna/pick.js';
import type { PatternFile } from '../antenna/samples.js';
import type { SectorKey } from './columns.js';

export interface Antenna {
  pattern: Pattern;
  /** The pattern file's. */
  gainDbi?: number;
}

/** A pattern, and the sectors that got it. */
export interface PatternPick {
  /** As the sector table names it. */
  asked: string;
  file: string;
  /** In a library. Of several, such as two polarisations, the strongest counts in each direction. */
  names: string[];
  /** The pattern's own, like `gainDbi` and `tiltDeg`. */
  frequencyMhz?: number;
  gainDbi?: number;
  tiltDeg: number;
  /** The sectors' electrical tilt, where the beam had to be moved to it. */
  movedToDeg?: number;
  rows: number[];
}

const DEFAULT_FRONT_TO_BACK_DB = 25;
const DEFAULT_SIDE_LOBE_DB = 18;
const EXTENSIONS = ['', '.msi', '.pln', '.txt', '.pafx', '.MSI', '.PLN', '.TXT', '.PAFX'];
const NEAR_THE_BAND_MHZ = [2400, 3000] as const;
const SQUINT_DEG = 15;

const unusable = (message: string): InputError => new InputError({ code: 'pattern-unusable', message });

function once<Value>(known: Map<string, Value>, key: string, make: () => Value): Value {
  if (!known.has(key)) known.set(key, make());
  return known.get(key) as Value;
}

function isFile(path: string): boolean {
  try {
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

function doubtsAbout({ frequencyMhz, pattern }: PatternFile, file: string): Problem[] {
  const doubts: Problem[] = [];
  if (frequencyMhz !== undefined && (frequencyMhz < NEAR_THE_BAND_MHZ[0] || frequencyMhz > NEAR_THE_BAND_MHZ[1])) {
    const message = `the pattern is for ${frequencyMhz} MHz; the antenna's gain and beam will differ at 2500-2900 MHz`;
    doubts.push({ code: 'pattern-frequency', file, message });
  }
  if (Math.abs(pattern.peakClockwiseDeg) > SQUINT_DEG && pattern.horizontalDb(0) > 3) {
    const message = `the beam points ${pattern.peakClockwiseDeg}° off the sector's azimuth, counted clockwise; check that the maker counts that way`;
    doubts.push({ code: 'pattern-off-axis', file, message });
  }
  return doubts;
}

export class Antennas {
  unusedBeamwidthRows = 0;
  private readonly notes = new Map<string, Problem>();
  private readonly files = new Map<string, Promise<Picked | Library>>();
  private readonly found = new Map<string, Promise<Picked>>();
  private readonly used = new Map<string, PatternPick>();

  constructor(
    private readonly table: Table<SectorKey>,
    private readonly folder: string | undefined,
    private readonly libraries: readonly Library[],
  ) {}

  /** About the pattern files themselves. */
  get warnings(): Problem[] {
    return [...this.notes.values()];
  }

  /** The files that cells of the table led to. */
  get paths(): string[] {
    return [...this.files.keys()];
  }

  picks(): PatternPick[] {
    return [...this.used.values()];
  }

  /** The antenna of the table's current row, with its electrical tilt. Undefined where the row is bad. */
  async read(carrierMhz: number, tiltDeg: number | undefined): Promise<Antenna | undefined> {
    const { table } = this;
    const { pattern, antenna_model, h_beamwidth_deg, v_beamwidth_deg } = table.fields;
    const [name, model] = [pattern, antenna_model].map((field) => (table.has(field) ? table.text(field) : ''));
    const hasBeamwidths = table.has(h_beamwidth_deg) && table.has(v_beamwidth_deg);
    if (name === '' && (model === '' || (hasBeamwidths && this.libraries.length === 0))) {
      const message = `${quoted(model)} was not looked up, and the beamwidths were used; give its library with --antennas`;
      if (model !== '') table.warn({ code: 'model-not-used', field: antenna_model.name, message });
      return this.fromBeamwidths(tiltDeg ?? 0);
    }
    if (Number.isNaN(carrierMhz) || Number.isNaN(tiltDeg)) return undefined;
    if (table.has(h_beamwidth_deg) || table.has(v_beamwidth_deg)) this.unusedBeamwidthRows++;
    try {
      const key = JSON.stringify([name, model, carrierMhz, tiltDeg]);
      const picked = await once(this.found, key, () => this.find(name, model, carrierMhz, tiltDeg));
      return this.mounted(name || model, picked, tiltDeg);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      const message = error.problems.slice(0, 3).map(describeProblem).join('; ');
      const code = error.problems[0].code === 'which-pattern' ? 'which-pattern' : 'pattern-unusable';
      table.fail({ code, field: (name === '' ? antenna_model : pattern).name, message });
      return undefined;
    }
  }

  /** The column gives the whole electrical tilt, and the pattern's own is a part of it. */
  private mounted(asked: string, picked: Picked, wantedDeg: number | undefined): Antenna {
    const { file, names, frequencyMhz, gainDbi, tiltDeg, pattern } = picked;
    const movedToDeg = Math.abs((wantedDeg ?? tiltDeg) - tiltDeg) > SAME_TILT_DEG ? wantedDeg : undefined;
    const pick = { asked, file, names, frequencyMhz, gainDbi, tiltDeg, movedToDeg };
    once(this.used, JSON.stringify(pick), () => ({ ...pick, rows: [] })).rows.push(this.table.row);
    if (movedToDeg === undefined) return picked;
    const message = `${quoted(names[0] ?? asked)} has ${tiltDeg}° of tilt, so its beam was moved to ${movedToDeg}°; the maker's file for that tilt is better, and an empty cell keeps the file's`;
    this.table.warn({ code: 'pattern-retilted', field: 'electrical_tilt_deg', message });
    return { pattern: tiltedElectrically(pattern, movedToDeg - tiltDeg), gainDbi };
  }

  private fromBeamwidths(tiltDeg: number): Antenna | undefined {
    const { table } = this;
    const { h_beamwidth_deg, v_beamwidth_deg, front_to_back_db, side_lobe_db } = table.fields;
    if (!table.has(h_beamwidth_deg) || !table.has(v_beamwidth_deg)) {
      const { pattern, antenna_model } = table.fields;
      const advice =
        pattern.cell < 0 && antenna_model.cell < 0
          ? '; if a column holds the antennas, name it with --column pattern=HEADER'
          : '';
      const message = `give a pattern file, an antenna_model, or both h_beamwidth_deg and v_beamwidth_deg${advice}`;
      table.fail({ code: 'missing-value', field: 'pattern', message });
      return undefined;
    }
    const pattern = beamwidthPattern({
      horizontalDeg: table.number(h_beamwidth_deg),
      verticalDeg: table.number(v_beamwidth_deg),
      frontToBackDb: table.optionalNumber(front_to_back_db) ?? DEFAULT_FRONT_TO_BACK_DB,
      sideLobeDb: table.optionalNumber(side_lobe_db) ?? DEFAULT_SIDE_LOBE_DB,
    });
    return { pattern: tiltedElectrically(pattern, tiltDeg) };
  }

  private pathOf(name: string): string | undefined {
    if (this.folder === undefined) return undefined;
    const relative = name.replaceAll('\\', '/');
    const stem = isAbsolute(relative) ? relative : join(this.folder, relative);
    return EXTENSIONS.map((extension) => stem + extension).find(isFile);
  }

  private async load(path: string): Promise<Picked | Library> {
    if (/\.pafx$/i.test(path)) return readLibrary(path, {});
    return { ...(await readPattern(path, this.table.options.encoding)), file: path, names: [] };
  }

  /** `pattern` is first a file, and `antenna_model` first a name in the libraries. */
  private async find(name: string, model: string, carrierMhz: number, tiltDeg: number | undefined): Promise<Picked> {
    let asked = name || model;
    let entries = entriesCalled(asked, this.libraries);
    const path = name !== '' || entries.length === 0 ? this.pathOf(asked) : undefined;
    const file = path === undefined ? undefined : await once(this.files, path, () => this.load(path));
    if (file && 'pattern' in file) return this.noted(file);
    if (file) {
      const isWhole = name === '' || model === '';
      entries = isWhole ? file.entries : entriesCalled(model, [file]);
      if (!isWhole) asked = model;
      if (entries.length === 0) throw unusable(`there is no ${quoted(model)} in ${file.file}`);
    } else if (entries.length === 0) {
      const places = [...this.libraries.map((library) => library.file), this.folder ?? []].flat();
      const where = places.length === 0 ? 'to be found' : `in ${places.join(' or ')}`;
      throw unusable(
        `there is no ${quoted(asked)} ${where}; name its folder with --patterns, or its library with --antennas`,
      );
    }
    return this.noted(await pickPattern(entries, asked, carrierMhz, tiltDeg));
  }

  private noted(picked: Picked): Picked {
    const field = picked.names.length === 0 ? {} : { field: quoted(picked.names[0]) };
    const doubts = doubtsAbout(picked, picked.file).map((doubt) => ({ ...doubt, ...field }));
    for (const note of [...picked.warnings, ...doubts]) this.notes.set(JSON.stringify(note), note);
    return picked;
  }
}
