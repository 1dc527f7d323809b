// Obstacle losses for rows of paths. They cost a thousand times a plain loss, so they go to the pool a few at a time.

import { PATH_NUMBERS, type PathList, pathAt } from '../base/path-list.js';
import type { Settings } from '../base/settings.js';
import type { ObstacleSolution, ObstacleSolver, SharedObstacles } from './obstacles.js';
import type { BatchRow } from './paths.js';
import { type JobControl, jobFile, type Piece, type Pool } from './pool.js';
import { type Answers, answerAt, solveRows } from './rows.js';
import type { Solver } from './solver.js';

export const OBSTACLE_JOB = jobFile('batch/obstacle-worker');
const PATHS_IN_A_PIECE = 2;

export interface ObstacleTask {
  queries: Float64Array;
  obstacles: SharedObstacles;
}

export interface ObstacleAnswers extends Answers {
  obstacles: Omit<ObstacleSolution, 'corridor'>[];
}

export function solveObstacleRows(solver: Solver, obstacles: ObstacleSolver, queries: Float64Array): ObstacleAnswers {
  const answers = solveRows(solver, queries);
  const rows = Array.from({ length: queries.length / PATH_NUMBERS }, (_, row) => {
    const { lossDb } = answerAt(answers, row);
    if (lossDb === null) return { notes: [] };
    const { loss, notes } = obstacles.solve(pathAt(queries, row), lossDb, solver.settings);
    return { loss, notes };
  });
  return { ...answers, obstacles: rows };
}

/** As `runPathList`, with each path's obstacle loss. */
export async function runPathListWithObstacles(
  pool: Pool,
  obstacles: SharedObstacles,
  { ids, numbers }: PathList,
  settings: Settings,
  control: JobControl,
): Promise<(index: number) => BatchRow> {
  const rows = new Array<BatchRow>(ids.length);
  let done = 0;
  function* pieces(): Iterable<Piece<ObstacleTask, ObstacleAnswers>> {
    for (let start = 0; start < ids.length; start += PATHS_IN_A_PIECE) {
      const end = Math.min(start + PATHS_IN_A_PIECE, ids.length);
      yield {
        input: { queries: numbers.slice(start * PATH_NUMBERS, end * PATH_NUMBERS), obstacles },
        take(answers) {
          for (const [row, { loss, notes }] of answers.obstacles.entries()) {
            const path = answerAt(answers, row);
            rows[start + row] = {
              ...path,
              notes: [...path.notes, ...notes],
              id: ids[start + row],
              obstacles: loss ?? null,
            };
          }
          done += end - start;
          control.onProgress?.(done, ids.length);
        },
      };
    }
  }
  await pool.run(settings, pieces(), control.signal, OBSTACLE_JOB);
  return (index) => rows[index];
}
