import { describe, expect, it } from 'vitest';
import type { CarrierFlux } from '../../../engine/operations/investigate/carriers.js';
import { groupCarriers, productsOf } from '../../../engine/operations/investigate/products.js';
import { codes } from '../../support/tables.js';

const carrier = (frequencyMhz: number, bandwidthMhz: number, pfdDbwM2: number | null, site = `at ${frequencyMhz}`) =>
  ({ operator: 'x', site, bearingDeg: 0, frequencyMhz, bandwidthMhz, pfdDbwM2 }) as CarrierFlux;

function mix(carriers: CarrierFlux[], channels: number[][], threshold?: number) {
  const place = { name: 'R', lonDeg: 5, latDeg: 50, heightM: 20 };
  const radar = {
    ...place,
    channels: channels.map(([frequencyMhz, bandwidthMhz]) => ({ frequencyMhz, bandwidthMhz })),
  };
  return productsOf(groupCarriers(carriers, false), radar, threshold);
}

describe('third-order products', () => {
  const pair = [carrier(2680, 10, -60), carrier(2580, 20, -90)];

  it('finds 2f1 − f2 on any channel, by its width', () => {
    // 2 × 2680 − 2580 = 2780, 40 MHz wide: 2760-2800.
    expect(
      mix(pair, [
        [2880, 10],
        [2804, 10],
      ]).products,
    ).toMatchObject([
      {
        kind: '2f1-f2',
        frequencyMhz: 2780,
        bandwidthMhz: 40,
        overlaps: [{ lowMhz: 2799, highMhz: 2809 }],
        equivalentPfdDbwM2: -70,
        judgement: null,
      },
    ]);
    expect(mix(pair, [[2805, 10]]).products).toEqual([]);
    expect(mix(pair, [[2755, 10]]).products).toEqual([]);
  });

  it('finds f1 + f2 − f3 once, 6 dB stronger than a product of two', () => {
    const { products } = mix([carrier(2685, 5, -60), carrier(2635, 10, -60), carrier(2575, 5, -60)], [[2750, 4]]);
    expect(products).toMatchObject([{ kind: 'f1+f2-f3', frequencyMhz: 2745, bandwidthMhz: 20 }]);
    expect(products[0].equivalentPfdDbwM2).toBeCloseTo(-60 + 6.0206 / 3, 4);
  });

  it('counts a wide carrier with itself, against the whole band where the radar has none', () => {
    expect(mix([carrier(2680, 20, -60)], []).products).toMatchObject([{ frequencyMhz: 2680, bandwidthMhz: 60 }]);
  });

  it('judges only against a threshold, and never clears an incomplete level', () => {
    const judgement = (carriers: CarrierFlux[], threshold: number) =>
      mix(carriers, [[2780, 2]], threshold).products[0].judgement;
    expect([judgement(pair, -71), judgement(pair, -69)]).toEqual(['above', 'below']);
    const open = [...pair, carrier(2580, 20, null, 'off the map')];
    expect([judgement(open, -71), judgement(open, -69)]).toEqual(['above', 'undetermined']);
    expect(judgement([pair[0], carrier(2580, 20, null)], -200)).toBe('undetermined');
  });

  it('adds up thousands of sites on a carrier and names the strongest', () => {
    const crowd = Array.from({ length: 10_000 }, (_, i) => carrier(2680, 10, -100, `site ${i}`));
    const { products } = mix([...crowd, carrier(2680, 10, -60, 'guilty'), pair[1]], [[2780, 2]]);
    expect(products).toHaveLength(1);
    expect(products[0].carriers[0].pfdDbwM2).toBeCloseTo(-60 + 3.0103, 4);
    expect(products[0].carriers[0].strongest[0].site).toBe('guilty');
  });

  it('keeps the strongest of very many, and says what it left out', () => {
    const many = Array.from({ length: 300 }, (_, i) => carrier(2500 + i / 2, 1, -120 - i / 100));
    const { products, warnings } = mix([...many, ...pair], [[2780, 2]]);
    expect(products).toHaveLength(1000);
    expect(products[0].equivalentPfdDbwM2).toBe(-70);
    expect(codes(warnings)).toEqual(['carriers-left-out', 'products-left-out']);
  });
});
