import { cpSync, readFileSync, renameSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { deflateSync, inflateSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { DEMO } from '../../../../engine/base/demo.js';
import { hasSameContent, sealPdf } from '../../../../engine/files/pdf/seal.js';
import { describeProblem, type VerifyOptions, verifyDossier, writeDossier } from '../../../../engine/index.js';
import { hasPoppler, jsonIn, mendHashes, openDemo, pdfText } from '../../../support/dossiers.js';
import { geoTiffOf, problemsOf } from '../../../support/raster-files.js';
import { runCommand } from '../../../support/run-command.js';
import { projectRoot, scratchFolder } from '../../../support/shared.js';

const scratch = scratchFolder();
const { engine, stations, radars } = await openDemo();
/** Written by the first release. It must verify for ever, so it is never written again. */
const SAMPLE = join(projectRoot, 'test/fixtures/dossier-v1');

let copies = 0;
function copyOf(source = SAMPLE) {
  const folder = join(scratch, String(copies++));
  cpSync(source, folder, { recursive: true });
  return folder;
}

function edit(folder: string, name: string, from: string | RegExp, to: string) {
  const before = readFileSync(join(folder, name), 'latin1');
  expect(before.replace(from, to)).not.toBe(before);
  writeFileSync(join(folder, name), before.replace(from, to), 'latin1');
}

/** Mends every hash and the seal, so that only recomputing can tell. */
function mendAll(folder: string) {
  mendHashes(folder, 'results.json');
  const pdf = join(folder, 'dossier.pdf');
  writeFileSync(pdf, sealPdf(readFileSync(pdf), readFileSync(join(folder, 'results.json'))));
  mendHashes(folder, 'manifest.json');
}

async function differencesOf(folder: string, options?: VerifyOptions) {
  const { agrees, differences } = await verifyDossier(folder, options);
  expect(agrees).toBe(differences.length === 0);
  return differences.map((each) => `${each.code} ${describeProblem(each)}`).join('\n');
}

describe('the sample of format 1', () => {
  it('verifies from the folder alone, and says what that leaves out', async () => {
    const { differences, notChecked } = await verifyDossier(SAMPLE);
    expect(differences).toEqual([]);
    expect(notChecked.join()).toMatch(/give --dem,.*give --dem and --radars/);
  });

  it('verifies against the terrain and the radars', async () => {
    expect(await differencesOf(SAMPLE, { dem: DEMO.dem, radars })).toBe('');
  });

  it('does not verify against other terrain or other radars', async () => {
    const dem = join(scratch, 'flat.tif');
    writeFileSync(
      dem,
      geoTiffOf({ x0: 5.3, y0: 50.35 }, () => 300),
    );
    expect(await differencesOf(SAMPLE, { dem })).toMatch(/point 1 has height.*synthetic-hills.tif: no file/s);
    const raised = radars.map((radar) => ({ ...radar, heightM: radar.heightM + 5 }));
    expect(await differencesOf(SAMPLE, { dem: DEMO.dem, radars: raised })).toMatch(/radar.heightM.*lowestMarginDb/s);
  });
});

describe('the kept samples', () => {
  const kept = (name: string) => join(projectRoot, 'test/fixtures', name);

  it.each(['dossier-v1-public', 'dossier-v1-compared', 'dossier-v2-public'])('%s verifies', async (name) => {
    expect(await differencesOf(kept(name))).toBe('');
  });

  it('dossier-v2 verifies against the terrain and the radars', async () => {
    expect(jsonIn(kept('dossier-v2'), 'results.json').claim.outcome).toBe('claimed');
    expect(await differencesOf(kept('dossier-v2'), { dem: DEMO.dem, radars })).toBe('');
  });

  it('dossier-v2-obstacles verifies against the terrain and the surface', async () => {
    expect(jsonIn(kept('dossier-v2-obstacles'), 'results.json').claim.restsOn).toContain('obstacles');
    expect(await differencesOf(kept('dossier-v2-obstacles'), { dem: DEMO.dem, surface: DEMO.surface })).toBe('');
  });

  it('draws format 1 afresh, unless a number differs', async () => {
    const { pdf, pagesCompared } = await verifyDossier(SAMPLE, { redraw: true });
    expect([Buffer.from(pdf ?? []).toString('latin1', 0, 4), pagesCompared]).toEqual(['%PDF', false]);
    const folder = copyOf();
    edit(folder, 'results.json', /"shortfallDb": 3\.7/, '"shortfallDb": 3.6');
    mendAll(folder);
    expect((await verifyDossier(folder, { redraw: true })).pdf).toBeUndefined();
  });
});

describe('a changed number', () => {
  it('is caught by its hash', async () => {
    const folder = copyOf();
    edit(folder, 'terrain/map.json', /"heightsM": \[\d/, '"heightsM": [9');
    expect(await differencesOf(folder)).toMatch(/^hash-differs terrain\/map.json[^\n]*$/);
  });

  it.each([
    ['inputs/stations.csv', ',33.17,', ',30,', /hash-differs inputs\/stations.csv/],
    ['results.json', /"passing": \d+/, '"passing": 7', /pdf-differs.*passing: the dossier has 7,/s],
    ['dossier.pdf', '595.28', '595.29', /pdf-differs/],
    ['manifest.json', /"programVersion": "/, '"programVersion": "9', /programVersion/],
  ])('in %s is caught with the manifest mended', async (name, from, to, expected) => {
    const folder = copyOf();
    edit(folder, name, from, to);
    mendHashes(folder, 'manifest.json');
    expect(await differencesOf(folder)).toMatch(expected);
  });

  it.each([
    ['results.json', /"shortfallDb": 3\.7/, '"shortfallDb": 3.6', /finding.shortfallDb/],
    ['inputs/radar.csv', /,28,/g, ',29,', /finding.lossDb/],
    ['inputs/radar.csv', /,5\.5,/g, ',5.6,', /distances are not those to the radar/],
    ['inputs/request.json', '"seed":1', '"seed":2', /uncertainty.percentiles/],
    ['inputs/measurements.csv', /,10,12,/g, ',11,12,', /measurements.lossDb/],
    ['settings.json', '-149', '-159', /finding.marginDb/],
    ['terrain/cut-001.csv', /\n0,3/, '\n0,4', /finding.marginDb/],
    ['profile.csv', /\n0,3/, '\n0,4', /profile.csv, row 2/],
    ['remedies/height.csv', ',32,', ',31,', /remedies\/height.csv, row 1/],
  ])('in %s is caught with every hash and the seal mended (%s)', async (name, from, to, expected) => {
    const folder = copyOf();
    edit(folder, name, from, to);
    mendAll(folder);
    expect(await differencesOf(folder)).toMatch(expected);
  });

  it('is let through in the last digits only', async () => {
    const folder = copyOf();
    const results = jsonIn(folder, 'results.json');
    Object.assign(results, { build: 'another' }).finding.lossDb += 1e-8;
    writeFileSync(join(folder, 'results.json'), JSON.stringify(results));
    mendAll(folder);
    expect(await differencesOf(folder)).toBe('');
  });

  it("is caught in the PDF's pages, even under a mended seal, by the build that drew them", async () => {
    const [out, other] = [join(scratch, 'fresh'), join(scratch, 'other')];
    const query = { stations, radars, site: 'Invented Square', radar: 'Invented Radar B', uncertainty: { draws: 20 } };
    await writeDossier(engine, { ...query, out });
    expect((await verifyDossier(out)).checked).toContain("the PDF's pages, drawn again");
    await writeDossier(engine, { ...query, out: other, settings: { limitDbwM2Mhz: -148 } });
    cpSync(join(other, 'dossier.pdf'), join(out, 'dossier.pdf'));
    mendAll(out);
    expect(await differencesOf(out)).toMatch(/^pdf-differs dossier.pdf: its pages/);

    // Naming another build hides that, so the command must not say that all agrees.
    edit(out, 'results.json', /"build": "\w+"/, '"build": "another"');
    mendAll(out);
    const fresh = join(scratch, 'fresh.pdf');
    const { status, stdout } = await runCommand(['verify', out, '--strict', '--redraw', fresh]);
    expect([status, stdout.trim().split('\n').at(-1)]).toEqual([3, expect.stringContaining('pages were not compared')]);
    if (hasPoppler) expect(pdfText(fresh)).toContain('against a limit of −149.');
  });
});

describe('a folder whose hashes and seal were all mended', () => {
  const sample = (name: string) => copyOf(join(projectRoot, 'test/fixtures', name));
  function rewrite(folder: string, name: string, change: (content: ReturnType<typeof jsonIn>) => void) {
    const content = jsonIn(folder, name);
    change(content);
    writeFileSync(join(folder, name), JSON.stringify(content));
  }
  function relist(folder: string, from: string, to: string) {
    for (const list of ['results.json', 'manifest.json']) {
      rewrite(folder, list, (content) => {
        content.files = [...content.files.filter(({ name }: { name: string }) => name !== from), { name: to }];
      });
    }
  }

  it('cannot lose a table or its measurements, nor gain a remedy', async () => {
    const folder = sample('dossier-v2');
    renameSync(join(folder, 'profile.csv'), join(folder, 'remedies/mast.csv'));
    relist(folder, 'profile.csv', 'remedies/mast.csv');
    rewrite(folder, 'results.json', (results) => delete results.measurements);
    mendAll(folder);
    expect(await differencesOf(folder)).toMatch(
      /measurements: the dossier has nothing.*file-missing profile.csv.*file-extra remedies\/mast.csv/s,
    );
  });

  it('cannot keep its corridors and disown the surface that they came from', async () => {
    const folder = sample('dossier-v2-obstacles');
    rewrite(folder, 'inputs/sources.json', (sources) => Object.assign(sources, { obstacles: null }));
    mendAll(folder);
    expect(await differencesOf(folder)).toMatch(/^dossier-unreadable inputs\/sources.json: its surface/);
  });

  it('cannot hide that its terrain is synthetic from one who has the terrain', async () => {
    const folder = copyOf();
    rewrite(folder, 'inputs/sources.json', (sources) => Object.assign(sources, { warnings: [] }));
    mendAll(folder);
    expect(await differencesOf(folder, { dem: DEMO.dem })).toMatch(/lacks this caution: this terrain is synthetic/);
  });

  it('does not pass off the support of format 1 as checked', async () => {
    const folder = sample('dossier-v1-public');
    edit(folder, 'results.json', '"higher"', '"enough"');
    mendAll(folder);
    const { agrees, notChecked } = await verifyDossier(folder);
    expect([agrees, notChecked[0]]).toEqual([true, expect.stringContaining('no calibration')]);
  });

  it('cannot gain a file or a figure in public', async () => {
    const folder = sample('dossier-v2-public');
    writeFileSync(join(folder, 'annex.txt'), 'invented');
    relist(folder, '', 'annex.txt');
    rewrite(folder, 'results.json', (results) => Object.assign(results, { lossDb: 150 }));
    mendAll(folder);
    expect(await differencesOf(folder)).toMatch(/lossDb: the dossier has 150.*file-extra annex.txt/s);
  });

  it('cannot hide other pages in the PDF', async () => {
    const { pdf } = await verifyDossier(sample('dossier-v2-public'), { redraw: true });
    const ours = Buffer.from(pdf ?? []).toString('latin1');
    const isSame = (theirs: string) => hasSameContent(Buffer.from(ours, 'latin1'), Buffer.from(theirs, 'latin1'));
    /** Puts other bytes for the first stream's, and mends every count that they move. */
    function withStream(change: (data: string) => string) {
      const [from, to] = [ours.indexOf('\nstream\n') + 8, ours.indexOf('\nendstream\n')];
      const data = change(ours.slice(from, to));
      const head = ours.slice(0, from).replace(`/Length ${to - from}`, `/Length ${data.length}`);
      const moved = (offset: string) => Number(offset) + (Number(offset) > from ? head.length + data.length - to : 0);
      const rest = ours
        .slice(to)
        .replace(/\d{10}(?= 00000 n)/g, (offset) => String(moved(offset)).padStart(10, '0'))
        .replace(/(?<=startxref\n)\d+/, (offset) => String(moved(offset)));
      return head + data + rest;
    }
    const repacked = (data: string) =>
      deflateSync(inflateSync(Buffer.from(data, 'latin1')), { level: 1 }).toString('latin1');
    expect(isSame(withStream(repacked))).toBe(true);
    expect(isSame(withStream((data) => `${data} 7 0 obj null endobj`))).toBe(false);
    expect(isSame(ours.replace(/(\d{10} 00000 n \n)(\d{10} 00000 n \n)/, '$2$1'))).toBe(false);
  });

  it('is not said to be true where it is the public version', async () => {
    const out = join(scratch, 'public');
    const pair = { site: 'Invented Square', radar: 'Invented Radar B', uncertainty: { draws: 20 } };
    await writeDossier(engine, { stations, radars, ...pair, nonConfidential: true, out });
    const { status, stdout } = await runCommand(['verify', out, '--strict']);
    expect([status, stdout.trim().split('\n').at(-1)]).toEqual([0, expect.stringContaining('only the confidential')]);
  });
});

describe('a damaged folder', () => {
  it('has its missing and extra files named', async () => {
    const folder = copyOf();
    renameSync(join(folder, 'inputs/radar.csv'), join(folder, 'inputs/other.csv'));
    expect(await differencesOf(folder)).toMatch(/file-missing inputs\/radar.csv.*file-extra inputs\/other.csv/s);
  });

  it('cannot drop a file by dropping it from the manifest too', async () => {
    const folder = copyOf();
    rmSync(join(folder, 'dossier.pdf'));
    edit(folder, 'manifest.json', /\{\s*"name": "dossier.pdf"[^}]*\},/, '');
    expect(await differencesOf(folder)).toMatch(/^file-missing dossier.pdf/);
  });

  it.skipIf(process.platform === 'win32')('is never left by a path in the manifest or by a link', async () => {
    const folder = copyOf();
    renameSync(join(folder, 'profile.csv'), join(scratch, 'profile.csv'));
    symlinkSync(join(scratch, 'profile.csv'), join(folder, 'profile.csv'));
    expect(await differencesOf(folder)).toMatch(/^file-missing profile.csv/);
    edit(folder, 'manifest.json', '"profile.csv"', '"../profile.csv"');
    expect(await differencesOf(folder)).toMatch(/^file-missing \.\.\/profile.csv/);
  });

  it('differs where a file is cut short, and is refused where it is no dossier or a later one', async () => {
    const folder = copyOf();
    writeFileSync(join(folder, 'results.json'), '{"formatV');
    expect(await differencesOf(folder)).toMatch(/results.json: it is not JSON/);
    edit(folder, 'manifest.json', '"formatVersion": 1', '"formatVersion": 3');
    expect((await problemsOf(() => verifyDossier(folder)))[0].message).toMatch(/format version is 3/);
    expect((await problemsOf(() => verifyDossier(DEMO.examples)))[0].code).toBe('not-a-dossier');
    expect((await problemsOf(() => verifyDossier(join(scratch, 'absent'))))[0].code).toBe('cannot-read');
  });
});
