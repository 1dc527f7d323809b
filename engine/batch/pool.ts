import { join } from 'node:path';
import { Piscina } from 'piscina';
import { PACKAGE_ROOT } from '../base/package-info.js';
import { causeOf, InputError } from '../base/problems.js';
import type { Settings } from '../base/settings.js';
import type { SharedTerrain } from '../terrain/terrain.js';
import type { Reply, Task } from './job.js';

/** How a caller follows and stops long work. */
export interface JobControl {
  onProgress?: (done: number, total: number) => void;
  /** The job then rejects with the signal's reason. */
  signal?: AbortSignal;
}

/** A part of a job: what to send to a worker, and what to do with its answer. */
export interface Piece<Input, Output> {
  input: Input;
  take(output: Output): void;
}

/** The built file of a worker job, from its path under `engine/`. */
export const jobFile = (path: string): string => join(PACKAGE_ROOT, 'dist/engine', `${path}.js`);

/** A worker thread died, for lack of memory perhaps. Its job has no result. */
export class WorkerError extends Error {
  override readonly name = 'WorkerError';
}

/** One waits while another runs, so that a worker is not idle while the main thread is busy. */
const TASKS_PER_WORKER = 2;

export class Pool {
  private piscina: Piscina | undefined = undefined;

  constructor(
    private readonly shared: SharedTerrain,
    readonly threads: number,
    private readonly workerFile = jobFile('batch/worker'),
  ) {}

  /** Starts the workers if they are not running. Idle ones do not keep the process alive. */
  start(): Piscina {
    if (this.piscina === undefined) {
      const piscina = new Piscina({
        filename: this.workerFile,
        workerData: this.shared,
        minThreads: this.threads,
        maxThreads: this.threads,
        concurrentTasksPerWorker: TASKS_PER_WORKER,
        execArgv: [],
        // A path's objects die at once. V8's default of 48 MB for them is no faster.
        resourceLimits: { maxYoungGenerationSizeMb: 6 },
        recordTiming: false,
      });
      // Tasks would wait for ever for a worker that could not start. Stopping the pool rejects them.
      piscina.on('error', () => void this.stop(piscina));
      this.piscina = piscina;
    }
    return this.piscina;
  }

  /** Runs every piece, drawing them only as workers come free. After a failure nothing more is taken. The default job solves rows of paths. */
  async run<Input, Output>(
    settings: Settings,
    pieces: Iterable<Piece<Input, Output>>,
    signal?: AbortSignal,
    file = this.workerFile,
  ): Promise<void> {
    const iterator = pieces[Symbol.iterator]();
    let isOver = false;
    const lane = async (): Promise<void> => {
      while (!isOver) {
        signal?.throwIfAborted();
        const piece = iterator.next();
        if (piece.done) return;
        const output = await this.runOne<Input, Output>({ settings, input: piece.value.input }, file);
        if (!isOver) piece.value.take(output);
      }
    };
    try {
      await Promise.all(Array.from({ length: this.threads * TASKS_PER_WORKER }, lane));
      signal?.throwIfAborted();
    } finally {
      isOver = true;
    }
  }

  async close(): Promise<void> {
    if (this.piscina !== undefined) await this.stop(this.piscina);
  }

  /** The next job gets new workers. */
  private async stop(piscina: Piscina): Promise<void> {
    if (this.piscina !== piscina) return;
    this.piscina = undefined;
    await piscina.destroy();
  }

  private async runOne<Input, Output>(task: Task<Input>, filename: string): Promise<Output> {
    const piscina = this.start();
    const reply: Reply<Output> = await piscina.run(task, { filename }).catch((error: unknown) => {
      void this.stop(piscina);
      throw new WorkerError(`a worker thread failed, so there is no result: ${causeOf(error)}`, { cause: error });
    });
    if ('problems' in reply) throw new InputError(reply.problems);
    return reply.output;
  }
}
