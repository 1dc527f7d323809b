import { cpSync, existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import type { Command } from 'commander';
import { DEMO } from '../demo.js';
import { causeOf, InputError } from '../problems.js';
import { check } from './check.js';
import { addExample } from './common.js';
import { tell } from './output.js';

function copyTo(folder: string): void {
  try {
    if (existsSync(folder) && readdirSync(folder).length > 0) throw new Error('the folder is not empty');
    cpSync(DEMO.examples, folder, { recursive: true });
    cpSync(DEMO.dem, join(folder, 'dem-data'), { recursive: true });
  } catch (error) {
    throw new InputError({ code: 'cannot-write', file: folder, message: `cannot copy the demo: ${causeOf(error)}` });
  }
  tell(`The demo's files are in ${folder}. There, try: terra452 check stations.csv --radars radars.csv --dem dem-data`);
}

async function demo(flags: { copy?: string }): Promise<void> {
  if (flags.copy !== undefined) return copyTo(flags.copy);
  tell('A demo: invented stations and radars on synthetic terrain.');
  await check(DEMO.stations, { radars: DEMO.radars, dem: [DEMO.dem] });
}

export function register(program: Command): void {
  const command = program
    .command('demo')
    .description('a check of invented stations on synthetic terrain')
    .option('--copy <folder>', "copy the demo's files to a new folder instead, to try the other commands on")
    .action(demo);
  addExample(command, 'demo', 'demo --copy trial');
}
