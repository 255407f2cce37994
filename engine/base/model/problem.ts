import type { Json, Term } from './types.ts';

/** A change to one node that mends a problem. Calls among its inputs become new nodes. */
export interface Fix {
  label: string;
  /** Its path, if it is inside a group. */
  node: string;
  inputs?: Record<string, Term>;
  settings?: Record<string, Json>;
  rows?: string[];
}

export interface ProblemDetails {
  /** Filled in with the node being lowered, when left out. */
  node?: string;
  /** Where `node` is the use of a group, the path of the node inside that is at fault. */
  path?: string;
  socket?: string;
  /** In a formula's text, counting from 1. */
  column?: number;
  /** The first input at which an evaluation failed. */
  point?: number[];
  fixes?: Fix[];
  /** The function is sound, but cannot be evaluated where it was asked for. */
  misplaced?: boolean;
}

export interface Problem extends ProblemDetails {
  node: string;
  severity: 'error' | 'warning';
  message: string;
}

/** A mistake in a model or its input, as opposed to a bug. Its message is for the user. */
export class ModelError extends Error {
  readonly details: ProblemDetails;

  constructor(message: string, details: ProblemDetails = {}) {
    super(message);
    this.name = 'ModelError';
    this.details = details;
  }

  /** As a problem of the node that it names, or else of `fallback`. */
  toProblem(fallback: string): Problem {
    return { ...this.details, node: this.details.node ?? fallback, severity: 'error', message: this.message };
  }
}

/** For a `catch` that handles users' mistakes and must not swallow bugs. */
export function asModelError(error: unknown): ModelError {
  if (error instanceof ModelError) return error;
  throw error;
}

/** What `read` gives, or nothing if it meets a user's mistake. */
export function unlessMistaken<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch (error) {
    asModelError(error);
    return undefined;
  }
}

export function distinctProblems(problems: readonly Problem[]): Problem[] {
  const distinct = new Map<string, Problem>();
  for (const problem of problems) {
    // One warning will do for all the places in a formula that earn it.
    const gist = problem.severity === 'warning' ? problem.message.replace(/ \(column \d+\)$/, '') : problem.message;
    const key = `${problem.path ?? problem.node}:${gist}`;
    if (!distinct.has(key)) distinct.set(key, problem);
  }
  return [...distinct.values()];
}
