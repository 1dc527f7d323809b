import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { DEMO } from '../../../engine/base/demo.js';
import {
  type DossierQuery,
  Engine,
  pathOnProfile,
  readProfile,
  readRadars,
  readStations,
  verifyDossier,
  writeDossier,
} from '../../../engine/index.js';
import { folderWord } from '../../../engine/operations/dossier/folder/folder.js';
import { unlessNaming } from '../../../engine/operations/dossier/public.js';
import { filesIn, hashOf, hasPoppler, jsonIn, openDemo, pdfText } from '../../support/dossiers.js';
import { geoTiffOf, problemsOf } from '../../support/raster-files.js';
import { hasShared, projectRoot, scratchFolder, shared } from '../../support/shared.js';

const folder = scratchFolder();
const { engine, stations, radars, siteNamed } = await openDemo();
const measurements = join(DEMO.examples, 'measurements.csv');
const pair = { stations, radars, site: 'Invented Ridge', radar: 'Invented Radar A', date: '2025-03-04' };
const write = (name: string, query: Partial<DossierQuery> = {}, on = engine) =>
  writeDossier(on, { ...pair, uncertainty: { draws: 50 }, out: join(folder, name), ...query });

const full = join(folder, 'full');
const written = await write('full', { theirLossDb: 118.15, measurements });
const results = jsonIn(full, 'results.json');

describe('the full version', () => {
  it("has the engine's verdict, and the loss that would pass", () => {
    const { uDbwMhz, lossDb, marginDb } = engine.assess(siteNamed('Ridge'), radars[0]).pair as Record<string, never>;
    expect(results.finding.lossDb).toBeCloseTo(lossDb, 8);
    expect(results.finding.shortfallDb).toBeCloseTo(-marginDb, 8);
    expect(results.finding.neededLossDb).toBeCloseTo(uDbwMhz + 30 + 149, 8);
  });

  it('lists each file with its SHA-256, and names the terrain by its own', () => {
    const names = filesIn(full).filter((name) => name !== 'manifest.json');
    expect(jsonIn(full, 'manifest.json').files).toEqual(
      names.map((name) => ({ name, sha256: hashOf(join(full, name)) })),
    );
    expect(written.files).toHaveLength(names.length + 1);
    const sha256 = hashOf(join(DEMO.dem, 'synthetic-hills.tif'));
    expect(jsonIn(full, 'inputs/sources.json').terrain).toEqual([{ name: 'synthetic-hills.tif', sha256 }]);
  });

  it('holds a profile that gives its loss, and remedies that pass, when read as any other file', async () => {
    const { profile } = await readProfile(join(full, 'profile.csv'));
    const link = { frequencyMhz: 2760, txHeightM: 32, rxHeightM: 28, latitudeDeg: 50.218 };
    expect(pathOnProfile({ profile, ...link }).lossDb).toBeCloseTo(results.finding.lossDb, 4);
    for (const kind of ['filter', 'height', 'tilt', 'turn']) {
      const { transmitters } = await readStations(join(full, 'remedies', `${kind}.csv`));
      expect(engine.assess({ ...siteNamed('Ridge'), transmitters }, radars[0]).pair.verdict).toBe('pass');
    }
  });

  it('holds no other site, no other radar and no path of this machine', () => {
    const all = filesIn(full).map((name) => readFileSync(join(full, name), 'latin1'));
    for (const word of ['Invented Valley', 'Radar B', '50.277,', projectRoot, folder]) {
      expect(all.filter((text) => text.includes(word))).toEqual([]);
    }
  });

  it('moves the calculation to the frequency of the measurements', () => {
    expect(results.measurements.frequencyShiftDb).toBeCloseTo(20 * Math.log10(2690 / 2760), 2);
    expect(written.warnings.map(({ code }) => code)).toContain('short-campaign');
  });

  it('comes out the same again, in place of itself', async () => {
    const before = hashOf(join(full, 'manifest.json'));
    await write('full', { theirLossDb: 118.15, measurements });
    expect(hashOf(join(full, 'manifest.json'))).toBe(before);
    expect(readdirSync(folder).filter((name) => name.includes('partial'))).toEqual([]);
  });

  it('keeps land cover out of the finding, and weighs it and a second terrain as evidence', async () => {
    const grid = { x0: 5.3, y0: 50.35 };
    const [landcover, compareDem] = [join(folder, 'cover.tif'), join(folder, 'flat.tif')];
    writeFileSync(
      landcover,
      geoTiffOf({ ...grid, sampleType: 'int16' }, (lon) => (lon < 5.47 ? 24 : 99)),
    );
    writeFileSync(
      compareDem,
      geoTiffOf(grid, () => 300),
    );
    const covered = await Engine.open({ dem: DEMO.dem, landcover, landcoverClasses: 'corine', threads: 1 });
    const { finding, warnings } = await write('covered', { compareDem, lang: 'nl' }, covered);
    expect(finding).toEqual(written.finding);
    expect(warnings.map(({ code }) => code)).toEqual(
      expect.arrayContaining(['clutter-on-surface-model', 'landcover-gap']),
    );
    const { rows } = jsonIn(join(folder, 'covered'), 'results.json').sensitivity;
    const marginOf = (wanted: string) => rows.find(({ choice }: { choice: string }) => choice === wanted).marginDb;
    const flat = await Engine.open({ dem: compareDem, threads: 1 });
    expect(marginOf('clutter')).toBeCloseTo(covered.assess(siteNamed('Ridge'), radars[0]).pair.marginDb as number, 8);
    expect(marginOf('terrain')).toBeCloseTo(flat.assess(siteNamed('Ridge'), radars[0]).pair.marginDb as number, 8);
    const verified = await verifyDossier(join(folder, 'covered'), { dem: DEMO.dem, compareDem, landcover, radars });
    expect(verified).toMatchObject({ differences: [], notChecked: [] });
  });
});

describe.skipIf(!hasPoppler)('the PDF', () => {
  it('states the finding, the draft and its confidentiality', () => {
    const text = pdfText(written.pdf);
    for (const db of [results.finding.lossDb, results.finding.neededLossDb])
      expect(text).toContain(`${db.toFixed(2)} dB`);
    expect(text).toContain('2016 draft');
    expect(text).toContain(hashOf(join(full, 'results.json')));
    expect(text.match(/CONFIDENTIAL/g)).toHaveLength(Number(/Page 1 of (\d+)/.exec(text)?.[1]));
  });

  it("prints any European name as it is, and gives the decision's own verdict beside other parameters", async () => {
    const site = 'Łódź Ærø Ζεύς Київ <b>&{km}$&';
    const transmitters = siteNamed('Ridge').transmitters.map((each) => ({ ...each, site }));
    const { pdf } = await write('names', {
      stations: { transmitters },
      site,
      lang: 'fr',
      settings: { limitDbwM2Mhz: -140 },
    });
    const text = pdfText(pdf);
    // On the first page, the map and the profile.
    expect(text.split(site)).toHaveLength(4);
    expect(text).toContain('le site respecte la limite');
    expect(text).toContain(
      `la marge est de −${results.finding.shortfallDb.toFixed(2).replace('.', ',')} dB : non conforme`,
    );
  });
});

describe('the public version', () => {
  it.each(['en', 'fr', 'nl'] as const)(
    "holds none of the radar's values, nor any that lead to them (%s)",
    async (lang) => {
      const settings = { rxGainDbi: 33.5 };
      const { pdf, files } = await write(lang, {
        nonConfidential: true,
        lang,
        theirLossDb: 118.15,
        measurements,
        settings,
      });
      expect(filesIn(join(folder, lang))).toEqual(['dossier.pdf', 'manifest.json', 'results.json']);
      const { finding, transmitters, measurements: measured, remedies } = results;
      const { azimuthDeg, elevationDeg, levelDbwMhz } = transmitters[1];
      const figures = [
        azimuthDeg,
        azimuthDeg + 180,
        elevationDeg,
        levelDbwMhz,
        measured.lossDb,
        remedies[0].found.amount,
      ]
        .concat(
          ['lossDb', 'neededLossDb', 'uDbwMhz', 'pfdDbwM2Mhz', 'marginDb', 'distanceKm'].map((key) => finding[key]),
        )
        .concat([5.5, 50.2, 28, 2760, 2765, 2770, 2830, 2835, 2840, 118.15, 33.5]);
      // Everything but packed streams, the PDF's own bookkeeping, and hashes of the public files themselves.
      const texts = files.map((file) =>
        file === pdf
          ? `${(
              readFileSync(pdf, 'latin1')
                .replace(/stream\n[\s\S]*?\nendstream/g, '')
                .match(/\([^)]*\)/g) ?? []
            ).join(' ')} ${hasPoppler ? pdfText(pdf) : ''}`
          : readFileSync(file, 'utf8'),
      );
      // The metadata is partly in UTF-16.
      for (const text of texts.map((each) => each.replaceAll('\0', ''))) {
        const numbers = (text.replace(/\b[0-9a-f]{16,}\b/g, '').match(/(?<![\w.])\d+(?:[.,]\d+)?/g) ?? []).map((each) =>
          Number(each.replace(',', '.')),
        );
        const leaks = figures.filter((figure) =>
          numbers.some((n) => (n % 1 === 0 ? n === figure : Math.abs(n - Math.abs(figure)) <= 0.05)),
        );
        expect(leaks).toEqual([]);
        expect(text).not.toMatch(/Invented|synthetic-hills|line.of.sight/i);
        for (const name of filesIn(full)) expect(text).not.toContain(hashOf(join(full, name)));
      }
      if (hasPoppler) expect(pdfText(pdf)).toContain('CONSULT-2016-D9');
    },
  );

  it('is the same, byte for byte, for another radar with the same conclusions', async () => {
    const moved = { name: 'Elsewhere', lonDeg: 5.49, latDeg: 50.21, heightM: 61, channels: [] };
    const query = { nonConfidential: true, settings: { limitDbwM2Mhz: -200 } };
    await write('public-a', query);
    await write('public-b', { ...query, radars: [moved], radar: moved.name });
    expect(hashOf(join(folder, 'public-a/manifest.json'))).toBe(hashOf(join(folder, 'public-b/manifest.json')));
    expect(await verifyDossier(join(folder, 'public-b'))).toMatchObject({
      agrees: true,
      notChecked: [expect.any(String)],
    });
  });

  it("withholds a site's name that holds a radar's", () => {
    expect(unlessNaming('LIEGE-airport 2', ['Liège'])).toBeNull();
    expect(unlessNaming('Mast A', ['A'])).toBeNull();
    expect(unlessNaming('Namur', ['A', 'Liège'])).toBe('Namur');
  });
});

describe('refusals', () => {
  const codeOf = async (name: string, query: Partial<DossierQuery>) =>
    (await problemsOf(() => write(name, query)))[0].code;

  it('writes nothing for a pair with no verdict, an unknown name or a bad option', async () => {
    expect(await codeOf('none', { radars: [{ ...radars[0], lonDeg: 7 }] })).toBe('undetermined-pair');
    expect(await codeOf('none', { site: 'Nowhere' })).toBe('unknown-name');
    const bad = { lang: 'de' as never, date: '2025-02-30', theirLossDb: -118, uncertainty: { draws: 20.5 } };
    expect(await problemsOf(() => write('none', bad))).toHaveLength(4);
    expect(existsSync(join(folder, 'none'))).toBe(false);
  });

  it("leaves alone a folder with other files, another pair's dossier, or the full version", async () => {
    mkdirSync(join(folder, 'mine'));
    writeFileSync(join(folder, 'mine/notes.txt'), 'mine');
    expect(await codeOf('mine', {})).toBe('folder-in-use');
    expect(await codeOf('mine/notes.txt', {})).toBe('folder-in-use');
    expect(await codeOf('full', { site: 'Invented Mill' })).toBe('folder-in-use');
    expect(await codeOf('full', { nonConfidential: true })).toBe('folder-in-use');
    expect(filesIn(join(folder, 'mine'))).toEqual(['notes.txt']);
    expect(jsonIn(full, 'results.json')).toEqual(results);
  });

  it('stops when told to, and leaves nothing', async () => {
    const stop = new AbortController();
    const query = {
      uncertainty: { draws: 100_000 },
      signal: stop.signal,
      onProgress: () => stop.abort(new Error('stop')),
    };
    await expect(write('stopped', query)).rejects.toThrow('stop');
    expect(existsSync(join(folder, 'stopped'))).toBe(false);
  });

  it('keeps a name from leading out of its folder', () => {
    expect(['../..\\x:y', 'Liège 2', '..'].map(folderWord)).toEqual(['x-y', 'Liège-2', 'unnamed']);
  });
});

it.skipIf(!hasShared)('agrees with the reference result on real terrain, and verifies against it', async () => {
  const dem = shared('terrain/belgium-srtm3');
  const real = {
    stations: await readStations(shared('cases/ardennes.csv')),
    ...(await readRadars(shared('cases/radars.csv'))),
  };
  const query = { ...real, site: 'ARD008', radar: 'Zaventem', settings: { zones: 'inland' } } as const;
  const { finding } = await write('real', query, await Engine.open({ dem, threads: 1 }));
  const lines = readFileSync(shared('cases/ardennes.expected-inland.csv'), 'utf8').split('\n');
  const expected = lines.find((line) => line.startsWith('ARD008,Zaventem,'))?.split(',') ?? [];
  expect(Math.abs(finding.marginDb - Number(expected[8]))).toBeLessThan(0.05);
  expect(await verifyDossier(join(folder, 'real'), { dem })).toMatchObject({ differences: [], notChecked: [] });
});
