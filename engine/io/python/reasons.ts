import { asModelError, ModelError, type ProblemCode } from '../../base/model/problem.ts';

/** Why a statement is skipped, or a value is not known. */
export interface Reason {
  code: ProblemCode;
  text: string;
  file?: string;
  /** Its text already says where in the script it arose. */
  isPlaced?: boolean;
  /** What it began as, before a place or a consequence was added. Reasons with one cause are reported once. */
  cause?: string;
}

/** Hands a reason on whole, through code that knows only of errors. */
export class Unread extends ModelError {
  readonly reason: Reason;

  constructor(reason: Reason) {
    super(reason.text, { code: reason.code });
    this.reason = reason;
  }
}

export const asReason = (given: string | Reason): Reason =>
  typeof given === 'string' ? { code: 'not-read', text: given } : given;

/** For a `catch`: it throws again what is not a user's mistake. */
export function reasonOf(error: unknown): Reason {
  if (error instanceof Unread) return error.reason;
  const { message, details } = asModelError(error);
  return { code: details.code ?? 'not-read', text: message, file: details.file };
}

/** Solvers, output and time loops are passed over in every script, so they are no news. */
export const routine = (what: string, more = ''): Reason => ({
  code: 'passed-over',
  text: `${what} is passed over${more}`,
  cause: what,
});

/** A reason keeps the first place that it is given. */
export const placed = (reason: Reason, place: string): Reason =>
  reason.isPlaced
    ? reason
    : { ...reason, text: `${reason.text} (${place})`, isPlaced: true, cause: reason.cause ?? reason.text };
