import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { Engine, investigate, readRadars, readStations, type Transmitter } from '../../../engine/index.js';
import { formatBearingPlot } from '../../../engine/operations/investigate/bearing-plot.js';
import { investigationSummary } from '../../../engine/operations/investigate/summary.js';
import { formatInvestigationCsv } from '../../../engine/operations/investigate/tables.js';
import { placeAt } from '../../../engine/terrain/geodesic.js';
import { seededRandom } from '../../../scripts/random.js';
import { geoTiffOf } from '../../support/raster-files.js';
import { hasShared, scratchFolder, shared } from '../../support/shared.js';
import { codes, errorsOf } from '../../support/tables.js';

const radar = { name: 'R', lonDeg: 5.5, latDeg: 50, heightM: 30, channels: [{ frequencyMhz: 2780, bandwidthMhz: 10 }] };
const settings = { zones: 'inland', stepM: 200 } as const;

/** An invented site with an even pattern, at a bearing and a distance from the radar. */
const at = (site: string, bearingDeg: number, km: number, spurious = -70, more: Partial<Transmitter> = {}) => ({
  ...{ site, ...placeAt(radar, bearingDeg, km), heightM: 30, frequencyMhz: 2655, bandwidthMhz: 20, eirpDbw: 30 },
  azimuthAttenuationDb: new Float64Array(36),
  elevationAttenuationDb: new Float64Array(21),
  spuriousDbwMhz: new Float64Array(41).fill(spurious),
  serviceDate: '2027-02-01',
  ...more,
});

const folder = scratchFolder();
let engine: Engine;
beforeAll(async () => {
  const plain = join(folder, 'plain.tif');
  writeFileSync(
    plain,
    geoTiffOf({ width: 80, height: 60, x0: 3.5, y0: 51.5, dx: 0.05, dy: -0.05 }, () => 50),
  );
  engine = await Engine.open({ dem: [plain], threads: 2 });
});
afterAll(() => engine.close());

const run = (files: Transmitter[][], options = {}) =>
  investigate(engine, { stations: files.map((transmitters) => ({ transmitters })), radar, settings, ...options });
const names = (result: { sites: { site: string }[] }) => result.sites.map(({ site }) => site);

describe('investigate', () => {
  it('finds a guilty site among a thousand, with the flux of check', async () => {
    const random = seededRandom(4);
    const transmitters = Array.from({ length: 999 }, (_, i) => at(`S${i}`, i * 0.36, 10 + 50 * random(), -80));
    transmitters.splice(617, 0, at('guilty', 231.5, 8, -62));
    const progress: number[] = [];
    const result = await run([transmitters], { onProgress: (done: number, all: number) => progress.push(done / all) });
    expect(result.sites[0]).toMatchObject({ rank: 1, site: 'guilty', verdict: 'pass' });
    expect(result.sites[0].bearingDeg).toBeCloseTo(231.5, 8);
    const fluxes = result.sites.map(({ pfdDbwM2Mhz }) => pfdDbwM2Mhz as number);
    expect(fluxes).toEqual(fluxes.toSorted((a, b) => b - a));
    const { pairs } = await engine.check({ stations: { transmitters }, radars: [radar], settings });
    const bySite = (rows: typeof pairs) => Object.fromEntries(rows.map((row) => [row.site, row.pfdDbwM2Mhz]));
    expect(bySite(result.sites)).toEqual(bySite(pairs));
    expect(progress).toEqual(progress.toSorted((a, b) => a - b));
    expect(progress.at(-1)).toBe(1);
  });

  it('keeps to a sector across north, its edges included', async () => {
    const ring = [344, 345, 359, 0, 5, 6, 175].map((deg, i) => at(`b${deg}`, deg, 5 + i));
    const result = await run([ring], { bearingDeg: 355, widthDeg: 20 });
    expect(names(result).sort()).toEqual(['b0', 'b345', 'b359', 'b5']);
    expect(result).toMatchObject({ sitesOutsideSector: 3, total: { sites: 4 } });
    const empty = await run([ring], { bearingDeg: 90 });
    expect(codes(empty.warnings)).toEqual(['empty-sector']);
    expect(formatBearingPlot(empty) + investigationSummary(empty)).not.toMatch(/NaN|Infinity|undefined/);
    expect(codes(await errorsOf(run([ring], { widthDeg: 5, blockingThresholdDbwM2: Number.NaN })))).toEqual([
      'bad-option',
      'bad-option',
    ]);
  });

  it('keeps two operators on one mast apart, and sums them', async () => {
    const mast = at('mast', 90, 5);
    const result = await run([[mast, mast], [{ ...mast, frequencyMhz: 2630 }]]);
    const [two, one] = result.operators.map(({ pfdDbwM2Mhz }) => pfdDbwM2Mhz as number);
    expect(result.sites.map(({ operator }) => operator)).toEqual(['operator 1', 'operator 2']);
    expect(two - one).toBeCloseTo(3.0103, 4);
    expect((result.total.pfdDbwM2Mhz as number) - one).toBeCloseTo(4.7712, 4);
    expect(result.warnings).toEqual([]);
    expect(codes((await run([[mast], [mast]])).warnings)).toEqual(['carrier-in-two-files']);
  });

  it('names operators by their files, and refuses one given twice', async () => {
    const from = (...files: string[]) =>
      run([], { stations: files.map((file, i) => ({ file, transmitters: [at('A', i, 5)] })) });
    const { operators } = await from('a/sites.csv', 'b/sites.csv', 'c/north.xlsx');
    expect(operators.map(({ operator }) => operator)).toEqual(['a/sites.csv', 'b/sites.csv', 'north']);
    expect(codes(await errorsOf(from('a.csv', './a.csv')))).toEqual(['operator-repeated']);
  });

  it('lists an undetermined site last and marks every sum that lacks it', async () => {
    const result = await run([[at('off the map', 0, 300), at('near', 10, 5)], [at('other', 20, 6)]], {
      blockingThresholdDbwM2: 0,
    });
    expect(result.sites.at(-1)).toMatchObject({ site: 'off the map', rank: null, pfdDbwM2Mhz: null, bearingDeg: 0 });
    expect([...result.operators, result.total].map(({ complete }) => complete)).toEqual([false, true, false]);
    expect(result.inBand).toMatchObject({ complete: false, judgement: 'undetermined' });
    expect(investigationSummary(result)).toContain('incomplete: 1 undetermined');
    expect(formatBearingPlot(result)).toContain('incomplete: ≥');
  });

  it('keeps in every sector a lost row with no position', async () => {
    const stations = [{ transmitters: [at('A', 0, 5)], lostRows: [{ row: 9, site: 'lost' }] }];
    const result = await run([], { stations, bearingDeg: 0 });
    expect(names(result)).toEqual(['A', 'lost']);
    expect([result.total.complete, result.inBand.complete]).toEqual([false, false]);
  });

  it('gives the flux at each share of the time, and points out a site that only ducting brings in', async () => {
    const transmitters = [at('far', 0, 120, -30), at('near', 90, 5, -61), at('quiet', 180, 120, -90)];
    const result = await run([transmitters]);
    expect(result.sites.filter(({ ductingOnly }) => ductingOnly).map(({ site }) => site)).toEqual(['far']);
    const far = result.sites.find(({ site }) => site === 'far');
    for (const [i, timePercent] of [50, 20, 1, 0.1].entries()) {
      const query = { stations: { transmitters }, radars: [radar], settings: { ...settings, timePercent } };
      expect(far?.byTime[i]).toMatchObject({
        timePercent,
        pfdDbwM2Mhz: (await engine.check(query)).pairs[0].pfdDbwM2Mhz,
      });
    }
    expect(names(await run([transmitters], { settings: { ...settings, timePercent: 0.01 } }))[0]).toBe('far');
  });

  it('gives the in-band flux of free space on a short clear path, whatever the frequency', async () => {
    // 30 dBW less 7 dB of pattern, over a sphere of 500 m: 23 − 64.971. P.452 rounds its 92.45 to 92.4, and adds gases.
    const pattern = { azimuthAttenuationDb: new Float64Array(36).fill(30).fill(7, 27, 28) };
    const carriers = [2680, 2580, 900].map((frequencyMhz) => at('A', 90, 0.5, -70, { frequencyMhz, ...pattern }));
    const options = { settings: { ...settings, timePercent: 50 }, blockingThresholdDbwM2: -45 };
    const result = await run([carriers], options);
    for (const { pfdDbwM2, judgement } of result.carriers) {
      expect(Math.abs((pfdDbwM2 as number) - (23 - 64.971 + 0.048))).toBeLessThan(0.02);
      expect(judgement).toBe('above');
    }
    expect(result.products).toMatchObject([{ kind: '2f1-f2', frequencyMhz: 2780, bandwidthMhz: 60, judgement: null }]);
  });

  it("keeps users' text as text", async () => {
    const result = await run([[at('=1+1<script>', 0, 5)]]);
    expect([...formatInvestigationCsv(result)].join('')).toContain(",'=1+1<script>,");
    expect(formatBearingPlot(result)).not.toContain('<script>');
  });

  it('stops when asked', async () => {
    await expect(run([[at('A', 0, 5)]], { signal: AbortSignal.abort(new Error('stop')) })).rejects.toThrow('stop');
  });
});

describe.skipIf(!hasShared)('investigate on real terrain', () => {
  it('gives the reference flux', async () => {
    const real = await Engine.open({ dem: [shared('terrain/belgium-srtm3')], threads: 1 });
    const { radars } = await readRadars(shared('cases/radars.csv'));
    const result = await investigate(real, {
      stations: [await readStations(shared('cases/ardennes.csv'))],
      radar: radars.find(({ name }) => name === 'Saint-Hubert') as typeof radar,
      settings: { zones: 'inland' },
    }).finally(() => real.close());
    const expected = readFileSync(shared('cases/ardennes.expected-inland.csv'), 'utf8')
      .split('\n')
      .map((line) => line.split(','))
      .filter((cells) => cells[1] === 'Saint-Hubert');
    expect(result.sites).toHaveLength(expected.length);
    for (const cells of expected) {
      const flux = result.sites.find(({ site }) => site === cells[0])?.pfdDbwM2Mhz as number;
      expect(Math.abs(flux - Number(cells[7]))).toBeLessThan(0.05);
    }
  });
});
