// Files that a command reads beside its main tables.

import { execFile } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { describe, expect, it } from 'vitest';
import { DEMO } from '../../engine/base/demo.js';
import { readingOf } from '../../engine/operations/common/reading.js';
import { DEMO_WORDS } from '../support/bridge.js';
import { runCommand } from '../support/run-command.js';
import { hasShared, scratchFolder, shared } from '../support/shared.js';

const folder = scratchFolder();

function saved(name: string, text: string): string {
  writeFileSync(join(folder, name), text);
  return join(folder, name);
}

describe.skipIf(!hasShared)('the table of land-cover classes', () => {
  const classes = saved('classes.csv', 'K;Sursol\n1;20\n2;12,5\n');
  const cover = ['--landcover', shared('terrain/landcover'), '--landcover-classes', classes, '--format', 'json'];
  const rules = saved(
    'rules.json',
    '{ "columns": { "code": "K", "height_m": "Sursol" }, "set": { "category": "none" } }',
  );
  const flags = ['--column', 'code=K', '--column', 'classes.height_m=Sursol', '--set', 'category=none'];
  const path = ['path', '--from', '5.412,50.236,32', '--to', '5.5,50.2,28', '--frequency', '2760', '--dem', DEMO.dem];

  it.each([
    ['flags', ['check', ...DEMO_WORDS, ...flags]],
    ['a rules file', [...path, '--rules', rules]],
  ])('takes its columns from %s, and is reported', async (_, words) => {
    const { stdout, stderr } = await runCommand([...words, ...cover]);
    expect(stderr).toContain('classes.csv: 2 rows of land-cover classes');
    expect(stderr).not.toContain('unused-choice');
    expect(JSON.parse(stdout).terrain.landcover.classes[1]).toEqual({ code: 2, heightM: 12.5, category: 'none' });
  });
});

it.skipIf(process.platform === 'win32')("keeps a dossier's operator from rules that come through a pipe", async () => {
  const [rules, text] = [join(folder, 'pipe'), saved('text.json', '{ "operator": "Invented" }')];
  await promisify(execFile)('mkfifo', [rules]);
  const written = promisify(execFile)('cp', [text, rules]);
  expect(readingOf({}, { rules }, {}).request()).toEqual({ operator: 'Invented' });
  await written;
});
