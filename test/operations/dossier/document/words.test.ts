import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { settingsIn } from '../../../../engine/base/settings.js';
import { pathOnProfile, type SolvedPath } from '../../../../engine/index.js';
import { DEYGOUT_MEANINGS, MEANINGS } from '../../../../engine/operations/dossier/document/symbols.js';
import { settingName } from '../../../../engine/operations/dossier/document/terms.js';
import { Voice } from '../../../../engine/operations/dossier/document/voice.js';
import { intermediatesOf } from '../../../../engine/operations/path/intermediates.js';
import { filesIn } from '../../../support/dossiers.js';
import { projectRoot } from '../../../support/shared.js';

const french = new Voice('fr');

it('has a translation for every intermediate and every setting', () => {
  const profile = { distancesKm: [0, 1, 2, 3], heightsM: [0, 0, 0, 0], zones: [2, 2, 2, 2] };
  const path = pathOnProfile({ profile, frequencyMhz: 2700, txHeightM: 9, rxHeightM: 9, latitudeDeg: 50 });
  expect(Object.keys(MEANINGS)).toEqual(intermediatesOf(path as SolvedPath).map(({ symbol }) => symbol));
  const link = { frequencyMhz: 2700, txHeightM: 9, rxHeightM: 9, latitudeDeg: 50 };
  const old = intermediatesOf(pathOnProfile({ profile, ...link, settings: { edition: 14 } }) as SolvedPath);
  expect(old.filter(({ symbol }) => !(symbol in { ...MEANINGS, ...DEYGOUT_MEANINGS }))).toEqual([]);
  expect(settingsIn('rule').filter(([key]) => settingName(french, key) === key)).toEqual([]);
});

it('puts the same values in a phrase in all three languages', () => {
  const folder = join(projectRoot, 'engine/operations/dossier');
  const literal = String.raw`\s*('[^'\n]*'|"[^"\n]*")`;
  const phrases = filesIn(folder)
    .filter((name) => /^(?:document|obstacles)\//.test(name))
    .flatMap((name) => [
      ...readFileSync(join(folder, name), 'utf8').matchAll(
        new RegExp(`\\[${literal},${literal},${literal},?\\s*\\]`, 'g'),
      ),
    ]);
  expect(phrases.length).toBeGreaterThan(200);
  for (const [, ...texts] of phrases) {
    const [en, ...others] = texts.map((text) => text.match(/\{\w+\}/g)?.sort());
    expect(others, texts[0]).toEqual([en, en]);
  }
});

it('writes numbers as the language does, and never a minus zero', () => {
  expect([french.db(-3.456), french.signed(0.5), french.signed(-0.001), french.db(null)]).toEqual([
    '−3,46',
    '+0,50',
    '0,00',
    '–',
  ]);
});
