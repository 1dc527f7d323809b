import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { DEMO } from '../../engine/base/demo.js';
import { jsonIn } from '../support/dossiers.js';
import { runCommand } from '../support/run-command.js';
import { scratchFolder } from '../support/shared.js';

const folder = scratchFolder();
// One site that fails at one radar, under a name that looks like a path, and one that passes at both.
const stations = join(folder, 'stations.csv');
const rows = readFileSync(DEMO.stations, 'utf8').match(/^Invented (?:Square|Valley),.*\n/gm) ?? [];
writeFileSync(stations, rows.join('').replace('Invented Square', '../Square'));

const dossier = (out: string, ...words: string[]) =>
  runCommand(['dossier', stations, '--radars', DEMO.radars, '--dem', DEMO.dem, '--out', join(folder, out), ...words]);

it('writes a dossier for each failing pair, which verify accepts until it is changed', async () => {
  const { status, stdout } = await dossier('all', '--all-failing', '--draws', '20', '--terrain-error', '2');
  expect([status, readdirSync(join(folder, 'all'))]).toEqual([0, ['001_Square_Invented-Radar-B']]);
  expect(stdout).toContain('../Square at Invented Radar B: fail');
  const made = join(folder, 'all/001_Square_Invented-Radar-B');
  expect(jsonIn(made, 'results.json').uncertainty).toMatchObject({ draws: 20, terrainErrorM: 2, heightErrorM: 1 });
  expect(await runCommand(['verify', made])).toMatchObject({
    status: 0,
    stdout: expect.stringContaining('not checked'),
  });
  writeFileSync(join(made, 'extra.txt'), '');
  expect(await runCommand(['verify', made])).toMatchObject({ status: 1, stdout: expect.stringContaining('extra.txt') });
});

it("keeps the radar out of the public folders' names", async () => {
  await dossier('public', '--all-failing', '--non-confidential', '--draws', '20');
  expect(readdirSync(join(folder, 'public'))).toEqual(['001_site']);
});

it('exits 2 for bad usage and 3 for a pair with no verdict, and writes nothing', async () => {
  const far = join(folder, 'far.csv');
  writeFileSync(far, 'name,lon,lat,height_m\nFar,7,50.2,20\n');
  const runs = await Promise.all([
    dossier('none', '--site', 'Invented Valley'),
    dossier('none', '--all-failing', '--their-loss', '120'),
    runCommand([
      ...['dossier', stations, '--radars', far, '--dem', DEMO.dem, '--out', join(folder, 'none')],
      ...['--site', 'Invented Valley', '--radar', 'Far'],
    ]),
    runCommand(['verify', DEMO.examples]),
  ]);
  expect(runs.map(({ status }) => status)).toEqual([2, 2, 3, 2]);
  expect(runs[2].stderr).toMatch(/has no verdict at Far.*no terrain file covers/);
  expect(existsSync(join(folder, 'none'))).toBe(false);
});
