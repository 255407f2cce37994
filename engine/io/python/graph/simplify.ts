// Takes out what the reading needed and the graph does not: casts that change nothing, Constants with no name, and
// repeats. Types come from lowering, and what a socket takes from its node's declaration.
import { parseLiteral } from '../../../base/syntax/literal.ts';
import { dependenciesFirst } from '../../../base/util/order.ts';
import type { Fn } from '../../../graph/declaration/values.ts';
import { capabilitiesOf } from '../../../graph/nodes/catalogue.ts';
import type { Evaluator } from '../core/evaluator.ts';
import { clausesOf, conditional, constant, interner, isConditional, isKind, isSym, symsIn } from '../core/terms.ts';
import { toDouble, toInt, withInputs, type Operand, type Sym } from '../core/terms.ts';
import type { Root } from './roots.ts';

type Use = { user: Sym; socket: string };

const termsOf = (roots: readonly Root[]): Sym[] => roots.map(({ term }) => term);
export const callsOf = (roots: readonly Root[]): Sym[] => dependenciesFirst(termsOf(roots), symsIn);

/** Each call's users, with the socket by which they use it. */
export function usesOf(calls: readonly Sym[]): Map<Sym, Use[]> {
  const uses = new Map(calls.map((call) => [call, [] as Use[]]));
  for (const user of calls)
    for (const [socket, input] of Object.entries(user.inputs))
      if (isSym(input)) uses.get(input)?.push({ user, socket });
  return uses;
}

function takesAnyType({ user, socket }: Use): boolean {
  const sockets = capabilitiesOf(user).takesAnyType;
  return sockets === true || Boolean(sockets?.includes(socket.split('.')[0]));
}

/** Once a script has been read, a mark is only the cast or the Constant that it is written as. */
function eraseMark(call: Sym): void {
  if (call.kind === 'output') call.inputs = { node: call.node };
  else if (call.kind === 'rounded') Object.assign(call, { kind: 'toDouble' });
}

/** A choice among named ints that is stored on particles, such as a material index, is an int throughout. */
function keepIndicesWhole(calls: readonly Sym[]): void {
  const uses = usesOf(calls);
  const isChoice = (term: Operand): term is Sym => isConditional(term) && uses.get(term as Sym)?.length === 1;
  const valuesOf = (choice: Sym): [string, Operand, Sym][] =>
    Object.entries(choice.inputs).flatMap(([socket, term]) =>
      socket.startsWith('when') ? [] : [[socket, term, choice]],
    );
  for (const call of calls) {
    if (capabilitiesOf(call).stores !== 'particle' || !isChoice(call.inputs.value)) continue;
    const inner = (choice: Sym): Sym[] => valuesOf(choice).flatMap(([, term]) => (isChoice(term) ? [term] : []));
    const leaves = dependenciesFirst([call.inputs.value], inner)
      .flatMap(valuesOf)
      .filter(([, term]) => !isChoice(term));
    if (!leaves.every(([, term]) => isKind(term, 'constant') && term.isInt)) continue;
    for (const [socket, term, choice] of leaves)
      choice.inputs[socket] = toInt(term, [Number((term as Sym).inputs.value)]);
  }
}

/** A Python int is an int in the graph, unless it is only ever wanted as a double. */
function chooseType(call: Sym, uses: readonly Use[]): void {
  const isCast = ({ user }: Use): boolean => isKind(user, 'toDouble', 'alias', 'scaled');
  const wantDouble = uses.filter((use) => use.user.kind !== 'toInt' && (isCast(use) || !takesAnyType(use)));
  if (wantDouble.length > 0 && !uses.some(({ user }) => user.kind === 'toInt')) return;
  Object.assign(call, toInt(call.inputs.value, [undefined]), { settings: { ...call.settings, type: 'int' } });
  for (const use of wantDouble) {
    if (isKind(use.user, 'toDouble', 'alias')) Object.assign(use.user, { kind: 'toDouble' });
    else use.user.inputs[use.socket] = toDouble(call);
  }
}

/** What a cast or a Constant comes down to, if it has nothing to do. One whose input has a mistake is left. */
function needlessAround(
  call: Sym,
  named: ReadonlySet<Operand>,
  typeOf: (term: Operand) => Fn | undefined,
): Operand | undefined {
  const { value } = call.inputs;
  if (!isKind(call, 'toDouble', 'toInt')) return isKind(call, 'constant', 'alias') ? value : undefined;
  const { type, storage } = typeOf(value) ?? {};
  if (call.kind === 'toDouble') return type === 'double' && !storage ? value : undefined;
  return type === 'int' ? value : named.has(value) ? undefined : call.literal;
}

/** Gives what has taken the place of each call that is gone. */
function dropCasts(roots: readonly Root[], evaluator: Evaluator): Map<Operand, Operand> {
  const named = new Set<Operand>(termsOf(roots.filter(({ name }) => name)));
  for (const [call, uses] of usesOf(callsOf(roots)))
    if (call.kind === 'constant' && call.isInt && (named.has(call) || call.isKept)) chooseType(call, uses);

  const replacements = new Map<Operand, Operand>();
  const [typeOf, scaling] = [evaluator.typeChecker(), JSON.stringify(evaluator.model.scaling)];
  for (const call of callsOf(roots)) {
    // A value that was made non-dimensional before the scaling was changed keeps its number.
    if (call.kind === 'scaled' && call.scaling !== scaling) Object.assign(call, constant(call.number));
    else if (call.kind === 'scaled') Object.assign(call, { kind: isSym(call.inputs.value) ? 'alias' : 'constant' });
    for (const [socket, given] of Object.entries(call.inputs)) {
      const input = replacements.get(given) ?? given;
      const isIdle = isKind(input, 'toDouble', 'alias') && !named.has(input) && takesAnyType({ user: call, socket });
      call.inputs[socket] = isIdle ? input.inputs.value : input;
      if (isIdle && call.kind === 'alias') Object.assign(call, { kind: 'toDouble' });
    }
    const { value } = call.inputs;
    if (isKind(call, 'constant', 'toInt') && named.has(call) && typeof value === 'string' && value.startsWith('int(')) {
      const { values } = parseLiteral(value);
      Object.assign(call, toInt(values.length === 1 ? values[0] : value.slice(3), [undefined]));
    }
    const core = needlessAround(call, named, typeOf);
    if (core === undefined) continue;
    const isFree = isSym(core) && !named.has(core);
    if (!named.has(call) && !call.isKept) {
      if (isFree) core.hint ??= call.hint;
      replacements.set(call, core);
    } else if (isFree && !core.isKept) {
      // The name passes to what it holds.
      if (named.has(call)) named.add(core);
      else Object.assign(core, { isKept: true, hint: call.hint });
      replacements.set(call, core);
    } else if (isKind(call, 'toDouble', 'alias')) Object.assign(call, isSym(core) ? { kind: 'alias' } : constant(core));
  }
  return replacements;
}

/** `a if p else (b if q else c)` is one conditional with two rows. */
function flattenConditionals(roots: readonly Root[]): void {
  const calls = callsOf(roots);
  const [uses, kept, absorbed] = [usesOf(calls), new Set<Operand>(termsOf(roots)), new Set<Sym>()];
  const isAbsorbable = (term: Operand): term is Sym =>
    isConditional(term) && !kept.has(term) && uses.get(term as Sym)?.length === 1;
  for (const call of calls.toReversed()) {
    if (!isConditional(call) || absorbed.has(call)) continue;
    const chain = [call];
    for (let next = call.inputs.otherwise; isAbsorbable(next); next = next.inputs.otherwise)
      absorbed.add(chain[chain.push(next) - 1]);
    Object.assign(call, conditional(chain.flatMap(clausesOf), chain[chain.length - 1].inputs.otherwise));
  }
}

/** Wires the users of an unnamed wall, gradient or vector to one that is just like it, and has a name if any does. */
function shareCommonSubexpressions(roots: readonly Root[]): void {
  const [calls, named, intern] = [callsOf(roots), new Set<Operand>(termsOf(roots)), interner()];
  const [classes, chosen] = [new Map<Operand, Operand>(), new Map<Operand | undefined, Sym>()];
  for (const call of calls) {
    // A typed number belongs to the place where it was typed, so only what is wired throughout is shared.
    const isShared = isKind(call, 'derived', 'vector') && Object.values(call.inputs).every(isSym);
    const key = isShared ? intern(withInputs(call, classes)) : call;
    classes.set(call, key);
    if (!chosen.has(key) || (named.has(call) && !named.has(chosen.get(key) as Sym))) chosen.set(key, call);
  }
  for (const { inputs } of calls)
    for (const [socket, input] of Object.entries(inputs))
      if (!named.has(input)) inputs[socket] = chosen.get(classes.get(input)) ?? input;
}

/** Changes the calls in place. After this, one of several outputs has its node as its only input. */
export function simplify(given: readonly Root[], evaluator: Evaluator, isShared = true): Root[] {
  dependenciesFirst(termsOf(given), (call) => (call.kind === 'output' ? [call.node] : symsIn(call))).forEach(eraseMark);
  keepIndicesWhole(callsOf(given));
  const replacements = dropCasts(given, evaluator);
  const roots = given.flatMap((root) => {
    const term = replacements.get(root.term) ?? root.term;
    return isSym(term) ? [{ ...root, term }] : [];
  });
  flattenConditionals(roots);
  if (isShared) shareCommonSubexpressions(roots);
  return roots;
}
