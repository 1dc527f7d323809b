import { causeOf, InputError, type Problem } from '../../engine/base/problems.js';

/** The body of every error. */
export interface Failure {
  code: string;
  /** Ready to show. */
  description: string;
  problems: readonly Problem[];
}

/** Bad input whose HTTP status is other than 400. */
export class Refusal extends InputError {
  constructor(
    readonly status: number,
    problem: Problem,
  ) {
    super(problem);
  }
}

export const notFound = (message: string): Refusal => new Refusal(404, { code: 'not-found', message });

export function failureOf(error: unknown): Failure {
  const { problems, message } =
    error instanceof InputError ? error : new InputError({ code: 'failure', message: causeOf(error) });
  return { code: problems[0].code, description: message, problems };
}

export function statusOf(error: unknown): number {
  if (error instanceof Refusal) return error.status;
  return error instanceof InputError ? 400 : 500;
}
