/** The antenna of a row of the sector table: from its pattern file, or from its beamwidths. */
import { statSync } from 'node:fs';
import { isAbsolute, join } from 'node:path';
import { describeProblem, InputError, type Problem } from '../../base/problems.js';
import { quoted } from '../../base/text.js';
import type { Table } from '../../files/table/read.js';
import { type PatternFile, readPattern } from '../antenna/msi.js';
import { beamwidthPattern, type Pattern, tiltedElectrically } from '../antenna/pattern.js';
import type { SectorKey } from './columns.js';

export interface Antenna {
  pattern: Pattern;
  /** The pattern file's. */
  gainDbi?: number;
}

const DEFAULT_FRONT_TO_BACK_DB = 25;
const DEFAULT_SIDE_LOBE_DB = 18;
const EXTENSIONS = ['', '.msi', '.pln', '.txt', '.MSI', '.PLN', '.TXT'];
/** A file's peak is only known to the nearest of its 1° steps. */
const SAME_TILT_DEG = 0.5;
const NEAR_THE_BAND_MHZ = [2400, 3000] as const;
const SQUINT_DEG = 15;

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
  /** About the pattern files themselves. */
  readonly warnings: Problem[] = [];
  /** A string is why the file could not be had. */
  private readonly files = new Map<string, PatternFile | string>();

  constructor(
    private readonly table: Table<SectorKey>,
    private readonly folder: string | undefined,
  ) {}

  /** The antenna of the table's current row, with its electrical tilt. Undefined where the row is bad. */
  async read(): Promise<Antenna | undefined> {
    const { table } = this;
    const tiltDeg = table.optionalNumber(table.fields.electrical_tilt_deg);
    if (!table.has(table.fields.pattern)) return this.fromBeamwidths(tiltDeg ?? 0);

    const name = table.text(table.fields.pattern);
    const file = this.files.get(name) ?? (await this.load(name));
    this.files.set(name, file);
    if (typeof file === 'string') {
      table.fail({ code: 'pattern-unusable', field: 'pattern', message: file });
      return undefined;
    }
    // The column gives the whole electrical tilt, and the file's own is a part of it.
    if (tiltDeg === undefined || !(Math.abs(tiltDeg - file.tiltDeg) > SAME_TILT_DEG)) return file;
    const message = `${quoted(name)} has ${file.tiltDeg}° of tilt, so its beam was moved to ${tiltDeg}°; the maker's file for that tilt is better, and an empty cell keeps the file's`;
    table.warn({ code: 'pattern-retilted', field: 'electrical_tilt_deg', message });
    return { pattern: tiltedElectrically(file.pattern, tiltDeg - file.tiltDeg), gainDbi: file.gainDbi };
  }

  private fromBeamwidths(tiltDeg: number): Antenna | undefined {
    const { table } = this;
    const { h_beamwidth_deg, v_beamwidth_deg, front_to_back_db, side_lobe_db } = table.fields;
    if (!table.has(h_beamwidth_deg) || !table.has(v_beamwidth_deg)) {
      const message = 'give a pattern file, or both h_beamwidth_deg and v_beamwidth_deg';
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

  private async load(name: string): Promise<PatternFile | string> {
    if (this.folder === undefined) return `no folder of patterns was given to look for ${quoted(name)} in`;
    const relative = name.replaceAll('\\', '/');
    const stem = isAbsolute(relative) ? relative : join(this.folder, relative);
    const path = EXTENSIONS.map((extension) => stem + extension).find(isFile);
    if (path === undefined) return `there is no ${quoted(name)} in ${this.folder}; name its folder with --patterns`;
    try {
      const file = await readPattern(path, this.table.options.encoding);
      this.warnings.push(...file.warnings, ...doubtsAbout(file, path));
      return file;
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      return error.problems.slice(0, 3).map(describeProblem).join('; ');
    }
  }
}
