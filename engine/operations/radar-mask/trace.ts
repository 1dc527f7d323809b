// What a measured trace can tell of itself: where it has holes, where its peak is, and how high its noise may lie.

import { InputError } from '../../base/problems.js';
import type { Band } from '../../rule/radars.js';
import type { Mask } from './mask.js';

/** Where the decision limits a radar's unwanted emissions. */
export const MOBILE_BAND: Band = { lowMhz: 2500, highMhz: 2690 };

export interface TracePoint {
  frequencyMhz: number;
  /** In the trace's own decibel unit, like `noise`. */
  level: number;
  /** What the analyser shows there with no signal. */
  noise?: number;
}

/** How a trace, or a part of it, was swept. */
export interface Setup {
  /** Resolution bandwidth. */
  rbwMhz?: number;
  /** What the file gives for it, where that cannot be used. */
  unclearRbw?: string;
  vbwMhz?: number;
  /** In the file's words. There are several where it does not say which is this trace's. */
  detectors?: string[];
  modes?: string[];
  /** Lines that were not understood, and speak of a way of sweeping that hides pulses. */
  hints?: string[];
}

export type Scan = Band & Setup;

export interface Sweep {
  /** By rising frequency; at least two. */
  points: readonly TracePoint[];
  rbwMhz?: number;
  /** A peak detector gives each point the highest level on the way to the next. */
  detector?: 'peak' | 'other';
}

/** The widest step that leaves nothing unseen around a frequency. */
export type StepAt = (frequencyMhz: number) => number;

/** So that 2.69 GHz is the band's edge, and not a hair beyond it. */
export const toHertz = (frequencyMhz: number): number => Math.round(frequencyMhz * 1e6) / 1e6;

/** A reading nearer than this to the noise may be noise. */
export const NOISE_CLEARANCE_DB = 3;
/** SM.329's reference bandwidth above 1 GHz. With no resolution bandwidth, a point stands for no more. */
const REFERENCE_BANDWIDTH_MHZ = 1;
/** Analysers round the frequencies that they export. */
const ROUNDING = 1.01;
const NOISE_STRETCHES = 10;
/** A radar's other channel may be this much stronger than its lowest. */
const OTHER_CHANNEL_DB = 3;

export const isIn = ({ lowMhz, highMhz }: Band, frequencyMhz: number): boolean =>
  frequencyMhz >= lowMhz && frequencyMhz <= highMhz;

const quantile = (sorted: Float64Array, share: number): number => sorted[Math.floor(share * (sorted.length - 1))];

/** The widest step between neighbouring points that leaves nothing unseen. */
export function widestStepMhz({ points, rbwMhz, detector }: Sweep): number {
  const steps = Float64Array.from(points.slice(1), (point, i) => point.frequencyMhz - points[i].frequencyMhz);
  // Half as much again as the usual spacing: one missing point is a hole.
  const usualMhz = 1.5 * (quantile(steps.filter((step) => step > 0).sort(), 0.5) ?? 0);
  if (detector === 'peak') return Math.max(usualMhz, rbwMhz ?? 0);
  return rbwMhz ?? Math.min(usualMhz, REFERENCE_BANDWIDTH_MHZ);
}

/** The parts of a band that were not measured. Holes with only a lone point between them are one. */
export function holesIn(band: Band, points: readonly TracePoint[], stepAt: StepAt): Band[] {
  const holes: Band[] = [];
  const add = (fromMhz: number, toMhz: number, share: number): void => {
    const [lowMhz, highMhz] = [Math.max(fromMhz, band.lowMhz), Math.min(toMhz, band.highMhz)];
    if (highMhz <= lowMhz || toMhz - fromMhz <= share * stepAt((fromMhz + toMhz) / 2) * ROUNDING) return;
    const last = holes.at(-1);
    if (last?.highMhz === lowMhz) last.highMhz = highMhz;
    else holes.push({ lowMhz, highMhz });
  };
  add(band.lowMhz, points[0].frequencyMhz, 0.5);
  for (let i = 1; i < points.length; i++) add(points[i - 1].frequencyMhz, points[i].frequencyMhz, 1);
  add(points[points.length - 1].frequencyMhz, band.highMhz, 0.5);
  return holes;
}

const highestOf = (points: readonly TracePoint[]): TracePoint =>
  points.reduce((best, point) => (point.level > best.level ? point : best));

/** The top of the radar's own emission. Refuses where the trace does not show it beyond doubt. */
export function peakOf(points: readonly TracePoint[], mask: Mask, stepAt: StepAt): TracePoint {
  const around = (widthMhz: number): Band => ({
    lowMhz: mask.frequencyMhz - widthMhz / 2,
    highMhz: mask.frequencyMhz + widthMhz / 2,
  });
  const refusal = (cause: string): InputError =>
    new InputError({
      code: 'no-reference-peak',
      message: `the mask is relative to the radar's peak, but ${cause}; check --frequency, or give with --peak what the analyser reads at the peak`,
    });
  const emission = around(Math.max(mask.b40Mhz, stepAt(mask.frequencyMhz)));
  const near = points.filter(({ frequencyMhz }) => isIn(emission, frequencyMhz));
  if (near.length === 0 || holesIn(around(mask.b40Mhz / 2), points, stepAt).length > 0) {
    const widestMhz = Number(stepAt(mask.frequencyMhz).toPrecision(3));
    const why = near.length > 1 ? ` (points over ${widestMhz} MHz apart leave one)` : '';
    throw refusal(`the spectrum does not cover the emission at ${mask.frequencyMhz} MHz without a gap${why}`);
  }
  const [peak, highest] = [highestOf(near), highestOf(points)];
  if (highest.level > peak.level + OTHER_CHANNEL_DB) {
    throw refusal(`the spectrum is highest at ${highest.frequencyMhz} MHz, not around ${mask.frequencyMhz} MHz`);
  }
  if (!points.some(({ level }) => level < peak.level - 20)) throw refusal('nothing in the spectrum stands 20 dB clear');
  return peak;
}

/**
 * The noise can be no higher than the trace's quietest tenth. The more ragged that is, the further a reading must stand
 * above it: 2.5 times the step from the median to the ninth decile puts the bar near 4.5 σ.
 */
export function estimateNoise(points: readonly TracePoint[]): { level: number; clearanceDb: number } {
  const count = Math.min(NOISE_STRETCHES, points.length);
  const quietest = Array.from({ length: count }, (_, i) => {
    const stretch = points.slice((i * points.length) / count, ((i + 1) * points.length) / count);
    return Float64Array.from(stretch, ({ level }) => level).sort();
  }).reduce((best, levels) => (quantile(levels, 0.5) < quantile(best, 0.5) ? levels : best));
  const level = quantile(quietest, 0.9);
  return { level, clearanceDb: Math.max(NOISE_CLEARANCE_DB, 2.5 * (level - quantile(quietest, 0.5))) };
}
