/** MSI/Planet antenna files: keyword lines, then HORIZONTAL and VERTICAL lists of an angle and an attenuation. */

import { quoted } from '../../base/text.js';
import { toUtf8 } from '../../files/table/decode.js';
import { parseNumber } from '../../files/table/numbers.js';
import { Report } from '../../files/table/report.js';
import { LIMITS, loadSource, nameOf, type TableSource } from '../../files/table/source.js';
import { type Samples, sampledPattern } from './pattern.js';
import {
  DBD_TO_DBI,
  isPoint,
  type PatternFile,
  type Points,
  peaksAgainst,
  refuseCut,
  samplesOf,
  tiltOf,
} from './samples.js';

interface Line {
  row: number;
  text: string;
}

interface List extends Line {
  points: Points;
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
    } else if (list === undefined || /^[A-Z#]/.test(keyword)) {
      const [earlier, text] = [keywords.get(keyword), rest.join(' ')];
      if (keyword === 'GAIN' && earlier && earlier.text !== text) {
        const message = `GAIN is ${quoted(text)} here and ${quoted(earlier.text)} in row ${earlier.row}; this one was used`;
        report.warn({ code: 'pattern-gain-twice', row, message });
      }
      keywords.set(keyword, { row, text });
    } else {
      const [angleDeg, db] = [first, rest[0] ?? ''].map((word) => parseNumber(word)?.value ?? Number.NaN);
      if (rest.length === 1 && isPoint([angleDeg, db])) list.points.push([angleDeg, db]);
      else
        report.fail({ code: 'bad-pattern', row, message: `${quoted(line.trim())} is not an angle and an attenuation` });
    }
  });
  return { keywords, lists };
}

function cutOf(field: string, list: List | undefined, report: Report): Samples {
  const place = { row: list?.row, field };
  const fail = (message: string): Samples => refuseCut(report, place, message);
  if (list === undefined)
    return fail(
      'the file has no such list; check that it is a whole MSI/Planet file. A table of antennas goes in --antennas',
    );
  const declared = parseNumber(list.text)?.value;
  // 360° often repeats 0° without being counted.
  if (declared !== undefined && list.points.length !== declared && list.points.length !== declared + 1) {
    return fail(
      `the list has ${list.points.length} lines, not the ${declared} that it declares; the file may be cut short`,
    );
  }
  return samplesOf(list.points, place, report);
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
  const [horizontal, vertical] = ['HORIZONTAL', 'VERTICAL'].map((name) => cutOf(name, lists.get(name), report));
  const gainDbi = gainOf(keywords.get('GAIN'), report);
  const warnings = report.close();

  const pattern = sampledPattern(horizontal, vertical);
  const declaredDeg = leadingNumber(keywords.get('ELECTRICAL_TILT')) ?? leadingNumber(keywords.get('TILT'));
  const tiltDeg = tiltOf(pattern, declaredDeg);
  if (peaksAgainst(pattern, declaredDeg ?? 0)) {
    const message = `it declares ${declaredDeg}° of downtilt and peaks at −${declaredDeg}°, so its beam was taken to point up; if the maker counts vertical angles upwards, turn that list round`;
    warnings.push({ code: 'pattern-points-up', file, message });
  }
  const frequency = leadingNumber(keywords.get('FREQUENCY'));
  const frequencyMhz = frequency !== undefined && frequency < 30 ? frequency * 1000 : frequency;
  return { pattern, gainDbi, frequencyMhz, tiltDeg, warnings };
}
