// Jobs run here, one at a time, so that reading and writing large files never holds up a request.

import { setTimeout as pause } from 'node:timers/promises';
import { type MessagePort, parentPort, workerData } from 'node:worker_threads';
import { buffersOf } from './collection.js';
import { Engines } from './engines.js';
import { type Failure, failureOf } from './errors.js';
import { type Defaults, Inputs, type Outcome } from './inputs.js';
import type { SharedMembers } from './requests.js';
import { TASKS } from './tasks.js';

export type Order = { kind: string; body: SharedMembers } | 'cancel';

export type Ending =
  ({ status: 'successful' } & Outcome) | { status: 'failed'; error: Failure } | { status: 'cancelled' };

export type Report = Ending | { status: 'running'; done: number; total: number };

const port = parentPort as MessagePort;
const engines = new Engines(1);
const report = (message: Report, buffers: ArrayBuffer[] = []): void => port.postMessage(message, buffers);
let latest: AbortController | undefined;

async function run(kind: string, body: SharedMembers): Promise<void> {
  latest = new AbortController();
  const { signal } = latest;
  try {
    const outcome = await TASKS[kind].run(body, new Inputs(body, workerData as Defaults, engines), {
      signal,
      onProgress: (done, total) => report({ status: 'running', done, total }),
      async checkpoint() {
        // Two turns of the event loop, so that a message that waits is sure to be read.
        await pause(0);
        await pause(0, undefined, { signal });
      },
    });
    report({ status: 'successful', ...outcome }, outcome.collections?.flatMap(buffersOf));
  } catch (error) {
    report(signal.aborted ? { status: 'cancelled' } : { status: 'failed', error: failureOf(error) });
  }
}

port.on('message', (order: Order) => (order === 'cancel' ? latest?.abort() : void run(order.kind, order.body)));
