import { workerJob } from './job.js';
import { type ObstacleTask, solveObstacleRows } from './obstacle-rows.js';
import { ObstacleSolver } from './obstacles.js';

export default workerJob((solver, { queries, obstacles }: ObstacleTask, terrain) =>
  solveObstacleRows(solver, new ObstacleSolver(terrain, obstacles), queries),
);
