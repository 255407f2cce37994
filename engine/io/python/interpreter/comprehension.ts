import { advance, asIterator, cursorOf, iterate, mappedDict, setOf } from '../core/items.ts';
import { arithmetic, toNum } from '../core/numbers.ts';
import { isTrue, truthOf } from '../core/operators.ts';
import { Seq, type PyValue } from '../core/values.ts';
import { forAllPoints, symbolicItemOf, type SymbolicItem } from '../library/iteration.ts';
import type { Clause, Expression, ExpressionOf } from '../syntax/tree.ts';
import { assign } from './assign.ts';
import type { Frame } from './frame.ts';

type Loop = Extract<Clause, { target: unknown }>;

/** A list with an item for each point that passes some tests, read once for them all. */
function overPoints(outer: Frame, item: Expression, clauses: readonly Clause[], points: SymbolicItem): Seq | undefined {
  const [{ ctx }, [loop, ...rest]] = [outer, clauses];
  const tests = rest.flatMap((clause) => ('test' in clause ? [clause.test] : []));
  if (tests.length < rest.length) return undefined;
  return forAllPoints(ctx, () => {
    const frame = outer.inner();
    assign(frame, (loop as Loop).target, points.item);
    const mask = tests
      .map((test) => toNum(truthOf(ctx, frame.evaluate(test))))
      .reduce((a, b) => arithmetic(ctx, '&', a, b), points.domain.mask ?? toNum(true));
    return { item: frame.evaluate(item), domain: { ...points.domain, mask: mask.value === 1 ? undefined : mask } };
  });
}

export function comprehension(
  outer: Frame,
  { type, item, clauses, isGenerator }: ExpressionOf<'comprehension'>,
): PyValue {
  const frame = outer.inner();
  const { ctx } = frame;
  const items: PyValue[] = [];

  function expand([clause, ...rest]: readonly Clause[], source?: PyValue): void {
    if (!clause) items.push(frame.evaluate(item));
    else if ('test' in clause) {
      if (isTrue(ctx, frame.evaluate(clause.test))) expand(rest);
    } else {
      for (const each of iterate(ctx, source ?? frame.evaluate(clause.source))) {
        assign(frame, clause.target, each);
        expand(rest);
      }
    }
  }

  return ctx.flow.within('loop', () => {
    const source = frame.evaluate((clauses[0] as Loop).source);
    const points = type === 'list' ? symbolicItemOf(ctx, source) : undefined;
    const whole = points && overPoints(frame, item, clauses, points);
    const finished = (made: Seq): Seq => (isGenerator ? asIterator(ctx, made) : made);
    if (whole) advance(ctx, cursorOf(source));
    if (whole) return finished(whole);
    expand(clauses, source);
    if (type === 'dict') return mappedDict(ctx, items, (pair) => (pair as Seq).items);
    return type === 'set' ? setOf(ctx, items) : finished(new Seq(type, items));
  });
}
