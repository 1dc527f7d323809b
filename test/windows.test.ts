// The Windows zip under Wine, in a folder with a space and an accent. `.ci/platforms` runs this.

import { execFileSync, spawnSync } from 'node:child_process';
import { closeSync, existsSync, mkdirSync, openSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { unzipSync } from 'fflate';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { runCommand } from './support/run-command.js';
import { projectRoot, scratchFolder } from './support/shared.js';
import { textOf } from './support/sources.js';

const scratch = scratchFolder();
const HOME = 'C:\\Users é';
const home = join(scratch, 'prefix/drive_c/Users é');
const trial = join(home, 'trial');
const { DISPLAY: _, ...inherited } = process.env;
const env = {
  ...inherited,
  LANG: 'C.UTF-8',
  WINEPREFIX: join(scratch, 'prefix'),
  WINEDEBUG: '-all',
  WINEDLLOVERRIDES: 'mscoree,mshtml=',
};

/** Through a file, since Wine cannot write to a Unix pipe. */
function wine(cwd: string, ...words: string[]) {
  const log = join(scratch, 'log.txt');
  const descriptor = openSync(log, 'w+');
  const { status } = spawnSync('wine', words, { cwd, env, stdio: [descriptor, descriptor, descriptor] });
  closeSync(descriptor);
  return { status, printed: readFileSync(log, 'utf8') };
}

const terra452 = (cwd: string, ...words: string[]) =>
  wine(cwd, 'cmd', '/c', 'call', `${HOME}\\terra452\\terra452.cmd`, ...words);

describe.skipIf(!process.env.TERRA452_WINE)('the Windows zip under Wine', { timeout: 600_000 }, () => {
  beforeAll(() => {
    for (const words of [
      ['wineboot', '-i'],
      ['winecfg', '-v', 'win10'],
    ])
      expect(wine(scratch, ...words).status).toBe(0);
    execFileSync(process.execPath, [
      join(projectRoot, 'dist/scripts/plugin/main.js'),
      scratch,
      '--with-node',
      'win-x64',
    ]);
    const zip = readdirSync(scratch).find((name) => name.endsWith('-win-x64.zip')) as string;
    for (const [name, bytes] of Object.entries(unzipSync(readFileSync(join(scratch, zip))))) {
      mkdirSync(dirname(join(home, name)), { recursive: true });
      writeFileSync(join(home, name), bytes);
    }
  }, 600_000);
  afterAll(() => void spawnSync('wineserver', ['-k'], { env }));

  it("holds Node's licence", () => {
    expect(readFileSync(join(home, 'terra452/node/LICENSE'), 'utf8')).toContain(
      'Node.js is licensed for use as follows',
    );
  });

  it('runs the worked case through its launcher', async () => {
    const lines = textOf('docs/worked-case.md').match(/^terra452 .*/gm) as string[];
    expect(lines.length).toBeGreaterThan(7);
    let printed = '';
    for (const [i, line] of lines.entries()) {
      const [, ...words] = [...line.matchAll(/"([^"]*)"|\S+/g)].map(([word, quoted]) => quoted ?? word);
      const outcome = i === 0 ? terra452(home, 'demo', '--copy', `${HOME}\\trial`) : terra452(trial, ...words);
      expect(outcome.status, `${line}\n${outcome.printed}`).toBe(0);
      printed += outcome.printed;
    }
    expect(printed).toContain('8 sites against 2 radars: 5 pass, 3 fail, 0 undetermined; 1 to coordinate');
    expect(readdirSync(dirname(home)).filter((name) => name.startsWith('Users '))).toEqual(['Users é']);
    const onLinux = await runCommand(['verify', 'ridge', '--dem', 'dem-data'], {}, trial);
    expect(onLinux.status, onLinux.stdout).toBe(0);
  });

  it.each([
    ['waits for a file that is held for a moment', 1500, 0],
    ['refuses a file that stays open, and leaves it whole', 60_000, 2],
  ])('%s', (_, heldMs, status) => {
    writeFileSync(join(trial, 'held.csv'), 'earlier');
    // This flag locks a file as Excel does.
    const program = `
      const fs = require('fs');
      const held = fs.openSync('held.csv', 0x10000000);
      setTimeout(() => fs.closeSync(held), ${heldMs});
      const words = ['../terra452/runtime/dist/engine/cli/main.js', 'annex1', 'build', 'sectors.csv', '--out', 'held.csv'];
      require('child_process').execFile(process.execPath, words, (error) => process.exit(error ? error.code : 0));`;
    writeFileSync(join(trial, 'hold.cjs'), program);
    expect(wine(trial, `${HOME}\\terra452\\node\\node.exe`, 'hold.cjs').status).toBe(status);
    expect(readFileSync(join(trial, 'held.csv'), 'utf8')).toMatch(status === 0 ? /^Invented/ : /^earlier$/);
    expect(readdirSync(trial).filter((name) => name.endsWith('.partial'))).toEqual([]);
  });

  it('replaces a dossier, and gives the exit status of a failing site', () => {
    const inputs = ['stations.csv', '--radars', 'radars.csv', '--dem', 'dem-data'];
    const words = ['dossier', ...inputs, '--site', 'Invented Ridge', '--radar', 'Invented Radar A', '--out', 'été'];
    expect([terra452(trial, ...words).status, terra452(trial, ...words).status]).toEqual([0, 0]);
    expect(readdirSync(trial).filter((name) => name.startsWith('été'))).toEqual(['été']);
    expect(existsSync(join(trial, 'été/dossier.pdf'))).toBe(true);
    expect(terra452(trial, 'check', ...inputs, '--strict').status).toBe(1);
  });
});
