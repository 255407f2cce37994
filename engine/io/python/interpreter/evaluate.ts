import { ModelError } from '../../../base/model/problem.ts';
import type { Context, SceneContext } from '../core/context.ts';
import { fill } from '../core/indexing.ts';
import { dictOf, itemsOf, setOf } from '../core/items.ts';
import { callWith, Namespace, NO_OP } from '../core/natives.ts';
import { arithmetic, fromNum, toNum } from '../core/numbers.ts';
import { logicalNot, operateOnOne, truthOf } from '../core/operators.ts';
import { format, joinText } from '../core/text.ts';
import {
  Dict,
  NdArray,
  Num,
  numOf,
  PyError,
  PyObject,
  refuseValue,
  Seq,
  Slice,
  textOf,
  typeNameOf,
  Unknown,
  type Arguments,
  type PyValue,
} from '../core/values.ts';
import { getAttribute, getItem } from '../library/access.ts';
import { LOCALS, SUPER } from '../library/builtins.ts';
import { dictMethod } from '../library/collections.ts';
import { dot } from '../library/numpy-algebra.ts';
import type { Argument, Expression, ExpressionOf, FormatPart } from '../syntax/tree.ts';
import { assign, invalidateMutated } from './assign.ts';
import { branch, callEither } from './branches.ts';
import { Instance, PyClass } from './classes.ts';
import { comprehension } from './comprehension.ts';
import type { Frame, Jump } from './frame.ts';
import { OWNER, PyFunction, SELF } from './functions.ts';
import { Either, merged, onEither, operateOnEither } from './merging.ts';

function lookUp(frame: Frame, name: string): PyValue {
  const value = frame.lookUp(name);
  if (value === undefined) throw new PyError('NameError', `${name} is not defined`);
  return value;
}

const valuesOf = (frame: Frame, items: readonly Expression[]): PyValue[] =>
  items.flatMap((item) =>
    item.kind === 'starred' ? itemsOf(frame.ctx, frame.evaluate(item.value)) : [frame.evaluate(item)],
  );

const entriesOf = (value: PyValue): [PyValue, PyValue][] =>
  value instanceof Dict ? value.entries() : refuseValue(value, 'a dictionary');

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

const SOLVES = /^(solve|run_for|advect)$/;

function callUnknown(
  ctx: SceneContext,
  callee: Unknown,
  { positional, named }: Arguments,
  isStatement: boolean,
): PyValue {
  if (SOLVES.test(callee.label ?? '') || (callee.isInert && callee.label === 'integrate')) ctx.scene.solve();
  ctx.diagnostics.skip(callee.reason);
  // What is called for no result is called for its effect, which may be on its arguments.
  for (const value of isStatement && !callee.isInert ? [...positional, ...named.values()] : []) {
    if (value instanceof NdArray && value.over)
      ctx.diagnostics.attempt(() => fill(ctx, value, callee.derived()) ?? null);
    if (value instanceof PyObject) value.escapeTo?.(callee.derived());
  }
  return callee.derived();
}

function superOf(frame: Frame, [named]: readonly Argument[]): PyValue {
  const [type, self] = [named ? frame.evaluate(named.value) : lookUp(frame, OWNER), lookUp(frame, SELF)];
  const owner = type instanceof PyClass ? type : refuseValue(type, 'a class');
  const lineage = self instanceof Instance ? self.type : owner;
  const builtIn = (name: string): PyValue => (self instanceof Dict && dictMethod(frame.ctx, self, name)) || NO_OP;
  return new Namespace('super', {}, (name) => owner.bound(lineage.inherited(name, owner), self) ?? builtIn(name));
}

export function call(frame: Frame, expression: ExpressionOf<'call'>, isStatement = false): PyValue {
  const { ctx } = frame;
  const { callee: target, args: given } = expression;
  const callee = frame.evaluate(target);
  if (callee === SUPER) return superOf(frame, given);
  if (callee === LOCALS) return new Dict(frame.scope.names);
  // What is printed is not worked out: it may need a solver's results.
  if (target.kind === 'name' && callee === NO_OP) return null;
  const args: Arguments = { positional: [], named: new Map() };
  for (const { name, value } of given) {
    if (name === '**') for (const [key, entry] of entriesOf(frame.evaluate(value))) args.named.set(textOf(key), entry);
    else if (name) args.named.set(name, frame.evaluate(value));
    else for (const each of valuesOf(frame, [value])) args.positional.push(each);
  }
  if (callee instanceof Either) return callEither(frame, callee, args);
  if (callee instanceof Unknown && !callee.isInert) invalidateMutated(frame, expression, callee);
  if (callee instanceof Unknown) return callUnknown(ctx, callee, args, isStatement);
  try {
    return callWith(callee, args);
  } catch (error) {
    if (error instanceof PyError && ctx.flow.isIn('try')) throw error;
    const unknown = ctx.diagnostics.failed(error);
    invalidateMutated(frame, expression, unknown);
    return unknown;
  }
}

export function evaluate(frame: Frame, expression: Expression): PyValue {
  const { ctx } = frame;
  ctx.budget.spend(1);
  switch (expression.kind) {
    case 'name':
      return lookUp(frame, expression.name);
    case 'number':
      return numOf(expression.value, expression.isInt ? 'int' : 'float');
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
      const [left, right] = [frame.evaluate(expression.left), frame.evaluate(expression.right)];
      const isProduct = expression.operator === '@' && [left, right].some((side) => typeNameOf(side) === 'ndarray');
      return isProduct ? dot(ctx, left, right) : operateOnEither(ctx, expression.operator, left, right);
    }
    case 'logic':
      return logic(ctx, expression.operator, frame.evaluate(expression.left), (test) =>
        test ? where(frame, test, expression.right) : frame.evaluate(expression.right),
      );
    case 'compare':
      return compare(frame, expression, frame.evaluate(expression.operands[0]));
    case 'choice': {
      const test = truthOf(ctx, frame.evaluate(expression.test));
      if (typeof test === 'boolean') return frame.evaluate(test ? expression.yes : expression.no);
      return merged(test, where(frame, test, expression.yes), frame.evaluate(expression.no)) as PyValue;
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
