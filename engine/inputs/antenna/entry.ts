// A library of antenna patterns, whatever its format.

import type { Problem } from '../../base/problems.js';
import type { Report } from '../../files/table/report.js';
import type { TableRead } from '../../files/table/summary.js';
import { sampledPattern } from './pattern.js';
import { type PatternFile, type Points, peaksAgainst, samplesOf, tiltOf } from './samples.js';

export interface Entry {
  file: string;
  name: string;
  /** The antenna that it is a pattern of; empty where the library does not say. */
  model: string;
  /** The frequency at which it was measured, or else the band that the library gives it. */
  band?: { lowMhz: number; highMhz: number };
  /** The middle of that. */
  frequencyMhz?: number;
  /** Only the patterns that may be picked are read, so that a fault in another stops nothing. */
  load(): Promise<PatternFile>;
}

export interface Library {
  file: string;
  entries: Entry[];
  warnings: Problem[];
  /** Where it is a table. */
  read?: TableRead;
}

/** Libraries write 0 for a frequency that they do not know. */
export function frequenciesOf(
  measuredMhz: number | undefined,
  edgesMhz: readonly (number | undefined)[],
): Pick<Entry, 'band' | 'frequencyMhz'> {
  const known = (measuredMhz ? [measuredMhz] : edgesMhz).flatMap((mhz) => (mhz !== undefined && mhz > 0 ? mhz : []));
  if (known.length === 0) return {};
  const band = { lowMhz: Math.min(...known), highMhz: Math.max(...known) };
  return { band, frequencyMhz: (band.lowMhz + band.highMhz) / 2 };
}

/** Throws all that `report` has gathered. The cuts are attenuations, the vertical one by angles downwards. */
export function patternOf(
  cuts: { horizontal: Points; vertical: Points; gainDbi?: number; declaredTiltDeg?: number },
  place: Pick<Problem, 'row' | 'field'>,
  report: Report,
): PatternFile {
  const { gainDbi, declaredTiltDeg: declaredDeg = 0 } = cuts;
  if (report.hasErrors) report.close();
  const [horizontal, vertical] = [cuts.horizontal, cuts.vertical].map((points) => samplesOf(points, place, report));
  if (report.hasErrors) report.close();
  let pattern = sampledPattern(horizontal, vertical);
  if (peaksAgainst(pattern, declaredDeg)) {
    const upright = pattern;
    pattern = { ...upright, verticalDb: (deg) => upright.verticalDb(-deg), peakDownDeg: -upright.peakDownDeg };
    const message = `it declares ${declaredDeg}° of downtilt and peaks at −${declaredDeg}°, so its vertical angles were counted upwards`;
    report.warn({ code: 'pattern-mirrored', ...place, message });
  }
  return { pattern, gainDbi, tiltDeg: tiltOf(pattern, cuts.declaredTiltDeg), warnings: report.close() };
}
