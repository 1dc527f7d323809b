import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { request } from 'node:http';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { setTimeout as pause } from 'node:timers/promises';
import { DEMO } from '../../engine/base/demo.js';
import { projectRoot } from './shared.js';

export const DEMO_WORDS = [DEMO.stations, '--radars', DEMO.radars, '--dem', DEMO.dem];

/** For GDAL and QGIS, so that no proxy is asked for the loopback address. */
export const DIRECT = { no_proxy: '127.0.0.1', NO_PROXY: '127.0.0.1' };

/** The demo's first transmitter under other names and at other places, as the text of an Annex 1 file. */
export function stationsAt(places: [name: string, lonDeg: number | string, latDeg: number | string][]) {
  const rest = readFileSync(DEMO.stations, 'utf8').split(/\r?\n/)[0].split(',').slice(3);
  return places.map((place) => `${[...place, ...rest].join(',')}\n`).join('');
}

interface Options {
  method?: string;
  headers?: Record<string, string>;
  /** Sent as it is. */
  text?: string;
}

/** Starts the built `terra452 serve` on a free port. */
export async function serve(words: string[] = []) {
  const command = [
    join(projectRoot, 'dist/engine/cli/main.js'),
    'serve',
    '--port',
    '0',
    '--exit-with-parent',
    ...words,
  ];
  const child = spawn(process.execPath, command, { env: { ...process.env, TERRA452_DEM: '' } });
  let stderr = '';
  child.stderr.on('data', (text) => {
    stderr += text;
  });
  const closed = once(child, 'close');
  const [line] = await Promise.race([
    once(createInterface(child.stdout), 'line'),
    closed.then(([status]) => Promise.reject(new Error(`status ${status}: ${stderr}`))),
  ]);
  const { url } = JSON.parse(line) as { url: string };

  /** `fetch` would not send a Host of our choosing. */
  async function ask(route: string, body?: unknown, { method, headers, text = JSON.stringify(body) }: Options = {}) {
    const sent = request(new URL(route, url), {
      method: method ?? (text === undefined ? 'GET' : 'POST'),
      headers: { ...(text !== undefined && { 'content-type': 'application/json' }), ...headers },
    });
    const [response] = await once(sent.end(text), 'response');
    const answer = Buffer.concat(await response.toArray()).toString();
    return { status: response.statusCode, headers: response.headers, text: answer, body: JSON.parse(answer) };
  }

  async function ending(id: string) {
    for (;;) {
      const { body: job } = await ask(`jobs/${id}`);
      if (job.status !== 'queued' && job.status !== 'running') return job;
      await pause(20);
    }
  }

  return {
    url,
    ask,
    ending,
    stderr: () => stderr,
    cancel: async (id: string) => (await ask(`jobs/${id}`, undefined, { method: 'DELETE' })).body,
    async job(kind: string, body: object) {
      const started = await ask(`jobs/${kind}`, body);
      if (started.status !== 202) throw new Error(started.text);
      return ending(started.body.id);
    },
    /** Closes its standard input, as a parent that dies would, and gives its exit status. */
    async stop() {
      child.stdin.end();
      return (await closed)[0];
    },
  };
}

export type TestBridge = Awaited<ReturnType<typeof serve>>;
