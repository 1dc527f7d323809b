/** MSI/Planet antenna files: keyword lines, then HORIZONTAL and VERTICAL lists of an angle and an attenuation. */

import type { Problem } from '../../base/problems.js';
import { quoted } from '../../base/text.js';
import { toUtf8 } from '../../files/table/decode.js';
import { parseNumber } from '../../files/table/numbers.js';
import { Report } from '../../files/table/report.js';
import { LIMITS, loadSource, nameOf, type TableSource } from '../../files/table/source.js';
import { type Pattern, type Samples, sampledPattern } from './pattern.js';

export interface PatternFile {
  pattern: Pattern;
  gainDbi?: number;
  frequencyMhz?: number;
  /** The electrical tilt that the vertical cut already has, positive down. */
  tiltDeg: number;
  warnings: Problem[];
}

/** A half-wave dipole's gain. */
export const DBD_TO_DBI = 2.15;
const MAX_GAP_DEG = 15;
/** Makers' rounding leaves attenuations this far below 0. */
const ROUNDING_DB = 0.5;

interface Line {
  row: number;
  text: string;
}

interface List extends Line {
  points: [angleDeg: number, db: number][];
}

function scan(text: string, report: Report): { keywords: Map<string, Line>; lists: Map<string, List> } {
  const keywords = new Map<string, Line>();
  const lists = new Map<string, List>();
  let list: List | undefined;
  text.split(/\r\n|\r|\n/).forEach((line, index) => {
    const row = index + 1;
    const [first, ...rest] = line
      .trim()
      .split(/[\s;]+/, 20)
      .filter((word) => word !== '');
    if (first === undefined) return;
    const keyword = first.toUpperCase().replace(/:$/, '');
    if (keyword === 'HORIZONTAL' || keyword === 'VERTICAL') {
      if (lists.has(keyword))
        report.fail({ code: 'bad-pattern', row, message: `a second ${keyword} list; keep one pattern to a file` });
      list = { row, text: rest.join(' '), points: [] };
      lists.set(keyword, list);
    } else if (list === undefined || /^[A-Z#]/.test(keyword)) keywords.set(keyword, { row, text: rest.join(' ') });
    else {
      const [angleDeg, db] = [first, rest[0] ?? ''].map((word) => parseNumber(word)?.value ?? Number.NaN);
      if (rest.length === 1 && Math.abs(angleDeg) <= 360 && Math.abs(db) < 1000) list.points.push([angleDeg, db]);
      else
        report.fail({ code: 'bad-pattern', row, message: `${quoted(line.trim())} is not an angle and an attenuation` });
    }
  });
  return { keywords, lists };
}

function samplesOf(field: string, list: List | undefined, report: Report): Samples {
  const fail = (message: string): Samples => {
    report.fail({ code: 'bad-pattern', row: list?.row, field, message });
    return { anglesDeg: [], attenuationsDb: [] };
  };
  if (list === undefined) return fail('the file has no such list; check that it is an MSI/Planet file, and whole');
  const declared = parseNumber(list.text)?.value;
  // 360° often repeats 0° without being counted.
  if (declared !== undefined && list.points.length !== declared && list.points.length !== declared + 1) {
    return fail(
      `the list has ${list.points.length} lines, not the ${declared} that it declares; the file may be cut short`,
    );
  }
  const values = list.points.map(([, db]) => db);
  const areGains = values.some((db) => db < -ROUNDING_DB);
  if (areGains && values.some((db) => db > ROUNDING_DB)) {
    return fail('the values have both signs, like gains in dBi; give attenuations from the peak');
  }
  if (areGains) {
    const message = 'the values are negative, and were read as gains relative to the peak';
    report.warn({ code: 'pattern-negative', row: list.row, field, message });
  }
  const byAngle = new Map<number, number>();
  for (const [deg, db] of list.points) {
    const angleDeg = (deg + 360) % 360;
    byAngle.set(angleDeg, Math.min(byAngle.get(angleDeg) ?? Infinity, areGains ? 0 - db : db));
  }
  const anglesDeg = [...byAngle.keys()].sort((a, b) => a - b);
  const gapAt = anglesDeg.find((deg, i) => (anglesDeg[i + 1] ?? anglesDeg[0] + 360) - deg > MAX_GAP_DEG);
  if (anglesDeg.length === 0 || gapAt !== undefined) {
    return fail(
      `the list must go round the circle in steps of at most ${MAX_GAP_DEG}°, but has a gap after ${gapAt ?? 0}°`,
    );
  }
  return { anglesDeg, attenuationsDb: anglesDeg.map((deg) => byAngle.get(deg) ?? 0) };
}

function gainOf(line: Line | undefined, report: Report): number | undefined {
  if (line === undefined || line.text === '') return undefined;
  const [marked = '', unit] = /\(?(dB[id]?)\)?/i.exec(line.text) ?? [];
  const gain = parseNumber(line.text.replace(marked, ''))?.value;
  const place = { row: line.row, field: 'GAIN' };
  if (gain === undefined || Math.abs(gain) > 60) {
    report.fail({ code: 'bad-pattern', ...place, message: `${quoted(line.text)} is not a gain in dBi or dBd` });
    return undefined;
  }
  if (unit?.toLowerCase() === 'dbi') return gain;
  if (unit?.toLowerCase() !== 'dbd') {
    const message = `${gain} is not marked dBi or dBd, and was read as dBd, the format's default`;
    report.warn({ code: 'pattern-gain-unit', ...place, message });
  }
  return gain + DBD_TO_DBI;
}

const leadingNumber = (line: Line | undefined): number | undefined =>
  parseNumber(/^[+-]?\d+(?:[.,]\d+)?/.exec(line?.text ?? '')?.[0] ?? '')?.value;

export async function readPattern(source: TableSource, encoding?: string): Promise<PatternFile> {
  const file = nameOf(source);
  const report = new Report(file);
  // Only comments and names can be in a doubtful encoding, so that warning is dropped.
  const text = toUtf8(await loadSource(source, LIMITS.patternBytes), file, [], encoding).toString();
  const { keywords, lists } = scan(text, report);
  const [horizontal, vertical] = ['HORIZONTAL', 'VERTICAL'].map((name) => samplesOf(name, lists.get(name), report));
  const gainDbi = gainOf(keywords.get('GAIN'), report);
  const warnings = report.close();

  const pattern = sampledPattern(horizontal, vertical);
  // The peak of a broad beam says little, so a declared tilt is believed where the cut bears it out.
  const declaredDeg = leadingNumber(keywords.get('ELECTRICAL_TILT')) ?? leadingNumber(keywords.get('TILT'));
  const tiltDeg =
    declaredDeg !== undefined && pattern.verticalDb(declaredDeg) < 0.5 ? declaredDeg : pattern.peakDownDeg;
  const frequency = leadingNumber(keywords.get('FREQUENCY'));
  const frequencyMhz = frequency !== undefined && frequency < 30 ? frequency * 1000 : frequency;
  return { pattern, gainDbi, frequencyMhz, tiltDeg, warnings };
}
