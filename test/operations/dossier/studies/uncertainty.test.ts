import { expect, it } from 'vitest';
import { Pace } from '../../../../engine/operations/dossier/studies/case.js';
import { fillCorrelated, seededNormals } from '../../../../engine/operations/dossier/studies/random.js';
import { displaced, POSITIONS, uncertaintyOf } from '../../../../engine/operations/dossier/studies/uncertainty.js';
import { courseBetween } from '../../../../engine/terrain/geodesic.js';
import { caseOn, openDemo } from '../../../support/dossiers.js';

const { engine, radars, siteNamed } = await openDemo();
const [radar] = radars;
const site = siteNamed('Chapel');
const exact = { draws: 100, seed: 1, terrainErrorM: 0, correlationM: 500, positionErrorM: 0, heightErrorM: 0 };
const run = (options: object, on = site) =>
  uncertaintyOf(caseOn(engine, on, radar), { ...exact, ...options }, new Pace());
const spreadOf = ({ percentiles }: Awaited<ReturnType<typeof run>>) => percentiles[4].lossDb - percentiles[0].lossDb;

it('gives zero spread for zero error, at the calculated loss', async () => {
  const result = await run({});
  expect(spreadOf(result)).toBe(0);
  expect(result.percentiles[2].lossDb).toBeCloseTo(engine.assess(site, radar).pair.lossDb as number, 8);
  expect(result.passingShare).toBe(1);
  expect((await run({}, siteNamed('Ridge'))).passingShare).toBe(0);
});

it.each(['terrainErrorM', 'positionErrorM', 'heightErrorM'])('spreads further with a larger %s', async (key) => {
  const [small, large] = [spreadOf(await run({ [key]: 1 })), spreadOf(await run({ [key]: 5 }))];
  expect(small).toBeGreaterThan(0);
  expect(large).toBeGreaterThan(2 * small);
});

it("puts the margin's 95th percentile where the antennas are 1.645 deviations lower", async () => {
  const marginAt = (downM: number) => {
    const transmitters = site.transmitters.map((each) => ({ ...each, heightM: each.heightM - downM }));
    return engine.assess({ ...site, transmitters }, radar).pair.marginDb as number;
  };
  const { percentiles } = await run({ heightErrorM: 2, draws: 4000 });
  // The sample's 95th percentile has a standard error of 0.033 deviations.
  expect(percentiles[4].marginDb).toBeGreaterThan(marginAt(2 * 1.545));
  expect(percentiles[4].marginDb).toBeLessThan(marginAt(2 * 1.745));
});

it('repeats with a seed, and differs with another', async () => {
  const first = await run({ terrainErrorM: 3 });
  expect(await run({ terrainErrorM: 3 })).toEqual(first);
  expect((await run({ terrainErrorM: 3, seed: 2 })).percentiles).not.toEqual(first.percentiles);
  expect(first.histogram.counts.reduce((a, b) => a + b)).toBe(100);
});

it('draws terrain error with the stated deviation and correlation', () => {
  const errorsM = new Float64Array(400_000);
  fillCorrelated(errorsM, 3, 1 / 10, seededNormals(7));
  const covariance = (lag: number) => errorsM.reduce((sum, m, i) => sum + m * (errorsM[i + lag] ?? 0), 0) / 400_000;
  expect(Math.sqrt(covariance(0))).toBeCloseTo(3, 1);
  expect(covariance(10) / covariance(0)).toBeCloseTo(Math.exp(-1), 1);
});

it('displaces the site by the stated deviation on each axis', () => {
  const [from] = site.transmitters;
  const metres = Array.from(
    { length: POSITIONS },
    (_, i) => 1000 * courseBetween(from, displaced(from, i, 10)).distanceKm,
  );
  expect(Math.sqrt(metres.reduce((sum, m) => sum + m * m, 0) / POSITIONS / 2)).toBeCloseTo(10, 0);
});
