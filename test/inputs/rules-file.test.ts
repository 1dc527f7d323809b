import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { readRulesFile } from '../../engine/inputs/rules-file.js';
import { projectRoot, scratchFolder } from '../support/shared.js';

const file = join(scratchFolder(), 'rules.json');

function read(content: object, encoding: BufferEncoding = 'utf8', start = '') {
  writeFileSync(file, start + JSON.stringify(content), encoding);
  return readRulesFile(file);
}

it.each([
  ['latin1', ''],
  ['utf8', '\ufeff'],
  ['utf16le', '\ufeff'],
] as const)('keeps the accents of rules that Notepad saved as %s', (encoding, start) => {
  const columns = { frequency_mhz: 'Fréquence' };
  const rules = read({ ruleText: 'Décision', columns }, encoding, start);
  expect(rules).toMatchObject({ settings: { ruleText: 'Décision' }, read: { columns } });
});

it('drops nothing that was added to a saved result', () => {
  const result = { program: 'terra452', kind: 'path', lossDb: 120, settings: { limitDbwM2Mhz: -149 } };
  expect(() => read({ ...result, limitDbwM2Mhz: -160 })).toThrow('move "limitDbwM2Mhz" in there');
  expect(read({ ...result, set: { bandwidth_mhz: 20 } }).read).toEqual({ set: { bandwidth_mhz: 20 } });
});

it("takes a public dossier's settings, though it has a ruleText of its own", () => {
  const { settings } = readRulesFile(join(projectRoot, 'test/fixtures/dossier-v1-public/results.json'));
  expect(settings.limitDbwM2Mhz).toBe(-149);
});
