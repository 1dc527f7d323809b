import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { DEMO } from '../../../engine/base/demo.js';
import { type DossierQuery, Engine, pathOnProfile, readProfile, writeDossier } from '../../../engine/index.js';
import { rowsAgainstClaim } from '../../../engine/operations/dossier/studies/adverse.js';
import { claimOf } from '../../../engine/operations/dossier/studies/claim.js';
import type { Results } from '../../../engine/operations/dossier/studies/study.js';
import { hasPoppler, jsonIn, openDemo, pdfText } from '../../support/dossiers.js';
import { geoTiffOf } from '../../support/raster-files.js';
import { runCommand } from '../../support/run-command.js';
import { scratchFolder } from '../../support/shared.js';

const folder = scratchFolder();
const { engine, stations, radars, siteNamed } = await openDemo();
const pair = { stations, radars, site: 'Invented Ridge', radar: 'Invented Radar A', uncertainty: { draws: 20 } };
const write = (name: string, query: Partial<DossierQuery>, on = engine) =>
  writeDossier(on, { ...pair, out: join(folder, name), ...query });
const firstPage = (name: string) => pdfText(join(folder, name, 'dossier.pdf')).split(/Page 1 of \d+/)[0];

// Every four hours for a year, 125 to 134 dB in turn: a tenth of the time at each, so the 20% level is 126 dB.
const log = join(folder, 'log.csv');
const rows = Array.from({ length: 2200 }, (_, i) => `${1_735_689_600 + 14_400 * i},${125 + (i % 10)},ok\n`);
writeFileSync(log, `time,Aff,remark\n${rows.join('')}`);

it('claims the least of the evidence that suffices, and nothing against measurements', () => {
  const finding = { verdict: 'fail', neededLossDb: 130 } as const;
  const wood = { kind: 'obstacles', lossDb: 140, isAgainst: false } as const;
  const measured = (lossDb: number | null, isAgainst = false) => ({ kind: 'measurements' as const, lossDb, isAgainst });
  expect(claimOf(finding, [wood, measured(133)])).toMatchObject({ lossDb: 133, marginDb: 3 });
  expect(claimOf(finding, [wood, measured(null)])).toMatchObject({ lossDb: 140, restsOn: ['obstacles'] });
  expect(claimOf(finding, [wood, measured(120, true)])).toMatchObject({ outcome: 'contradicted', lossDb: null });
  expect(claimOf(finding, [wood, { ...measured(null), atMostDb: 134 }]).lossDb).toBe(134);
  expect(claimOf(finding, [measured(130)]).outcome).toBe('insufficient');
});

it('knows which open choices would use up the margin of a claim', () => {
  // The first lowers the calculated loss by 3 dB, the second raises U by 3 dB, and the third lowers the loss by 1 dB.
  const rows = [
    { choice: 'stepM', lossDb: 117, changeDb: -3 },
    { choice: 'antennaCuts', lossDb: 120, changeDb: -3 },
    { choice: 'timeBasis', lossDb: 119, changeDb: -1 },
    { choice: 'heightReference', lossDb: null, changeDb: null },
  ];
  const against = (marginDb: number | null, ...restsOn: string[]) =>
    rowsAgainstClaim({ claim: { marginDb, restsOn }, finding: { lossDb: 120 }, sensitivity: { rows } } as Results).map(
      ({ choice }) => choice,
    );
  expect(against(2, 'obstacles')).toEqual(['stepM', 'antennaCuts']);
  expect(against(2, 'measurements')).toEqual(['antennaCuts']);
  expect([against(3.1, 'obstacles'), against(null)]).toEqual([[], []]);
});

describe.skipIf(!hasPoppler)('the first page', () => {
  it('makes the request, with details from flags and the rules file, and the log read as it was told', async () => {
    const rules = join(folder, 'rules.json');
    writeFileSync(rules, JSON.stringify({ operator: 'Invented Mobile', reference: 'overridden' }));
    const { status, stdout } = await runCommand([
      ...['dossier', DEMO.stations, '--radars', DEMO.radars, '--dem', DEMO.dem, '--out', join(folder, 'asks')],
      ...['--site', pair.site, '--radar', pair.radar, '--draws', '20', '--rules', rules, '--reference', '27/014'],
      ...['--measurements', log, '--column', 'loss_db=Aff', '--calibration-uncertainty', '2'],
    ]);
    const { claim, measurements, uncertainty } = jsonIn(join(folder, 'asks'), 'results.json');
    expect([status, measurements.lossDb, claim.lossDb]).toEqual([0, 126, measurements.lowDb - 2]);
    expect(stdout).toContain(`claims a loss of ${claim.lossDb.toFixed(2)} dB`);
    const page = firstPage('asks');
    expect(page).toMatch(/Invented Mobile.*Belgian Institute.*27\/014.*asks IBPT to examine.*Date and signature/);
    expect(page).toContain(`at least ${claim.lossDb.toFixed(2)} dB, on the evidence of a year of measurements`);
    expect(page).toContain('its readings are taken to be signal');
    expect(page).not.toContain('draws');
    expect(uncertainty.message).toContain('not a probability');
    expect(pdfText(join(folder, 'asks/dossier.pdf'))).toContain('log.csv 2200 column “remark” loss_db=Aff');
  });

  it('claims nothing where the evidence falls short', async () => {
    const read = { columns: { loss_db: 'Aff' } };
    expect((await write('short', { measurements: log, read, calibrationDb: 20 })).claim?.outcome).toBe('insufficient');
    expect(firstPage('short')).toContain('claims no higher loss');
    expect(firstPage('short')).not.toMatch(/asks IBPT|Loss claimed/);
  });

  it("says that a claim at another time percentage is not one under the decision's", async () => {
    const query = { measurements: log, read: { columns: { loss_db: 'Aff' } }, calibrationDb: 1 };
    const { claim, warnings } = await write('median', { ...query, settings: { timePercent: 50, stepM: 250 } });
    expect(claim?.outcome).toBe('claimed');
    expect(warnings.find(({ code }) => code === 'not-as-decided')?.message).toMatch(/--time-percent.*not made for/);
    expect(firstPage('median')).toContain('and not for the decision’s');
  });

  it('promises no remedy where the measured loss is under the calculated one', async () => {
    const measurements = join(folder, 'low.csv');
    writeFileSync(measurements, 'time,loss_db\n2025-01-01 10:00,100\n');
    await write('low', { measurements });
    expect(firstPage('low')).toContain('may not suffice');
    expect(firstPage('low')).not.toContain('in reserve');
  });

  it("says that a pass rests on the radar's band", async () => {
    const transmitters = siteNamed('Ridge').transmitters.map((each) => ({
      ...each,
      spuriousDbwMhz: each.spuriousDbwMhz.map((db, i) => (i === 0 ? db : db - 20)),
    }));
    const { finding, warnings } = await write('lenient', { stations: { transmitters } });
    expect([finding.verdict, warnings.map(({ code }) => code)]).toEqual([
      'pass',
      expect.arrayContaining(['pass-on-radar-band']),
    ]);
    expect(firstPage('lenient')).toMatch(/The pass rests on taking S_C over the radar’s band.*the margin is −\d/);
  });

  it('names the site in public only when asked', async () => {
    await write('named', { nonConfidential: true, nameSite: true, reference: '27/014' });
    expect(firstPage('named')).toMatch(/27\/014.*Invented Ridge/);
    expect(firstPage('named')).not.toContain('draws');
  });
});

describe.skipIf(!hasPoppler)('land cover', () => {
  async function covered(name: string, x0: number) {
    const landcover = join(folder, `${name}.tif`);
    writeFileSync(
      landcover,
      geoTiffOf({ x0, y0: 50.35, sampleType: 'int16' }, () => 24),
    );
    const on = await Engine.open({ dem: DEMO.dem, landcover, landcoverClasses: 'corine', threads: 1 });
    await write(name, { site: 'Invented Chapel' }, on);
    return jsonIn(join(folder, name), 'results.json');
  }

  it('is not assessed where it has no data on the path', async () => {
    const { sensitivity } = await covered('elsewhere', 7);
    expect(sensitivity.rows.map(({ choice }: { choice: string }) => choice)).not.toContain('clutter');
    expect(firstPage('elsewhere')).toContain('clutter is not assessed');
  });

  it('names the profile that holds its clutter', async () => {
    const { sensitivity, transmitters, path, finding } = await covered('forest', 5.3);
    expect(pdfText(join(folder, 'forest/dossier.pdf'))).toMatch(/are in profile- ?clutter\.csv/);
    const { profile } = await readProfile(join(folder, 'forest/profile-clutter.csv'));
    const { heightM: txHeightM } = transmitters[path.transmitter - 1];
    const link = { frequencyMhz: finding.frequencyMhz, txHeightM, rxHeightM: 28, latitudeDeg: path.intermediates.φ };
    const row = sensitivity.rows.find(({ choice }: { choice: string }) => choice === 'clutter');
    expect(pathOnProfile({ profile, ...link }).lossDb).toBeCloseTo(row.lossDb, 3);
  });
});
