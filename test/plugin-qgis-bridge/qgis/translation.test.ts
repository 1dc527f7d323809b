import { spawnSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { projectRoot } from '../../support/shared.js';
import { HERE } from './harness.js';

const PLUGIN = join(projectRoot, 'plugin-qgis-bridge/qgis/terra452');
/** The engine's declarations, whose texts fall back to English. */
const DECLARED = 'engine.json';

const python = spawnSync('python3', [join(HERE, 'texts.py'), PLUGIN], { encoding: 'utf8' });
const placeholders = (text: string): string[] => (text.match(/\{[^}]*\}/g) ?? []).sort();

describe.skipIf(python.error !== undefined).each(['fr', 'nl'])("the plugin's texts in %s", (language) => {
  const folder = join(PLUGIN, 'i18n', language);
  const entries = readdirSync(folder).flatMap((file) =>
    Object.entries<string>(JSON.parse(readFileSync(join(folder, file), 'utf8'))).map(([english, translated]) => ({
      file,
      english,
      translated,
    })),
  );
  const used = (): { texts: string[]; faults: string[] } => JSON.parse(python.stdout);

  it('are all translated', () => {
    expect(used().faults).toEqual([]);
    const known = new Set(entries.filter((each) => each.translated).map((each) => each.english));
    expect(used().texts.filter((text) => !known.has(text))).toEqual([]);
  });

  it('keep their placeholders', () => {
    for (const { english, translated } of entries) {
      expect(placeholders(translated), english).toEqual(placeholders(english));
    }
  });

  it('are all in use', () => {
    const { texts } = used();
    expect(entries.filter((each) => each.file !== DECLARED && !texts.includes(each.english))).toEqual([]);
  });

  it('have one translation each', () => {
    const last = new Map(entries.map((each) => [each.english, each.translated]));
    expect(entries.filter((each) => last.get(each.english) !== each.translated)).toEqual([]);
  });
});
