import { once } from 'node:events';
import type { FileContent } from '../base/atomic.js';
import { describeProblem, type Problem } from '../base/problems.js';
import { printable } from '../base/text.js';

export const ExitStatus = { computed: 0, objection: 1, badInput: 2, undetermined: 3, failure: 4 } as const;

export async function print(content: FileContent): Promise<void> {
  for (const part of typeof content === 'string' || content instanceof Uint8Array ? [content] : content) {
    if (!process.stdout.write(part)) await once(process.stdout, 'drain');
  }
}

/** For people, on standard error. */
export function tell(text: string): void {
  // On a terminal, a progress bar may stand on the line.
  process.stderr.write(`${process.stderr.isTTY ? '\r\x1b[K' : ''}${text}${text.endsWith('\n') ? '' : '\n'}`);
}

export function printProblems(label: 'error' | 'warning', problems: readonly Problem[]): void {
  const lines = problems.map((problem) => `${label}: ${printable(describeProblem(problem))} [${problem.code}]\n`);
  if (lines.length > 0) tell(lines.join(''));
}
