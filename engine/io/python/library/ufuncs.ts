// What NumPy's elementwise functions can do besides: write into an array that is there already, and fold one.
import { arrayFrom, arrayOf, asOperand, copyOf, spreadTo, steps, stridesOf, toArray } from '../core/arrays.ts';
import { spelledOut, valuesOf } from '../core/columns.ts';
import { arrayItem, fill, setArrayItem } from '../core/indexing.ts';
import { itemsOf } from '../core/items.ts';
import { callValue, Native, native, type Members } from '../core/natives.ts';
import { converted, toNum } from '../core/numbers.ts';
import { overwrite } from '../core/operators.ts';
import { keysOf, pick } from '../core/picks.ts';
import { wholeView } from '../core/rows.ts';
import { deeper, type Run } from '../core/run.ts';
import { list, Num, Opaque, type NdArray, type Value } from '../core/values.ts';
import { flattened, withShape } from '../core/views.ts';
import { accumulated } from './iteration.ts';
import { where } from './numpy-cases.ts';

/** Writes over an array: everywhere, or where `mask` holds. */
export function store(run: Run, target: Value, value: Value, mask: Value): void {
  if (target instanceof Opaque) target.refuse();
  overwrite(run, asOperand(run, target), mask === null ? value : run.attempt(() => where(run, mask, value, target)));
}

/** `np.add.at` and its kin: an entry that is picked twice is changed twice. */
function applyAt(run: Run, step: Native, target: Value, indices: Value, other: Value): void {
  const whole = wholeView(run, arrayFrom(run, target));
  const { cells, shape, buffer } = copyOf(run, whole);
  const picked = pick(run, shape, keysOf(indices, shape.length));
  const given = other === null ? undefined : spelledOut(run, arrayFrom(run, other));
  const others = given && spreadTo(run, given, picked.shape);
  run.budget.allowFor(picked.places.length / 8);
  deeper(run, 'bulk', () =>
    picked.places.forEach((place, i) => {
      const args = given && others ? [given.numOf(others[i])] : [];
      cells[place] = converted(run, toNum(callValue(run, step, whole.numOf(cells[place]), ...args)), buffer.type);
    }),
  );
  fill(run, whole, arrayOf(buffer.type, cells, shape));
}

/** Gives a function NumPy's `out` and `where`, and its methods `reduce`, `accumulate`, `outer` and `at`. */
export function ufunc(run: Run, plain: Native): Native {
  const { arity = Infinity } = plain;
  const made = new Native(({ positional, named }) => {
    const out = named.get('out') ?? positional[arity] ?? null;
    if (out === null) return plain.call({ positional, named });
    const others = new Map([...named].filter(([name]) => name !== 'out' && name !== 'where'));
    const result = run.attempt(() => plain.call({ positional: positional.slice(0, arity), named: others }));
    store(run, out, result, named.get('where') ?? null);
    return out;
  });
  made.members.reduce = native('array', (rows) => {
    const [first = null, ...rest] = itemsOf(run, rows);
    return rest.reduce((total, row) => callValue(run, plain, total, row), first);
  });
  made.members.accumulate = native('array', (rows) => toArray(run, list(accumulated(run, rows, plain))));
  made.members.outer = native('a b', (a, b) => {
    const [left, right] = [arrayFrom(run, a), spelledOut(run, arrayFrom(run, b))];
    return callValue(run, plain, withShape(left, [...left.shape, ...right.shape.map(() => 1)]), right);
  });
  made.members.at = native('a indices b', (target, indices, other) => applyAt(run, plain, target, indices, other));
  return made;
}

export const ufuncs = (run: Run, members: Members): Members =>
  Object.fromEntries(
    Object.entries(members).map(([name, member]) => [name, member instanceof Native ? ufunc(run, member) : member]),
  );

/** NumPy's other functions that change an array in place. */
export function inPlaceMembers(run: Run): Members {
  function put(target: Value, places: Value, value: Value): void {
    const flat = flattened(run, arrayFrom(run, target));
    const count = valuesOf(run, toArray(run, arrayItem(run, flat, places))).length;
    const { cells, buffer } = spelledOut(run, arrayFrom(run, value));
    setArrayItem(
      run,
      flat,
      places,
      arrayOf(
        buffer.type,
        steps(count, 1).map((i) => cells[i % cells.length]),
      ),
    );
  }
  const flatOf = (value: Value): NdArray => flattened(run, spelledOut(run, arrayFrom(run, value)));
  return {
    putmask: native('a mask values', (target, mask, value) => store(run, target, value, mask)),
    copyto: native('dst src where', (target, value, mask) => store(run, target, value, mask)),
    put: native('a ind v', (target, places, value) => put(target, flatOf(places), value)),
    place: native('arr mask vals', (target, mask, value) =>
      value instanceof Num ? store(run, target, value, mask) : put(target, flatOf(mask), value),
    ),
    fill_diagonal: native('a val', (target, value) => {
      const { shape } = spelledOut(run, arrayFrom(run, target));
      const stride = stridesOf(shape).reduce((a, b) => a + b);
      put(target, arrayOf('int', steps(Math.min(...shape), stride)), value);
    }),
  };
}
