import { workerData } from 'node:worker_threads';
import { InputError, type Problem } from '../problems.js';
import type { Settings } from '../settings.js';
import { type SharedTerrain, Terrain } from '../terrain/terrain.js';
import { solveTile } from './map/tile.js';
import { solveRows } from './rows.js';
import { Solver } from './solver.js';

/** piscina hands its `workerData` on as it is. */
const shared = workerData as SharedTerrain;

/** What a worker can be asked to do. */
const JOBS = { rows: solveRows, mapTile: solveTile };

export type Jobs = typeof JOBS;

export interface Task<Job extends keyof Jobs = keyof Jobs> {
  job: Job;
  settings: Settings;
  input: Parameters<Jobs[Job]>[1];
}

/** An `InputError` would lose its class and its problems on the way back, so it travels as data. */
export type Reply<Output> = { output: Output } | { problems: readonly Problem[] };

let attached: Promise<Terrain> | undefined;
let latest: { key: string; solver: Solver } | undefined;

export default async function run({ job, settings, input }: Task): Promise<Reply<unknown>> {
  try {
    attached ??= Terrain.attach(shared);
    const terrain = await attached;
    const key = JSON.stringify(settings);
    if (latest?.key !== key) latest = { key, solver: new Solver(terrain, settings) };
    return { output: JOBS[job](latest.solver, input as never) };
  } catch (error) {
    if (error instanceof InputError) return { problems: error.problems };
    throw error;
  }
}
