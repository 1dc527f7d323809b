// Brings the generated parts of the docs up to date.

import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { writeFileAtomically } from '../engine/base/atomic.js';
import { DEMO } from '../engine/base/demo.js';
import { PACKAGE_ROOT } from '../engine/base/package-info.js';
import { Engine } from '../engine/batch/engine.js';
import { formatProfilePlot } from '../engine/operations/path/profile-plot.js';
import { withSettingsTable } from './settings-table.js';

const page = join(PACKAGE_ROOT, 'docs/settings.md');
writeFileAtomically(page, withSettingsTable(readFileSync(page, 'utf8')));

const path = (await Engine.open({ dem: DEMO.dem })).path({
  from: { lonDeg: 5.335, latDeg: 50.105, heightM: 27 },
  to: { lonDeg: 5.5, latDeg: 50.2, heightM: 28 },
  frequencyMhz: 2760,
});
if (path.lossDb === null) throw new Error(path.notes[0].message);
writeFileAtomically(
  join(PACKAGE_ROOT, 'docs/images/profile.svg'),
  formatProfilePlot(path, { txName: 'Invented Farm', rxName: 'Invented Radar A' }),
);
