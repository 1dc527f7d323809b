import { workerJob } from '../../batch/job.js';
import { solveTile } from './tile.js';

export default workerJob(solveTile);
