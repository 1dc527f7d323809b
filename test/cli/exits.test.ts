import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { copyFileSync, existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { describe, expect, it } from 'vitest';
import { DEMO } from '../../engine/base/demo.js';
import { DEMO_WORDS, stationsAt } from '../support/bridge.js';
import { runCommand } from '../support/run-command.js';
import { projectRoot, scratchFolder } from '../support/shared.js';

const folder = scratchFolder();
const ONE_PATH = ['path', '--from', '5.412,50.236,32', '--to', '5.5,50.2,28', '--frequency', '2760', '--dem', DEMO.dem];

async function withNoReader(words: string[]) {
  const child = spawn(process.execPath, [join(projectRoot, 'dist/engine/cli/main.js'), ...words]);
  child.stdout.destroy();
  child.stderr.destroy();
  return (await once(child, 'close'))[0];
}

describe('a closed pipe', () => {
  it('leaves the exit status of a failing or undetermined result, and the file', async () => {
    const out = join(folder, 'piped.csv');
    expect(await withNoReader(['check', ...DEMO_WORDS, '--strict', '--out', out])).toBe(1);
    expect(readFileSync(out, 'utf8').trim().split('\n')).toHaveLength(17);
    expect(await withNoReader(['dem', 'sample', '4,51', '--dem', DEMO.dem])).toBe(3);
  });

  it('does not stop the dossiers of all failing pairs', async () => {
    const out = join(folder, 'all');
    expect(await withNoReader(['dossier', ...DEMO_WORDS, '--all-failing', '--draws', '20', '--out', out])).toBe(0);
    expect(readdirSync(out).filter((name) => existsSync(join(out, name, 'manifest.json')))).toHaveLength(4);
  });
});

describe('an output', () => {
  const classes = join(folder, 'classes.csv');
  copyFileSync(join(DEMO.examples, 'landcover-classes.csv'), classes);
  mkdirSync(join(folder, 'folder.csv'));

  it.each([
    ['it is one of the inputs', ['--landcover', 'none.tif', '--landcover-classes', classes, '--out', classes]],
    ['name one file', ['--out', join(folder, 'a.csv'), '--save-profile', join(folder, 'all', '..', 'A.csv')]],
    ['it is a folder', ['--land', 'none.geojson', '--out', join(folder, 'folder.csv')]],
  ])('is refused before anything is read where %s', async (cause, words) => {
    const { status, stderr } = await runCommand([...ONE_PATH, ...words]);
    expect([status, stderr]).toEqual([2, expect.stringContaining(cause)]);
    expect(readFileSync(classes)).toEqual(readFileSync(join(DEMO.examples, 'landcover-classes.csv')));
  });

  it.skipIf(process.platform === 'win32')(
    'leaves no partial file after Ctrl-C, which still ends the command',
    async () => {
      const place = join(folder, 'interrupted');
      mkdirSync(place);
      const from = (name: string) => JSON.stringify(pathToFileURL(join(projectRoot, `dist/engine/base/${name}.js`)));
      const program = `
      import { writeFileSync } from 'node:fs';
      import { writeFileAtomically } from ${from('atomic')};
      import { partialBeside, removePartialsOnSignal } from ${from('partials')};
      removePartialsOnSignal();
      writeFileSync(partialBeside('slow.tif').path, 'half');
      writeFileAtomically('out.csv', (function* () { yield 'a'; process.kill(process.pid, 'SIGINT'); yield 'b'; })());
      setTimeout(() => {}, 60_000);`;
      const child = spawn(process.execPath, ['--input-type=module', '-e', program], { cwd: place });
      expect(await once(child, 'close')).toEqual([null, 'SIGINT']);
      expect(readdirSync(place)).toEqual(['out.csv']);
      expect(readFileSync(join(place, 'out.csv'), 'utf8')).toBe('ab');
    },
  );
});

it('prints no escape code of a name, as CSV or as JSON', async () => {
  const name = 'A\x1b[2J\x9b1mB';
  writeFileSync(join(folder, 'escapes.csv'), stationsAt([[name, 5.412, 50.236]]));
  const printed = async (format: string) =>
    (await runCommand(['check', join(folder, 'escapes.csv'), ...DEMO_WORDS.slice(1), '--format', format])).stdout;
  const [csv, json] = [await printed('csv'), await printed('json')];
  expect(csv).toContain('A\\u001b[2J\\u009b1mB');
  expect(csv + json).not.toMatch(/[^\P{Cc}\n]/u);
  expect(JSON.parse(json).sites[0].site).toBe(name);
});

describe('a flag that is given twice', () => {
  it('warns where it names a second file, since the first goes unread', async () => {
    const other = join(folder, 'other-radars.csv');
    writeFileSync(other, 'name,lon,lat,height_m\nFar,5.3,50.1,20\n');
    const { status, stderr } = await runCommand(['check', ...DEMO_WORDS, '--radars', other]);
    expect([status, stderr]).toEqual([
      0,
      expect.stringContaining(`--radars: it takes one, so ${DEMO.radars} is NOT read`),
    ]);
  });

  it('overrides a setting, and says of edition 14 how far it is checked', async () => {
    const { stdout } = await runCommand([...ONE_PATH, '--edition', '17', '--edition', '14', '--format', 'json']);
    const caveat = "not against the ITU's data";
    expect(JSON.parse(stdout)).toMatchObject({
      settings: { edition: 14 },
      editionCaveat: expect.stringContaining(caveat),
    });
    const paths = join(DEMO.examples, 'paths.csv');
    const batch = await runCommand(['batch', paths, '--dem', DEMO.dem, '--edition', '14', '--format', 'csv']);
    expect(batch.stdout.split('\n')[1]).toContain(caveat);
    const check = await runCommand(['check', ...DEMO_WORDS, '--edition', '14', '--format', 'json']);
    expect(JSON.parse(check.stdout).editionCaveat).toContain(caveat);
  });
});
