// Point 5 of the decision: the ITU-R SM.1541 mask and the SM.329 floor for a radar's unwanted emissions.

import { InputError, type Problem } from '../../base/problems.js';

export const CATEGORIES = ['B', 'A'] as const;
export const WAVEFORMS = ['pulse', 'chirp', 'cw', 'fmcw', 'phase-coded'] as const;
export type Category = (typeof CATEGORIES)[number];

/** A radar's emission, and any figure that is to replace ours. */
export interface MaskOptions {
  /** Of its lowest channel. */
  frequencyMhz: number;
  /** Peak envelope power. */
  peakPowerKw: number;
  /** By default `chirp` where there is a `chirpMhz`, else `pulse`. */
  waveform?: (typeof WAVEFORMS)[number];
  pulseLengthUs?: number;
  riseTimeUs?: number;
  chirpMhz?: number;
  /** The −40 dB bandwidth, in place of the formulas. */
  b40Mhz?: number;
  slopeDbPerDecade?: number;
  k?: number;
  a?: number;
  /** Below the peak. */
  floorADb?: number;
  floorBDb?: number;
}

/** A figure behind a mask. `unchecked` ones were not checked against the Recommendations' text. */
export interface MaskParameter {
  /** The flag that sets it, without the dashes. */
  name: string;
  value: number | string;
  unit: string;
  source: 'given' | 'unchecked' | 'secondary sources' | 'default' | 'file' | 'estimated';
  /** Where it comes from, in words. */
  basis: string;
}

export interface Mask {
  frequencyMhz: number;
  b40Mhz: number;
  slopeDbPerDecade: number;
  /** Below the peak. */
  floorDb: Record<Category, number>;
}

const HIGH_POWER_KW = 100;

function missingProblems(options: MaskOptions, waveform: string): Problem[] {
  const problems: Problem[] = [];
  const need = (field: keyof MaskOptions, message: string): void => {
    if (options[field] === undefined) problems.push({ code: 'mask-needs', field, message });
  };
  const refuse = (field: keyof MaskOptions, message: string): void => {
    if (options[field] !== undefined) problems.push({ code: 'bad-option', field, message });
  };
  need('frequencyMhz', "the mask is centred on the radar's frequency: give --frequency");
  need('peakPowerKw', 'the floor depends on the peak envelope power: give --peak-power');
  if (options.b40Mhz !== undefined) {
    for (const field of ['pulseLengthUs', 'riseTimeUs', 'chirpMhz', 'k', 'a'] as const)
      refuse(field, 'it serves only to work out B40, which --b40 gives; drop one of the two');
  } else if (waveform === 'pulse' || waveform === 'chirp') {
    need('pulseLengthUs', 'the −40 dB bandwidth depends on it: give --pulse-length, or else --b40');
    need('riseTimeUs', 'the −40 dB bandwidth depends on it: give --rise-time, or else --b40');
    if (waveform === 'chirp') need('chirpMhz', 'a chirp needs the width of its sweep: give --chirp, or else --b40');
    else for (const field of ['chirpMhz', 'a'] as const) refuse(field, 'it is for a chirp, not a plain pulse');
    if ((options.riseTimeUs ?? 0) > (options.pulseLengthUs ?? Number.POSITIVE_INFINITY))
      refuse('riseTimeUs', 'it is longer than the pulse; give both in µs');
  } else need('b40Mhz', `there is no formula here for the −40 dB bandwidth of a ${waveform} radar: give --b40`);
  return problems;
}

/** The mask, and every figure that went into it. */
export function maskOf(options: MaskOptions): { mask: Mask; parameters: MaskParameter[] } {
  const { frequencyMhz, peakPowerKw, pulseLengthUs, riseTimeUs, chirpMhz } = options;
  const waveform = options.waveform ?? (chirpMhz === undefined ? 'pulse' : 'chirp');
  const problems = missingProblems(options, waveform);
  if (problems.length > 0) throw new InputError(problems);

  const parameters: MaskParameter[] = [];
  const given = (name: string, value: number | undefined, unit: string): number => {
    parameters.push({ name, value: value as number, unit, source: 'given', basis: '' });
    return value as number;
  };
  const ours = (
    name: string,
    override: number | undefined,
    value: number,
    unit: string,
    basis: string,
    source: MaskParameter['source'] = 'unchecked',
  ): number => {
    if (override !== undefined) return given(name, override, unit);
    parameters.push({ name, value, unit, source, basis });
    return value;
  };
  const b40FromPulse = (): number => {
    const isHigh = peakPowerKw > HIGH_POWER_KW;
    const t = given('pulse-length', pulseLengthUs, 'µs');
    const tr = given('rise-time', riseTimeUs, 'µs');
    const edgesMhz = ours('k', options.k, isHigh ? 6.2 : 7.6, '', '6.2 above 100 kW, else 7.6') / Math.sqrt(t * tr);
    if (waveform === 'pulse') return ours('b40', undefined, Math.min(edgesMhz, 64 / t), 'MHz', 'min(K/√(t·tr), 64/t)');
    const bc = given('chirp', chirpMhz, 'MHz');
    const a = ours('a', options.a, isHigh ? 0.105 : 0.065, '', '0.105 above 100 kW, else 0.065');
    return ours('b40', undefined, edgesMhz + 2 * (bc + a / tr), 'MHz', 'K/√(t·tr) + 2(Bc + A/tr)');
  };

  given('frequency', frequencyMhz, 'MHz');
  const peakDbw = 10 * Math.log10(1000 * given('peak-power', peakPowerKw, 'kW'));
  const source = options.waveform === undefined && chirpMhz === undefined ? 'default' : 'given';
  parameters.push({ name: 'waveform', value: waveform, unit: '', source, basis: '' });
  const b40Mhz = options.b40Mhz === undefined ? b40FromPulse() : given('b40', options.b40Mhz, 'MHz');
  const slopeDbPerDecade = ours(
    'slope',
    options.slopeDbPerDecade,
    waveform === 'pulse' || waveform === 'chirp' ? 30 : 20,
    'dB/decade',
    '30, or 20 for CW, FMCW and phase-coded radars',
  );
  const [aDb, bDb] = [Math.min(43 + peakDbw, 60), Math.min(100, peakDbw + 30 + 30)];
  const floorDb = {
    A: ours('floor-a', options.floorADb, aDb, 'dB', 'min(43 + 10 log PEP, 60) below the peak', 'secondary sources'),
    B: ours('floor-b', options.floorBDb, bDb, 'dB', '100 dB below the peak or −30 dBm, whichever is laxer'),
  };
  return { mask: { frequencyMhz, b40Mhz, slopeDbPerDecade, floorDb }, parameters };
}

/** Relative to the peak. Within the −40 dB bandwidth only the peak itself bounds the spectrum. */
export function maskLevelDb(mask: Mask, category: Category, frequencyMhz: number): number {
  const ratio = Math.abs(frequencyMhz - mask.frequencyMhz) / (mask.b40Mhz / 2);
  return ratio < 1 ? 0 : Math.max(-40 - mask.slopeDbPerDecade * Math.log10(ratio), -mask.floorDb[category]);
}
