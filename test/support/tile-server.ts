import { once } from 'node:events';
import { createServer, get, type Server, type ServerResponse } from 'node:http';
import { createServer as createSecureServer } from 'node:https';
import { type AddressInfo, connect, type Socket } from 'node:net';
import { onTestFinished } from 'vitest';
import { geoTiffOf } from './raster-files.js';

/** Proxy settings that send nothing anywhere else: a test's requests must stay on this machine. */
export const NO_PROXIES = Object.fromEntries(
  ['http_proxy', 'https_proxy', 'all_proxy', 'no_proxy']
    .flatMap((name) => [name, name.toUpperCase()])
    .map((name) => [name, '']),
);

/** An invented tile: a plane, 100 m higher for each degree east and 50 m for each degree north. */
export function tileOf(west: number, south: number) {
  const grid = { width: 41, height: 41, x0: west, y0: south + 1, dx: 1 / 40, dy: -1 / 40 };
  return geoTiffOf(grid, (x, y) => 100 * x + 50 * (y - 50));
}

async function listen(server: Server) {
  const sockets: Socket[] = [];
  server.on('connection', (socket) => sockets.push(socket)).listen(0, '127.0.0.1');
  await once(server, 'listening');
  onTestFinished(() => {
    for (const socket of sockets) socket.destroy();
    server.close();
  });
  return `127.0.0.1:${(server.address() as AddressInfo).port}`;
}

export type Answer = (response: ServerResponse, tile: Buffer) => void;

/** A loopback mirror for one test. It gives `answers` in turn, then sound tiles, and 404 for those in `lacking`. */
export async function startMirror(
  options: { answers?: Answer[]; lacking?: RegExp; tls?: { key: Buffer; cert: Buffer } } = {},
) {
  const requests: { path: string; atMs: number }[] = [];
  const server = options.tls ? createSecureServer(options.tls) : createServer();
  server.on('request', ({ url: path = '' }, response) => {
    const answer = options.answers?.[requests.length];
    requests.push({ path, atMs: performance.now() });
    const [, south, west] = /N(\d\d).*?E(\d\d\d)/.exec(path) ?? [];
    const tile = tileOf(Number(west), Number(south));
    if (answer) answer(response, tile);
    else if (options.lacking?.test(path)) response.writeHead(404).end();
    else response.end(tile);
  });
  return { baseUrl: `${options.tls ? 'https' : 'http'}://${await listen(server)}/tiles`, requests };
}

/** A loopback proxy for one test, which reaches only the loopback. With `status` it refuses all; 0 never answers. */
export async function startProxy(status?: number) {
  const requests: { method?: string; login?: string }[] = [];
  const server = createServer(({ method, url = '', headers }, response) => {
    requests.push({ method, login: headers['proxy-authorization'] });
    const { port, pathname: path } = new URL(url);
    if (status) response.writeHead(status).end();
    else get({ host: '127.0.0.1', port, path }, (answer) => answer.pipe(response.writeHead(answer.statusCode ?? 502)));
  });
  server.on('connect', ({ method, url = '', headers }, client) => {
    requests.push({ method, login: headers['proxy-authorization'] });
    client.on('error', () => undefined);
    if (status) client.end(`HTTP/1.1 ${status} Refused\r\nContent-Length: 0\r\n\r\n`);
    if (status !== undefined) return;
    const target = connect(Number(url.split(':')[1]), '127.0.0.1').on('error', () => client.destroy());
    client.write('HTTP/1.1 200 OK\r\n\r\n');
    client.pipe(target).pipe(client);
  });
  return { host: await listen(server), requests };
}
