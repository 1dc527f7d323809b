import { release } from '../base/release.js';
import { workerJob } from './job.js';
import { solveRows } from './rows.js';

export default workerJob((solver, queries: Float64Array) => {
  const answers = solveRows(solver, queries);
  // These two have lived long enough to wait for a full collection. A fresh copy is freed once it is sent.
  const numbers = answers.numbers.slice();
  release(answers.numbers);
  release(queries);
  return { ...answers, numbers };
});
