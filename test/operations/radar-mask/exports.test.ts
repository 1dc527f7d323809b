// What an export says of how it was swept decides whether it can pass. The traces are invented.

import { describe, expect, it } from 'vitest';
import { type RadarMaskQuery, radarMask } from '../../../engine/operations/radar-mask/radar-mask.js';
import { readSpectrum } from '../../../engine/operations/radar-mask/spectrum.js';
import { hasShared, shared } from '../../support/shared.js';
import { codes, errorsOf, source } from '../../support/tables.js';

const MASK = { frequencyMhz: 2765, peakPowerKw: 25, b40Mhz: 20 };
const MHZ = Array.from({ length: 301 }, (_, i) => 2490 + i);
const quiet = (mhz: number) => (mhz === 2765 ? 0 : -110);
const spur = (mhz: number) => (mhz === 2600 ? -40 : quiet(mhz));
const rows = (row: (mhz: number) => unknown[], mark = ',') => MHZ.map((mhz) => `${row(mhz).join(mark)}\n`).join('');
const judge = (text: string, query: Partial<RadarMaskQuery> = {}) =>
  radarMask({ ...MASK, spectrum: source(text), ...query });
const verdict = async (text: string, query?: Partial<RadarMaskQuery>) => (await judge(text, query)).verdict;

const keysight = (settings: string, levels = (mhz: number) => [quiet(mhz)]) =>
  `Trace\nSwept SA\n${settings}\nX Axis Units,Hz\nY Axis Units,dBm\nDATA\n${rows((mhz) => [mhz * 1e6, ...levels(mhz)])}`;
const rohde = (name: string, settings: string, level = quiet) =>
  `${name}:\n${settings}\nx-Unit;Hz;\ny-Unit;dBm;\nValues;301;\n${rows((mhz) => [mhz * 1e6, level(mhz), ''], ';')}`;
const plain = (header: string, level = quiet) => `${header}\n${rows((mhz) => [mhz, level(mhz)])}`;
const HEADER = 'Frequency (MHz),Level (dBm)';

describe('a sweep that can hide pulses', () => {
  it.each([
    ...['Trace Type,Minhold', 'Trace Type,Average', 'Trace Mode,MIN HOLD', 'Trace Mode,Power Average', 'Average,On'],
    ...['Detector,RMS', 'Detector,Negative Peak', 'Detector,Min Peak', 'Detector,Quasi Peak', 'Detector,Sample'],
    ...['Trace Type,Smoothed', 'RBW,1000000\nVBW,1000', 'Trace Math,PowerDiff', 'Status,IF Overload'],
    ...['Trace 1 Type,Minhold', 'Trace1 Detector,Average', 'Trace A Mode,Min Hold', 'Det,RMS', 'Trace,Min Hold'],
    ...[
      'Detector 1,RMS',
      'Trace Operation,Average',
      'Averages,100',
      'Smoothing,On',
      'Trace Type,Maxhold\nTrace Average,On',
    ],
  ])('supports no pass: %j', async (settings) => {
    expect(await verdict(keysight(settings))).toBe('undetermined');
    expect(await verdict(keysight(settings, (mhz) => [spur(mhz)]))).toBe('fail');
  });

  it.each([
    plain('Frequency (MHz),Min Hold (dBm)'),
    plain('Frequency (MHz),Average level (dBm)'),
    plain('Frequency (MHz),TraceAverage (dBm)'),
    plain('Fréquence (MHz),Niveau moyen (dBm)'),
    ...['Level AV', 'Level CAV', 'Niveau moy.', 'Niveau efficace', 'Niveau gem.', 'Quasi-crête'].map((name) =>
      plain(`Frequency (MHz),${name} (dBm)`),
    ),
    plain(`Meting met middeling over 100 sweeps\n${HEADER}`),
    plain(`Mesure en maintien du minimum\n${HEADER}`),
    plain(`# Trace mode: min hold\n${HEADER}`),
    plain(`Detector = RMS\n${HEADER}`),
    plain(`RBW: 1 MHz; Detector: RMS\n${HEADER}`),
    plain(`RBW,1 MHz,Det,RMS\n${HEADER}`),
    plain(`RBW 1 MHz  Detector RMS\n${HEADER}`),
    plain(`Trace 1 (Min Hold)\n${HEADER}`),
    `${plain(HEADER)}\nTrace Mode,Average\n`,
    `! DATA Freq,SA Min Hold\n! FREQ UNIT Hz\n! DATA UNIT dBm\nBEGIN\n${rows((mhz) => [mhz * 1e6, quiet(mhz)])}END\n`,
    `${HEADER},Detector\n${rows((mhz) => [mhz, quiet(mhz), mhz > 2600 && mhz < 2650 ? 'RMS' : 'Peak'])}`,
  ])('supports no pass wherever the file says so: %#', async (text) => {
    expect(await verdict(text)).toBe('undetermined');
  });

  it.each([
    'Trace Type,Maxhold\nDetector,Peak\nAverage Count,100\nAverage Type,Power',
    'Trace Type,Clearwrite\nTrace Math,Off',
    'Trace Type,Maxhold\nDetector,Sample\nSmoothing,Off\nAverages,1',
  ])('is not %j', async (settings) => {
    expect(await verdict(keysight(settings))).toBe('pass');
  });

  it("is not mended by the user's word, where the file's is plain", async () => {
    expect(await verdict(keysight('Trace Type,Minhold'), { traceMode: 'max-hold' })).toBe('undetermined');
    expect(await verdict(keysight('Trace Type,7'), { traceMode: 'max-hold' })).toBe('pass');
    expect(await verdict(keysight('Averages,100'), { traceMode: 'max-hold', detector: 'peak' })).toBe('pass');
  });
});

describe('each trace and scan keeps its own', () => {
  it('mode and detector, side by side', async () => {
    const settings = 'Trace Type,Maxhold,Minhold,Maxhold\nDetector,Peak,Peak,Average\nTrace Name,Up,Down,Mid';
    const text = keysight(settings, (mhz) => [quiet(mhz), quiet(mhz), quiet(mhz)]);
    expect(codes(await errorsOf(judge(text)))).toEqual(['which-trace']);
    const verdicts = await Promise.all([1, 'down', 3].map((trace) => verdict(text, { trace })));
    expect(verdicts).toEqual(['pass', 'undetermined', 'undetermined']);
  });

  it('bandwidth and detector, one after the other', async () => {
    const text =
      rohde('TRACE 1', 'RBW;1000000;Hz\nDetector;SAMPLE;\nTrace Mode;MAX HOLD;') +
      rohde('TRACE 2', 'RBW;10;kHz\nDetector;SAMPLE;\nTrace Mode;MAX HOLD;') +
      rohde('TRACE 3', 'RBW;1000000;Hz\nDetector;RMS;\nTrace Mode;MAX HOLD;');
    const verdicts = await Promise.all([1, 2, 3].map((trace) => verdict(text, { trace, peakLevel: 0 })));
    expect(verdicts).toEqual(['pass', 'undetermined', 'undetermined']);
  });

  it('frequency column', async () => {
    const text = `Freq 1 (MHz),Trace 1 (dBm),Freq 2 (GHz),Trace 2 (dBm)\n${rows((mhz) => [mhz, quiet(mhz), (mhz + 50) / 1000, quiet(mhz + 50)])}`;
    expect(await verdict(text, { trace: 1 })).toBe('pass');
    expect((await judge(text, { trace: 2 })).stretches).toMatchObject([
      { lowMhz: 2500, highMhz: 2540, cause: 'not-measured' },
    ]);
  });

  it('bandwidth, over its own range', async () => {
    const scan = (n: number, low: number, high: number, khz: number) =>
      `Scan ${n}:\nStart;${low}000000;Hz\nStop;${high}000000;Hz\nRBW;${khz}000;Hz\n`;
    const text = (khz: number) =>
      scan(1, 2490, 2600, 1000) +
      scan(2, 2600, 2650, khz) +
      scan(3, 2650, 2790, 1000) +
      rohde('TRACE 1', 'Detector;MAX PEAK;');
    expect(await verdict(text(1000))).toBe('pass');
    expect((await judge(text(120))).stretches).toMatchObject([{ lowMhz: 2600, highMhz: 2650, cause: 'unfit-trace' }]);
  });
});

describe('many sweeps', () => {
  const spectrogram = (last: typeof quiet) =>
    `Meas Mode;Spectrogram\nRBW;1000000;Hz\n\nFrequency [Hz];Magnitude [dBm]\n${rows((mhz) => [mhz * 1e6, quiet(mhz)], ';')}` +
    `\nTimestamp;10:00;10:01\nFrequency [Hz];Magnitude [dBm];Magnitude [dBm]\n${rows((mhz) => [mhz * 1e6, quiet(mhz), last(mhz)], ';')}`;

  it("fail on a spur in any sweep, though the spectrogram's own trace has none", async () => {
    expect(await judge(spectrogram(spur))).toMatchObject({ verdict: 'fail', worstFrequencyMhz: 2600 });
  });

  it('give the margin of that trace only where the sweeps bear it out', async () => {
    const raised = (db: number) => judge(spectrogram((mhz) => Math.min(0, quiet(mhz) + db)));
    const marginDb = (await raised(0)).worstMarginDb ?? 0;
    expect((await raised(0.2)).worstMarginDb).toBe(marginDb);
    expect((await raised(5)).worstMarginDb).toBeCloseTo(marginDb - 5, 9);
  });

  it("of a power log pass only on the user's word that they hold peaks", async () => {
    const sweep = (level: typeof quiet) =>
      `2027-02-01, 10:00:00, 2490000000, 2791000000, 1000000, 9, ${MHZ.map(level).join(', ')}\n`;
    expect(await verdict(sweep(quiet))).toBe('undetermined');
    expect(await verdict(sweep(quiet), { traceMode: 'max-hold' })).toBe('pass');
    expect(await verdict(sweep(spur) + sweep(quiet), { traceMode: 'max-hold' })).toBe('fail');
  });
});

it.each([`Sweep 3 RBW=10kHz VBW=30kHz\n${HEADER}`, 'Frequency (MHz),Level in dBm (RBW 10 kHz)'])(
  'finds the bandwidth in %j',
  async (header) => {
    expect(await readSpectrum(source(plain(header)))).toMatchObject({ rbwMhz: 0.01, levelUnit: 'dBm' });
  },
);

it.each([`Title\n2600.5,-40\n${plain(HEADER)}`, `${plain(HEADER)}\n2600.5x,-40\n`])(
  'refuses a point that stands apart from the trace: %#',
  async (text) => {
    expect(codes(await errorsOf(judge(text)))).toEqual(['stray-point']);
  },
);

it('warns of readings that no analyser gives', async () => {
  const { warnings } = await judge(plain(HEADER, (mhz) => (mhz < 2600 ? -200 : quiet(mhz))));
  expect(codes(warnings)).toEqual(['below-thermal-noise']);
});

it('follows named columns, and a noise that was set', async () => {
  const text = `Tijdstip,X (MHz),Voor (dBm),Na (dBm)\n${rows((mhz) => ['10:00', mhz, spur(mhz), quiet(mhz)])}`;
  const named = (level: string, set?: string[]) => ({
    read: { columns: ['frequency=X (MHz)', `level=${level}`], set },
  });
  expect(await verdict(text, named('Voor (dBm)'))).toBe('fail');
  expect(await verdict(text, named('Na (dBm)'))).toBe('pass');
  expect(await verdict(text, named('Na (dBm)', ['noise=-60']))).toBe('undetermined');
});

it('drops the NUL bytes that end cells, and refuses others', async () => {
  const text = plain(HEADER).replace(/[,\n]/g, '\0$&');
  expect(await verdict(text)).toBe('pass');
  expect(codes(await errorsOf(judge(text.replace('-110', '-1\x000'))))).toEqual(['not-a-table']);
});

it.skipIf(!hasShared).each([
  ['N9340B.CSV', {}, 461, { frequencyMhz: 0.1, level: -43.73 }, 0.01],
  ['E4411DATA.CSV', { levelUnit: 'dBuV' }, 401, { frequencyMhz: 500, level: 3.7123 }, 0.1],
  ['N9038A_AllTraces.csv', { trace: 'Trace3' }, 1001, { frequencyMhz: 30, level: 17.0618200686439 }, 0.12],
] as const)('reads the real %s', async (name, options, count, first, rbwMhz) => {
  const spectrum = await readSpectrum(shared(`real-files/${name}`), options);
  expect([spectrum.points.length, spectrum.points[0], spectrum.rbwMhz]).toEqual([count, first, rbwMhz]);
});

it('knows maximum hold in French', async () => {
  expect(await verdict(plain(`Détecteur,Crête\nMode de trace,Maintien max\n${HEADER}`))).toBe('pass');
});

it("says which step leaves a gap at the radar's peak", async () => {
  const [{ message }] = await errorsOf(judge(plain(`RBW,10 kHz\n${HEADER}`)));
  expect(message).toContain('points over 0.01 MHz apart');
});
