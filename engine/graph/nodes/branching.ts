import { ModelError, type Fix } from '../../base/model/problem.ts';
import { EMPTY, inRow, unusedRowKey, type Term } from '../../base/model/types.ts';
import { PRECEDENCE } from '../../base/syntax/operators.ts';
import { ifElse, type Printed } from '../../base/syntax/printed.ts';
import { byKey } from '../../compute/compile/by-key.ts';
import { constant, guard, select, unary, type Expr, type Fault } from '../../compute/compile/expression.ts';
import {
  commonUnits,
  condition,
  doubles,
  makeDouble,
  scalar,
  spread,
  wholeNumber,
  type AnyContext,
} from '../declaration/checks.ts';
import { defineNode } from '../declaration/definition.ts';
import type { Layout, LayoutContext } from '../declaration/layouts.ts';
import { describeFn, fnOf, type Fn } from '../declaration/values.ts';

const OTHERWISE = { name: 'otherwise', optional: true, placeholder: 'fails', afterRows: true };

/** Refuses branches that differ in type or size, and points at the one that is easiest to mend. */
function checkAlike(context: AnyContext, sockets: readonly string[]): void {
  const [first, ...rest] = sockets;
  const a = context.fn(first);
  for (const socket of rest) {
    const b = context.fn(socket);
    if (a.type === b.type && a.parts.length === b.parts.length) {
      if (a.storage === b.storage) continue;
      const [narrow, fn] = b.storage ? [socket, b] : [first, a];
      const unlike = `"${context.label(narrow)}" is stored as a ${fn.storage}, and Underworld does not mix that with other types: make its variable ${fn.type === 'int' ? 'an int' : 'a double'}`;
      throw new ModelError(unlike, { socket: narrow });
    }
    const message = `"${context.label(first)}" is ${describeFn(a)} but "${context.label(socket)}" is ${describeFn(b)}: all must be alike`;
    if (a.type !== b.type) {
      const [wrong, fn] = b.type === 'double' ? [first, a] : [socket, b];
      const typed = context.call.inputs?.[socket];
      const asInt =
        a.type === 'int' && Number.isInteger(typed)
          ? context.wrap('Make the double an int', socket, () => `int(${typed})`)
          : [];
      throw new ModelError(message, { socket, fixes: [...asInt, ...makeDouble(context, wrong, fn)] });
    }
    const [smaller, size] = a.parts.length === 1 ? [first, b.parts.length] : [socket, a.parts.length];
    throw new ModelError(message, {
      socket,
      fixes: context.fn(smaller).parts.length === 1 ? spread(context, smaller, size) : [],
    });
  }
}

export const valueSockets = (context: AnyContext, socket: string): string[] => [
  ...context.rows.map((row) => inRow(socket, row)),
  ...(context.has('otherwise') ? ['otherwise'] : []),
];

/** The value of the first row whose test holds, else `otherwise`, else a failure. */
function firstMatch(
  context: AnyContext,
  choose: (values: Expr[], otherwise: Expr) => Expr,
  valueSocket: string,
  failure: (fix: Fix[]) => Fault,
): Fn {
  const sockets = valueSockets(context, valueSocket);
  if (sockets.length === 0) throw new ModelError('it has no rows: add one');
  checkAlike(context, sockets);

  const values = sockets.map((socket) => context.fn(socket));
  const unmatched = guard(
    constant(0),
    constant(0),
    failure(context.fix('Add a last "otherwise" row', { inputs: { otherwise: EMPTY } })),
  );
  const count = context.rows.length;
  const parts = values[0].parts.map((_, i) =>
    choose(
      values.slice(0, count).map((value) => value.parts[i]),
      values[count]?.parts[i] ?? unmatched,
    ),
  );
  const { type, shape, storage } = values[values.length - 1];
  return fnOf(parts, { type, shape, storage, units: commonUnits(context, values, 'chooses between') });
}

/** A line for each row, and one for `otherwise`. */
const cases =
  (line: (context: LayoutContext, row: string, place: number) => string): Layout =>
  (context) => {
    const { rows = [], inputs } = context.call;
    const lines = rows.map((row, place) => line(context, row, place));
    if (inputs?.otherwise !== undefined) lines.push(`${context.text('otherwise')} & \\text{otherwise}`);
    return { text: `\\begin{cases}${lines.join('\\\\')}\\end{cases}`, precedence: PRECEDENCE.if };
  };

const conditional = defineNode({
  type: 'conditional',
  title: 'Conditional',
  family: 'Branching',
  help: 'The value of the first row whose test is true. Rows that are not taken are not evaluated. All values have one type and size.',
  keywords: ['if', 'else', 'elif', 'where', 'switch', 'piecewise'],
  underworld: 'fn.branching.conditional',
  branches: { test: 'when', value: 'then' },
  inputs: [OTHERWISE],
  rowInputs: [
    { name: 'when', label: 'if' },
    { name: 'then', default: 0 },
  ],
  initialRows: 1,
  inFormula({ call: { rows = [] }, socket }) {
    const each = (name: string): Printed[] => rows.map((row) => socket(inRow(name, row)));
    return ifElse(each('when'), [...each('then'), socket('otherwise')]);
  },
  inTex: cases(({ text }, row) => `${text(inRow('then', row))} & ${text(inRow('when', row))}`),
  lower(context) {
    const tests = context.rows.map((row) => condition(context, inRow('when', row)).parts[0]);
    const choose = (values: Expr[], otherwise: Expr): Expr =>
      tests.reduceRight((rest, test, row) => select(test, values[row], rest), otherwise);
    return firstMatch(context, choose, 'then', (fixes) => ({
      explain: () => ({ code: 'no-true-row', message: 'no row is true', fixes }),
    }));
  },
});

/** Each row's key. A row with none typed has its own place, counting from 0. */
function mapKeys(context: AnyContext): number[] {
  const seen = new Set<number>();
  return context.rows.map((row, place) => {
    const socket = inRow('key', row);
    const key = context.has(socket) ? wholeNumber(context, socket, 0) : place;
    if (seen.has(key)) throw new ModelError(`two rows have the key ${key}`, { socket });
    seen.add(key);
    return key;
  });
}

function addKeys(context: AnyContext, keys: readonly number[]): Fix[] {
  const rows = [...context.rows];
  const inputs: Record<string, Term> = {};
  for (const key of keys) {
    const row = unusedRowKey(rows);
    rows.push(row);
    Object.assign(inputs, { [inRow('key', row)]: key, [inRow('value', row)]: EMPTY });
  }
  return keys.length === 0
    ? []
    : context.fix(`Add the missing ${keys.length === 1 ? 'key' : 'keys'}`, { rows, inputs });
}

const map = defineNode({
  type: 'map',
  title: 'Map',
  family: 'Branching',
  help: 'The value of the row whose key matches, as for a property of each material. The key is truncated; values are doubles of one size.',
  keywords: ['material', 'dictionary', 'case', 'key', 'switch'],
  underworld: 'fn.branching.map',
  branches: { test: 'key', value: 'value' },
  takesAnyType: ['key'],
  inputs: [{ name: 'key', label: 'by' }, OTHERWISE],
  rowInputs: [
    { name: 'key', optional: true, countsRows: true, help: "Left empty, it is the row's place, counting from 0." },
    { name: 'value', default: 0 },
  ],
  initialRows: 2,
  inTex: cases(
    ({ call, text, term }, row, place) =>
      `${text(inRow('value', row))} & ${text('key')} = ${term(call.inputs?.[inRow('key', row)] ?? place).text}`,
  ),
  lower(context) {
    const given = scalar(context, 'key');
    const key = given.type === 'double' ? unary('trunc', given.parts[0]) : given.parts[0];
    const keys = mapKeys(context);
    for (const row of context.rows) doubles(context, inRow('value', row));
    if (context.has('otherwise')) doubles(context, 'otherwise');

    const choose = (values: Expr[], otherwise: Expr): Expr => byKey(key, keys, values, otherwise);
    return firstMatch(context, choose, 'value', (fixes) => ({
      details: [key],
      explain(rows) {
        const missing = rows.map(([value]) => value + 0).toSorted((a, b) => a - b);
        const addable = missing.filter((value) => Number.isInteger(value) && value >= 0);
        return {
          message: `there is no value for the ${missing.length === 1 ? 'key' : 'keys'} ${missing.join(', ')}`,
          fixes: [...addKeys(context, addable), ...fixes],
        };
      },
    }));
  },
});

export const branchingNodes = [conditional, map];
