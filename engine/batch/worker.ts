import { workerJob } from './job.js';
import { solveRows } from './rows.js';

export default workerJob(solveRows);
