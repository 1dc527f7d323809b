import { execFile } from 'node:child_process';
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { promisify } from 'node:util';
import { describe, expect, it } from 'vitest';
import { projectRoot, scratchFolder } from './support/shared.js';

const folder = scratchFolder();

/** Without the variables of the npm that runs these tests, which would point the inner one at this project. */
const env = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !/^npm_(package|lifecycle|config_(local_prefix|loglevel))/.test(name)),
);
const run = async (cwd: string, command: string, ...words: string[]) =>
  (await promisify(execFile)(command, words, { cwd, env })).stdout;

const PROGRAM = `
import { Engine, readRadars, readStations } from 'terra452';

const engine = await Engine.open({ dem: 'trial/dem-data', threads: 2 });
const stations = await readStations('trial/stations.csv');
const { radars } = await readRadars('trial/radars.csv');
const result = await engine.check({ stations, radars });
const margin: number | null = result.pairs[0].marginDb;
console.log(result.sites.filter((site) => site.coordination).map((site) => site.site).join(), typeof margin);
`;

async function installAndUse(name: string, source: string) {
  const home = join(folder, name);
  mkdirSync(home);
  writeFileSync(join(home, 'package.json'), '{ "type": "module" }');
  await run(home, 'npm', 'install', '--no-audit', '--no-fund', '--prefer-offline', source);
  const command = join(home, 'node_modules/.bin/terra452');
  await run(home, command, 'demo', '--copy', 'trial');
  const words = ['check', 'stations.csv', '--radars', 'radars.csv', '--dem', 'dem-data', '--threads', '2'];
  expect(await run(join(home, 'trial'), command, ...words)).toContain('8 sites against 2 radars');

  // It also ends by itself, although the program never closes its engine.
  writeFileSync(join(home, 'use.ts'), PROGRAM);
  const types = ['--typeRoots', join(projectRoot, 'node_modules/@types'), '--types', 'node'];
  await run(
    home,
    join(projectRoot, 'node_modules/.bin/tsc'),
    '--strict',
    '--module',
    'nodenext',
    '--target',
    'es2023',
    ...types,
    'use.ts',
  );
  expect(await run(home, process.execPath, 'use.js')).toBe('Invented Square number\n');
}

describe.skipIf(!process.env.TERRA452_ALL_TESTS)('installed in an empty folder', { timeout: 400_000 }, () => {
  it('works from npm pack', async () => {
    // A clone, so that packing does not rebuild dist/ under the other tests. Nothing is installed in it.
    await run(folder, 'git', 'clone', '--quiet', projectRoot, 'clone');
    const tarball = (await run(join(folder, 'clone'), 'npm', 'pack', '--silent', '--pack-destination', folder)).trim();
    expect(await run(join(folder, 'clone'), 'npm', 'start')).toContain('8 sites against 2 radars');
    await installAndUse('packed', join(folder, tarball));
  });

  // It installs the dependencies three times, so .ci/platforms runs it.
  it.runIf(process.env.TERRA452_FROM_GIT)('works globally from a git URL', async () => {
    const flags = ['--global', '--prefix', join(folder, 'global'), '--no-audit', '--no-fund', '--prefer-offline'];
    await run(folder, 'npm', 'install', ...flags, `git+${pathToFileURL(projectRoot)}`);
    expect(await run(folder, join(folder, 'global/bin/terra452'), 'demo')).toContain('8 sites against 2 radars');
  });
});
