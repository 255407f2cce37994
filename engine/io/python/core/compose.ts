import { NO_MODEL } from '../../../graph/declaration/context.ts';
import { POSITION } from '../../../graph/declaration/definition.ts';
import { capabilitiesOf, socketsIn } from '../../../graph/nodes/catalogue.ts';
import type { Context } from './context.ts';
import { callsIn, isKind, isPosition, symsIn, withInputs, type Operand, type Sym } from './terms.ts';

/** One call of a function of `position`, whose inputs are so already. `(a, b)[0]` is `a`. */
function atPosition(call: Sym, position: Operand): Operand {
  const { value, index } = call.inputs;
  if (isPosition(call)) return position;
  if (call.kind === 'component' && isKind(value, 'vector')) return Object.values(value.inputs)[index as number] ?? call;
  const sockets = socketsIn(call, NO_MODEL).inputs;
  const unwired = sockets.filter(({ name, default: usual }) => usual === POSITION && !(name in call.inputs));
  if (unwired.length === 0) return call;
  return { ...call, inputs: { ...call.inputs, ...Object.fromEntries(unwired.map(({ name }) => [name, position])) } };
}

/**
 * A function of `position` in place of its input, unless it holds something that has no socket for that. Where the
 * points themselves are moving, what is stored at them moves too.
 */
export function composed(ctx: Context, term: Operand, position: Operand, isMoving = false): Operand | undefined {
  if (isPosition(position)) return term;
  const reads = (call: Sym): string | undefined => capabilitiesOf(call).readsInput;
  const follows = (call: Sym): boolean => reads(call) !== 'never' && !(isMoving && reads(call) === 'point');
  const calls = callsIn(term, follows);
  ctx.budget.spend(20 * calls.length);
  if (calls.filter(follows).some(reads)) return undefined;
  const done = new Map<Operand, Operand>();
  for (const call of calls.filter(follows)) {
    const changed = atPosition(symsIn(call).some((input) => done.has(input)) ? withInputs(call, done) : call, position);
    if (changed !== call) done.set(call, changed);
  }
  return done.get(term) ?? term;
}
