// What the operator's own assumptions put in doubt. The pages take these from the request, so they cannot be left out.

import type { Problem } from '../../../base/problems.js';
import { DEFAULT_ASSUMPTIONS } from '../../../obstacles/assumptions.js';
import { assumptionDoubts } from '../../../obstacles/doubts.js';
import type { ObstacleRequest } from './request.js';

export function requestDoubts(request: ObstacleRequest): Problem[] {
  const { obstacleStepM } = DEFAULT_ASSUMPTIONS;
  const message = `--obstacle-step is over ${obstacleStepM} m, which can move the obstacle loss by several decibels either way`;
  const coarse: Problem[] = request.obstacleStepM > obstacleStepM ? [{ code: 'obstacle-step-coarse', message }] : [];
  return [...assumptionDoubts(request), ...coarse];
}
