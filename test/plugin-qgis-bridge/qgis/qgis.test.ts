// Drives the Python tests beside this file in real QGIS. TEST_PICTURES names a folder for pictures of every window.

import { existsSync } from 'node:fs';
import { type AddressInfo, createServer } from 'node:net';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { projectRoot, scratchFolder } from '../../support/shared.js';
import { buildZip, HERE, missingForQgis, Profile, run } from './harness.js';
import { visit } from './visit.js';

const scratch = scratchFolder();

describe.skipIf(missingForQgis.length > 0)('the plugin in real QGIS', () => {
  let profile: Profile;
  let proxyPort: number;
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
    proxyPort = (proxy.address() as AddressInfo).port;
    profile = new Profile(scratch, { zip: await buildZip(scratch), proxyPort });
  });
  afterAll(() => void proxy.close());

  describe('on its first day', () => visit('first_day', () => profile));

  describe('started again, and then killed in mid-job', () => visit('second_day', () => profile, { code: 128 + 9 }));

  describe('with no window', () => {
    const env = (): NodeJS.ProcessEnv => ({ ...profile.env, QT_QPA_PLATFORM: 'offscreen' });
    visit('no_window', () => profile, { start: () => run('/usr/bin/python3', [join(HERE, 'no_window.py')], env()) });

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

  const another = (locale: string) => () => new Profile(scratch, { locale, proxyPort });

  // .ci/run has no time for these two. .ci/platforms and a plain `npm test` run them.
  const long = describe.skipIf(process.env.TERRA452_BRIEF);

  long('in Belgian French', () => visit('whole_job', another('fr_BE')));

  long('when files move, or are not what the engine reads', () => visit('mishaps', another('en_US')));

  it('never used the proxy', () => expect(proxied).toEqual([]));
});
