import type { Band } from '../../rule/radars.js';
import type { Verdict } from '../../rule/verdict.js';
import { type Category, type Mask, maskLevelDb } from './mask.js';

/** A measured point in 2500-2690 MHz, relative to the radar's peak. */
export interface Reading {
  frequencyMhz: number;
  levelDbc: number;
  noiseDbc: number;
  /** It was taken in a way that supports no pass. */
  isUnfit?: boolean;
}

/** How far the noise is to be trusted. */
export interface NoiseRule {
  /** Else it is only an upper bound, taken from the trace. */
  isMeasured: boolean;
  clearanceDb: number;
}

export interface MaskPoint extends Reading {
  maskDbc: number;
  /** mask − level */
  marginDb: number;
  verdict: Verdict;
}

/** A part of the band that does not pass. */
export interface MaskStretch extends Band {
  verdict: 'fail' | 'undetermined';
  cause: 'over-mask' | 'noise' | 'not-measured' | 'unfit-trace';
}

export interface MaskOutcome {
  category: Category;
  /** A definite excess anywhere is `fail`, whatever is undetermined elsewhere. */
  verdict: Verdict;
  /** Among the points that could be judged; null where there is none. */
  worstMarginDb: number | null;
  worstFrequencyMhz: number | null;
  /** By rising frequency. */
  stretches: MaskStretch[];
}

const power = (levelDb: number): number => 10 ** (levelDb / 10);

/** Why a point does not pass. */
export const causeAt = ({ verdict, isUnfit }: Partial<MaskPoint>): MaskStretch['cause'] =>
  verdict === 'fail' ? 'over-mask' : isUnfit ? 'unfit-trace' : 'noise';

function verdictOf(reading: Reading, maskDbc: number, { isMeasured, clearanceDb }: NoiseRule): Verdict {
  const { levelDbc, noiseDbc, isUnfit } = reading;
  if (levelDbc < maskDbc) return isUnfit || (isMeasured && noiseDbc > maskDbc) ? 'undetermined' : 'pass';
  const isClear = levelDbc >= noiseDbc + clearanceDb;
  const isOverWithoutNoise = !isMeasured || power(levelDbc) - power(noiseDbc) >= power(maskDbc);
  return isClear && isOverWithoutNoise ? 'fail' : 'undetermined';
}

function stretchesOf(points: readonly MaskPoint[], holes: readonly Band[]): MaskStretch[] {
  const stretches = holes.map((hole): MaskStretch => ({ ...hole, verdict: 'undetermined', cause: 'not-measured' }));
  const holeEnds = new Set(holes.map(({ highMhz }) => highMhz));
  let open: MaskStretch | undefined;
  for (const point of points) {
    const { frequencyMhz, verdict } = point;
    if (verdict === 'pass') open = undefined;
    else if (open?.cause === causeAt(point) && !holeEnds.has(frequencyMhz)) open.highMhz = frequencyMhz;
    else {
      open = {
        lowMhz: frequencyMhz,
        highMhz: frequencyMhz,
        verdict,
        cause: causeAt(point),
      };
      stretches.push(open);
    }
  }
  return stretches.sort((a, b) => a.lowMhz - b.lowMhz);
}

/** The readings against one category's mask. `holes` are the parts of the band that were not measured. */
export function judgeReadings(
  readings: readonly Reading[],
  holes: readonly Band[],
  noise: NoiseRule,
  mask: Mask,
  category: Category,
): { outcome: MaskOutcome; points: MaskPoint[] } {
  const points = readings.map((reading) => {
    const maskDbc = maskLevelDb(mask, category, reading.frequencyMhz);
    return { ...reading, maskDbc, marginDb: maskDbc - reading.levelDbc, verdict: verdictOf(reading, maskDbc, noise) };
  });
  let worst: MaskPoint | undefined;
  for (const point of points) {
    if (point.verdict !== 'undetermined' && (worst === undefined || point.marginDb < worst.marginDb)) worst = point;
  }
  const stretches = stretchesOf(points, holes);
  const outcome: MaskOutcome = {
    category,
    verdict: worst?.verdict === 'fail' ? 'fail' : worst === undefined || stretches.length > 0 ? 'undetermined' : 'pass',
    worstMarginDb: worst?.marginDb ?? null,
    worstFrequencyMhz: worst?.frequencyMhz ?? null,
    stretches,
  };
  return { outcome, points };
}
