// The parts of NumPy that choose between cases.
import { ModelError } from '../../../base/model/problem.ts';
import { arrayFrom, copyOf, elementwise, toArray, unwrapped } from '../core/arrays.ts';
import { arrayItem } from '../core/indexing.ts';
import { itemsOf } from '../core/items.ts';
import { callValue, callWith, native, Native, type Members } from '../core/natives.ts';
import { select, toBool, toNum, wholeOf } from '../core/numbers.ts';
import { isTrue, operate } from '../core/operators.ts';
import type { Run } from '../core/run.ts';
import {
  int,
  list,
  NdArray,
  PyObject,
  Seq,
  unlessRefused,
  type Num,
  type NumType,
  type Value,
} from '../core/values.ts';
import { flattened, rankOf } from '../core/views.ts';
import { dtypeOf } from './dtypes.ts';
import { mapped } from './iteration.ts';
import { inUnitsOfFirst } from './quantity.ts';

export const where = (run: Run, test: Value, yes: Value, no: Value): Value =>
  inUnitsOfFirst([yes, no], (...sides) =>
    elementwise(run, [test, ...sides], { linked: (holds, a, b) => select(toBool(holds), a, b) }),
  );

/** NumPy cuts a result down to `type` without a word, which is seldom what was meant. */
function narrowed(run: Run, result: Value, type: NumType, why: string): Value {
  const array = toArray(run, result);
  if (array.buffer.type === type) return result;
  if (array.buffer.type === 'float') run.warn(`${why}, so NumPy cuts every result to a whole number`);
  return unwrapped(copyOf(run, array, type));
}

/** The type of a function's result for the first entry of some arrays. Float if that cannot be computed. */
function firstType(run: Run, callee: Value, args: readonly Value[]): NumType {
  const firstOf = (arg: Value): Value =>
    arg instanceof NdArray || arg instanceof Seq ? arrayItem(run, flattened(run, toArray(run, arg)), int(0)) : arg;
  return unlessRefused(() => toNum(callValue(run, callee, ...args.map(firstOf))).type) ?? 'float';
}

const vectorized = (run: Run, callee: Value, types: Value): Native =>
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
    const result = elementwise(run, args, {
      linked(...nums) {
        const key =
          run.isUnlinked && nums.every(({ value }) => value !== undefined)
            ? String(nums.map(({ value }) => value))
            : '';
        const own = results.get(key) ?? toNum(callValue(run, byPosition, ...nums));
        if (key) results.set(key, own);
        return own;
      },
    });
    if (types !== null)
      return unwrapped(copyOf(run, toArray(run, result), dtypeOf(run, itemsOf(run, types)[0], 'float')));
    if (toArray(run, result).buffer.type !== 'float') return result;
    return narrowed(run, result, firstType(run, byPosition, args), "this function's first result is not a float");
  });

export const edgesPassed = (run: Run, value: Value, operator: string, edges: readonly Value[]): Value =>
  edges.reduce(
    (sum, edge) =>
      operate(run, '+', sum, operate(run, operator, value instanceof Seq ? toArray(run, value) : value, edge)),
    int(0),
  );

export const caseMembers = (run: Run): Members => ({
  select: native('condlist choicelist default', (tests, choices, fallback) => {
    const values = itemsOf(run, choices);
    return itemsOf(run, tests).reduceRight(
      (rest, test, i) => where(run, test, values[i] ?? null, rest),
      fallback ?? int(0),
    );
  }),
  piecewise: native('x condlist funclist', (x, tests, pieces) => {
    const values = itemsOf(run, pieces).map((piece) =>
      piece instanceof PyObject && piece.call ? callValue(run, piece, x) : piece,
    );
    const conditions = tests instanceof NdArray && tests.over ? [tests] : itemsOf(run, tests);
    const result = conditions.reduce(
      (rest, test, i) => where(run, test, values[i] ?? null, rest),
      values[conditions.length] ?? int(0),
    );
    return narrowed(run, result, toArray(run, x).buffer.type, 'the first argument of piecewise holds no floats');
  }),
  digitize: native('x bins right', (value, bins, right) => {
    const edges = itemsOf(run, bins);
    const isFalling = edges.length > 1 && isTrue(run, operate(run, '>', edges[0], edges[edges.length - 1]));
    const [rising, falling] = isTrue(run, right) ? ['>', '<='] : ['>=', '<'];
    return edgesPassed(run, value, isFalling ? falling : rising, edges);
  }),
  searchsorted: native('a v side', (edges, value, side) =>
    edgesPassed(run, value, side === 'right' ? '>=' : '>', itemsOf(run, edges)),
  ),
  choose: native('a choices', (index, choices) =>
    itemsOf(run, choices).reduceRight((rest, choice, i) => where(run, operate(run, '==', index, int(i)), choice, rest)),
  ),
  apply_along_axis: new Native(({ positional: [callee = null, axis = null, value = null, ...rest] }) => {
    const array = arrayFrom(run, value);
    if (rankOf(array) !== 2 || Math.abs(wholeOf(run, axis)) !== 1)
      throw new ModelError('this is read only along the rows of a table');
    return toArray(
      run,
      mapped(run, array, (row) => callValue(run, callee, row, ...rest)),
    );
  }),
  vectorize: native('pyfunc otypes', (callee, types) => vectorized(run, callee, types)),
  frompyfunc: native('func nin nout', (callee) => vectorized(run, callee, list(['float']))),
});
