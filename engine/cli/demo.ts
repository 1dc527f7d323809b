import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { DEMO } from '../base/demo.js';
import { copyTree } from '../base/files.js';
import { causeOf, InputError } from '../base/problems.js';
import type { Operation } from '../operations/common/operation.js';
import { outputFolder } from '../operations/common/parameters.js';
import { OPERATIONS } from '../operations/index.js';
import { tell } from './output.js';

function copyTo(folder: string): void {
  try {
    if (existsSync(folder) && readdirSync(folder).length > 0) throw new Error('the folder is not empty');
    copyTree(DEMO.examples, folder);
    copyTree(DEMO.dem, join(folder, 'dem-data'));
  } catch (error) {
    throw new InputError({ code: 'cannot-write', file: folder, message: `cannot copy the demo: ${causeOf(error)}` });
  }
  const command = 'terra452 check stations.csv --radars radars.csv --dem dem-data --surface synthetic-surface.tif';
  tell(`The demo's files are in ${folder}. There, try:\n  ${command}`);
}

export const DEMO_COMMAND = {
  name: 'demo',
  about: 'a check of invented stations on synthetic terrain',
  parameters: {
    copy: outputFolder('copy', "copy the demo's files to a new folder instead, to try the other commands on"),
  },
  examples: ['demo', 'demo --copy trial'],
};

export async function demo({ copy }: { copy?: string }): Promise<void> {
  if (copy !== undefined) return copyTo(copy);
  tell('A demo: invented stations and radars on synthetic terrain.');
  const check = OPERATIONS.find(({ name }) => name === 'check') as Operation;
  const { execute } = await import('./execute.js');
  await execute(check, {
    stations: DEMO.stations,
    radars: DEMO.radars,
    terrain: { dem: [DEMO.dem], surface: [DEMO.surface] },
  });
}
