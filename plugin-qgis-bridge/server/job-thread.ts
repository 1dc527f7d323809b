// Jobs run here, one at a time, so that reading and writing large files never holds up a request.

import { setTimeout as pause } from 'node:timers/promises';
import { type MessagePort, parentPort, workerData } from 'node:worker_threads';
import { type Operation, routeOf } from '../../engine/operations/common/operation.js';
import { OPERATIONS } from '../../engine/operations/index.js';
import { type Answer, answer, type Defaults } from './answer.js';
import { buffersOf } from './collection.js';
import { Engines } from './engines.js';
import { type Failure, failureOf } from './errors.js';
import type { Body } from './requests.js';

export type Order = { kind: string; body: Body } | 'cancel';

export type Ending =
  ({ status: 'successful' } & Answer) | { status: 'failed'; error: Failure } | { status: 'cancelled' };

export type Report = Ending | { status: 'running'; done: number; total: number };

const port = parentPort as MessagePort;
const defaults = workerData as Defaults;
const engines = new Engines(1, defaults.terrain);
const report = (message: Report, buffers: ArrayBuffer[] = []): void => port.postMessage(message, buffers);
let latest: AbortController | undefined;

async function run(kind: string, body: Body): Promise<void> {
  latest = new AbortController();
  const { signal } = latest;
  try {
    const operation = OPERATIONS.find((each) => routeOf(each) === kind) as Operation;
    const outcome = await answer(operation, body, engines, defaults, {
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
