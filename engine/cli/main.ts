#!/usr/bin/env node
import { Command, CommanderError } from 'commander';
import { VERSION } from '../package-info.js';
import { causeOf, InputError } from '../problems.js';
import { shieldNegativePoints } from './arguments.js';
import { ExitStatus, printProblems, tell } from './output.js';

/** Only the command that is asked for is loaded, with its libraries. */
const COMMANDS: Record<string, () => Promise<{ register(program: Command): void }>> = {
  demo: () => import('./demo.js'),
  check: () => import('./check.js'),
  path: () => import('./path.js'),
  batch: () => import('./batch.js'),
  dem: () => import('./dem.js'),
  serve: () => import('./serve.js'),
  annex1: () => import('./annex1.js'),
  dossier: () => import('./dossier.js'),
  verify: () => import('./verify.js'),
  map: () => import('./map.js'),
  investigate: () => import('./investigate.js'),
  'radar-mask': () => import('./radar-mask.js'),
};

async function main(argv: string[]): Promise<void> {
  const program = new Command('terra452')
    .description("Checks 4G sites against IBPT's limit at air-traffic radars, with ITU-R P.452 on real terrain.")
    .version(VERSION)
    .addHelpText(
      'after',
      '\nExit status: 0 computed; 1 an objection under --strict or from verify; 2 bad input;\n3 something undetermined; 4 the program failed.',
    )
    .exitOverride();
  const loaders = Object.hasOwn(COMMANDS, argv[0]) ? [COMMANDS[argv[0]]] : Object.values(COMMANDS);
  for (const load of loaders) (await load()).register(program);
  await program.parseAsync(shieldNegativePoints(argv), { from: 'user' });
}

process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  // A reader such as `head` may leave early.
  if (error.code === 'EPIPE') process.exit();
  printProblems('error', [{ code: 'cannot-write', message: `cannot write to standard output: ${causeOf(error)}` }]);
  process.exit(ExitStatus.badInput);
});

try {
  await main(process.argv.slice(2));
} catch (error) {
  if (error instanceof CommanderError) {
    process.exitCode = error.exitCode === 0 ? ExitStatus.computed : ExitStatus.badInput;
  } else if (error instanceof InputError) {
    printProblems('error', error.problems);
    process.exitCode = ExitStatus.badInput;
  } else {
    printProblems('error', [{ code: 'failure', message: causeOf(error) }]);
    tell(process.env.TERRA452_DEBUG ? String((error as Error).stack) : 'Set TERRA452_DEBUG=1 to see where.');
    process.exitCode = ExitStatus.failure;
  }
}
