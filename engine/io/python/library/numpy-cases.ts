// The parts of NumPy that choose between cases.
import { ModelError, tryOrUndefined } from '../../../base/model/problem.ts';
import { arrayFrom, copyOf, elementwise, toArray, unwrapped } from '../core/arrays.ts';
import type { Context } from '../core/context.ts';
import { arrayItem } from '../core/indexing.ts';
import { itemsOf } from '../core/items.ts';
import { callValue, callWith, native, Native, type Members } from '../core/natives.ts';
import { select, toBool, toNum, wholeOf } from '../core/numbers.ts';
import { isTrue, operate } from '../core/operators.ts';
import { int, list, NdArray, PyObject, Seq, type Num, type NumType, type PyValue } from '../core/values.ts';
import { flattened, rankOf } from '../core/views.ts';
import { dtypeOf } from './dtypes.ts';
import { mapped } from './iteration.ts';
import { inUnitsOfFirst } from './quantity.ts';

export const where = (ctx: Context, test: PyValue, yes: PyValue, no: PyValue): PyValue =>
  inUnitsOfFirst([yes, no], (...sides) =>
    elementwise(ctx, [test, ...sides], (holds, a, b) => select(toBool(holds), a, b)),
  );

/** NumPy cuts a result down to `type` without a word, which is seldom what was meant. */
function narrowed(ctx: Context, result: PyValue, type: NumType, why: string): PyValue {
  const array = toArray(ctx, result);
  if (array.buffer.type === type) return result;
  if (array.buffer.type === 'float') ctx.diagnostics.warn(`${why}, so NumPy cuts every result to a whole number`);
  return unwrapped(copyOf(ctx, array, type));
}

/** The type of a function's result for the first entry of some arrays. Float if that cannot be computed. */
function firstType(ctx: Context, callee: PyValue, args: readonly PyValue[]): NumType {
  const firstOf = (arg: PyValue): PyValue =>
    arg instanceof NdArray || arg instanceof Seq ? arrayItem(ctx, flattened(ctx, toArray(ctx, arg)), int(0)) : arg;
  return tryOrUndefined(() => toNum(callValue(ctx, callee, ...args.map(firstOf))).type) ?? 'float';
}

const vectorized = (ctx: Context, callee: PyValue, types: PyValue): Native =>
  new Native(({ positional, named }) => {
    const names = [...named.keys()];
    const byPosition = new Native(({ positional: all }) =>
      callWith(callee, {
        positional: all.slice(0, positional.length),
        named: new Map(names.map((name, i) => [name, all[positional.length + i]])),
      }),
    );
    const args = [...positional, ...named.values()];
    // A grid repeats each of its coordinates many times.
    const results = new Map<string, Num>();
    const result = elementwise(ctx, args, (...nums) => {
      const key =
        ctx.flow.isUnlinked && nums.every(({ value }) => value !== undefined)
          ? String(nums.map(({ value }) => value))
          : '';
      const place = nums.find((num) => num.place)?.place;
      const compute = (): Num => toNum(callValue(ctx, byPosition, ...nums));
      if (place && !ctx.flow.isIn('symbolicLoop')) ctx.flow.points = place;
      const own = results.get(key) ?? (place ? ctx.flow.within('perPoint', compute) : compute());
      if (key) results.set(key, own);
      return own;
    });
    if (types !== null)
      return unwrapped(copyOf(ctx, toArray(ctx, result), dtypeOf(ctx, itemsOf(ctx, types)[0], 'float')));
    if (toArray(ctx, result).buffer.type !== 'float') return result;
    return narrowed(ctx, result, firstType(ctx, byPosition, args), "this function's first result is not a float");
  });

export function edgesPassed(ctx: Context, value: PyValue, operator: string, edges: readonly PyValue[]): PyValue {
  const values = value instanceof Seq ? toArray(ctx, value) : value;
  return edges.reduce((sum, edge) => operate(ctx, '+', sum, operate(ctx, operator, values, edge)), int(0));
}

export const caseMembers = (ctx: Context): Members => ({
  select: native('condlist choicelist default', (tests, choices, fallback) => {
    const values = itemsOf(ctx, choices);
    return itemsOf(ctx, tests).reduceRight(
      (rest, test, i) => where(ctx, test, values[i] ?? null, rest),
      fallback ?? int(0),
    );
  }),
  piecewise: native('x condlist funclist', (x, tests, pieces) => {
    const values = itemsOf(ctx, pieces).map((piece) =>
      piece instanceof PyObject && piece.call ? callValue(ctx, piece, x) : piece,
    );
    const conditions = tests instanceof NdArray && tests.over ? [tests] : itemsOf(ctx, tests);
    const result = conditions.reduce(
      (rest, test, i) => where(ctx, test, values[i] ?? null, rest),
      values[conditions.length] ?? int(0),
    );
    return narrowed(ctx, result, toArray(ctx, x).buffer.type, 'the first argument of piecewise holds no floats');
  }),
  digitize: native('x bins right', (value, bins, right) => {
    const edges = itemsOf(ctx, bins);
    const isFalling = edges.length > 1 && isTrue(ctx, operate(ctx, '>', edges[0], edges[edges.length - 1]));
    const [rising, falling] = isTrue(ctx, right) ? ['>', '<='] : ['>=', '<'];
    return edgesPassed(ctx, value, isFalling ? falling : rising, edges);
  }),
  searchsorted: native('a v side', (edges, value, side) =>
    edgesPassed(ctx, value, side === 'right' ? '>=' : '>', itemsOf(ctx, edges)),
  ),
  choose: native('a choices', (index, choices) =>
    itemsOf(ctx, choices).reduceRight((rest, choice, i) => where(ctx, operate(ctx, '==', index, int(i)), choice, rest)),
  ),
  apply_along_axis: new Native(({ positional: [callee = null, axis = null, value = null, ...rest], named }) => {
    const array = arrayFrom(ctx, value);
    if (rankOf(array) !== 2 || Math.abs(wholeOf(ctx, axis)) !== 1)
      throw new ModelError('this is read only along the rows of a table');
    const rows = mapped(ctx, array, (row) => callWith(callee, { positional: [row, ...rest], named }));
    return toArray(ctx, rows);
  }),
  vectorize: native('pyfunc otypes', (callee, types) => vectorized(ctx, callee, types)),
  frompyfunc: native('func nin nout', (callee) => vectorized(ctx, callee, list(['float']))),
});
