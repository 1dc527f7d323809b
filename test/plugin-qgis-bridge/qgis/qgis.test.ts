// Drives the Python tests beside this file in real QGIS. TEST_PICTURES names a folder for pictures of every window.

import { existsSync, readFileSync } from 'node:fs';
import { type AddressInfo, createServer } from 'node:net';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, it, vi } from 'vitest';
import { projectRoot, scratchFolder } from '../../support/shared.js';
import { buildZip, type Exit, HERE, missingForQgis, Profile, run, testsIn } from './harness.js';

const scratch = scratchFolder();
const VISIT_MS = 300_000;

function isRunning(pid: number): boolean {
  try {
    return !/\) Z /.test(readFileSync(`/proc/${pid}/stat`, 'utf8'));
  } catch {
    return false;
  }
}

describe.skipIf(missingForQgis.length > 0)('the plugin in real QGIS', () => {
  let profile: Profile;
  const proxied: string[] = [];
  const proxy = createServer((socket) => {
    socket.on('error', () => {});
    socket.once('data', (data) => {
      proxied.push(data.toString().split('\r')[0]);
      socket.destroy();
    });
  });

  beforeAll(async () => {
    await new Promise<void>((resolve) => proxy.listen(0, '127.0.0.1', resolve));
    profile = new Profile(scratch, await buildZip(scratch), (proxy.address() as AddressInfo).port);
  });
  afterAll(() => void proxy.close());

  function visit(module: string, start: () => Promise<Exit>, expectedCode: number): void {
    let exit: Exit;
    beforeAll(async () => {
      exit = await start();
    }, VISIT_MS);
    for (const name of testsIn(module)) {
      it(name.slice('test_'.length).replaceAll('_', ' '), ({ skip }) => {
        const outcome = profile.outcomes(module)[name] ?? {
          status: 'never ran',
          text: 'see the last test of this group',
        };
        skip(outcome.status === 'skipped', outcome.text);
        expect(outcome.status, outcome.text).toBe('passed');
      });
    }
    it('leaves no engine behind', async () => {
      expect(exit.code, exit.stderr).toBe(expectedCode);
      const pid = Number(readFileSync(join(profile.folder, `${module}.pid`), 'utf8'));
      expect(pid).toBeGreaterThan(0);
      await vi.waitFor(() => expect(isRunning(pid)).toBe(false), 10_000);
    });
  }

  describe('on its first day', () => visit('first_day', () => profile.desktop('first_day'), 0));

  describe('started again, and then killed in mid-job', () =>
    visit('second_day', () => profile.desktop('second_day'), 128 + 9));

  describe('with no window', () => {
    const env = (): NodeJS.ProcessEnv => ({ ...profile.env, QT_QPA_PLATFORM: 'offscreen' });
    visit('no_window', () => run('/usr/bin/python3', [join(HERE, 'no_window.py')], env()), 0);

    it('runs in qgis_process', async () => {
      // Debian 12's launcher passes on an option that only the desktop program knows, so it cannot start this one.
      const program = existsSync('/usr/bin/qgis_process.bin') ? '/usr/bin/qgis_process.bin' : 'qgis_process';
      const given = [
        `--STATIONS=${join(projectRoot, 'examples/stations.csv')}`,
        `--RADARS=${join(projectRoot, 'examples/radars.csv')}`,
        `--DEM=${join(projectRoot, 'dem-data')}`,
        `--OUTPUT=${join(profile.folder, 'process.gpkg')}`,
        '--LIMIT=-300',
      ];
      const exit = await run(program, ['run', 'terra452:check', ...given], env());
      expect(exit.code, exit.output).toBe(0);
      expect(exit.stdout).toMatch(/PASS_COUNT:\s+0/);
    });
  });

  it('never used the proxy', () => expect(proxied).toEqual([]));
});
