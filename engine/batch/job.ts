// The worker's side of the pool. A job is a file whose default export is made by `workerJob`.

import { workerData } from 'node:worker_threads';
import { InputError, type Problem } from '../base/problems.js';
import type { Settings } from '../base/settings.js';
import { type SharedTerrain, Terrain } from '../terrain/terrain.js';
import { Solver } from './solver.js';

export interface Task<Input> {
  settings: Settings;
  input: Input;
}

/** An `InputError` would lose its class and its problems on the way back, so it travels as data. */
export type Reply<Output> = { output: Output } | { problems: readonly Problem[] };

let attached: Promise<Terrain> | undefined;
let latest: { key: string; solver: Solver } | undefined;

/** All the jobs of a thread share its terrain and its solver. */
export function workerJob<Input, Output>(
  solve: (solver: Solver, input: Input, terrain: Terrain) => Output,
): (task: Task<Input>) => Promise<Reply<Output>> {
  return async ({ settings, input }) => {
    try {
      // piscina hands its `workerData` on as it is.
      attached ??= Terrain.attach(workerData as SharedTerrain);
      const terrain = await attached;
      const key = JSON.stringify(settings);
      if (latest?.key !== key) latest = { key, solver: new Solver(terrain, settings) };
      return { output: solve(latest.solver, input, terrain) };
    } catch (error) {
      if (error instanceof InputError) return { problems: error.problems };
      throw error;
    }
  };
}
