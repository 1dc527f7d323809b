import { mkdtempSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, beforeEach, describe, expect, it, vi } from 'vitest';
import { type FetchOptions, type FetchProgress, fetchTiles } from '../../../engine/terrain/download/fetch.js';
import { defaultCacheDir } from '../../../engine/terrain/download/sources.js';
import { proxyFor } from '../../../engine/terrain/download/transfer.js';
import { problemsOf } from '../../support/raster-files.js';
import { scratchFolder } from '../../support/shared.js';
import { type Answer, NO_PROXIES, startMirror, startProxy, tileOf } from '../../support/tile-server.js';

const folder = scratchFolder();
const [land, moreLand, sea] = [
  { west: 5, south: 50 },
  { west: 4, south: 50 },
  { west: 3, south: 55 },
];
let cacheDir: string;

const fetchFrom = (baseUrl: string, tiles = [land], options: FetchOptions = {}) =>
  fetchTiles(tiles, { baseUrl, cacheDir, retryDelayMs: 1, ...options });
const cached = () => readdirSync(join(cacheDir, 'srtm')).sort();
const status =
  (code: number, headers = {}): Answer =>
  (response) =>
    response.writeHead(code, headers).end();
const flipped = (tile: Buffer) => tile.map((byte, at) => (at === tile.length - 9 ? ~byte : byte));

beforeEach(() => {
  cacheDir = mkdtempSync(join(folder, 'cache-'));
  for (const name of Object.keys(NO_PROXIES)) vi.stubEnv(name, '');
});
afterEach(() => vi.unstubAllEnvs());

describe('fetchTiles', () => {
  it('fetches each tile once, tells sea apart, and then needs no network', async () => {
    const { baseUrl, requests } = await startMirror({ lacking: /N55/ });
    const progress: FetchProgress[] = [];
    const fetched = await fetchFrom(baseUrl, [land, sea, { ...land }], { onProgress: (each) => progress.push(each) });
    const srtm = join(cacheDir, 'srtm');
    expect(fetched).toEqual({ folder: srtm, paths: [join(srtm, 'N50E005.tif')], sea: [sea], absent: [] });
    expect(readFileSync(fetched.paths[0])).toEqual(tileOf(5, 50));
    expect(progress.at(-1)).toMatchObject({ tilesDone: 2, tiles: 2 });
    expect(await fetchFrom(baseUrl, [land, sea])).toEqual(fetched);
    expect(requests.map(({ path }) => path).sort()).toEqual(['/tiles/N50E005.tif', '/tiles/N55E003.tif']);
  });

  it("uses Copernicus's layout, and the environment's mirror and cache", async () => {
    const { baseUrl, requests } = await startMirror();
    vi.stubEnv('TERRA452_MIRROR', `${baseUrl}/`);
    vi.stubEnv('TERRA452_CACHE', cacheDir);
    // Should the mirror be ignored, this proxy keeps the request on the machine.
    vi.stubEnv('HTTPS_PROXY', `http://${(await startProxy(403)).host}`);
    const stem = 'Copernicus_DSM_COG_10_N50_00_E005_00_DEM';
    expect(defaultCacheDir()).toBe(cacheDir);
    expect((await fetchTiles([land], { source: 'copernicus' })).paths).toEqual([
      join(cacheDir, 'copernicus', `${stem}.tif`),
    ]);
    expect(requests[0].path).toBe(`/tiles/${stem}/${stem}.tif`);
  });

  const broken: [string, Answer, RegExp][] = [
    ['a server error', status(503), /HTTP 503/],
    ['a reset', (response) => response.destroy(), /connection was cut/],
    [
      'a cut',
      (response, tile) =>
        response
          .writeHead(200, { 'content-length': tile.length })
          .write(tile.subarray(0, 900), () => response.destroy()),
      /connection was cut/,
    ],
    ['silence', () => undefined, /nothing arrived/],
    ['a stall', (response, tile) => response.write(tile.subarray(0, 900)), /nothing arrived/],
    ['a short file', (response, tile) => response.end(tile.subarray(0, -9)), /ends at byte/],
    ['a flipped byte', (response, tile) => response.end(flipped(tile)), /cannot be decoded/],
    ['a login page', (response) => response.end('<html>Please log in'), /does not start as a TIFF/],
    ['another tile', (response) => response.end(tileOf(5, 49)), /not the tile that was asked for/],
  ];

  it.each(broken)('keeps nothing of %s, and gets past it on a retry', async (_, answer, cause) => {
    const { baseUrl, requests } = await startMirror({ answers: Array(5).fill(answer) });
    const stallMs = cause.test('nothing arrived') ? 200 : undefined;
    expect(await problemsOf(() => fetchFrom(baseUrl, [land], { stallMs }))).toEqual([
      { code: 'download-failed', message: expect.stringMatching(cause) },
      { code: 'download-incomplete', message: expect.stringContaining(cacheDir) },
    ]);
    expect(cached()).toEqual([]);
    await fetchFrom(baseUrl, [land], { stallMs });
    expect(cached()).toEqual(['N50E005.tif']);
    expect(requests.length).toBeGreaterThanOrEqual(5);
  });

  it('waits twice as long before each retry, or as long as the server asks', async () => {
    const { baseUrl, requests } = await startMirror({
      answers: [status(429, { 'retry-after': '0.3' }), status(500), status(500)],
    });
    await fetchFrom(baseUrl, [land], { retryDelayMs: 40 });
    [300, 80, 160].forEach((waitMs, retry) => {
      expect(requests[retry + 1].atMs - requests[retry].atMs).toBeGreaterThan(waitMs - 5);
    });
  });

  it.each<[string, Answer, RegExp, number]>([
    ['a refusal', status(403), /HTTP 403/, 1],
    ['an endless redirect', status(302, { location: '/N55E003' }), /without end/, 6],
    ['a redirect to a file', status(302, { location: 'file:///N55E003.tif' }), /unsafe/, 1],
    ['a huge file', (response) => response.writeHead(200, { 'content-length': 2 ** 31 }).write('II'), /far larger/, 1],
  ])('does not retry %s, nor call it sea', async (_, answer, cause, count) => {
    const { baseUrl, requests } = await startMirror({ answers: Array(9).fill(answer) });
    expect((await problemsOf(() => fetchFrom(baseUrl, [sea])))[0].message).toMatch(cause);
    expect([requests.length, cached()]).toEqual([count, []]);
  });

  it('follows a redirect', async () => {
    const { baseUrl } = await startMirror({ answers: [status(307, { location: '/moved/N50E005.tif' })] });
    expect((await fetchFrom(baseUrl)).paths).toHaveLength(1);
  });

  it('never calls absent land sea, and remembers nothing that a wrong mirror says', async () => {
    const { baseUrl } = await startMirror({ lacking: /N55|E005/ });
    const absent = [{ code: 'download-absent', message: expect.stringContaining('N50E005 holds land') }];
    expect(await problemsOf(() => fetchFrom(baseUrl, [land, sea]))).toEqual(absent);
    expect(cached()).toEqual([]);
    expect(await fetchFrom(baseUrl, [land, moreLand])).toMatchObject({ sea: [], absent, paths: { length: 1 } });
  });

  it('gives up on a dead server after a few tiles, and shows no password', async () => {
    const { baseUrl, requests } = await startMirror({ answers: Array(99).fill(status(401)) });
    const tiles = Array.from({ length: 20 }, (_, west) => ({ west, south: 50 }));
    const text = JSON.stringify(await problemsOf(() => fetchFrom(baseUrl.replace('//', '//me:secret@'), tiles)));
    expect(requests.length).toBeLessThan(6);
    expect(text).toMatch(/1\d more tiles were not tried/);
    expect(text).not.toContain('secret');
  });

  it.each([
    ['truncated', tileOf(5, 50).subarray(0, -9), false],
    ['corrupt', flipped(tileOf(5, 50)), true],
  ])('replaces a %s tile in the cache', async (_, bytes, recheck) => {
    const { baseUrl } = await startMirror();
    const [path] = (await fetchFrom(baseUrl)).paths;
    writeFileSync(path, bytes);
    await fetchFrom(baseUrl, [land], { recheck });
    expect(readFileSync(path)).toEqual(tileOf(5, 50));
  });

  it('stops when aborted, and leaves no file', async () => {
    const { baseUrl } = await startMirror({ answers: [(response, tile) => response.write(tile.subarray(0, 900))] });
    const stop = new AbortController();
    const options = { signal: stop.signal, onProgress: () => stop.abort(new Error('stopped')) };
    await expect(fetchFrom(baseUrl, [land], options)).rejects.toThrow('stopped');
    expect(cached()).toEqual([]);
  });

  it('refuses bad settings before it asks for anything', async () => {
    const { baseUrl, requests } = await startMirror();
    const many = Array.from({ length: 501 }, (_, at) => ({ west: at % 100, south: Math.floor(at / 100) }));
    writeFileSync(join(cacheDir, 'file'), '');
    for (const [code, work] of [
      ['download-too-large', () => fetchFrom(baseUrl, many)],
      ['download-setting', () => fetchFrom(baseUrl, [{ west: 5.5, south: 50 }])],
      ['download-setting', () => fetchFrom('not an address')],
      ['cannot-write', () => fetchFrom(baseUrl, [land], { cacheDir: join(cacheDir, 'file') })],
    ] as const) {
      expect(await problemsOf(work)).toMatchObject([{ code }]);
    }
    expect(requests).toEqual([]);
  });
});

describe('proxy settings', () => {
  it('are followed, with their login, except for hosts in NO_PROXY', async () => {
    const [{ baseUrl }, proxy] = [await startMirror(), await startProxy()];
    vi.stubEnv('HTTP_PROXY', `http://me:p%40ss@${proxy.host}`);
    await fetchFrom(baseUrl, [land]);
    vi.stubEnv('NO_PROXY', 'localhost,127.0.0.1');
    await fetchFrom(baseUrl, [moreLand]);
    expect(proxy.requests).toEqual([{ method: 'GET', login: `Basic ${btoa('me:p@ss')}` }]);
    expect(cached()).toHaveLength(2);
  });

  it('are left aside for the subdomains of a name in NO_PROXY', () => {
    vi.stubEnv('HTTPS_PROXY', 'http://proxy.example:3128');
    for (const names of ['corp.example', 'other.example, .CORP.example']) {
      vi.stubEnv('NO_PROXY', names);
      const hosts = ['corp.example', 'tiles.gis.corp.example', 'notcorp.example', 'corp.example.test'];
      const proxies = hosts.map((host) => proxyFor(new URL(`https://${host}/`))?.hostname);
      expect(proxies).toEqual([undefined, undefined, 'proxy.example', 'proxy.example']);
    }
  });

  it('are left aside for a range of addresses in NO_PROXY', () => {
    vi.stubEnv('HTTPS_PROXY', 'http://proxy.example:3128');
    vi.stubEnv('NO_PROXY', 'corp.example,127.0.0.0/24,127.0.1.0/99');
    const proxies = ['127.0.0.9', '127.0.1.9'].map((host) => proxyFor(new URL(`https://${host}/`))?.hostname);
    expect(proxies).toEqual([undefined, 'proxy.example']);
  });

  it.each([
    [407, /proxy answered HTTP 407; give the login/],
    [404, /proxy answered HTTP 404/],
    [0, /nothing arrived/],
  ])('make a tunnel that gets answer %i a failure, not sea', async (code, cause) => {
    const [{ baseUrl }, proxy] = [await startMirror(), await startProxy(code)];
    vi.stubEnv('HTTPS_PROXY', `me:secret@${proxy.host}`);
    const [{ message }] = await problemsOf(() => fetchFrom(baseUrl.replace('http', 'https'), [sea], { stallMs: 200 }));
    expect(message).toMatch(cause);
    expect(message).toContain(`through the proxy ${proxy.host}`);
    expect(message).not.toContain('secret');
  });
});
