// Decides which calls are nodes of their own. The rest are gathered into the formulae of those that use them.
import { AXES } from '../../../base/model/names.ts';
import { operatorOf } from '../../../base/syntax/operators.ts';
import { fitsInFormula } from '../../../graph/formula/print.ts';
import { definitionOf } from '../../../graph/nodes/catalogue.ts';
import { isConditional, isKind, isPosition, isSym, symsIn, type Operand, type Sym } from '../core/terms.ts';
import type { Root } from './roots.ts';
import { usesOf } from './simplify.ts';

/** In calls and operands. A longer formula is split, and a longer conditional is a node with rows. */
const LONGEST_FORMULA = 48;
const LONGEST_CONDITIONAL = 26;
/** A series that a loop has summed reads better in a few long formulae than in hundreds of short ones. */
const MANY_CALLS = 1500;
const LONGEST_OF_MANY = 400;
/** What is used twice is written twice, up to this size. */
const LONGEST_REPEAT = 5;

/** `x`, `y` or `z`, if the term is that coordinate. */
export function axisOf(term: Operand): string | undefined {
  if (!isKind(term, 'component')) return undefined;
  const { value, index } = term.inputs;
  return isPosition(value) && typeof index === 'number' ? AXES[index] : undefined;
}

/** It is the position, in a socket that means that when it is unwired. */
export const isDefaultInput = (call: Sym, input: Operand): boolean =>
  isPosition(input) && call.inputs.position === input;

/** Whether a formula writes it as a sign, as brackets or not at all, which say less than its node would. */
function isOperator(call: Sym): boolean {
  const hasSyntax = Boolean(operatorOf(call.type) ?? definitionOf(call.type)?.inFormula);
  return isKind(call, 'toDouble', 'alias') || (hasSyntax && !isConditional(call) && !isPosition(call));
}

export interface Partition {
  /** The calls that are nodes, each after those that it uses. */
  nodes: Set<Sym>;
  /** Those of them that are Formula nodes. */
  formulae: Set<Sym>;
}

export function partition(roots: readonly Root[], calls: readonly Sym[]): Partition {
  const users = usesOf(calls);
  const longest = calls.length > MANY_CALLS ? LONGEST_OF_MANY : LONGEST_FORMULA;
  const own = new Set(roots.map(({ term }) => term));
  const withSockets = new Set<Sym>();
  const origins = new Set(calls.flatMap((call) => (call.kind === 'output' ? [call.inputs.node] : [])));
  const sizes = new Map<Sym, number>();
  const isLeaf = (term: Operand): boolean => !isSym(term) || own.has(term) || term.kind === 'output';
  const sizeOf = (term: Operand): number => (isLeaf(term) || axisOf(term) ? 1 : (sizes.get(term as Sym) ?? 1));
  const total = (call: Sym): number =>
    Object.values(call.inputs).reduce((sum: number, input) => sum + sizeOf(input), 1);

  for (const call of calls) {
    if (call.kind === 'output') continue;
    const isLongConditional = isConditional(call) && total(call) > LONGEST_CONDITIONAL && call.form !== 'formula';
    const isPlainCall = (): boolean => own.has(call) && Object.values(call.inputs).every(isLeaf) && !isOperator(call);
    if (
      call.form === 'sockets' ||
      origins.has(call) ||
      isLongConditional ||
      !fitsInFormula(call) ||
      isPlainCall() ||
      ((call.rows?.length ?? 0) > LONGEST_FORMULA && call.form !== 'formula')
    ) {
      withSockets.add(call);
      own.add(call);
      for (const input of symsIn(call)) if (input.kind !== 'output' && !isDefaultInput(call, input)) own.add(input);
      continue;
    }
    for (const input of symsIn(call).toSorted((a, b) => sizeOf(b) - sizeOf(a))) {
      if (total(call) > longest && sizeOf(input) > 1 && call.form !== 'formula') own.add(input);
    }
    sizes.set(call, total(call));
    // A number that was typed once under a name is not to be edited in two places.
    const holdsNumber = Boolean(call.hint) && call.kind !== 'component' && !Object.values(call.inputs).every(isSym);
    const isShared = (users.get(call)?.length ?? 0) > 1 && (total(call) > LONGEST_REPEAT || holdsNumber);
    if (isShared || call.isKept) own.add(call);
  }
  const nodes = new Set(calls.filter((call) => own.has(call)));
  return { nodes, formulae: new Set([...nodes].filter((call) => !withSockets.has(call) && !isPosition(call))) };
}
