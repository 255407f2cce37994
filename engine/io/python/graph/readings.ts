// Most readings are used while what they follow is still as it was, and are then only their terms. The others are kept.
import { tryOrUndefined } from '../../../base/model/problem.ts';
import { dependenciesFirst } from '../../../base/util/order.ts';
import type { SceneContext } from '../core/context.ts';
import { become, isSetUp, type Reading } from '../core/readings.ts';
import {
  constant,
  isKind,
  isSym,
  placeholder,
  sym,
  symsIn,
  toDouble,
  zeros,
  type Operand,
  type Sym,
} from '../core/terms.ts';
import type { Action } from '../core/timeline.ts';
import { asReason } from '../reasons.ts';
import { registerFor } from '../underworld/run/registers.ts';
import type { Root } from './roots.ts';

/** The moments at which a variable's first values are worked out, and a named result. */
const INITIALLY = -1;
const FINALLY = Infinity;

const sourcesOf = (call: Sym): Sym[] => (call.kind === 'output' ? [call.node] : symsIn(call));

/** Whether an action between two moments changes what a reading follows. */
const changesBetween = (actions: readonly Action[], { follows }: Reading, from: number, to: number): boolean =>
  actions.some(({ moment, changes }) => moment >= from && moment < to && changes.some((own) => follows.has(own)));

/** A system reads its functions while it changes its unknowns. */
const momentOf = ({ role, moment }: Action): number => moment + (role === 'solves' ? 0.5 : 0);

/** The readings that are used after something that they follow has changed, or before it has, with those uses. */
export function staleReadings(
  ctx: SceneContext,
  actions: readonly Action[],
  uses: [Operand, number][],
): Map<Reading, number> {
  const { start = FINALLY, choice } = ctx.timeline.run ?? {};
  function isStale(reading: Reading, use: number): boolean {
    if (use === INITIALLY && reading.moment >= start)
      return reading.follows.size === 0 || changesBetween(actions, reading, 0, FINALLY);
    if (use === INITIALLY) return changesBetween(actions, reading, 0, reading.moment);
    if (reading.moment < start) return changesBetween(actions, reading, reading.moment, use >= start ? FINALLY : use);
    return use !== FINALLY && changesBetween(actions, reading, reading.moment, use);
  }
  const own = new Map(actions.map((action) => [action.node, momentOf(action)]));
  const [stale, seen] = [new Map<Reading, number>(), new Map<number, Set<Sym>>()];
  const open = [...uses, ...own];
  for (let next = open.pop(); next; next = open.pop()) {
    const [call, wanted] = next;
    if (!isSym(call)) continue;
    let use = isSetUp(call) ? INITIALLY : wanted === FINALLY ? (own.get(call) ?? wanted) : wanted;
    const visited = seen.get(use) ?? new Set();
    if (visited.has(call)) continue;
    seen.set(use, visited.add(call));
    if (call.kind === 'reading' && isStale(call, use)) {
      stale.set(call, Math.min(use, stale.get(call) ?? use));
      use = call.moment;
    } else if (call === choice) use = choice.moment;
    for (const source of sourcesOf(call)) open.push([source, use]);
  }
  return stale;
}

function kindOf(ctx: SceneContext, { inputs, place }: Reading): { size: number; isBool: boolean } {
  const { type, parts = [0] } = tryOrUndefined(() => ctx.evaluator.typeOf(inputs.value, place ?? 0)) ?? {};
  return { size: parts.length, isBool: type === 'bool' };
}

/**
 * Makes a stale reading last. One of the set-up is a Snapshot after `system`, stored on its points if those move.
 * One of the time loop goes into a variable, and this gives the action that puts it there.
 */
export function keep(
  ctx: SceneContext,
  reading: Reading,
  use: number,
  actions: readonly Action[],
  system?: Sym,
): Sym | undefined {
  const { inputs, moment, place, hint = 'kept' } = reading;
  const isOfSetUp = moment < (ctx.timeline.run?.start ?? FINALLY);
  const after = changesBetween(actions, reading, 0, moment) ? system : undefined;
  const snapshot = sym('snapshot', { value: inputs.value, after });
  const moves = place && actions.some(({ changes }) => changes.includes(place));
  if (isOfSetUp && !moves) return void become(reading, snapshot);
  if (!isOfSetUp && use === INITIALLY)
    return void become(reading, placeholder(asReason('this is made from the results of the time loop')));
  const kind = kindOf(ctx, reading);
  const first = !isOfSetUp ? zeros(kind.size) : after ? snapshot : inputs.value;
  const { contents, update } = registerFor(ctx, first, kind, `${hint}_kept`, place);
  const node = isOfSetUp ? undefined : update(inputs.value);
  become(reading, kind.isBool ? (contents as Sym) : toDouble(contents));
  return node;
}

/** Every call that some terms are made of, each after those that it uses. */
export const allCallsOf = (terms: readonly (Operand | undefined)[]): Sym[] =>
  dependenciesFirst(terms.filter(isSym), sourcesOf);

/** Puts each reading's term in its place. */
export function withoutReadings(roots: readonly Root[]): Root[] {
  function termOf(term: Operand): Operand {
    if (!isKind(term, 'reading')) return term;
    const core = termOf(term.inputs.value);
    if (isSym(core)) Object.assign(core, { hint: core.hint ?? term.hint, isKept: core.isKept || term.isKept });
    return core;
  }
  for (const { inputs } of allCallsOf(roots.map(({ term }) => term)))
    for (const [socket, input] of Object.entries(inputs)) if (isKind(input, 'reading')) inputs[socket] = termOf(input);
  return roots.map((root) => {
    const term = termOf(root.term);
    return { ...root, term: isSym(term) ? term : constant(term) };
  });
}
