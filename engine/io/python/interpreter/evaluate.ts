import { ModelError } from '../../../base/model/problem.ts';
import { fill } from '../core/indexing.ts';
import { dictOf, itemsOf, setOf } from '../core/items.ts';
import { callWith, Namespace, Native, NOTHING } from '../core/natives.ts';
import { arithmetic, fromNum, toNum } from '../core/numbers.ts';
import { logicalNot, operate, operateOnOne, truthOf } from '../core/operators.ts';
import type { Run } from '../core/run.ts';
import { format, joinText } from '../core/text.ts';
import {
  Dict,
  NdArray,
  Num,
  numOf,
  Opaque,
  PyError,
  PyObject,
  refuseValue,
  Seq,
  Slice,
  textOf,
  typeNameOf,
  type Arguments,
  type Value,
} from '../core/values.ts';
import { getAttribute, getItem } from '../library/access.ts';
import { dictMethod } from '../library/collections.ts';
import { dot } from '../library/numpy-algebra.ts';
import type { Argument, Expression, ExpressionOf, FormatPart } from '../syntax/tree.ts';
import { assign, spoilChanged } from './assign.ts';
import { branch, callEither } from './branches.ts';
import { Instance, PyClass } from './classes.ts';
import { comprehension } from './comprehension.ts';
import type { Frame } from './frame.ts';
import { OWNER, PyFunction, SELF } from './functions.ts';
import { Either, merged, onEither } from './merging.ts';

function lookUp(frame: Frame, name: string): Value {
  const held = frame.scope.holderOf(name)?.names.get(name);
  const value = held === undefined ? frame.interpreter.builtin(name) : held;
  if (value === undefined) throw new PyError('NameError', `${name} is not defined`);
  return value;
}

const valuesOf = (frame: Frame, items: readonly Expression[]): Value[] =>
  items.flatMap((item) =>
    item.kind === 'starred' ? itemsOf(frame.run, frame.evaluate(item.value)) : [frame.evaluate(item)],
  );

const entriesOf = (value: Value): [Value, Value][] =>
  value instanceof Dict ? value.entries() : refuseValue(value, 'a dictionary');

function formatted(frame: Frame, parts: readonly FormatPart[]): string | Opaque {
  const texts = parts.map((part) =>
    typeof part === 'string'
      ? part
      : format(frame.run, frame.evaluate(part.value), textOf(formatted(frame, part.spec))),
  );
  return joinText(frame.run, texts);
}

/** Evaluates an expression only for the points where `test` holds. */
function where(frame: Frame, test: Num, expression: Expression): Value {
  let value: Value = null;
  branch(
    frame,
    test,
    () => void (value = frame.evaluate(expression)),
    () => undefined,
  );
  return value;
}

const isBool = (value: Value): boolean =>
  typeof value === 'boolean' || ((value instanceof Num || value instanceof NdArray) && toNum(value).type === 'bool');

function logic(run: Run, operator: string, left: Value, right: (test?: Num) => Value): Value {
  const test = truthOf(run, left);
  if (typeof test === 'boolean') return test === (operator === 'and') ? right() : left;
  const other = right(test);
  if (isBool(left) && isBool(other))
    return fromNum(arithmetic(run, operator === 'and' ? '&' : '|', test, toNum(other)));
  return (operator === 'and' ? merged(test, other, left) : merged(test, left, other)) as Value;
}

const operated = (run: Run, operator: string, left: Value, right: Value): Value =>
  onEither(left, (a) => onEither(right, (b) => operate(run, operator, a, b)));

function compare(frame: Frame, { operators, operands }: ExpressionOf<'compare'>, left: Value, i = 0): Value {
  const right = frame.evaluate(operands[i + 1]);
  const result = operated(frame.run, operators[i], left, right);
  if (i + 1 === operators.length) return result;
  return logic(frame.run, 'and', result, () => compare(frame, { kind: 'compare', operators, operands }, right, i + 1));
}

const SOLVES = /^(solve|run_for|advect)$/;

function callUnknown(run: Run, callee: Opaque, { positional, named }: Arguments, isStatement: boolean): Value {
  if (SOLVES.test(callee.label ?? '') || (callee.isInert && callee.label === 'integrate')) run.solve();
  run.skip(callee.reason);
  // What is called for no result is called for its effect, which may be on its arguments.
  for (const value of isStatement && !callee.isInert ? [...positional, ...named.values()] : []) {
    if (value instanceof NdArray && value.over) run.attempt(() => fill(run, value, callee.derived()) ?? null);
    if (value instanceof PyObject) value.entrust?.(callee.derived());
  }
  return callee.derived();
}

function superOf(frame: Frame, [named]: readonly Argument[]): Value {
  const [type, self] = [named ? frame.evaluate(named.value) : lookUp(frame, OWNER), lookUp(frame, SELF)];
  const owner = type instanceof PyClass ? type : refuseValue(type, 'a class');
  return new Namespace(
    'super',
    {},
    (name) =>
      owner.bound((self instanceof Instance ? self.type : owner).inherited(name, owner), self) ??
      (self instanceof Dict ? dictMethod(frame.run, self, name) : undefined) ??
      NOTHING,
  );
}

export function call(frame: Frame, expression: ExpressionOf<'call'>, isStatement = false): Value {
  const { run } = frame;
  const { callee: target, args: given } = expression;
  if (target.kind === 'name' && target.name === 'super') return superOf(frame, given);
  const callee = frame.evaluate(target);
  if (target.kind === 'name' && target.name === 'locals' && callee instanceof Native)
    return new Dict(frame.scope.names);
  // What is printed is not worked out: it may need a solver's results.
  if (target.kind === 'name' && callee === NOTHING) return null;
  const args: Arguments = { positional: [], named: new Map() };
  for (const { name, value } of given) {
    if (name === '**') for (const [key, entry] of entriesOf(frame.evaluate(value))) args.named.set(textOf(key), entry);
    else if (name) args.named.set(name, frame.evaluate(value));
    else for (const each of valuesOf(frame, [value])) args.positional.push(each);
  }
  if (callee instanceof Either) return callEither(frame, callee, args);
  if (callee instanceof Opaque && !callee.isInert) spoilChanged(frame, expression, callee);
  if (callee instanceof Opaque) return callUnknown(run, callee, args, isStatement);
  try {
    return callWith(callee, args);
  } catch (error) {
    if (error instanceof PyError && run.depth.tries > 0) throw error;
    const unknown = run.failed(error);
    spoilChanged(frame, expression, unknown);
    return unknown;
  }
}

export function evaluate(frame: Frame, expression: Expression): Value {
  const { run } = frame;
  run.spend(1);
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
      return expression.type === 'set' ? setOf(run, items) : new Seq(expression.type, items);
    }
    case 'dict':
      return dictOf(
        run,
        expression.entries.flatMap(({ key, value }) =>
          key ? [[frame.evaluate(key), frame.evaluate(value)]] : entriesOf(frame.evaluate(value)),
        ),
      );
    case 'unary': {
      const value = frame.evaluate(expression.value);
      return expression.operator === 'not' ? logicalNot(run, value) : operateOnOne(run, expression.operator, value);
    }
    case 'binary': {
      const [left, right] = [frame.evaluate(expression.left), frame.evaluate(expression.right)];
      const isProduct = expression.operator === '@' && [left, right].some((side) => typeNameOf(side) === 'ndarray');
      return isProduct ? dot(run, left, right) : operated(run, expression.operator, left, right);
    }
    case 'logic':
      return logic(run, expression.operator, frame.evaluate(expression.left), (test) =>
        test ? where(frame, test, expression.right) : frame.evaluate(expression.right),
      );
    case 'compare':
      return compare(frame, expression, frame.evaluate(expression.operands[0]));
    case 'choice': {
      const test = truthOf(run, frame.evaluate(expression.test));
      if (typeof test === 'boolean') return frame.evaluate(test ? expression.yes : expression.no);
      return merged(test, where(frame, test, expression.yes), frame.evaluate(expression.no)) as Value;
    }
    case 'lambda':
      return new PyFunction(frame, 'lambda', expression.parameters, [
        { kind: 'return', value: expression.value, at: run.at },
      ]);
    case 'call':
      return call(frame, expression);
    case 'attribute':
      return onEither(frame.evaluate(expression.owner), (owner) => getAttribute(run, owner, expression.name));
    case 'subscript': {
      const [owners, keys] = [frame.evaluate(expression.owner), frame.evaluate(expression.key)];
      return onEither(owners, (owner) => onEither(keys, (key) => getItem(run, owner, key)));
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
