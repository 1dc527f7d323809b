/** Something a user should know about an input or a result. `docs/messages.md` lists every code. */
export interface Problem {
  /** Stable and kebab-case: scripts may test it. */
  code: string;
  /** The cause, and what to do about it. */
  message: string;
  file?: string;
  /** As an editor or a spreadsheet numbers it: the file's first line is 1. */
  row?: number;
  field?: string;
}

/** One line that names the place and then the cause. */
export function describeProblem(problem: Problem): string {
  const place = [problem.file, problem.row === undefined ? undefined : `row ${problem.row}`, problem.field]
    .filter((part) => part !== undefined)
    .join(', ');
  return place === '' ? problem.message : `${place}: ${problem.message}`;
}

const PROBLEMS_IN_MESSAGE = 20;

/** Bad input or usage: something the user can mend. `problems` holds all that was found, not only the first. */
export class InputError extends Error {
  override readonly name = 'InputError';
  readonly problems: readonly Problem[];

  constructor(problems: Problem | readonly Problem[]) {
    const all = 'code' in problems ? [problems] : problems;
    const lines = all.slice(0, PROBLEMS_IN_MESSAGE).map(describeProblem);
    if (all.length > lines.length) lines.push(`and ${all.length - lines.length} more`);
    super(lines.join('\n'));
    this.problems = all;
  }
}

const SYSTEM_CAUSES: Readonly<Record<string, string>> = {
  ENOENT: 'no such file or folder',
  EACCES: 'permission denied',
  EPERM: 'permission denied, or another program has it open',
  EBUSY: 'another program has it open',
  EISDIR: 'it is a folder',
  ENOTDIR: 'a part of the path is not a folder',
  ENOSPC: 'the disk is full',
  EFBIG: 'the file is larger than the disk allows',
  EROFS: 'the disk is read-only',
};

/** The cause of a caught error in plain words, for use inside a message. */
export function causeOf(error: unknown): string {
  if (!(error instanceof Error)) return String(error);
  return SYSTEM_CAUSES[(error as NodeJS.ErrnoException).code ?? ''] ?? error.message;
}
