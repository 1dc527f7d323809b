// What every format of antenna pattern comes down to, and the checks on its two cuts.

import type { Problem } from '../../base/problems.js';
import type { Report } from '../../files/table/report.js';
import type { Pattern, Samples } from './pattern.js';

export interface PatternFile {
  pattern: Pattern;
  gainDbi?: number;
  frequencyMhz?: number;
  /** The electrical tilt that the vertical cut already has, positive down. */
  tiltDeg: number;
  warnings: Problem[];
}

export type Points = [angleDeg: number, db: number][];

/** A half-wave dipole's gain. */
export const DBD_TO_DBI = 2.15;
const MAX_GAP_DEG = 15;
/** Makers' rounding leaves attenuations this far below 0. */
const ROUNDING_DB = 0.5;

export const isPoint = ([angleDeg, db]: readonly number[]): boolean => Math.abs(angleDeg) <= 360 && Math.abs(db) < 1000;

export function refuseCut(report: Report, place: Pick<Problem, 'row' | 'field'>, message: string): Samples {
  report.fail({ code: 'bad-pattern', ...place, message });
  return { anglesDeg: [], attenuationsDb: [] };
}

export function samplesOf(points: Points, place: Pick<Problem, 'row' | 'field'>, report: Report): Samples {
  const fail = (message: string): Samples => refuseCut(report, place, message);
  const values = points.map(([, db]) => db);
  const areGains = values.some((db) => db < -ROUNDING_DB);
  if (areGains && values.some((db) => db > ROUNDING_DB)) {
    return fail('the values have both signs, like gains in dBi; give attenuations from the peak');
  }
  if (areGains) {
    const message = 'the values are negative, and were read as gains relative to the peak';
    report.warn({ code: 'pattern-negative', ...place, message });
  }
  const byAngle = new Map<number, number>();
  for (const [deg, db] of points) {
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

/** The peak of a broad beam says little, so a declared tilt is believed where the cut bears it out. */
export const tiltOf = (pattern: Pattern, declaredDeg: number | undefined): number =>
  declaredDeg !== undefined && pattern.verticalDb(declaredDeg) < 0.5 ? declaredDeg : pattern.peakDownDeg;

/** Whether the cut peaks as far upwards as its downtilt is said to be. */
export const peaksAgainst = (pattern: Pattern, declaredDeg: number): boolean =>
  declaredDeg > 0 && pattern.verticalDb(declaredDeg) >= 0.5 && pattern.verticalDb(-declaredDeg) < 0.5;
