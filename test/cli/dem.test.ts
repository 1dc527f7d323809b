import { spawnSync } from 'node:child_process';
import { existsSync, mkdtempSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { geoTiffOf } from '../support/raster-files.js';
import { runCommand } from '../support/run-command.js';
import { scratchFolder } from '../support/shared.js';
import { annex1Row, csv } from '../support/tables.js';
import { NO_PROXIES, startMirror, startProxy } from '../support/tile-server.js';

const folder = scratchFolder();
const [stations, radars, key, cert] = ['stations.csv', 'radars.csv', 'key.pem', 'cert.pem'].map((name) =>
  join(folder, name),
);
writeFileSync(stations, csv([annex1Row({ 2: 5.5, 3: 50.2 })]));
writeFileSync(radars, 'name,lon,lat,height_m\nInvented,4.5,50.3,30\n');
const subject = ['-subj', '/CN=test', '-addext', 'subjectAltName=IP:127.0.0.1'];
spawnSync('openssl', ['req', '-x509', '-newkey', 'rsa:2048', '-nodes', '-keyout', key, '-out', cert, ...subject]);

/** The command, with an empty cache of its own and this mirror. */
function commandFor(baseUrl: string) {
  const cache = mkdtempSync(join(folder, 'cache-'));
  const env = { ...NO_PROXIES, TERRA452_MIRROR: baseUrl, TERRA452_CACHE: cache };
  return { cache, run: (words: string[], more = {}) => runCommand(words, { ...env, ...more }) };
}

describe('dem info', () => {
  it('tells the coverage, the encoding and, with --scan, the heights and voids', async () => {
    const file = join(folder, 'ramp.tif');
    const grid = { width: 40, height: 30, x0: 5.005, y0: 50.995, noData: -99 };
    writeFileSync(
      file,
      geoTiffOf(grid, (x) => (x < 5.01 ? -99 : 1000 * (x - 5))),
    );
    const { stdout } = await runCommand(['dem', 'info', file, '--scan', '--format', 'json']);
    const near = (value: number) => expect.closeTo(value, 9);
    expect(JSON.parse(stdout).files).toEqual([
      {
        file,
        boundsDeg: { west: near(5), south: near(50.7), east: near(5.4), north: near(51) },
        ...{ columns: 40, rows: 30, spacingM: 1111.95, lowestM: 15, highestM: 395, voidSamples: 30 },
        system: 'EPSG:4326 (WGS 84)',
        encoding: 'float32, deflate, no-data -99',
      },
    ]);
    expect((await runCommand(['dem', 'info', '--dem', file])).stdout).toContain('longitudes 5.0000 to 5.4000');
  });
});

describe('downloads', () => {
  it('dem fetch brings a box, and tells sea from absent land', async () => {
    const { baseUrl } = await startMirror({ lacking: /N5[45]|N53E005/ });
    const { cache, run } = commandFor(baseUrl);
    const fetched = await run(['dem', 'fetch', '--bbox', '4.2,53.1,4.9,54.5']);
    expect(fetched).toMatchObject({ status: 0, stderr: 'N53E004: downloaded\n' });
    expect(fetched.stdout).toBe(
      `1 SRTM 1″ tile is ready.\nAll sea, so no file is needed: N54E004.\nUse --dem "${join(cache, 'srtm')}"\n`,
    );
    const lacking = await run(['dem', 'fetch', '--bbox', '4,53,6,54']);
    expect(lacking).toMatchObject({ status: 2, stderr: expect.stringContaining('N53E005 holds land') });
  });

  it('check --download uses what dem fetch brought for the stations, as --dem does', async () => {
    const { baseUrl, requests } = await startMirror();
    const { cache, run } = commandFor(baseUrl);
    const source = ['--source', 'copernicus'];
    await run(['dem', 'fetch', stations, '--radars', radars, ...source]);
    expect(
      readdirSync(join(cache, 'copernicus'))
        .map((name) => name.slice(22, 33))
        .sort(),
    ).toEqual(['N50_00_E004', 'N50_00_E005']);
    const check = ['check', stations, '--radars', radars, '--format', 'csv'];
    const downloaded = await run([...check, '--download', ...source]);
    expect(downloaded.status).toBe(0);
    expect(downloaded.stdout).toBe((await run([...check, '--dem', cache])).stdout);
    expect(requests).toHaveLength(2);
  });

  it('leave a path undetermined where the source lacks its land', async () => {
    const { run } = commandFor((await startMirror({ lacking: /E004/ })).baseUrl);
    const result = await run([
      'path',
      '--from',
      '5.5,50.2,20',
      '--to',
      '4.5,50.3,20',
      '--frequency',
      '2800',
      '--download',
    ]);
    expect(result).toMatchObject({ status: 3, stderr: expect.stringContaining('[download-absent]') });
  });

  it('never start unasked', async () => {
    const { baseUrl, requests } = await startMirror();
    const { run } = commandFor(baseUrl);
    for (const [words, cause] of [
      [['check', stations, '--radars', radars], '[no-terrain]'],
      [['dem', 'sample', '5.5,50.2', '--source', 'srtm'], 'it needs --download'],
      [['dem', 'fetch', stations], '--radars'],
    ] as const) {
      expect(await run([...words])).toMatchObject({ status: 2, stderr: expect.stringContaining(cause) });
    }
    expect(requests).toEqual([]);
  });

  it.skipIf(!existsSync(cert))('go through an HTTPS proxy, and only to a trusted server', async () => {
    const { baseUrl, requests } = await startMirror({ tls: { key: readFileSync(key), cert: readFileSync(cert) } });
    const proxy = await startProxy();
    const { run } = commandFor(baseUrl);
    const sample = ['dem', 'sample', '5.5,50.2', '--download'];
    const env = { HTTPS_PROXY: `http://${proxy.host}` };
    expect(await run(sample, env)).toMatchObject({ status: 2, stderr: expect.stringContaining('NODE_EXTRA_CA_CERTS') });
    expect(await run(sample, { ...env, NODE_EXTRA_CA_CERTS: cert })).toMatchObject({ status: 0, stdout: '560.0000\n' });
    expect([proxy.requests.map(({ method }) => method), requests.length]).toEqual([['CONNECT', 'CONNECT'], 1]);
  });
});
