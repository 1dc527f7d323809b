// Runs an operation for the command line: its progress, what it prints, and its exit status.

import { removePartialsOnSignal } from '../base/partials.js';
import type { Engine } from '../batch/engine.js';
import type { Host, Operation, Outcome } from '../operations/common/operation.js';
import { perform } from '../operations/common/perform.js';
import { ExitStatus, print, printProblems, tell } from './output.js';
import { progressBar } from './progress.js';

export const TERMINAL: Omit<Host, 'open'> = {
  control: (noun) => ({ onProgress: progressBar(noun) }),
  tell,
  warn: (problems) => printProblems('warning', problems),
};

function formatOf(
  { printsRows }: Operation,
  given: { format?: string; out?: unknown },
  outcome: Outcome,
): string | undefined {
  if (given.format !== undefined || !printsRows) return given.format ?? 'table';
  if (given.out !== undefined) return undefined;
  return process.stdout.isTTY && 'table' in outcome.formats ? 'table' : 'csv';
}

export async function execute(operation: Operation, given: object): Promise<void> {
  removePartialsOnSignal();
  let latest: { key: string; engine: Engine } | undefined;
  let closing: Promise<void> | undefined;
  try {
    const outcome = await perform(operation, given, {
      ...TERMINAL,
      async open(options) {
        const key = JSON.stringify(options);
        if (latest?.key !== key) {
          await latest?.engine.close();
          latest = { key, engine: await (await import('../batch/engine.js')).Engine.open(options) };
        }
        return latest.engine;
      },
      computed({ warnings = [] }) {
        // The workers' memory is free before the results are laid out.
        closing = latest?.engine.close();
        printProblems('warning', warnings);
      },
    });
    const { assumptions, remarks, undetermined, hasObjection, refusal } = outcome;
    if (undetermined) process.exitCode = ExitStatus.undetermined;
    else if (hasObjection) process.exitCode = ExitStatus.objection;
    const format = formatOf(operation, given, outcome);
    if (format !== undefined) await print(await outcome.formats[format]());
    if (assumptions !== undefined && format !== 'table' && format !== 'json') tell(assumptions);
    if (remarks !== undefined) tell(remarks);
    if (typeof undetermined === 'object') printProblems('warning', [undetermined]);
    if (refusal !== undefined) throw refusal;
  } finally {
    await (closing ?? latest?.engine.close());
  }
}
