import { randomBytes } from 'node:crypto';
import { join } from 'node:path';
import { setTimeout as pause } from 'node:timers/promises';
import { Worker } from 'node:worker_threads';
import { PACKAGE_ROOT } from '../../engine/base/package-info.js';
import { causeOf } from '../../engine/base/problems.js';
import type { Defaults } from './answer.js';
import type { Collection } from './collection.js';
import { type Failure, failureOf, notFound, Refusal } from './errors.js';
import type { Ending, Order, Report } from './job-thread.js';
import { LIMITS } from './limits.js';
import type { Body } from './requests.js';

export const JOB_STATUSES = ['queued', 'running', 'successful', 'failed', 'cancelled'] as const;

export interface Job {
  id: string;
  kind: string;
  status: (typeof JOB_STATUSES)[number];
  done: number;
  /** 0 until it is known. */
  total: number;
  result?: object;
  error?: Failure;
}

interface Pending {
  job: Job;
  body: Body;
  ended: Promise<void>;
  end(): void;
}

const THREAD_FILE = join(PACKAGE_ROOT, 'dist/plugin-qgis-bridge/server/job-thread.js');
const CANCEL_WAIT_MS = 5000;

/** The queue of jobs, and the thread that runs the first of them. */
export class Jobs {
  private readonly pending: Pending[] = [];
  private readonly finished: Job[] = [];
  private thread: Worker | undefined = undefined;

  constructor(
    private readonly defaults: Defaults,
    private readonly show: (collections: Collection[]) => void,
  ) {}

  add(kind: string, body: Body): Job {
    if (this.pending.length > LIMITS.queuedJobs) {
      const message = `${LIMITS.queuedJobs} jobs are waiting already: let one finish, or cancel one`;
      throw new Refusal(429, { code: 'queue-full', message });
    }
    const job: Job = { id: randomBytes(8).toString('hex'), kind, status: 'queued', done: 0, total: 0 };
    let end!: () => void;
    const ended = new Promise<void>((resolve) => {
      end = resolve;
    });
    this.pending.push({ job, body, ended, end });
    this.startNext();
    return job;
  }

  get(id: string): Job {
    const job = this.pendingOf(id)?.job ?? this.finished.find((each) => each.id === id);
    if (job === undefined) throw notFound(`there is no such job; the last ${LIMITS.keptJobs} finished ones are kept`);
    return job;
  }

  async ended(id: string): Promise<Job> {
    const job = this.get(id);
    await this.pendingOf(id)?.ended;
    return job;
  }

  /** The thread has the last word: a job that has already written its files ends as successful. */
  async cancel(id: string): Promise<Job> {
    const job = this.get(id);
    const pending = this.pendingOf(id);
    if (pending === undefined) return job;
    if (job.status === 'queued') this.finish(pending, { status: 'cancelled' });
    else this.thread?.postMessage('cancel' satisfies Order);
    await Promise.race([pending.ended, pause(CANCEL_WAIT_MS, undefined, { ref: false })]);
    return job;
  }

  async close(): Promise<void> {
    const { thread } = this;
    this.thread = undefined;
    for (const pending of this.pending.toReversed()) this.finish(pending, { status: 'cancelled' });
    await thread?.terminate();
  }

  private pendingOf(id: string): Pending | undefined {
    return this.pending.find(({ job }) => job.id === id);
  }

  private startNext(): void {
    if (this.pending[0]?.job.status !== 'queued') return;
    const { job, body } = this.pending[0];
    job.status = 'running';
    this.thread ??= this.startThread();
    this.thread.postMessage({ kind: job.kind, body } satisfies Order);
  }

  private startThread(): Worker {
    const thread = new Worker(THREAD_FILE, { workerData: this.defaults, execArgv: [] });
    const take = (report: Report): void => {
      const [running] = this.pending;
      if (running === undefined) return;
      if (report.status === 'running') Object.assign(running.job, report);
      else this.finish(running, report);
    };
    const lose = (cause: string): void => {
      if (this.thread !== thread) return;
      this.thread = undefined;
      take({ status: 'failed', error: failureOf(`the job's thread failed, so there is no result: ${cause}`) });
    };
    thread.on('message', (report: Report) => this.thread === thread && take(report));
    thread.on('error', (error) => lose(causeOf(error)));
    thread.on('exit', (status) => lose(`it ended with status ${status}`));
    return thread;
  }

  private finish(pending: Pending, ending: Ending): void {
    const { job } = pending;
    job.status = ending.status;
    if (ending.status === 'failed') job.error = ending.error;
    if (ending.status === 'successful') {
      job.result = ending.result;
      job.done = job.total;
      if (ending.collections !== undefined) this.show(ending.collections);
    }
    this.pending.splice(this.pending.indexOf(pending), 1);
    if (this.finished.push(job) > LIMITS.keptJobs) this.finished.shift();
    pending.end();
    this.startNext();
  }
}
