// Point 5 of the decision: a radar's measured spectrum against its mask, over 2500-2690 MHz.

import { InputError, type Problem } from '../../base/problems.js';
import type { ReadOptions, TableSource } from '../../files/table/source.js';
import type { Band } from '../../rule/radars.js';
import { valueProblems } from '../common/parameters.js';
import { MASK_PARAMETERS } from './declaration.js';
import { type Category, type Mask, type MaskOptions, type MaskParameter, maskOf } from './mask.js';
import { Measurement, type SweepOptions } from './measurement.js';
import { readSpectrum, type Spectrum, type SpectrumOptions, type SpectrumReading } from './spectrum.js';
import { estimateNoise, holesIn, isIn, MOBILE_BAND, NOISE_CLEARANCE_DB, peakOf, type TracePoint } from './trace.js';
import { judgeReadings, type MaskOutcome, type MaskPoint, type NoiseRule } from './verdict.js';

export interface RadarMaskQuery extends MaskOptions, SpectrumOptions, SweepOptions {
  spectrum: TableSource;
  /** Of SM.329. The draft names none; the default is B, the stricter. */
  category?: Category;
  /** What the analyser reads at the radar's peak, in the spectrum's unit. By default it is read off the spectrum. */
  peakLevel?: number;
  /** The top of the analyser's noise, in the spectrum's unit. */
  noiseLevel?: number;
  read?: ReadOptions;
}

/** The outcome under the category that was applied, and what it stands on. */
export interface RadarMaskResult extends MaskOutcome {
  /** The outcome under the other category. */
  other: MaskOutcome;
  band: Band;
  mask: Mask;
  parameters: MaskParameter[];
  spectrum: Band & SpectrumReading & { file: string; pointCount: number; levelUnit: string; peakLevel: number };
  assumptions: string[];
  warnings: Problem[];
  /** Those in the band, by rising frequency. */
  points: MaskPoint[];
}

const ASSUMPTIONS = [
  'The draft decision names no SM.329 category.',
  'Figures marked "unchecked" were not checked against the text of ITU-R SM.1541 and SM.329; each has a flag that replaces it.',
  'Levels count as exported: nothing is corrected for bandwidth, antenna, filter or cable.',
];

/** A spectrogram's sweeps may stand this far above its own trace before they count in its place. */
const SWEEP_SCATTER_DB = 0.5;

const LOWEST_READING_DBM = -174;

type Found = MaskParameter & { value: number };

function peakParameter(spectrum: Spectrum, given: number | undefined, mask: Mask, measurement: Measurement): Found {
  const named = { name: 'peak', unit: spectrum.levelUnit };
  if (given !== undefined) return { ...named, value: given, source: 'given', basis: '' };
  if (spectrum.levelUnit === 'dBc')
    return { ...named, value: 0, source: 'file', basis: 'the levels are relative to it' };
  const { level, frequencyMhz } = peakOf(spectrum.points, mask, measurement.stepAt);
  measurement.takePeakAt(frequencyMhz);
  return { ...named, value: level, source: 'file', basis: `the highest reading, at ${frequencyMhz} MHz` };
}

/** The noise that was given, or else the file's column, or else a bound taken from the points. */
function noiseOf(
  points: readonly TracePoint[],
  given: number | undefined,
  unit: string,
): NoiseRule & { levelAt(point: TracePoint): number; parameter: MaskParameter } {
  const measured = { isMeasured: true, clearanceDb: NOISE_CLEARANCE_DB };
  const named = { name: 'noise', unit, basis: '' };
  if (given !== undefined) {
    return { ...measured, levelAt: () => given, parameter: { ...named, value: given, source: 'given' } };
  }
  if (points.every(({ noise }) => noise !== undefined)) {
    const value = points.length === 0 ? 'none' : 'by point';
    return { ...measured, levelAt: (point) => point.noise as number, parameter: { ...named, value, source: 'file' } };
  }
  const { level, clearanceDb } = estimateNoise(points);
  const basis = `at most this, by the band's quietest tenth; an excess must stand ${clearanceDb.toFixed(1)} dB clear`;
  const parameter: MaskParameter = { ...named, value: level, source: 'estimated', basis };
  return { isMeasured: false, clearanceDb, levelAt: () => level, parameter };
}

function warningsOf(spectrum: Spectrum, peak: number, mask: Mask, isNoiseInDoubt: boolean): Problem[] {
  const { file, points } = spectrum;
  const warnings = [...spectrum.warnings];
  const over = points.find(({ level }) => level > peak + NOISE_CLEARANCE_DB);
  if (over !== undefined) {
    const message = `the reading at ${over.frequencyMhz} MHz is above the peak of ${peak} ${spectrum.levelUnit}; check --peak and the unit`;
    warnings.push({ code: 'above-reference-peak', file, message });
  }
  const filler = points.find(
    ({ frequencyMhz, level }) => isIn(MOBILE_BAND, frequencyMhz) && level < LOWEST_READING_DBM,
  );
  if (filler !== undefined && spectrum.levelUnit === 'dBm') {
    const message = `${filler.level} dBm at ${filler.frequencyMhz} MHz is below thermal noise in 1 Hz, and counts as a reading; if it marks a part that was not swept, delete those rows`;
    warnings.push({ code: 'below-thermal-noise', file, message });
  }
  if (mask.frequencyMhz - mask.b40Mhz / 2 < MOBILE_BAND.highMhz) {
    const message = `the −40 dB bandwidth of ${mask.b40Mhz.toFixed(1)} MHz reaches below 2690 MHz, and within it the mask limits nothing; check the pulse's figures`;
    warnings.push({ code: 'b40-in-band', message });
  }
  if (isNoiseInDoubt) {
    const message =
      "readings are over the mask, and the analyser's noise was only estimated; measure it and give --noise";
    warnings.push({ code: 'noise-estimated', file, message });
  }
  return warnings;
}

function judge(
  spectrum: Spectrum,
  query: RadarMaskQuery,
  { mask, parameters }: ReturnType<typeof maskOf>,
): RadarMaskResult {
  const { category = 'B' } = query;
  const measurement = new Measurement(spectrum, query);
  const peak = peakParameter(spectrum, query.peakLevel, mask, measurement);
  const inBand = spectrum.points.filter(({ frequencyMhz }) => isIn(MOBILE_BAND, frequencyMhz));
  const noise = noiseOf(inBand, query.noiseLevel, spectrum.levelUnit);
  const readings = inBand.map((point) => ({
    frequencyMhz: point.frequencyMhz,
    levelDbc: point.level - peak.value,
    noiseDbc: noise.levelAt(point) - peak.value,
    ...(measurement.isUnfitAt(point.frequencyMhz) && { isUnfit: true }),
  }));
  const holes = inBand.length === 0 ? [MOBILE_BAND] : holesIn(MOBILE_BAND, spectrum.points, measurement.stepAt);
  const { outcome, points } = judgeReadings(readings, holes, noise, mask, category);
  return {
    ...outcome,
    other: judgeReadings(readings, holes, noise, mask, category === 'A' ? 'B' : 'A').outcome,
    band: { ...MOBILE_BAND },
    mask,
    parameters: [
      { name: 'category', value: category, unit: '', source: query.category ? 'given' : 'default', basis: '' },
      ...parameters,
      peak,
      noise.parameter,
      ...measurement.parameters(),
    ],
    spectrum: {
      file: spectrum.file,
      lowMhz: spectrum.points[0].frequencyMhz,
      highMhz: spectrum.points[spectrum.points.length - 1].frequencyMhz,
      pointCount: spectrum.points.length,
      levelUnit: spectrum.levelUnit,
      peakLevel: peak.value,
      trace: spectrum.trace,
      stated: spectrum.stated,
      passedOver: spectrum.passedOver,
    },
    assumptions: [...ASSUMPTIONS],
    warnings: [
      ...measurement.warnings(),
      ...warningsOf(spectrum, peak.value, mask, !noise.isMeasured && points.some((each) => each.marginDb <= 0)),
    ],
    points,
  };
}

/** Checks a measured spectrum against the SM.1541 mask and the SM.329 floor, under both categories. */
export async function radarMask(query: RadarMaskQuery): Promise<RadarMaskResult> {
  const problems = valueProblems(MASK_PARAMETERS, query);
  if (problems.length > 0) throw new InputError(problems);
  const masking = maskOf(query);
  const { frequencyUnit, levelUnit, trace, traceName } = query;
  const spectrum = await readSpectrum(query.spectrum, { ...query.read, frequencyUnit, levelUnit, trace, traceName });
  const highest = judge(spectrum, query, masking);
  if (spectrum.shown?.length !== spectrum.points.length || highest.verdict !== 'pass') return highest;

  // The trace that the instrument shows is the one that a report quotes, so it stands where its sweeps bear it out.
  const peakLevel = highest.spectrum.peakLevel;
  const hasPeak = spectrum.shown.some(({ level }) => level === peakLevel) || query.peakLevel !== undefined;
  const shown = hasPeak
    ? judge({ ...spectrum, points: spectrum.shown, trace: "the spectrogram's own" }, query, masking)
    : highest;
  const [shownDb, highestDb] = [shown.worstMarginDb ?? 0, highest.worstMarginDb ?? 0];
  const isAlike = shown.verdict === 'pass' && shown.other.verdict === highest.other.verdict;
  if (shown === highest || !isAlike || Math.abs(shownDb - highestDb) > SWEEP_SCATTER_DB) return highest;
  shown.assumptions.push(
    `The spectrogram's sweeps pass too: ${spectrum.trace} has a margin of ${highestDb.toFixed(2)} dB.`,
  );
  return shown;
}
