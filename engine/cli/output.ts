import { once } from 'node:events';
import type { FileContent } from '../base/atomic.js';
import { causeOf, describeProblem, type Problem } from '../base/problems.js';
import { printable } from '../base/text.js';

export const ExitStatus = { computed: 0, objection: 1, badInput: 2, undetermined: 3, failure: 4 } as const;

let isReaderGone = false;

/** A reader such as `head` may leave early. That changes neither the work nor the exit status. */
export function survivePipes(): void {
  process.stderr.on('error', () => undefined);
  process.stdout.on('error', (error: NodeJS.ErrnoException) => {
    isReaderGone = true;
    if (error.code === 'EPIPE' || error.code === 'EOF') return;
    printProblems('error', [{ code: 'cannot-write', message: `cannot write to standard output: ${causeOf(error)}` }]);
    process.exit(ExitStatus.badInput);
  });
}

/** What a terminal would obey. Whatever the format, standard output may end on one, if only through `head`. */
const CONTROLS = /[^\P{Cc}\t\n\r]|\r(?!\n)|[\u202a-\u202e\u2066-\u2069]/gu;

/** JSON's own spelling, so that JSON loses nothing. */
const spelt = (control: string): string => `\\u${control.charCodeAt(0).toString(16).padStart(4, '0')}`;

export async function print(content: FileContent): Promise<void> {
  for (const part of typeof content === 'string' || content instanceof Uint8Array ? [content] : content) {
    if (isReaderGone) return;
    const text = typeof part === 'string' ? part : Buffer.from(part).toString();
    if (!process.stdout.write(text.replace(CONTROLS, spelt)))
      await once(process.stdout, 'drain').catch(() => undefined);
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
