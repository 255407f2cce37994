// The tests that end a time loop, as a Run's sockets.
import { tryOrUndefined } from '../../../../base/model/problem.ts';
import { operatorOf } from '../../../../base/syntax/operators.ts';
import type { SceneContext } from '../../core/context.ts';
import { hasResults, unaliased } from '../../core/readings.ts';
import { isSym, sym, type Inputs, type Operand } from '../../core/terms.ts';
import { minus, type Counters } from './counters.ts';

const OPPOSITES: Record<string, string> = { '<': '>=', '<=': '>', '>': '<=', '>=': '<', '==': '!=' };
const MIRRORS: Record<string, string> = { '>': '<', '>=': '<=', '<': '>', '<=': '>=', '!=': '!=' };

/** A test, and whether it is to hold or to fail. */
type Clause = [test: Operand, holds: boolean];

/** The clauses that must all be so, for a test to be so. */
function clausesOf(given: Operand, holds: boolean): Clause[] {
  const test = unaliased(given);
  if (!isSym(test)) return test === holds ? [] : [[test, holds]];
  const { a, b, value } = test.inputs;
  if (test.kind === 'negation') return clausesOf(value, !holds);
  const isJoin = operatorOf(test.type)?.op === (holds ? 'and' : 'or');
  return isJoin ? [...clausesOf(a, holds), ...clausesOf(b, holds)] : [[test, holds]];
}

/** A Run allows for rounding by itself, which is what a bound such as `end * (1 - 1e-13)` is for. */
function withoutSlack({ evaluator }: SceneContext, limit: Operand): Operand {
  if (!isSym(limit) || limit.hint || operatorOf(limit.type)?.symbol !== '*') return limit;
  const factor = tryOrUndefined(() => evaluator.values(limit.inputs.b)[0]) ?? 1;
  return factor < 1 && factor > 1 - 2e-13 ? limit.inputs.a : limit;
}

/** `steps` or `until`, if a clause says that a counter is below a fixed bound. */
function boundOf(ctx: SceneContext, counters: Counters, [test, holds]: Clause): Inputs | undefined {
  const written = isSym(test) && operatorOf(test.type)?.symbol;
  const sign = written && (holds ? written : OPPOSITES[written]);
  if (!sign || !isSym(test) || !Object.hasOwn(MIRRORS, sign)) return undefined;
  const { a, b } = test.inputs;
  const [counter, limit, relation] = counters.of(a) ? [counters.of(a), b, sign] : [counters.of(b), a, MIRRORS[sign]];
  if (!counter || hasResults(limit)) return undefined;
  const span = minus(withoutSlack(ctx, limit), counter.first);
  if (counter.by === 'dt') return relation === '<' ? { until: span } : undefined;
  const count = tryOrUndefined(() => ctx.evaluator.values(span)[0]) ?? NaN;
  if (counter.by !== 1 || !Number.isInteger(count) || count < 0 || relation.startsWith('>')) return undefined;
  return { steps: relation === '<=' ? sym('add', { a: span, b: 1 }) : span };
}

/** The sockets that stop a Run before a pass for which one of `tests` holds. */
export function stoppingRules(
  ctx: SceneContext,
  counters: Counters,
  tests: readonly Operand[],
  steps?: Operand,
): Inputs {
  const rules: Inputs = { steps };
  for (const clause of tests.flatMap((test) => clausesOf(test, false))) {
    const [[socket, bound] = []] = Object.entries(boundOf(ctx, counters, clause) ?? {});
    const [test, holds] = clause;
    const goesOn = holds ? test : sym('not', { value: test });
    if (socket) rules[socket] = rules[socket] === undefined ? bound : sym('min', { a: rules[socket], b: bound });
    else rules.while = rules.while === undefined ? goesOn : sym('and', { a: rules.while, b: goesOn });
  }
  return rules;
}
