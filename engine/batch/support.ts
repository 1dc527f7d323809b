// The margin that obstacles support, beside the decision's. It is computed for the pairs that fail.

import type { Problem } from '../base/problems.js';
import type { Settings } from '../base/settings.js';
import type { Site } from '../rule/sites.js';
import type { Radar } from '../rule/stations.js';
import { assess, type PairResult } from '../rule/verdict.js';
import { PathPlan } from './check.js';
import { OBSTACLE_JOB, type ObstacleAnswers, type ObstacleTask, solveObstacleRows } from './obstacle-rows.js';
import type { ObstacleSolver, SharedObstacles } from './obstacles.js';
import type { JobControl, Piece, Pool } from './pool.js';
import { answerAt } from './rows.js';
import type { Solver } from './solver.js';

const NOT_COMPUTED = { obstacleDb: null, supportedMarginDb: null, surfaceShare: null };

/** The rule again with each transmitter's supported loss, so that the radar's worst channel is found anew. */
function supported(pair: PairResult, site: Site, plan: PathPlan, answers: ObstacleAnswers): PairResult {
  const { marginDb } = assess(site, plan.radar, plan.settings, (transmitter, frequencyMhz) => {
    const row = plan.rowOf(transmitter, frequencyMhz);
    const path = answerAt(answers, row);
    return { ...path, lossDb: answers.obstacles[row].loss?.supportedLossDb ?? path.lossDb };
  }).pair;
  const notes: Problem[] = [...pair.notes];
  for (const note of answers.obstacles.flatMap((row) => row.notes))
    if (!notes.some(({ code }) => code === note.code)) notes.push(note);
  const losses = answers.obstacles.flatMap(({ loss }) => loss ?? []);
  if (losses.length === 0 || marginDb === null || pair.marginDb === null) return { ...pair, ...NOT_COMPUTED, notes };
  const shares = losses.flatMap(({ surfaceShare }) => surfaceShare ?? []);
  const surfaceShare = shares.length === 0 ? null : Math.min(...shares);
  return { ...pair, notes, obstacleDb: marginDb - pair.marginDb, supportedMarginDb: marginDb, surfaceShare };
}

/** On the calling thread. */
export function supportPair(
  solver: Solver,
  obstacles: ObstacleSolver,
  pair: PairResult,
  site: Site,
  radar: Radar,
): PairResult {
  if (pair.verdict !== 'fail') return { ...pair, ...NOT_COMPUTED };
  const plan = new PathPlan([site], radar, solver.settings);
  return supported(pair, site, plan, solveObstacleRows(solver, obstacles, plan.queries));
}

/** Gives each of a check's pairs its obstacle loss and supported margin, in place. */
export async function supportPairs(
  pool: Pool,
  obstacles: SharedObstacles,
  check: { pairs: PairResult[]; sites: readonly Site[]; radars: readonly Radar[]; settings: Settings },
  control: JobControl,
): Promise<void> {
  const { pairs, sites, radars, settings } = check;
  for (const pair of pairs) Object.assign(pair, NOT_COMPUTED);
  const failing = [...pairs.keys()].filter((index) => pairs[index].verdict === 'fail');
  let done = 0;
  function* pieces(): Iterable<Piece<ObstacleTask, ObstacleAnswers>> {
    for (const index of failing) {
      const site = sites[Math.floor(index / radars.length)];
      const plan = new PathPlan([site], radars[index % radars.length], settings);
      yield {
        input: { queries: plan.queries, obstacles },
        take(answers) {
          pairs[index] = supported(pairs[index], site, plan, answers);
          control.onProgress?.(++done, failing.length);
        },
      };
    }
  }
  await pool.run(settings, pieces(), control.signal, OBSTACLE_JOB);
}
