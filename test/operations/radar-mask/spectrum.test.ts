import { describe, expect, it } from 'vitest';
import { readSpectrum } from '../../../engine/operations/radar-mask/spectrum.js';
import { codes, errorsOf, sheetRows, source, workbook } from '../../support/tables.js';

const POINTS = [
  { frequencyMhz: 2500, level: -85.125 },
  { frequencyMhz: 2500.5, level: -70.5 },
  { frequencyMhz: 2690, level: -90 },
];
const lines = (row: (mhz: number, level: number, i: number) => string) =>
  POINTS.map(({ frequencyMhz, level }, i) => `${row(frequencyMhz, level, i)}\r\n`).join('');
const commas = (text: string) => text.replaceAll('.', ',');
const read = (text: string | Uint8Array, options = {}) => readSpectrum(source(text), options);

const ROHDE =
  'Type;FSV-7;\nVersion;3.40;\nDate;01.Feb 27;\nFreq Offset;0;Hz\nRBW;1000000;Hz\nVBW;3000000;Hz\nTrace 1:;;\nDetector;AUTOPEAK;\nx-Unit;Hz;\ny-Unit;dBm;\nValues;3;\n';
const KEYSIGHT =
  'Trace\nSwept SA\nA.14.16,N9020A\n503,1\nNumber of Points,3\nStart Frequency,2500000000\nRBW,300000\nTrace Type,Maxhold\nDetector,Peak\nX Axis Units,Hz\nY Axis Units,dBm\nDATA\n';
const anritsu = (row: (mhz: number, level: number, i: number) => string) =>
  `<TRACE A>\n# Begin TRACE A Setup\nRBW=1.000000\nUNITS=0.000000\n# Setup Done\n# Begin TRACE A Data\n${lines(row)}\n# Data Done\nMKR_SPA_FREQM=0\n`;

// Invented traces in the makers' layouts.
const EXPORTS: [string, string, object][] = [
  ['a plain table', `frequency_mhz,level_dbm\n${lines((f, l) => `${f},${l}`)}`, { rbwMhz: undefined }],
  ['GHz, the level first', `Level (dBm)\tFreq [GHz]\n${lines((f, l) => `${l}\t${f / 1000}`)}`, {}],
  ['French, in kHz', `Mesure\nFréquence (kHz);Niveau (dBm)\n${commas(lines((f, l) => `${f * 1000};${l}`))}`, {}],
  ['a line of units', `No,Frequency,Amplitude\n,MHz,dBm\n${lines((f, l, i) => `${i},${f},${l}`)}`, {}],
  ['a line of dashes', `f_mhz,level_dbm\n-,-\n${lines((f, l) => `${f},${l}`)}`, {}],
  ['units in the cells', lines((f, l) => `${f} MHz;${l} dBm`), {}],
  ['a limit line beside it', `Freq (MHz),Limit (dBm),Level (dBm)\n${lines((f, l) => `${f},-30,${l}`)}`, {}],
  ['Rohde & Schwarz', ROHDE + lines((f, l) => `${f * 1e6};${l};-120`), { rbwMhz: 1, detector: 'peak' }],
  ['the same with decimal commas', ROHDE + commas(lines((f, l) => `${(f * 1e6).toFixed(1)};${l};`)), { rbwMhz: 1 }],
  ['Keysight X-Series', KEYSIGHT + lines((f, l) => `${(f * 1e6).toExponential()},${l}`), { rbwMhz: 0.3 }],
  [
    'Keysight FieldFox',
    `! FILETYPE CSV\n! DATA Freq,SA Max Hold\n! FREQ UNIT Hz\n! DATA UNIT dBm\nBEGIN\n${lines((f, l) => `${f * 1e6},${l}`)}END\n`,
    {},
  ],
  ['Anritsu .spa', anritsu((f, l, i) => `P_${i}=${l} , ${f.toFixed(6)} MHz`), { rbwMhz: 1 }],
  ['Anritsu CSV', anritsu((f, l, i) => `P_${i}, ${l} , ${f.toFixed(6)} , MHz`), {}],
  [
    'Tektronix',
    `Spectrum 1,1/2/2027\n[Parameters]\nResolution Bandwidth,100000,Hz\n[Traces]\n[Trace]\nTrace 1,,dBm,-1,-1\nNumberPoints,3\nXStart,2500000000,Hz\nXStop,2690000000,Hz\n${lines((f, l) => `${l},${f * 1e6}`)}`,
    { rbwMhz: 0.1 },
  ],
];

describe('readSpectrum', () => {
  it.each(EXPORTS)('reads %s', async (_, text, stated) => {
    expect(await read(text)).toMatchObject({ points: POINTS, levelUnit: 'dBm', warnings: [], ...stated });
  });

  it('reads a workbook, a noise column and falling frequencies', async () => {
    const rows = [['Frequency (MHz)', 'Noise (dBm)', 'Level (dBm)'], ...[2600, 2500].map((f) => [f, -99, -f / 50])];
    expect((await read(workbook({ trace: sheetRows(rows) }))).points).toEqual([
      { frequencyMhz: 2500, level: -50, noise: -99 },
      { frequencyMhz: 2600, level: -52, noise: -99 },
    ]);
  });

  it('never guesses a unit', async () => {
    const bare = lines((f, l) => `${f},${l}`);
    expect((await errorsOf(read(bare))).map(({ code, field }) => `${code} ${field}`)).toEqual([
      'spectrum-unit frequency',
      'spectrum-unit level',
    ]);
    expect((await read(bare, { frequencyUnit: 'MHz', levelUnit: 'dBm' })).points).toEqual(POINTS);
    const [conflict] = await errorsOf(read(`f (MHz),level (dBm)\n${bare}`, { frequencyUnit: 'Hz' }));
    expect(conflict.message).toContain('but --frequency-unit says Hz');
    const [linear] = await errorsOf(read(`f (MHz),level (mW)\n${bare}`, { levelUnit: 'dBm' }));
    expect(linear.message).toContain('"mW" cannot be used');
  });

  it('asks which trace, whether they lie side by side or one after the other', async () => {
    const beside = KEYSIGHT + lines((f, l) => `${f * 1e6},-120,${l}`);
    const after = `${ROHDE}${lines((f) => `${f * 1e6};-120;`)}Trace 2:;;\nDetector;RMS;\nValues;3;\n${lines((f, l) => `${f * 1e6};${l};`)}`;
    for (const text of [beside, after]) {
      expect(codes(await errorsOf(read(text)))).toEqual(['which-trace']);
      expect(codes(await errorsOf(read(text, { trace: 3 })))).toEqual(['which-trace']);
      expect((await read(text, { trace: 2 })).points).toEqual(POINTS);
    }
    expect((await read(after, { trace: 1 })).points.map(({ level }) => level)).toEqual([-120, -120, -120]);
    expect((await read(after, { trace: 2 })).detector).toBe('other');
  });

  // Guards against a spoilt first or last row being taken for a title or a trailer, which could hide a spur.
  it.each([2, 3, 5])('reports a spoilt row %i, even when asked to skip', async (row) => {
    const rows = ['frequency_mhz,level_dbm', '2500,-80', '2501,-80', '2502,-80', '2503,-80'];
    rows[row - 1] = rows[row - 1].replace('-80', 'OVLD');
    const problems = await errorsOf(read(rows.join('\n'), { skipInvalid: true }));
    expect(problems).toMatchObject([{ code: 'not-a-number', row, field: 'level' }]);
    rows[row - 1] = 'n/a,-80';
    expect(await errorsOf(read(rows.join('\n')))).toMatchObject([{ code: 'not-a-number', row, field: 'frequency' }]);
  });

  it('warns of a file that holds fewer points than it announces', async () => {
    const { warnings } = await read(`${ROHDE}2500000000;-80;\n2501000000;-8`);
    expect(codes(warnings)).toEqual(['spectrum-point-count']);
  });
});
