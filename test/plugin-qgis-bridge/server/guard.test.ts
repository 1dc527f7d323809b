import { once } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import { connect } from 'node:net';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { DEMO } from '../../../engine/base/demo.js';
import { DEMO_WORDS, serve, type TestBridge } from '../../support/bridge.js';
import { runCommand } from '../../support/run-command.js';

let bridge: TestBridge;
let port: string;
let secret: string;
beforeAll(async () => {
  bridge = await serve(DEMO_WORDS);
  port = new URL(bridge.url).port;
  secret = new URL(bridge.url).pathname.slice(1, -1);
});
afterAll(() => bridge.stop());

function expectRefusal(answer: Awaited<ReturnType<TestBridge['ask']>>, status: number, code: string) {
  expect([answer.status, answer.body.code]).toEqual([status, code]);
  expect(answer.headers['content-type']).toMatch(/^application\/json/);
  expect(answer.body.description).toContain(answer.body.problems[0].message);
  expect(answer.text).not.toContain(secret);
}

describe("the bridge's guards", () => {
  it('has a long secret in its URL', () => {
    expect(bridge.url).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/[0-9a-f]{48}\/$/);
  });

  it.skipIf(!existsSync('/proc/net/tcp'))('listens on 127.0.0.1 alone', () => {
    const suffix = `:${Number(port).toString(16).toUpperCase().padStart(4, '0')}`;
    const listening = ['/proc/net/tcp', '/proc/net/tcp6']
      .filter((file) => existsSync(file))
      .flatMap((file) => readFileSync(file, 'utf8').split('\n'))
      .map((line) => line.trim().split(/\s+/))
      .filter(([, address, , state]) => state === '0A' && address.endsWith(suffix));
    expect(listening.map(([, address]) => address)).toEqual([`0100007F${suffix}`]);
  });

  it('refuses a missing or wrong secret', async () => {
    const nearly = [secret.slice(0, -1), `${secret}0`, `${secret.slice(0, -1)}x`, secret.toUpperCase()];
    for (const route of ['/', '/collections', ...nearly.map((each) => `/${each}/collections/radars/items`)]) {
      expectRefusal(await bridge.ask(route), 403, 'bad-secret');
    }
    expectRefusal(await bridge.ask('/jobs/check', {}), 403, 'bad-secret');
  });

  it('refuses a foreign Host or Origin, even with the secret', async () => {
    for (const host of ['example.test', `example.test:${port}`, `127.0.0.1.example.test:${port}`, '127.0.0.1']) {
      expectRefusal(await bridge.ask('about', undefined, { headers: { host } }), 403, 'foreign-host');
    }
    for (const origin of ['https://example.test', 'null', 'http://127.0.0.1']) {
      expectRefusal(await bridge.ask('jobs/check', {}, { headers: { origin } }), 403, 'foreign-origin');
    }
    const headers = { host: `localhost:${port}`, origin: `http://127.0.0.1:${port}` };
    const own = await bridge.ask('about', undefined, { headers });
    expect(own.status).toBe(200);
    expect(own.headers['access-control-allow-origin']).toBeUndefined();
  });

  it('refuses a body over the limit that it states, with or without a length', async () => {
    const { bodyBytes } = (await bridge.ask('about')).body.limits;
    const text = `{}${' '.repeat(bodyBytes - 1)}`;
    expectRefusal(await bridge.ask('path', undefined, { text }), 413, 'body-too-large');
    const headers = { 'transfer-encoding': 'chunked' };
    expectRefusal(await bridge.ask('path', undefined, { text, headers }), 413, 'body-too-large');
    expectRefusal(await bridge.ask('path', undefined, { text: text.slice(0, -1) }), 400, 'bad-request');
  });

  it('gives every other error as JSON too', async () => {
    expectRefusal(await bridge.ask('nothing'), 404, 'not-found');
    expectRefusal(await bridge.ask('path'), 404, 'not-found');
    expectRefusal(await bridge.ask('jobs/nothing'), 404, 'not-found');
    expectRefusal(await bridge.ask('collections/%zz'), 400, 'bad-request');
    for (const text of ['{', '', '[]', 'null'])
      expectRefusal(await bridge.ask('path', undefined, { text }), 400, 'bad-request');
    expectRefusal(await bridge.ask('path', {}, { headers: { 'content-type': 'text/plain' } }), 415, 'bad-request');
    expectRefusal(await bridge.ask(`collections?bbox=${'1'.repeat(20_000)}`), 431, 'bad-request');

    const socket = connect(Number(port), '127.0.0.1');
    const [answer] = await once(socket.end('not HTTP\r\n\r\n'), 'data');
    expect(JSON.parse(String(answer).split('\r\n\r\n')[1]).code).toBe('bad-request');
  });

  it('never logs the secret', () => {
    expect(bridge.stderr()).toContain('[synthetic-terrain]');
    expect(bridge.stderr()).not.toContain(secret);
  });
});

describe('terra452 serve', () => {
  it('starts with nothing, under a new secret, and leaves with its parent', async () => {
    const bare = await serve();
    expect(bare.url).not.toContain(secret);
    expect((await bare.ask('collections/sites/items')).body).toMatchObject({ numberMatched: 0, features: [] });
    expect((await bare.job('check', {})).error.description).toMatch(/^stations: give it/);
    expect((await bare.job('check', { stations: DEMO.stations, radars: DEMO.radars })).error.code).toBe('no-terrain');
    expect(await bare.stop()).toBe(0);
  });

  it('says that its port is taken', async () => {
    const { status, stdout, stderr } = await runCommand(['serve', '--port', port]);
    expect([status, stdout]).toEqual([2, '']);
    expect(stderr).toContain('[cannot-listen]');
  });

  // It must not stay alive for the sake of its open standard input.
  it('exits with the cause where its first check fails', async () => {
    await expect(serve(['absent.csv', ...DEMO_WORDS.slice(1)])).rejects.toThrow(
      /status 2: .*absent\.csv.*\[cannot-read\]/,
    );
    await expect(serve([DEMO.stations])).rejects.toThrow(/status 2: .*--radars/);
  });
});
