// In an export each assignment is one node. So nothing else becomes one, unless a socket needs it.
import { AXES } from '../../../base/model/names.ts';
import { operatorOf } from '../../../base/syntax/operators.ts';
import { fitsInFormula } from '../../../graph/formula/print.ts';
import { capabilitiesOf, isVariable } from '../../../graph/nodes/catalogue.ts';
import type { Footer } from '../../export/writer/footer.ts';
import {
  interner,
  withInputs,
  isKind,
  isPosition,
  isSym,
  joined,
  outputOf,
  sameTerm,
  symsIn,
  type Operand,
  type Sym,
} from '../core/terms.ts';
import { axisOf } from '../graph/partition.ts';
import type { Root } from '../graph/roots.ts';
import { callsOf } from '../graph/simplify.ts';
import { Fn } from '../underworld/function.ts';

/** A mesh that changes in place has a name for each of its shapes, and in Python all of them hold the last. */
function withEarlierShapes(roots: readonly Root[]): Root[] {
  return roots.map((root) => {
    if (root.term.kind !== 'deformed' || !root.name) return root;
    const shapes: Sym[] = [root.term];
    while (shapes[0].kind === 'deformed') shapes.unshift(shapes[0].inputs.mesh as Sym);
    const names = roots.filter(({ term, name }) => name && term === root.term);
    return names.length === shapes.length ? { ...root, term: shapes[names.indexOf(root)] } : root;
  });
}

/** Some roots, less those that the writer made for its own ends. One that is used becomes a node all the same. */
export const withoutMadeUp = (roots: readonly Root[], { notNodes }: Footer): Root[] =>
  withEarlierShapes(
    roots.filter(
      ({ name, term }) =>
        (name || term.kind !== 'output') && !notNodes.has(name ?? (isVariable(term) ? (term.hint ?? '') : '')),
    ),
  );

/** A function that is evaluated to give the time step is a limit on it, where a number of that value is the clock's. */
export const withLimitsApart = (roots: readonly Root[], choice: Sym | undefined): Root[] =>
  roots.map((root) => {
    const limit = root.term === choice && root.value instanceof Fn && choice.inputs.value;
    return isSym(limit) ? { ...root, term: limit } : root;
  });

/** Underworld has no `==`, so it is written as two comparisons, for which long operands are given names. */
function restoreEquals(call: Sym, { notNodes }: Footer): void {
  const { a: first, b: second } = call.inputs;
  if (!isSym(first) || !isSym(second)) return;
  if ([call, first, second].map(({ type }) => operatorOf(type)?.symbol).join() !== '&,>=,<=') return;
  const { a, b } = first.inputs;
  const madeUp = [a, b].filter(isSym).filter(({ hint }) => notNodes.has(hint ?? ''));
  if (madeUp.length === 0 || !sameTerm(a, second.inputs.a) || !sameTerm(b, second.inputs.b)) return;
  Object.assign(call, { type: 'equals', inputs: { a, b } });
  for (const operand of madeUp) if (/_[ab](_\d+)?$/.test(operand.hint ?? '')) operand.hint = undefined;
}

/** What a socket of plain numbers was given, before `int()` or the taking apart of a named vector. */
function unrounded(term: Operand, named: ReadonlySet<Operand>): Operand {
  if (!isSym(term) || named.has(term)) return term;
  if (term.kind === 'whole') return term.inputs.value;
  if (term.kind !== 'vector') return term;
  const parts = Object.values(term.inputs).map((part) => unrounded(part, named));
  const isListed = (other: Operand): boolean =>
    isKind(other, 'vector') &&
    Object.values(other.inputs).every((part, i, all) => all.length === parts.length && part === parts[i]);
  const isSame = Object.values(term.inputs).every((part, i) => part === parts[i]);
  return [...named].find(isListed) ?? (isSame ? term : joined(parts));
}

/** A measurement's statements are repeated wherever it is out of date. Wires each use to one call of each name. */
function mergeRepeats(roots: readonly Root[]): void {
  const [calls, intern] = [callsOf(roots), interner()];
  const named = new Set(roots.flatMap(({ name, term }) => (name ? term : [])));
  const classes = new Map<Operand, Operand>();
  const chosen = new Map<Operand | undefined, Sym>();
  for (const call of calls) {
    // Each evaluation of a view is a call, and only the last has its name.
    const isView = capabilitiesOf(call).reports !== undefined && call.kind !== 'output';
    const isOwn = isVariable(call) || isKind(call, 'source', 'deformed', 'unknown', 'data');
    const key = isOwn
      ? call
      : intern({ ...withInputs(call, classes), settings: { ...call.settings, hint: isView ? '' : (call.hint ?? '') } });
    classes.set(call, key);
    if ((call.hint || isView) && (!chosen.has(key) || named.has(call))) chosen.set(key, call);
  }
  for (const { inputs } of calls)
    for (const [socket, input] of Object.entries(inputs))
      if (isSym(input) && !named.has(input)) inputs[socket] = chosen.get(classes.get(input)) ?? input;
}

/** Changes simplified calls in place, so that they are gathered into nodes as the script's statements gather them. */
export function groupAsWritten(roots: readonly Root[], footer: Footer): void {
  const { notNodes } = footer;
  const named = new Set<Operand>(roots.flatMap(({ name, term }) => (name ? term : [])));
  function asWired(input: Sym): Operand {
    const { value, index } = input.inputs;
    if (named.has(input)) return input;
    if (axisOf(input) && named.has(value) && isPosition(value))
      return { ...outputOf(value as Sym, AXES[index as number]), inputs: { node: value } };
    if (input.kind === 'constant' && !input.isKept && !isSym(value)) return value;
    const isTyped = input.kind === 'vector' && !input.isKept && symsIn(input).length === 0;
    return isTyped ? joined(Object.values(input.inputs)) : input;
  }
  mergeRepeats(roots);
  for (const call of callsOf(roots)) restoreEquals(call, footer);
  for (const call of callsOf(roots)) {
    call.form ??= 'formula';
    if (!named.has(call)) call.isKept = notNodes.has(call.hint ?? '') && call.kind !== 'output' && !axisOf(call);
    const takesCounts = !fitsInFormula(call) && !isVariable(call);
    for (const [socket, input] of Object.entries(call.inputs))
      if (isSym(input)) call.inputs[socket] = takesCounts ? unrounded(asWired(input), named) : asWired(input);
  }
}
