#!/usr/bin/env node
import modules from 'node:module';
import { Command, CommanderError } from 'commander';
import { VERSION } from '../base/package-info.js';
import { causeOf, InputError } from '../base/problems.js';
import type { Operation } from '../operations/common/operation.js';
import { OPERATIONS } from '../operations/index.js';
import { shieldNegativePoints } from './arguments.js';
import { DEMO_COMMAND, demo } from './demo.js';
import { addCommand, addExamples } from './flags.js';
import { ExitStatus, printProblems, survivePipes, tell } from './output.js';
import { SERVE, serve } from './serve.js';

/** Commands that hold others. */
const FAMILIES: Readonly<Record<string, string>> = {
  dem: 'terrain: heights, coverage and downloads',
  annex1: "write files in the decision's Annex 1 format",
};

function parentOf(program: Command, { name }: Operation): Command {
  const [family, member] = name.split(' ');
  if (member === undefined) return program;
  const known = program.commands.find((command) => command.name() === family);
  if (known !== undefined) return known;
  const parent = program.command(family).description(FAMILIES[family]);
  const members = OPERATIONS.filter((each) => each.name.startsWith(`${family} `));
  addExamples(
    parent,
    members.map(({ examples }) => examples[0]),
  );
  return parent;
}

/** Node 22 can keep compiled code between runs, in the temporary folder. Threads learn of it from the environment. */
function keepCompiledCode(): void {
  const directory = (modules as { enableCompileCache?(): { directory?: string } }).enableCompileCache?.().directory;
  if (directory !== undefined) process.env.NODE_COMPILE_CACHE ??= directory;
}

async function main(argv: string[]): Promise<void> {
  const program = new Command('terra452')
    .description("Checks 4G sites against IBPT's limit at air-traffic radars, with ITU-R P.452 on real terrain.")
    .version(VERSION)
    .addHelpText(
      'after',
      '\nExit status: 0 computed; 1 an objection under --strict or from verify; 2 bad input;\n3 something undetermined; 4 the program failed.',
    )
    .hook('preAction', keepCompiledCode)
    .exitOverride();
  addCommand(program, DEMO_COMMAND, argv, demo);
  for (const operation of OPERATIONS) {
    addCommand(parentOf(program, operation), operation, argv, async (given) =>
      (await import('./execute.js')).execute(operation, given),
    );
  }
  addCommand(program, SERVE, argv, serve);
  await program.parseAsync(shieldNegativePoints(argv), { from: 'user' });
}

survivePipes();
try {
  await main(process.argv.slice(2));
} catch (error) {
  if (error instanceof CommanderError) {
    process.exitCode = error.exitCode === 0 ? ExitStatus.computed : ExitStatus.badInput;
  } else if (error instanceof InputError) {
    printProblems('error', error.problems);
    process.exitCode = error.problems[0].code === 'undetermined-pair' ? ExitStatus.undetermined : ExitStatus.badInput;
  } else {
    printProblems('error', [{ code: 'failure', message: causeOf(error) }]);
    tell(process.env.TERRA452_DEBUG ? String((error as Error).stack) : 'Set TERRA452_DEBUG=1 to see where.');
    process.exitCode = ExitStatus.failure;
  }
}
