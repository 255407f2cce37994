import { ModelError } from '../../../base/model/problem.ts';
import type { Context } from '../core/context.ts';
import { dictOf, entriesOf, itemsOf, setOf } from '../core/items.ts';
import { arithmetic, fromNum, negation, toNum } from '../core/numbers.ts';
import { logicalNot, operateOnOne, truthOf } from '../core/operators.ts';
import { format, joinText } from '../core/text.ts';
import { NdArray, Num, numOf, PyError, Seq, Slice, textOf, typeNameOf, Unknown, type PyValue } from '../core/values.ts';
import { getAttribute, getItem } from '../library/access.ts';
import { dot } from '../library/numpy-algebra.ts';
import { mayHaveEffects, type Expression, type ExpressionOf, type FormatPart } from '../syntax/tree.ts';
import { assign } from './assign.ts';
import { branch } from './branches.ts';
import { call } from './calls.ts';
import { comprehension } from './comprehension.ts';
import { evaluateForEffects } from './effects.ts';
import type { Frame, Jump } from './frame.ts';
import { PyFunction } from './functions.ts';
import { merged, onEither, operateOnEither } from './merging.ts';

/** If one part of an expression cannot be read, the calls in those from `next` on still have their effects. */
function before(frame: Frame, part: Expression, others: readonly Expression[], next = 0): PyValue {
  try {
    return frame.evaluate(part);
  } catch (error) {
    if (error instanceof ModelError && !(error instanceof PyError && frame.ctx.flow.isIn('try')))
      evaluateForEffects(frame, others.slice(next));
    throw error;
  }
}

const valuesOf = (frame: Frame, items: readonly Expression[]): PyValue[] =>
  items.flatMap((item, i) =>
    item.kind === 'starred' ? itemsOf(frame.ctx, frame.evaluate(item.value)) : [before(frame, item, items, i + 1)],
  );

function formatted(frame: Frame, parts: readonly FormatPart[]): string | Unknown {
  const texts = parts.map((part) =>
    typeof part === 'string'
      ? part
      : format(frame.ctx, frame.evaluate(part.value), textOf(formatted(frame, part.spec))),
  );
  return joinText(frame.ctx, texts);
}

/** Evaluates an expression only for the points where `test` holds. */
function where(frame: Frame, test: Num, expression: Expression): PyValue {
  let value: PyValue = null;
  const read = (): Jump => void (value = frame.evaluate(expression));
  branch(frame, test, read, () => undefined);
  return value;
}

const isBool = (value: PyValue): boolean =>
  typeof value === 'boolean' || ((value instanceof Num || value instanceof NdArray) && toNum(value).type === 'bool');

function logic(ctx: Context, operator: string, left: PyValue, right: (test?: Num) => PyValue): PyValue {
  const test = truthOf(ctx, left);
  if (typeof test === 'boolean') return test === (operator === 'and') ? right() : left;
  const other = right(test);
  if (isBool(left) && isBool(other))
    return fromNum(arithmetic(ctx, operator === 'and' ? '&' : '|', test, toNum(other)));
  return (operator === 'and' ? merged(test, other, left) : merged(test, left, other)) as PyValue;
}

function compare(frame: Frame, { operators, operands }: ExpressionOf<'compare'>, left: PyValue, i = 0): PyValue {
  const right = frame.evaluate(operands[i + 1]);
  const result = operateOnEither(frame.ctx, operators[i], left, right);
  if (i + 1 === operators.length) return result;
  return logic(frame.ctx, 'and', result, () => compare(frame, { kind: 'compare', operators, operands }, right, i + 1));
}

export function evaluate(frame: Frame, expression: Expression): PyValue {
  const value = valueOf(frame, expression);
  return (typeof value === 'object' && value && !(value instanceof Num) && frame.ctx.invalidated.get(value)) || value;
}

function valueOf(frame: Frame, expression: Expression): PyValue {
  const { ctx } = frame;
  ctx.budget.spend(1);
  switch (expression.kind) {
    case 'name':
      return frame.get(expression.name);
    case 'number':
      return Object.assign(numOf(expression.value, expression.isInt ? 'int' : 'float'), { isBuiltIn: true });
    case 'constant':
      return expression.value;
    case 'format':
      return formatted(frame, expression.parts);
    case 'sequence': {
      const items = valuesOf(frame, expression.items);
      return expression.type === 'set' ? setOf(ctx, items) : new Seq(expression.type, items);
    }
    case 'dict': {
      const entries = expression.entries.flatMap(({ key, value }) =>
        key ? [[frame.evaluate(key), frame.evaluate(value)]] : entriesOf(frame.evaluate(value)),
      );
      return dictOf(ctx, entries);
    }
    case 'unary': {
      const value = frame.evaluate(expression.value);
      return expression.operator === 'not' ? logicalNot(ctx, value) : operateOnOne(ctx, expression.operator, value);
    }
    case 'binary': {
      const [left, right] = [before(frame, expression.left, [expression.right]), frame.evaluate(expression.right)];
      const isProduct = expression.operator === '@' && [left, right].some((side) => typeNameOf(side) === 'ndarray');
      return isProduct ? dot(ctx, left, right) : operateOnEither(ctx, expression.operator, left, right);
    }
    case 'logic':
      return logic(ctx, expression.operator, frame.evaluate(expression.left), (test) =>
        test
          ? where(frame, expression.operator === 'and' ? test : negation(test), expression.right)
          : frame.evaluate(expression.right),
      );
    case 'compare':
      return compare(frame, expression, frame.evaluate(expression.operands[0]));
    case 'choice': {
      const test = truthOf(ctx, frame.evaluate(expression.test));
      if (typeof test === 'boolean') return frame.evaluate(test ? expression.yes : expression.no);
      return merged(
        test,
        where(frame, test, expression.yes),
        mayHaveEffects(expression.no) ? where(frame, negation(test), expression.no) : frame.evaluate(expression.no),
      ) as PyValue;
    }
    case 'lambda':
      return new PyFunction(frame, 'lambda', expression.parameters, [
        { kind: 'return', value: expression.value, at: ctx.diagnostics.at },
      ]);
    case 'call':
      return call(frame, expression);
    case 'attribute':
      return onEither(frame.evaluate(expression.owner), (owner) => getAttribute(ctx, owner, expression.name));
    case 'subscript': {
      const [owners, keys] = [frame.evaluate(expression.owner), frame.evaluate(expression.key)];
      return onEither(owners, (owner) => onEither(keys, (key) => getItem(ctx, owner, key)));
    }
    case 'slice':
      return new Slice(expression.bounds.map((bound) => (bound ? frame.evaluate(bound) : null)));
    case 'comprehension':
      return comprehension(frame, expression);
    case 'named': {
      const value = frame.evaluate(expression.value);
      assign(frame, expression.target, value);
      return value;
    }
    case 'yield':
      if (frame.tests.length > 0) throw new ModelError('a "yield" that depends on position is not read');
      for (const value of valuesOf(frame, [expression.value])) (frame.yielded ??= []).push(value);
      return null;
    case 'starred':
      throw new PyError('SyntaxError', 'a * does not belong here');
  }
}
