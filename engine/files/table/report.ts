import { InputError, type Problem } from '../../base/problems.js';
import { LIMITS } from './source.js';

const WARNINGS_OF_A_KIND = 20;

/** Collects a file's errors and warnings, within bounds however bad the file is. */
export class Report {
  private readonly errors: Problem[] = [];
  private readonly warnings: Problem[] = [];
  private readonly warningCounts = new Map<string, number>();
  private skipped = 0;

  constructor(private readonly file: string) {}

  get hasErrors(): boolean {
    return this.errors.length > 0;
  }

  fail(problem: Problem): void {
    this.errors.push({ ...problem, file: this.file });
    if (this.errors.length < LIMITS.problems) return;
    const message = `reading stopped here, after ${LIMITS.problems} errors`;
    throw new InputError([...this.errors, { code: 'too-many-problems', file: this.file, row: problem.row, message }]);
  }

  warn(problem: Problem): void {
    const count = (this.warningCounts.get(problem.code) ?? 0) + 1;
    this.warningCounts.set(problem.code, count);
    if (count <= WARNINGS_OF_A_KIND) this.warnings.push({ ...problem, file: this.file });
  }

  /** An error that was passed over: kept as a warning. */
  skip({ row, field, message }: Problem): void {
    if (++this.skipped > LIMITS.problems) return;
    this.warnings.push({ code: 'row-skipped', file: this.file, row, field, message: `row skipped: ${message}` });
  }

  /** Throws if there was any error; otherwise gives the warnings. */
  close(): Problem[] {
    if (this.hasErrors) throw new InputError(this.errors);
    const untold = [...this.warningCounts].map(([code, count]) => [code, count - WARNINGS_OF_A_KIND] as const);
    untold.push(['row-skipped', this.skipped - LIMITS.problems]);
    const summaries = untold
      .filter(([, more]) => more > 0)
      .map(([code, more]) => ({ code, file: this.file, message: `and ${more} more of the same kind (${code})` }));
    return [...this.warnings, ...summaries];
  }
}
