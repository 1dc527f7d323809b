import { describe, expect, it } from 'vitest';
import { type RadarMaskQuery, radarMask } from '../../../engine/index.js';
import { formatMaskPlot } from '../../../engine/operations/radar-mask/plot.js';
import {
  formatRadarMaskCsv,
  formatRadarMaskJson,
  radarMaskSummary,
} from '../../../engine/operations/radar-mask/report.js';
import { seededRandom } from '../../../scripts/random.js';
import { codes, errorsOf, source } from '../../support/tables.js';

// With B40/2 = 20 MHz, 2600 MHz is one decade out: the mask is 70 dB under the peak of 10 dBm in category B, 60 in A.
const RADAR = { frequencyMhz: 2800, peakPowerKw: 25, b40Mhz: 40 };

type Levels = (mhz: number) => number | undefined;

function sweep(levels: Levels, { from = 2490, to = 2850, step = 0.5, head = '' } = {}) {
  let text = `${head}frequency_mhz,level_dbm\n`;
  for (let mhz = from; mhz <= to; mhz += step) {
    const level = mhz === 2800 ? 10 : levels(mhz);
    if (level !== undefined) text += `${mhz},${level}\n`;
  }
  return source(text);
}

const spur =
  (levelDbm: number, floor = -95) =>
  (mhz: number) =>
    mhz === 2600 ? levelDbm : floor;
const judged = (levels: Levels, options: Partial<RadarMaskQuery> = {}, shape = {}) =>
  radarMask({ ...RADAR, spectrum: sweep(levels, shape), ...options });

describe('radarMask', () => {
  it.each([
    ['B', -59, 'fail', -1, 'pass'],
    ['B', -61, 'pass', 1, 'pass'],
    ['A', -49, 'fail', -1, 'fail'],
    ['A', -51, 'pass', 1, 'fail'],
  ] as const)('in category %s finds a spur of %i dBm to %s', async (category, level, verdict, worstMarginDb, other) => {
    for (const noiseLevel of [undefined, -95]) {
      const result = await judged(spur(level), { category, noiseLevel });
      expect(result).toMatchObject({ verdict, worstMarginDb, worstFrequencyMhz: 2600, other: { verdict: other } });
    }
  });

  it('judges 2500-2690 MHz and nothing else', async () => {
    expect((await judged((mhz) => (mhz < 2500 || mhz > 2690 ? -20 : -95))).verdict).toBe('pass');
    for (const edge of [2500, 2690])
      expect(await judged((mhz) => (mhz === edge ? -20 : -95))).toMatchObject({
        verdict: 'fail',
        worstFrequencyMhz: edge,
      });
  });

  it('leaves what was not measured undetermined, but fails an excess elsewhere', async () => {
    const holed = (levels: Levels) => (mhz: number) =>
      mhz < 2510 || (mhz > 2650 && mhz < 2660) ? undefined : levels(mhz);
    const open = await judged(holed(spur(-61)));
    expect(open.verdict).toBe('undetermined');
    expect(open.stretches).toMatchObject([
      { lowMhz: 2500, highMhz: 2510, cause: 'not-measured' },
      { lowMhz: 2650, highMhz: 2660, cause: 'not-measured' },
    ]);
    expect([...formatRadarMaskCsv(open)].join('')).toContain(',,,,undetermined,2650-2660 MHz not measured,');
    expect((await judged(holed(spur(-59)))).verdict).toBe('fail');
    const outside = await judged(spur(-61), {}, { from: 2700 });
    expect(outside).toMatchObject({ verdict: 'undetermined', worstMarginDb: null, points: [] });
    expect(formatMaskPlot(outside)).not.toMatch(/NaN|Infinity/);
  });

  it('judges a gap by the resolution bandwidth, the detector and the spacing', async () => {
    const verdict = async (levels: Levels, options = {}, shape = {}) => (await judged(levels, options, shape)).verdict;
    const oneMissing = (mhz: number) => (mhz === 2600 ? undefined : -95);
    expect(await verdict(oneMissing)).toBe('undetermined');
    expect(await verdict(oneMissing, {}, { head: 'RBW,1,MHz\n' })).toBe('pass');
    expect(await verdict(() => -95, { rbwMhz: 0.1, peakLevel: 10 })).toBe('undetermined');
    expect(await verdict(() => -95, { rbwMhz: 0.1, detector: 'peak' })).toBe('pass');
    // Guards against a few points passing for a whole band because their spacing is even.
    expect(await verdict(() => -95, { peakLevel: 10 }, { step: 10 })).toBe('undetermined');
  });

  it('leaves undetermined where the noise is above the mask, and still fails a spur clear of it', async () => {
    // Noise 70.01 dB under the peak crosses the mask just below 2600 MHz.
    for (const noiseLevel of [undefined, -60.01]) {
      const noisy = await judged(() => -60.01, { noiseLevel });
      expect(noisy).toMatchObject({ verdict: 'undetermined', other: { verdict: 'pass' } });
      expect(noisy.stretches).toEqual([{ lowMhz: 2500, highMhz: 2599.5, verdict: 'undetermined', cause: 'noise' }]);
      expect(await judged(spur(-45, -60.01), { noiseLevel })).toMatchObject({ verdict: 'fail', worstMarginDb: -15 });
    }
    expect((await judged(() => -95, { noiseLevel: -40 })).verdict).toBe('undetermined');
    // −59 dBm less −63 dBm of noise is −61.2 dBm, which is under the mask.
    expect((await judged(spur(-59), { noiseLevel: -63 })).verdict).toBe('undetermined');
  });

  it('does not take the peaks of ragged noise for spurs', async () => {
    for (let seed = 1; seed <= 20; seed++) {
      const random = seededRandom(seed);
      const result = await judged(() => -55 + 10 * Math.log10(-Math.log(random())));
      expect(result.verdict).toBe('undetermined');
    }
  });

  it('needs a reference peak', async () => {
    const short = { to: 2700 };
    expect(codes(await errorsOf(judged(spur(-59), {}, short)))).toEqual(['no-reference-peak']);
    expect(codes(await errorsOf(judged(spur(-59), { frequencyMhz: 2740 })))).toEqual(['no-reference-peak']);
    expect((await judged(spur(-59), { peakLevel: 12 }, short)).worstMarginDb).toBe(1);
    const relative = source(sweep(spur(-69, -110), short).bytes.toString().replace('dbm', 'dbc'));
    expect((await radarMask({ ...RADAR, spectrum: relative })).worstMarginDb).toBe(-1);
  });

  it('refuses values out of range', async () => {
    const problems = await errorsOf(judged(spur(-59), { frequencyMhz: 2.8, category: 'C' as never, k: Number.NaN }));
    expect(problems.map(({ field }) => field)).toEqual(['frequencyMhz', 'category', 'k']);
  });

  it('marks the unchecked figures in every output', async () => {
    const result = await judged(spur(-59));
    expect(radarMaskSummary(result)).toMatch(/--slope +30 dB\/decade +unchecked/);
    expect([...formatRadarMaskCsv(result)].join('')).toContain('slope=30 (unchecked)');
    expect(formatMaskPlot(result)).toContain('slope=30 (unchecked)');
    const { parameters } = JSON.parse([...formatRadarMaskJson(result)].join(''));
    expect(parameters).toContainEqual(expect.objectContaining({ name: 'slope', source: 'unchecked' }));
  });
});
