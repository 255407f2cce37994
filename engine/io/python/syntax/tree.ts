import type { Reason } from '../reasons.ts';

/** Where a statement starts. */
export interface Position {
  line: number;
  cell?: number;
  /** Which of the statements on its line it is, from the second on. */
  part?: number;
  /** The place in an imported file that this statement has led to. */
  inside?: string;
}

export interface Parameter {
  name: string;
  /** `*` gathers the other positional arguments, and `**` the other named ones. */
  gathers?: string;
  fallback?: Expression;
}

export interface Argument {
  /** Its name, or `**` for a dictionary of named arguments. */
  name?: string;
  value: Expression;
}

export type Clause = { target: Expression; source: Expression } | { test: Expression };
export type FormatPart = string | { value: Expression; spec: FormatPart[] };
export type SequenceType = 'tuple' | 'list' | 'set';

export type Expression =
  | { kind: 'name'; name: string }
  | { kind: 'number'; value: number; isInt: boolean }
  | { kind: 'constant'; value: string | boolean | null }
  | { kind: 'format'; parts: FormatPart[] }
  | { kind: 'sequence'; type: SequenceType; items: Expression[] }
  | { kind: 'dict'; entries: { key?: Expression; value: Expression }[] }
  | { kind: 'starred' | 'yield'; value: Expression }
  | { kind: 'unary'; operator: string; value: Expression }
  | { kind: 'binary' | 'logic'; operator: string; left: Expression; right: Expression }
  | { kind: 'compare'; operators: string[]; operands: Expression[] }
  | { kind: 'choice'; test: Expression; yes: Expression; no: Expression }
  | { kind: 'lambda'; parameters: Parameter[]; value: Expression }
  | { kind: 'call'; callee: Expression; args: Argument[] }
  | { kind: 'attribute'; owner: Expression; name: string }
  | { kind: 'subscript'; owner: Expression; key: Expression }
  | { kind: 'slice'; bounds: (Expression | undefined)[] }
  | { kind: 'comprehension'; type: SequenceType | 'dict'; item: Expression; clauses: Clause[]; isGenerator: boolean }
  | { kind: 'named'; target: Expression; value: Expression };

interface Handler {
  type?: Expression;
  name?: string;
  body: Statement[];
}

export interface Alias {
  path: string;
  as?: string;
}

export type Action =
  | { kind: 'pass' | 'break' | 'continue' }
  | { kind: 'expression' | 'return' | 'raise' | 'assert'; value: Expression }
  | { kind: 'assign'; targets: Expression[]; value: Expression }
  | { kind: 'update'; target: Expression; operator: string; value: Expression }
  | { kind: 'delete'; targets: Expression[] }
  | { kind: 'import'; from?: string; aliases: Alias[] }
  | { kind: 'global' | 'nonlocal'; names: string[] }
  | { kind: 'if'; test: Expression; body: Statement[]; otherwise: Statement[] }
  | { kind: 'while'; test: Expression; body: Statement[]; otherwise: Statement[] }
  | { kind: 'for'; target: Expression; source: Expression; body: Statement[]; otherwise: Statement[] }
  | { kind: 'try'; body: Statement[]; handlers: Handler[]; otherwise: Statement[]; last: Statement[] }
  | { kind: 'with'; items: { value: Expression; target?: Expression }[]; body: Statement[] }
  | { kind: 'def'; name: string; parameters: Parameter[]; body: Statement[]; decorators: Expression[] }
  | { kind: 'class'; name: string; bases: Expression[]; body: Statement[]; decorators: Expression[] }
  /** `targets` and `body` are what it seems to set, and `words` the names that it uses, so that those are not taken for known. */
  | { kind: 'unreadable'; reason: Reason; words: string[]; targets: Expression[]; body: Statement[] };

export type Statement = Action & { at: Position; note?: string };

export type ExpressionOf<Kind> = Expression & { kind: Kind };
export type StatementOf<Kind> = Statement & { kind: Kind };

export const NONE: Expression = { kind: 'constant', value: null };

export function blocksOf(statement: Statement): Statement[][] {
  if (statement.kind === 'def' || statement.kind === 'class' || !('body' in statement)) return [];
  if (statement.kind !== 'try')
    return 'otherwise' in statement ? [statement.body, statement.otherwise] : [statement.body];
  return [statement.body, ...statement.handlers.map(({ body }) => body), statement.otherwise, statement.last];
}

/** Statements, and those inside them that run in the same scope. */
export const statementsIn = (block: readonly Statement[]): Statement[] =>
  block.flatMap((statement) => [statement, ...blocksOf(statement).flatMap(statementsIn)]);

function singleTargets(target: Expression): Expression[] {
  if (target.kind === 'sequence') return target.items.flatMap(singleTargets);
  return target.kind === 'starred' ? singleTargets(target.value) : [target];
}

/** Every name, attribute and item that some statements assign to. */
export const targetsIn = (block: readonly Statement[]): Expression[] =>
  statementsIn(block)
    .flatMap((statement) =>
      'targets' in statement ? statement.targets : 'target' in statement ? [statement.target] : [],
    )
    .flatMap(singleTargets);

/** Whether it calls something, or assigns. */
export const mayHaveEffects = (part: unknown): boolean =>
  typeof part === 'object' &&
  part !== null &&
  (('kind' in part && (part.kind === 'call' || part.kind === 'named')) || Object.values(part).some(mayHaveEffects));
