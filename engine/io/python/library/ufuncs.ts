// What NumPy's elementwise functions can do besides: write into an array that is there already, and fold one.
import { arrayFrom, arrayOf, asOperand, copyOf, spreadTo, steps, stridesOf, toArray } from '../core/arrays.ts';
import { materialized, valuesOf } from '../core/columns.ts';
import type { Context } from '../core/context.ts';
import { arrayItem, fill, setArrayItem } from '../core/indexing.ts';
import { itemsOf } from '../core/items.ts';
import { callValue, changing, mapMembers, native, Native, type Members } from '../core/natives.ts';
import { converted, toNum } from '../core/numbers.ts';
import { overwrite } from '../core/operators.ts';
import { wholeView } from '../core/rows.ts';
import { keysOf, resolveIndex } from '../core/selection.ts';
import { asBuiltIn, list, Num, Unknown, type NdArray, type PyValue } from '../core/values.ts';
import { flattened, withShape } from '../core/views.ts';
import { accumulated } from './iteration.ts';
import { where } from './numpy-cases.ts';

/** Writes over an array: everywhere, or where `mask` holds. */
export function store(ctx: Context, target: PyValue, value: PyValue, mask: PyValue): void {
  if (target instanceof Unknown) target.refuse();
  const stored = mask === null ? value : ctx.diagnostics.attempt(() => where(ctx, mask, value, target));
  overwrite(ctx, asOperand(ctx, target), stored);
}

/** `np.add.at` and its kin: an entry that is picked twice is changed twice. */
function applyAt(ctx: Context, step: Native, target: PyValue, indices: PyValue, other: PyValue): void {
  const whole = wholeView(ctx, arrayFrom(ctx, target));
  const { cells, shape, buffer } = copyOf(ctx, whole);
  const picked = resolveIndex(ctx, shape, keysOf(indices, shape.length));
  const given = other === null ? undefined : materialized(ctx, arrayFrom(ctx, other));
  const others = given && spreadTo(ctx, given, picked.shape);
  ctx.budget.allowFor(picked.places.length / 8);
  ctx.flow.within('bulk', () =>
    picked.places.forEach((place, i) => {
      const args = given && others ? [given.numOf(others[i])] : [];
      cells[place] = converted(ctx, toNum(callValue(ctx, step, whole.numOf(cells[place]), ...args)), buffer.type);
    }),
  );
  fill(ctx, whole, arrayOf(buffer.type, cells, shape));
}

/** Gives a function NumPy's `out` and `where`, and its methods `reduce`, `accumulate`, `outer` and `at`. */
export function ufunc(ctx: Context, plain: Native): Native {
  const { arity = Infinity } = plain;
  const made = new Native(({ positional, named }) => {
    const out = named.get('out') ?? positional[arity] ?? null;
    if (out === null) {
      const result = plain.call({ positional, named });
      return result instanceof Num ? asBuiltIn(result, false) : result;
    }
    const others = new Map([...named].filter(([name]) => name !== 'out' && name !== 'where'));
    const result = ctx.diagnostics.attempt(() => plain.call({ positional: positional.slice(0, arity), named: others }));
    store(ctx, out, result, named.get('where') ?? null);
    return out;
  });
  made.members.reduce = native('array', (rows) => {
    const [first = null, ...rest] = itemsOf(ctx, rows);
    return rest.reduce((total, row) => callValue(ctx, plain, total, row), first);
  });
  made.members.accumulate = native('array', (rows) => toArray(ctx, list(accumulated(ctx, rows, plain))));
  made.members.outer = native('a b', (a, b) => {
    const [left, right] = [arrayFrom(ctx, a), materialized(ctx, arrayFrom(ctx, b))];
    return callValue(ctx, plain, withShape(left, [...left.shape, ...right.shape.map(() => 1)]), right);
  });
  made.members.at = changing(
    native('a indices b', (target, indices, other) => applyAt(ctx, plain, target, indices, other)),
  );
  return made;
}

export const ufuncs = (ctx: Context, members: Members): Members =>
  mapMembers(members, (member) => (member instanceof Native ? ufunc(ctx, member) : member));

/** NumPy's other functions that change an array in place. */
export function inPlaceMembers(ctx: Context): Members {
  function put(target: PyValue, places: PyValue, value: PyValue): void {
    const flat = flattened(ctx, arrayFrom(ctx, target));
    const count = valuesOf(ctx, toArray(ctx, arrayItem(ctx, flat, places))).length;
    const { cells, buffer } = materialized(ctx, arrayFrom(ctx, value));
    const repeated = steps(count, 1).map((i) => cells[i % cells.length]);
    setArrayItem(ctx, flat, places, arrayOf(buffer.type, repeated));
  }
  const flatOf = (value: PyValue): NdArray => flattened(ctx, materialized(ctx, arrayFrom(ctx, value)));
  const members = {
    putmask: native('a mask values', (target, mask, value) => store(ctx, target, value, mask)),
    copyto: native('dst src where', (target, value, mask) => store(ctx, target, value, mask)),
    put: native('a ind v', (target, places, value) => put(target, flatOf(places), value)),
    place: native('arr mask vals', (target, mask, value) =>
      value instanceof Num ? store(ctx, target, value, mask) : put(target, flatOf(mask), value),
    ),
    fill_diagonal: native('a val', (target, value) => {
      const { shape } = materialized(ctx, arrayFrom(ctx, target));
      const stride = stridesOf(shape).reduce((a, b) => a + b);
      put(target, arrayOf('int', steps(Math.min(...shape), stride)), value);
    }),
  };
  return mapMembers(members, (member) => changing(member));
}
