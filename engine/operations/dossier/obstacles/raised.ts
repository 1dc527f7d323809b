// The rule again with more loss on each transmitter's path, so that the flux is summed and the worst channel found anew.

import type { Terminal } from '../../../base/place.js';
import { PathPlan } from '../../../batch/check.js';
import { answerAt, solveRows } from '../../../batch/rows.js';
import { Solver } from '../../../batch/solver.js';
import type { PathLoss } from '../../../rule/path-loss.js';
import { type Assessment, assess, type PathSource } from '../../../rule/verdict.js';
import type { Case } from '../studies/case.js';
import { Replay } from '../studies/cuts.js';

/** What some evidence does for the site. */
export interface Support {
  /** The drop in its summed flux. */
  addedDb: number;
  /** The finding's L and margin, with that. */
  lossDb: number;
  marginDb: number;
}

/** The decision's paths, on the dossier's profiles. */
export function pathsOf({ site, radar, settings, cuts }: Case): PathSource {
  const plan = new PathPlan([site], radar, settings);
  const answers = solveRows(new Solver(new Replay(cuts, 'main'), settings), plan.queries);
  return (transmitter, frequencyMhz) => answerAt(answers, plan.rowOf(transmitter, frequencyMhz));
}

/** The pair must have a verdict. */
export function raisedBy(
  subject: Case,
  addedDbOf: (from: Terminal, frequencyMhz: number, path: PathLoss) => number,
): Support & { assessment: Assessment } {
  const { site, radar, settings } = subject;
  const pathOf = pathsOf(subject);
  const plain = assess(site, radar, settings, pathOf).pair as { lossDb: number; marginDb: number };
  const assessment = assess(site, radar, settings, (transmitter, frequencyMhz) => {
    const path = pathOf(transmitter, frequencyMhz);
    return { ...path, lossDb: (path.lossDb as number) + addedDbOf(transmitter, frequencyMhz, path) };
  });
  const marginDb = assessment.pair.marginDb as number;
  const addedDb = marginDb - plain.marginDb;
  return { addedDb, lossDb: plain.lossDb + addedDb, marginDb, assessment };
}
