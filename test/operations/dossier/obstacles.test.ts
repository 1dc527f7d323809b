import { copyFileSync, cpSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { DEMO } from '../../../engine/base/demo.js';
import { type DossierQuery, Engine, readObstacles, verifyDossier, writeDossier } from '../../../engine/index.js';
import { decodeCorridor, encodeCorridor } from '../../../engine/obstacles/stored.js';
import { sizeWarnings } from '../../../engine/operations/dossier/obstacles/corridors.js';
import { filesIn, hasPoppler, jsonIn, mendHashes, openDemo, pdfText } from '../../support/dossiers.js';
import { problemsOf } from '../../support/raster-files.js';
import { runCommand } from '../../support/run-command.js';
import { hasShared, scratchFolder, shared } from '../../support/shared.js';

const folder = scratchFolder();
const { engine: bare, stations, radars, siteNamed } = await openDemo();
const wooded = await Engine.open({ dem: DEMO.dem, surface: DEMO.surface, threads: 1 });
const pair = { stations, radars, site: 'Invented Ridge', radar: 'Invented Radar A', uncertainty: { draws: 20 } };
const write = (name: string, query: Partial<DossierQuery> = {}, on = wooded) =>
  writeDossier(on, { ...pair, out: join(folder, name), date: '2027-03-01', ...query });
const resultsOf = (name: string) => jsonIn(join(folder, name), 'results.json');
const textOf = (name: string) => pdfText(join(folder, name, 'dossier.pdf'));
const site = siteNamed('Ridge');
const { claim } = await write('wood', { surveyDate: '2013-2015' });

describe('a dossier with a surface', () => {
  it('claims the supported margin of check', () => {
    const { supportedMarginDb } = wooded.assess(site, radars[0]).pair;
    expect(claim).toMatchObject({ outcome: 'claimed', restsOn: ['obstacles'] });
    expect(claim?.marginDb).toBeCloseTo(supportedMarginDb as number, 6);
  });

  it('varies the foliage and the height as check would', async () => {
    const { byFoliageRate, byMove } = resultsOf('wood').obstacles;
    const thinner = await Engine.open({ dem: DEMO.dem, surface: DEMO.surface, foliageLossDbPerM: 0.1, threads: 1 });
    expect(byFoliageRate[0]).toMatchObject({ foliageLossDbPerM: 0, addedDb: expect.closeTo(0, 6) });
    expect(byFoliageRate[1].addedDb).toBeCloseTo(thinner.assess(site, radars[0]).pair.obstacleDb as number, 6);
    const transmitters = site.transmitters.map((each) => ({ ...each, heightM: each.heightM + 1 }));
    const higher = wooded.assess({ ...site, transmitters }, radars[0]).pair.obstacleDb as number;
    expect(byMove[0]).toMatchObject({ move: 'higher', addedDb: expect.closeTo(higher, 1) });
    expect(new Set(byMove.map(({ addedDb }) => addedDb)).size).toBe(6);
  });

  it.skipIf(!hasPoppler)('leads with it, and says what it is worth', () => {
    expect(textOf('wood')).toMatch(
      /evidence of the trees and buildings.*not an ITU method.*2\. Trees and buildings.*from 2013 – 2015\. Trees can be felled/,
    );
    const { byMove } = resultsOf('wood').obstacles;
    const worstDb = Math.min(...byMove.map(({ marginDb }) => marginDb));
    expect(textOf('wood')).toContain(`the margin is +${worstDb.toFixed(2)} dB at worst`);
    expect(textOf('wood')).toMatch(/assumed to be 0\.3 dB\/m; at 0(?:\.1)? dB\/m the site would fail/);
    expect(textOf('wood')).not.toMatch(/Caution: the step|heights are the operator’s/);
  });

  it('is verified from its folder, and cut again from the rasters', async () => {
    const alone = await verifyDossier(join(folder, 'wood'));
    expect([alone.differences, alone.pagesCompared]).toEqual([[], true]);
    expect(alone.notChecked.join()).toContain('give --dem and --surface');
    const { differences, checked } = await verifyDossier(join(folder, 'wood'), {
      dem: DEMO.dem,
      surface: DEMO.surface,
    });
    expect([differences, checked.join()]).toEqual([[], expect.stringContaining('corridors cut again')]);
    const felled = await verifyDossier(join(folder, 'wood'), { dem: DEMO.dem, surface: DEMO.dem });
    expect(felled.differences[0].message).toMatch(/has top .* in the dossier/);
  }, 60_000);

  it.each([
    ['taller trees beside the path', 'value-differs'],
    ['the corridor of a lower antenna', 'dossier-unreadable'],
  ])('finds %s, whatever the hashes say', async (forgery, code) => {
    const copy = join(folder, code);
    cpSync(join(folder, 'wood'), copy, { recursive: true });
    const { corridors } = jsonIn(copy, 'obstacles/corridors.json');
    const lower = corridors.find(({ heightM }) => heightM === corridors[0].heightM - 1);
    if (code === 'dossier-unreadable') copyFileSync(join(copy, lower.file), join(copy, corridors[0].file));
    for (const { file } of code === 'value-differs' ? corridors : []) {
      const corridor = decodeCorridor(readFileSync(join(copy, file)), forgery);
      for (const { foliage } of corridor.strips) foliage.altitudesMm = foliage.altitudesMm.map((mm) => mm + 3000);
      writeFileSync(join(copy, file), encodeCorridor(corridor));
    }
    for (const list of ['results.json', 'manifest.json']) mendHashes(copy, list);
    expect((await verifyDossier(copy)).differences.map((each) => each.code)).toContain(code);
  });

  it('says in public only whether they support the request', async () => {
    await write('public', { nonConfidential: true, surveyDate: '2014' });
    expect(filesIn(join(folder, 'public'))).toEqual(['dossier.pdf', 'manifest.json', 'results.json']);
    expect(JSON.stringify(resultsOf('public')).match(/obstacle\w*|survey|2014"|foliage/gi)).toEqual([
      'obstacles',
      'obstacles',
    ]);
    if (hasPoppler) expect(textOf('public')).toContain('This evidence supports the request.');
  });
});

it('reads polygons again as the dossier did, and adds only what they have beyond clutter', async () => {
  const { lonDeg, latDeg } = resultsOf('wood').obstacles.counted[0];
  const ring = [-1, -1, 1, 1, -1].map((side, i) => [
    lonDeg + (i === 1 || i === 2 ? 0.001 : -0.001),
    latDeg + side * 0.002,
  ]);
  const file = join(folder, 'hangar.geojson');
  const geometry = { type: 'Polygon', coordinates: [ring] };
  writeFileSync(file, JSON.stringify({ type: 'Feature', properties: { H: 60 }, geometry }));
  const obstacles = await readObstacles(file, { heightField: 'H', kind: 'building' });
  const settings = { edition: 17, rxClutter: 'high-rise-urban' } as const;
  const { finding, claim } = await write(
    'hangar',
    { settings },
    await Engine.open({ dem: DEMO.dem, obstacles, threads: 1 }),
  );
  const plainDb = bare.assess(site, radars[0], { edition: 17 }).pair.lossDb as number;
  expect(finding.lossDb).toBeGreaterThan(plainDb + 0.1);
  expect(claim?.evidence[0].lossDb).toBeCloseTo(plainDb + 25, 2);
  if (hasPoppler) expect(textOf('hangar')).toMatch(/no surface model confirms them.*Page 1 of/);
  const { differences, checked } = await verifyDossier(join(folder, 'hangar'), { dem: DEMO.dem, obstacles: file });
  expect([differences, checked.join()]).toEqual([[], expect.stringContaining('corridors cut again')]);
}, 60_000);

it('refuses a surface that is too high', async () => {
  const raised = (offsetM: number) =>
    Engine.open({ dem: DEMO.dem, surface: DEMO.surface, heightOffsets: [{ path: DEMO.surface, offsetM }], threads: 1 });
  const engine = await raised(20);
  expect(await problemsOf(() => write('raised', {}, engine))).toMatchObject([{ code: 'surface-too-high' }]);
  expect((await raised(0)).warnings.map(({ code }) => code)).not.toContain('surface-offset');
});

it('cautions against raised assumptions on its first page, and verify notices if that is taken out', async () => {
  const options = { dem: DEMO.dem, surface: DEMO.surface };
  const dense = await Engine.open({ ...options, foliageLossDbPerM: 3, obstacleStepM: 10, threads: 1 });
  expect((await write('dense', {}, dense)).warnings.map(({ code }) => code)).toContain('obstacle-step-coarse');
  if (hasPoppler)
    expect(textOf('dense')).toMatch(/Caution: the assumptions are more favourable.*the step is coarser.*2\. Trees and/);
  const file = join(folder, 'dense/inputs/sources.json');
  const sources = JSON.parse(readFileSync(file, 'utf8'));
  const warnings = sources.warnings.filter(({ code }) => code !== 'obstacle-assumptions-raised');
  writeFileSync(file, JSON.stringify({ ...sources, warnings }));
  for (const list of ['results.json', 'manifest.json']) mendHashes(join(folder, 'dense'), list);
  const { differences } = await verifyDossier(join(folder, 'dense'), options);
  expect(differences.map(({ message }) => message).join()).toContain('the dossier lacks this caution: --foliage-loss');
}, 60_000);

it('says when its corridors make the folder too large to send', () => {
  const codesAt = (bytes: number) =>
    sizeWarnings(new Map([['obstacles/corridors.json', Buffer.alloc(bytes)]])).map(({ code }) => code);
  expect([codesAt(20e6), codesAt(20.1e6)]).toEqual([[], ['dossier-large']]);
});

it('claims the walls of an indoor site that 5% of buildings fall short of', async () => {
  const { finding, claim } = await write('indoors', { buildingEntry: 'efficient' }, bare);
  const { frequencyMhz, elevationDeg } = resultsOf('indoors').buildingEntry;
  const [g, q] = [Math.log10(frequencyMhz / 1000), -1.644854];
  const a = 28.19 - 3 * g + 8.48 * g * g + 0.212 * Math.abs(elevationDeg) + q * (13.5 + 3.8 * g);
  const b = 27.8 - 2.9 * g + q * (9.4 - 2.1 * g);
  expect(claim?.restsOn).toEqual(['building-entry']);
  if (hasPoppler) expect(textOf('indoors')).toMatch(/5% of them lose less.*Page 1 of/);
  expect(claim?.lossDb).toBeCloseTo(finding.lossDb + 10 * Math.log10(10 ** (a / 10) + 10 ** (b / 10) + 10 ** -0.3), 2);
  expect((await verifyDossier(join(folder, 'indoors'))).differences).toEqual([]);
});

it.each([
  [{ surveyDate: '14/03/2022' }, wooded, 'give a date such as'],
  [{ surveyDate: '2022-02-30' }, wooded, 'give a date such as'],
  [{ surveyDate: '2028' }, wooded, 'after the dossier'],
  [{ surveyDate: '2022' }, bare, 'needs --surface'],
  [{ buildingPercent: 10 }, bare, 'needs --building-entry'],
  [{ buildingEntry: 'efficient', buildingPercent: 90 } as const, bare, 'give 0.01 to 50'],
])('refuses %j', async (query, on, words) => {
  expect(await problemsOf(() => write('refused', query, on))).toMatchObject([
    { message: expect.stringContaining(words) },
  ]);
});

describe.skipIf(!hasShared)('on real lidar', () => {
  // P.452 alone would add 26 dB at ESS2.
  it.each([
    ['ESS2', 'insufficient', 1.5129, -8.4169],
    ['ESS3', 'claimed', 15.5596, 10.4789],
  ])(
    '%s is %s',
    async (name, outcome, addedDb, marginDb) => {
      const { status } = await runCommand([
        ...['dossier', shared('cases/essen.csv'), '--radars', shared('cases/essen-radars.csv'), '--draws', '20'],
        ...['--dem', shared('terrain/lidar/ground'), '--surface', shared('terrain/lidar/surface')],
        ...['--site', name, '--radar', 'Essen', '--lang', 'fr', '--out', join(folder, name)],
      ]);
      const { claim, obstacles } = resultsOf(name);
      expect([status, claim.outcome]).toEqual([0, outcome]);
      expect(obstacles).toMatchObject({ addedDb: expect.closeTo(addedDb, 1), marginDb: expect.closeTo(marginDb, 1) });
    },
    60_000,
  );
});
