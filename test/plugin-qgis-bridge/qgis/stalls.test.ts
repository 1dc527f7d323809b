// A measurement, which holds no time to any limit. On a quiet machine, after a build:
//   TERRA452_STALLS=1 npx vitest run test/plugin-qgis-bridge/qgis/stalls.test.ts
//   TERRA452_STALLS=1 .ci/platforms qgis test/plugin-qgis-bridge/qgis/stalls.test.ts

import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, describe } from 'vitest';
import { scratchFolder } from '../../support/shared.js';
import { Profile } from './harness.js';
import { visit } from './visit.js';

const scratch = scratchFolder();

describe.runIf(process.env.TERRA452_STALLS)("the longest stalls of QGIS's window", () => {
  let profile: Profile;
  beforeAll(() => {
    profile = new Profile(scratch);
  });
  visit('stalls', () => profile);
  afterAll(() => {
    const { qgis, steps } = JSON.parse(readFileSync(join(profile.folder, 'steps.json'), 'utf8'));
    console.log(`QGIS ${qgis}`);
    console.table(steps);
  });
});
