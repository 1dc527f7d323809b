// How each part of a spectrum was swept, once the user's word is added to the file's.

import type { Problem } from '../../base/problems.js';
import { quoted } from '../../base/text.js';
import { detectorOf, isKnownMode, unfitnessOf } from './fitness.js';
import type { MaskParameter } from './mask.js';
import type { Spectrum } from './spectrum.js';
import { isIn, MOBILE_BAND, type Scan, type Setup, widestStepMhz } from './trace.js';
import type { TRACE_MODES } from './units.js';

export interface SweepOptions {
  /** Resolution bandwidth. Like `detector`, it replaces what the file says. */
  rbwMhz?: number;
  detector?: 'peak' | 'other';
  /** For a file that does not say it in words. */
  traceMode?: (typeof TRACE_MODES)[number];
}

interface Part extends Scan {
  stepMhz: number;
  unfitness: Problem[];
}

function withGiven<Of extends Setup>(setup: Of, { rbwMhz, detector, traceMode }: SweepOptions): Of {
  return {
    ...setup,
    ...(rbwMhz !== undefined && { rbwMhz, unclearRbw: undefined }),
    ...(detector && { detectors: [detector] }),
    ...(traceMode && { modes: [...(setup.modes ?? []).filter(isKnownMode), traceMode] }),
  };
}

const distinct = <Value>(values: readonly Value[]): Value[] => [...new Set(values)];

export class Measurement {
  private readonly parts: Part[];
  /** Those that hold for some of 2500-2690 MHz. */
  private readonly inBand: Part[];
  /** The resolution bandwidth at the radar's peak, where that was read off this trace. */
  private peakRbwMhz = 0;

  constructor(
    private readonly spectrum: Spectrum,
    private readonly given: SweepOptions,
  ) {
    const { points, scans, rbwMhz, unclearRbw, vbwMhz, detectors, modes, hints } = spectrum;
    const whole = { rbwMhz, unclearRbw, vbwMhz, detectors, modes, hints, lowMhz: 0, highMhz: Number.POSITIVE_INFINITY };
    this.parts = (scans.length > 0 ? scans : [whole]).map((stated) => {
      const scan = withGiven(stated, given);
      const own = points.filter(({ frequencyMhz }) => isIn(scan, frequencyMhz));
      const stepMhz = widestStepMhz({ points: own, rbwMhz: scan.rbwMhz, detector: detectorOf(scan) });
      return { ...scan, stepMhz, unfitness: unfitnessOf(scan) };
    });
    const judged = points.filter(({ frequencyMhz }) => isIn(MOBILE_BAND, frequencyMhz));
    this.inBand =
      judged.length === 0 ? this.parts : distinct(judged.flatMap(({ frequencyMhz }) => this.at(frequencyMhz)));
  }

  /** Between scans, those on either side hold. */
  private at(frequencyMhz: number): Part[] {
    const { parts } = this;
    const covering = parts.length === 1 ? parts : parts.filter((part) => isIn(part, frequencyMhz));
    if (covering.length > 0) return covering;
    const below = Math.max(...parts.map(({ highMhz }) => highMhz).filter((mhz) => mhz < frequencyMhz));
    const above = Math.min(...parts.map(({ lowMhz }) => lowMhz).filter((mhz) => mhz > frequencyMhz));
    return parts.filter(({ lowMhz, highMhz }) => highMhz === below || lowMhz === above);
  }

  readonly stepAt = (frequencyMhz: number): number => Math.min(...this.at(frequencyMhz).map(({ stepMhz }) => stepMhz));

  /** A pulse reads lower in a narrower filter, so levels taken in one cannot be set against this peak. */
  takePeakAt(frequencyMhz: number): void {
    this.peakRbwMhz = Math.max(...this.at(frequencyMhz).map(({ rbwMhz }) => rbwMhz ?? 0));
  }

  private unfitnessOf({ unfitness, rbwMhz }: Part): Problem[] {
    if (rbwMhz === undefined || rbwMhz >= this.peakRbwMhz) return unfitness;
    const message = `a part of the band was swept with a resolution bandwidth of ${rbwMhz} MHz and the peak with ${this.peakRbwMhz} MHz, so pulses read too low there; give with --peak what the peak reads in ${rbwMhz} MHz`;
    return [...unfitness, { code: 'bandwidths-differ', message }];
  }

  isUnfitAt(frequencyMhz: number): boolean {
    return this.spectrum.doubts.length > 0 || this.at(frequencyMhz).some((part) => this.unfitnessOf(part).length > 0);
  }

  warnings(): Problem[] {
    const { spectrum, given, inBand } = this;
    const found = inBand.flatMap((part) => this.unfitnessOf(part));
    if (inBand.some((part) => detectorOf(part) === 'other' && part.unfitness.length === 0)) {
      const message = 'the detector is not a peak detector, so it may read a pulsed emission too low';
      found.push({ code: 'not-peak-detector', message });
    }
    const overruled = (what: string, flag: string): number =>
      found.push({ code: 'file-overruled', message: `the file says ${what}, and ${flag} was used in its place` });
    for (const stated of [spectrum, ...spectrum.scans]) {
      const { rbwMhz, detectors = [] } = stated;
      if (rbwMhz !== undefined && (given.rbwMhz ?? rbwMhz) !== rbwMhz) overruled(`${rbwMhz} MHz`, '--rbw');
      if (given.detector && (detectorOf(stated) ?? given.detector) !== given.detector)
        overruled(quoted(detectors.join(', ')), '--detector');
    }
    const once = new Map(found.map((problem) => [problem.message, { ...problem, file: spectrum.file }]));
    return [...spectrum.doubts, ...once.values()];
  }

  parameters(): MaskParameter[] {
    const { spectrum, given, inBand } = this;
    const parameter = (
      name: string,
      isGiven: unknown,
      all: (number | string | undefined)[],
      basis = '',
    ): MaskParameter => {
      const values = distinct(all.map((value) => value ?? 'unknown'));
      const isStated = all.some((value) => value !== undefined);
      const source = isGiven !== undefined ? 'given' : isStated ? 'file' : 'default';
      const unit = name === 'rbw' && isStated ? 'MHz' : '';
      return { name, value: values.length === 1 ? values[0] : values.join('/'), unit, source, basis };
    };
    const steps = distinct(inBand.map(({ stepMhz }) => Number(stepMhz.toPrecision(3)))).join('/');
    const modes = inBand.flatMap<string | undefined>((part) => part.modes ?? [undefined]);
    return [
      parameter(
        'rbw',
        given.rbwMhz,
        inBand.map(({ rbwMhz }) => rbwMhz),
        `points over ${steps} MHz apart leave a gap`,
      ),
      parameter('detector', given.detector, inBand.map(detectorOf)),
      parameter(
        'trace-mode',
        given.traceMode,
        modes,
        'only maximum hold over several turns of the antenna is sure to catch the beam',
      ),
      { name: 'trace', value: spectrum.trace, unit: '', source: 'file', basis: '' },
    ];
  }
}
