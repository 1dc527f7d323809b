import { describe, expect, it } from 'vitest';
import { type MaskOptions, maskLevelDb, maskOf } from '../../../engine/operations/radar-mask/mask.js';
import { problemsOf } from '../../support/raster-files.js';

const RADAR = { frequencyMhz: 2800, peakPowerKw: 25 };
const maskWith = (options: Partial<MaskOptions>) => maskOf({ ...RADAR, ...options }).mask;

// Every expected figure was worked out by hand from the formulas.
describe('the mask', () => {
  it.each([
    ['a pulse at 100 kW: 7.6/0.2', { peakPowerKw: 100, pulseLengthUs: 1, riseTimeUs: 0.04 }, 38],
    ['a pulse above 100 kW: 6.2/0.2', { peakPowerKw: 101, pulseLengthUs: 1, riseTimeUs: 0.04 }, 31],
    ['a steep pulse: 64/4', { pulseLengthUs: 4, riseTimeUs: 0.01 }, 16],
    ['a chirp: 7.6/5 + 2(2 + 0.065/0.25)', { pulseLengthUs: 100, riseTimeUs: 0.25, chirpMhz: 2 }, 6.04],
    ['a strong chirp', { peakPowerKw: 500, pulseLengthUs: 100, riseTimeUs: 0.25, chirpMhz: 2 }, 6.08],
    ['a chirp with K and A given', { pulseLengthUs: 100, riseTimeUs: 0.25, chirpMhz: 2, k: 5, a: 0.25 }, 7],
  ])('has the B40 of %s', (_, options, b40Mhz) => {
    expect(maskWith(options).b40Mhz).toBeCloseTo(b40Mhz, 10);
  });

  it('falls from −40 dB by its slope, down to the floor', () => {
    const mask = maskWith({ b40Mhz: 2 });
    const levels = [2799.5, 2799, 2790, 2700, 2500].map((mhz) => maskLevelDb(mask, 'B', mhz));
    expect(levels).toEqual([0, -40, -70, -100, -100]);
    expect(maskLevelDb(mask, 'A', 2790)).toBe(-60);
    expect(maskLevelDb(maskWith({ b40Mhz: 2, waveform: 'fmcw' }), 'B', 2700)).toBe(-80);
    expect(maskLevelDb(maskWith({ b40Mhz: 2, slopeDbPerDecade: 40 }), 'B', 2790)).toBe(-80);
  });

  it('has laxer floors at low power', () => {
    // 10 W is 40 dBm, which is 70 dB above −30 dBm.
    expect(maskWith({ b40Mhz: 2, peakPowerKw: 0.01 }).floorDb).toEqual({ A: 53, B: 70 });
  });

  it('marks the unchecked figures until they are given', () => {
    const unchecked = (options: object) =>
      maskOf({ ...RADAR, ...options })
        .parameters.filter(({ source }) => source === 'unchecked')
        .map(({ name }) => name);
    expect(unchecked({ pulseLengthUs: 100, riseTimeUs: 1, chirpMhz: 2 })).toEqual([
      'k',
      'a',
      'b40',
      'slope',
      'floor-b',
    ]);
    expect(unchecked({ b40Mhz: 5, slopeDbPerDecade: 40, floorBDb: 90 })).toEqual([]);
  });

  it.each([
    [{}, ['pulseLengthUs', 'riseTimeUs']],
    [{ waveform: 'cw' }, ['b40Mhz']],
    [{ waveform: 'chirp', pulseLengthUs: 1, riseTimeUs: 100 }, ['chirpMhz', 'riseTimeUs']],
    [{ b40Mhz: 5, k: 7, peakPowerKw: undefined }, ['peakPowerKw', 'k']],
  ])('refuses %j', async (options, fields) => {
    const problems = await problemsOf(() => maskWith(options as MaskOptions));
    expect(problems.map(({ field }) => field)).toEqual(fields);
  });
});
