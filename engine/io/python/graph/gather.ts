import { AXES, toName, unusedName } from '../../../base/model/names.ts';
import { operatorOf } from '../../../base/syntax/operators.ts';
// Decides which calls are nodes of their own. The rest are gathered into the formulae of those that use them.
import { fitsInFormula } from '../../../graph/formula/print.ts';
import { capabilitiesOf, definitionOf, isVariable } from '../../../graph/nodes/catalogue.ts';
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
const LONGEST_NAME = 40;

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

export interface Gathered {
  /** The calls that are nodes, each after those that it uses. */
  nodes: Set<Sym>;
  /** Those of them that are Formula nodes. */
  formulae: Set<Sym>;
}

export function gather(roots: readonly Root[], calls: readonly Sym[]): Gathered {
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
    const isLongConditional = isConditional(call) && total(call) > LONGEST_CONDITIONAL;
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

/** What a node is to the one that uses it, as the end of a name. */
function roleOf(user: Sym, socket: string, input: Sym): string {
  const [base, row] = socket.split('.');
  if (user.type === input.type && (isVariable(user) || user.kind === 'deformed')) return 'before';

  // A layer under another is named after what it draws.
  if (base === 'over' && definitionOf(input.type)?.family === 'Figure') return input.type;
  return ({ when: 'if', over: 'on', a: 'part', b: 'part' }[base] ?? base) + (row?.slice(1) ?? '');
}

/** A name for a node that no Python name holds: the one that it once had, or one from what it is for. */
function wantedName(call: Sym, purpose: string | undefined, taken: ReadonlySet<string>): string {
  const { type, hint } = call;
  if (hint && !taken.has(hint)) return hint;
  if (hint && call.kind === 'source' && !call.inputs.mesh) return `${hint}_regular`;
  if (!hint && isPosition(call)) return 'position';
  if (!hint && capabilitiesOf(call).integrates) return type;
  return purpose && purpose.length < LONGEST_NAME ? purpose : (hint ?? type);
}

export function nameNodes(
  roots: readonly Root[],
  calls: readonly Sym[],
  { nodes, formulae }: Gathered,
): Map<Sym, string> {
  const names = new Map<Sym, string>();
  const taken = new Set(roots.flatMap(({ name }) => name ?? []));
  for (const { term, name } of roots) if (name && !names.has(term)) names.set(term, name);
  const purposes = new Map<Sym, string>();
  const counts = new Map<string, number>();
  for (const call of calls.toReversed()) {
    if (nodes.has(call) && !names.has(call)) {
      const wanted = toName(wantedName(call, purposes.get(call), taken));
      // Counting on from the last keeps a thousand namesakes linear.
      const count = (counts.get(wanted) ?? 0) + 1;
      const name = unusedName(taken.has(wanted) ? `${wanted}_${Math.max(2, count)}` : wanted, taken);
      counts.set(wanted, count);
      names.set(call, name);
      taken.add(name);
    }
    const owner = (names.get(call) ?? purposes.get(call))?.replace(
      /(_value|_points|_surface|_arrows|_contours|_meshLines)?(_part)?(_\d+)?$/,
      '',
    );
    for (const [socket, input] of Object.entries(call.inputs)) {
      const role = isSym(input) && (formulae.has(call) || !nodes.has(call) ? 'part' : roleOf(call, socket, input));
      if (owner && isSym(input)) purposes.set(input, `${owner}_${role}`.replace('_before_before', '_before'));
    }
  }
  return names;
}
