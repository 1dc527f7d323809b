// Inputs on which the first release claimed too much, on real terrain.

import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, it } from 'vitest';
import { Engine, groupSites, readRadars, readStations, writeDossier } from '../../../engine/index.js';
import { readMeasurements } from '../../../engine/operations/dossier/studies/campaign.js';
import { assessorOf, Pace } from '../../../engine/operations/dossier/studies/case.js';
import { CutStore } from '../../../engine/operations/dossier/studies/cuts.js';
import { measuredOf } from '../../../engine/operations/dossier/studies/measurements.js';
import { fillCorrelated, seededNormals } from '../../../engine/operations/dossier/studies/random.js';
import { uncertaintyOf } from '../../../engine/operations/dossier/studies/uncertainty.js';
import { findRadar } from '../../../engine/rule/radars.js';
import { findSite } from '../../../engine/rule/sites.js';
import { caseOn, hasPoppler, pdfText } from '../../support/dossiers.js';
import { hasShared, scratchFolder, shared } from '../../support/shared.js';

const folder = scratchFolder();
const evidence = (name: string) => shared(`faults/evidence/${name}.csv`);

async function openArdennes() {
  const engine = await Engine.open({ dem: shared('terrain/belgium-srtm3'), threads: 1 });
  const { radars } = await readRadars(shared('cases/radars.csv'));
  return { engine, radars, stations: await readStations(shared('cases/ardennes.csv')) };
}

describe.skipIf(!hasShared)('on real terrain', () => {
  let real: Awaited<ReturnType<typeof openArdennes>>;
  beforeAll(async () => {
    real = await openArdennes();
  });

  it.each([
    ['thirty-noons', 'year'],
    ['dead-transmitter', 'link-alive'],
  ])('%s supports nothing for ARD013', async (name, condition) => {
    const comparison = { frequencyShiftDb: 0, calculatedDb: 130.1, neededDb: 135.35, calibrationDb: 0.1 };
    const occasion = { timePercent: 20, timeBasis: 'year', frequencyMhz: 2700, date: '2026-06-01' } as const;
    const campaign = await readMeasurements(evidence(name));
    const { supportedDb, conclusion, unmet } = measuredOf(campaign, occasion, comparison);
    expect([supportedDb, conclusion, unmet[0]]).toEqual([null, 'unproven', condition]);
  });

  it('leads with measurements that show the limit exceeded, though the site passes as calculated', async () => {
    const pair = { site: 'ARD002', radar: 'Charleroi', measurements: evidence('year-too-low') };
    const query = { ...real, ...pair, uncertainty: { draws: 20 }, out: join(folder, 'low') };
    const { finding, claim, pdf } = await writeDossier(real.engine, query);
    expect([finding.verdict, claim?.outcome]).toEqual(['pass', 'contradicted']);
    if (!hasPoppler) return;
    expect(pdfText(pdf)).toContain('1. Finding The measurements show the limit exceeded');
    expect(pdfText(pdf)).not.toContain('meets the limit');
  });

  it('names dates that look month-first, and reads Unix times and a line of units', async () => {
    expect((await readMeasurements(evidence('us-dates'))).warnings.map(({ code }) => code)).toEqual([
      'month-first-dates',
    ]);
    for (const name of ['epoch-time', 'units-row-utc']) {
      expect((await readMeasurements(evidence(name))).readings[0].timeMs).toBe(Date.UTC(2027, 2, 5, 10));
    }
  });

  it('publishes no name that gives the radar away', async () => {
    const stations = await readStations(evidence('telling-name'));
    const pair = { stations, site: stations.transmitters[0].site, radar: 'Saint-Hubert', nonConfidential: true };
    const { pdf, files } = await writeDossier(real.engine, { ...real, ...pair, out: join(folder, 'public') });
    const texts = files.map((file) => (file === pdf && hasPoppler ? pdfText(pdf) : readFileSync(file, 'latin1')));
    expect(texts.join()).not.toMatch(/Hubert|EBSH/);
  });

  // This is why the draws are given as a sensitivity, and not as a probability.
  it('has draws that favour the operator, when a survey of ARD013 already holds its error', async () => {
    const whole = findSite(groupSites(real.stations), 'ARD013');
    const site = { ...whole, transmitters: whole.transmitters.slice(0, 1) };
    const truth = caseOn(real.engine, site, findRadar(real.radars, 'Florennes'));
    const trueDb = assessorOf(truth)().pair.lossDb as number;
    const [{ points, ...cut }] = truth.cuts.all;
    if (points === null) throw new Error('no profile');
    const errors = { draws: 40, terrainErrorM: 3, correlationM: 500, positionErrorM: 0, heightErrorM: 0 };
    let below = 0;
    for (let seed = 0; seed < 100; seed++) {
      const errorsM = new Float64Array(points.heightsM.length);
      fillCorrelated(errorsM, 3, 30 / 500, seededNormals(1000 + seed));
      const heightsM = errorsM.map((errorM, i) => errorM + points.heightsM[i]);
      const survey = { ...truth, cuts: new CutStore([{ ...cut, points: { ...points, heightsM } }]) };
      const { percentiles } = await uncertaintyOf(survey, { ...errors, seed }, new Pace());
      if (trueDb < percentiles[0].lossDb) below++;
    }
    expect(below).toBeGreaterThan(10);
  });
});
