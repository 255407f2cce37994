import { distinctBy } from '../util/lists.ts';
import { formatPoint } from '../util/wording.ts';
import type { Json, Term } from './types.ts';

/** A change to one node that mends a problem. Calls among its inputs become new nodes. */
export interface Fix {
  label: string;
  /** Its path, if it is inside a group. */
  node: string;
  inputs?: Record<string, Term>;
  settings?: Record<string, Json>;
  rows?: string[];
  /** It is more than a change to one node, and this command makes it. */
  command?: 'addFlow';
}

/** What kind of problem something is. Logic reads this, and never a message. Users' programs do too: rename none. */
export type ProblemCode =
  | 'invalid' // A mistake that has no code of its own.
  | 'suspect' // A warning: it can be computed, but is probably not what was meant.
  | 'syntax' // A formula, a number or a line of Python cannot be parsed.
  | 'unknown-unit' // A word is not the name of a unit.
  | 'misplaced' // The function is sound, but cannot be evaluated where it was asked for.
  | 'placeholder' // A placeholder has not been filled in.
  | 'too-large' // It is over a limit, or there is not enough memory.
  | 'evaluation' // It failed at some of its points.
  | 'not-a-number' // A warning: a NaN starts here, or is hidden here.
  | 'no-true-row' // No row of a Conditional holds at some of its points.
  | 'bad-coefficient' // A system's function has a value that no solver can use, such as a viscosity of zero.
  | 'empty-elements' // Some elements have no particle.
  | 'thin-material' // A material is thinner than two elements.
  | 'not-solved' // A rheology is drawn at its least strain rate, because nothing solves for its velocity.
  | 'free-motion' // The conditions do not hold a system's unknown in place.
  | 'free-pressure' // A viscosity reads a pressure that is known only up to a constant.
  | 'unbalanced-flow' // More flows into a closed box than out of it, or less.
  | 'not-converged' // A solve did not reach its tolerance.
  | 'solve-order' // A system reads what another solves, and neither is after the other.
  | 'not-finite' // A run made a variable NaN or infinite.
  | 'tangled-mesh' // An element is inside out.
  | 'time-step' // The time step is not usable: zero, unlimited, collapsing, or far above the stable one.
  | 'sloshing' // The flow turns round at every step.
  | 'left-out' // The preview's equations lack something that the script's have.
  | 'not-saved' // A folder of results has no files that are known to be those of a variable, a swarm or a mesh.
  | 'missing-file' // A script loads a file that is not there, or a step of some results lacks one.
  | 'missing-module' // A script imports a module that is neither known nor beside it.
  | 'unreadable-file' // A file is there, but cannot be read.
  | 'not-read' // The import does not understand a statement, or something that it needs.
  | 'passed-over' // A statement is left to Underworld, as output and plotting are.
  | 'not-linked' // A statement's numbers are right, but do not follow a change in a Constant.
  | 'paused' // The page has stopped evaluating.
  | 'internal'; // A fault of Lithograph's own.

export interface ProblemDetails {
  code?: ProblemCode;
  /** The message without its column, its group or any stock advice, where it has one of those. */
  gist?: string;
  /** Filled in with the node being lowered, when left out. */
  node?: string;
  /** Where `node` is the use of a group, the path of the node inside that is at fault. */
  path?: string;
  /** The message as that inner node shows it. */
  innerMessage?: string;
  socket?: string;
  /** In a formula's text, counting from 1. */
  column?: number;
  /** The first input at which an evaluation failed. */
  point?: number[];
  /** The particle at `point`, if it is one: its swarm's node, and its index. */
  particle?: { swarm: string; index: number };
  /** The message without `point`, for where that is shown beside it in the user's units. */
  withoutPoint?: string;
  fixes?: Fix[];
  /** What its fixes are worked out from, such as the range of the values that were sound. */
  numbers?: number[];
  /** The path of the file, or the name of the module, that could not be had. */
  file?: string;
}

export interface Problem extends ProblemDetails {
  code: ProblemCode;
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
    const { code = 'invalid', node = fallback } = this.details;
    return { ...this.details, code, node, severity: 'error', message: this.message };
  }
}

/** A message that ends by naming a point, with the details that let the page show that point in its own way. */
export const atPoint = (
  withoutPoint: string,
  point: number[],
  lead = ', first at',
): Pick<Problem, 'message' | 'point' | 'withoutPoint'> => ({
  message: `${withoutPoint}${lead} ${formatPoint(point)}`,
  point,
  withoutPoint,
});

/** The same problem, with words before its message. */
export const prefixed = (words: string, problem: Problem): Problem => ({
  ...problem,
  message: words + problem.message,
  withoutPoint: problem.withoutPoint && words + problem.withoutPoint,
});

/** An error to throw again, from a problem that was kept. */
export const errorOf = ({ message, ...details }: ProblemDetails & { message: string }): ModelError =>
  new ModelError(message, details);

/** For a `catch` that handles users' mistakes and must not swallow bugs. */
export function asModelError(error: unknown): ModelError {
  if (error instanceof ModelError) return error;
  throw error;
}

/** What `read` gives, or nothing if it meets a user's mistake. */
export function tryOrUndefined<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch (error) {
    asModelError(error);
    return undefined;
  }
}

/** One warning will do for all the places in a formula that earn it. */
export const distinctProblems = (problems: readonly Problem[]): Problem[] =>
  distinctBy(
    problems,
    (each) => `${each.path ?? each.node}:${(each.severity === 'warning' && each.gist) || each.message}`,
  );
