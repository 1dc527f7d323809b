import type { Declaration } from '../common/operation.js';
import { choice, group, number, outputFile, table, text, under } from '../common/parameters.js';
import { READING, READING_RULES } from '../common/reading-parameters.js';
import { FORMAT, resultFile, strict } from '../common/shared-parameters.js';
import { CATEGORIES, WAVEFORMS } from './mask.js';
import { FREQUENCY_UNITS, LEVEL_UNITS, TRACE_MODES } from './units.js';

export const MASK_PARAMETERS = {
  ...under('The radar', {
    frequencyMhz: number('frequency', 'centre of its lowest channel', {
      range: [2690, 3500],
      unit: 'MHz',
      isRequired: true,
    }),
    peakPowerKw: number('peak-power', 'peak envelope power', { range: [0.001, 10_000], unit: 'kW', isRequired: true }),
    waveform: choice('waveform', 'by default pulse, or chirp with --chirp', WAVEFORMS),
    pulseLengthUs: number('pulse-length', 'pulse length t', { range: [0.001, 100_000], unit: 'µs' }),
    riseTimeUs: number('rise-time', 'rise time tr', { range: [0.0001, 1000], unit: 'µs' }),
    chirpMhz: number('chirp', 'width Bc of a chirp', { range: [0.001, 500], unit: 'MHz' }),
    category: choice('category', 'of SM.329; the other is shown too', CATEGORIES, { default: 'B' }),
  }),
  ...under('The measurement', {
    peakLevel: number('peak', "reading at the radar's peak, in the spectrum's unit (default: read off it)", {
      range: [-300, 300],
    }),
    noiseLevel: number('noise', "top of the analyser's noise, in the same unit (default: estimated)", {
      range: [-300, 300],
    }),
    rbwMhz: number('rbw', "resolution bandwidth (default: the file's)", { range: [0.000001, 100], unit: 'MHz' }),
    detector: choice('detector', "by default the file's", ['peak', 'other']),
    frequencyUnit: choice('frequency-unit', 'where the file names none', FREQUENCY_UNITS),
    levelUnit: choice('level-unit', 'likewise; dBc is relative to the peak', LEVEL_UNITS),
    traceMode: choice('trace-mode', 'where the file does not say it in words', TRACE_MODES),
    trace: number('trace', 'which one, from 1, where the file has several', { range: [1, 1_000_000], takesName: true }),
    traceName: text('trace-name', 'the same, by its name', { placeholder: 'name', conflicts: ['trace'] }),
  }),
  ...under('In place of the built-in figures, most of which are unchecked', {
    b40Mhz: number('b40', 'the −40 dB bandwidth', { range: [0.001, 2000], unit: 'MHz' }),
    slopeDbPerDecade: number('slope', 'roll-off S', { range: [1, 200], unit: 'dB/decade' }),
    k: number('k', 'K of the formulas for B40', { range: [0.1, 100] }),
    a: number('a', 'A of the formula for a chirp', { range: [0, 10] }),
    floorADb: number('floor-a', "category A's floor, below the peak", { range: [0, 200], unit: 'dB' }),
    floorBDb: number('floor-b', "category B's floor, below the peak", { range: [0, 200], unit: 'dB' }),
  }),
};

export const RADAR_MASK = {
  name: 'radar-mask',
  title: "Check a radar's spectrum",
  about: "check a radar's measured spectrum over 2500-2690 MHz against ITU-R SM.1541 and SM.329",
  parameters: {
    spectrum: table('spectrum', "a spectrum analyser's export, or a table of frequencies and levels", {
      isArgument: true,
      isRequired: true,
    }),
    strict: strict('the radar fails'),
    ...MASK_PARAMETERS,
    out: { ...resultFile('csv', 'json'), processing: { name: 'OUTPUT', default: 'csv' } },
    format: FORMAT,
    plot: outputFile('plot', 'draw the spectrum and the mask', ['svg'], { heading: 'Output' }),
    // A spectrum has no positions, and a skipped row could be the spur.
    read: group({
      ...READING.members,
      crs: { ...READING.members.crs, isHidden: true },
      skipInvalid: { ...READING.members.skipInvalid, isHidden: true },
    }),
    rules: READING_RULES,
  },
  outputs: {
    VERDICT: { member: 'verdict', kind: 'text', about: 'Verdict' },
    WORST_MARGIN_DB: { member: 'worstMarginDb', kind: 'number', about: 'Worst margin (dB)' },
    WORST_FREQUENCY_MHZ: { member: 'worstFrequencyMhz', kind: 'number', about: 'Its frequency (MHz)' },
  },
  examples: [
    'radar-mask spectrum.csv --frequency 2765 --peak-power 25 --pulse-length 1 --rise-time 0.1 --plot mask.svg',
  ],
  isQuick: true,
} as const satisfies Declaration;
