import type { Task } from './inputs.js';
import { checkTask } from './tasks/check.js';
import { dossierTask } from './tasks/dossier.js';
import { investigateTask } from './tasks/investigate.js';
import { mapTask } from './tasks/map.js';

/** The routes under `jobs/`. They run on the job thread. */
export const TASKS: Readonly<Record<string, Task>> = {
  check: checkTask,
  map: mapTask,
  investigate: investigateTask,
  dossier: dossierTask,
};
