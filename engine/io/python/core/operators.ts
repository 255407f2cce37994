import { arrayArithmetic, elementwise } from './arrays.ts';
import { isCarried } from './carried.ts';
import { computed, isAnywhere, known, refuseMany } from './columns.ts';
import { fill } from './indexing.ts';
import { append, dictOf, itemsOf, lengthOf, lookUpEntry, setOf } from './items.ts';
import {
  applyFunction,
  arithmetic,
  fromNum,
  isComparison,
  negation,
  OPERATIONS,
  toBool,
  toNum,
  wholeOf,
} from './numbers.ts';
import type { Run } from './run.ts';
import { percentFormat } from './text.ts';
import {
  Dict,
  int,
  isArray,
  NdArray,
  Num,
  Opaque,
  PyError,
  PyObject,
  refuseValue,
  rowsBehind,
  Seq,
  Transposed,
  typeNameOf,
  unlessRefused,
  type Value,
} from './values.ts';
import { withAxesReversed } from './views.ts';

/** Whether a value counts as true. A `Num` where that depends on position, or is not known. */
export function truthOf(run: Run, value: Value): boolean | Num {
  if (value === null || typeof value !== 'object') return Boolean(value);
  if (value instanceof Seq || value instanceof Dict) return known(run, lengthOf(run, value)) !== 0;
  if (value instanceof Opaque) return new Num('bool', undefined, value.placeholder());
  if (value instanceof NdArray && (value.over || value.cells.length > 1))
    throw new PyError('ValueError', 'an array of several numbers is neither true nor false');
  if (value instanceof NdArray) return value.cells.length === 1 && truthOf(run, value.nums[0]);
  if (!(value instanceof Num)) return value instanceof PyObject ? (value.truth?.() ?? true) : true;
  if (value.place) return toBool(value);
  // Such a test mostly guards against a process with no points, so points that cannot be counted are taken to be there.
  if (value.countOf) return unlessRefused(() => computed(run, value)) !== 0;
  const settled = run.attempt(() => known(run, value) !== 0);
  return settled instanceof Opaque ? toBool(value) : settled;
}

export function isTrue(run: Run, value: Value): boolean {
  const truth = value instanceof Opaque ? value.refuse() : truthOf(run, value);
  return typeof truth === 'boolean' ? truth : known(run, truth) !== 0;
}

const isNumber = (value: Value): boolean => value instanceof Num || typeof value === 'boolean';

/** Below, at or above 0, as `a` sorts before, with or after `b`. */
export function order(run: Run, a: Value, b: Value): number {
  run.spend(1);
  if (typeof a === 'string' && typeof b === 'string') return Number(a > b) - Number(a < b);
  if (!(a instanceof Seq && b instanceof Seq))
    return isTrue(run, operate(run, '<', a, b)) ? -1 : Number(isTrue(run, operate(run, '>', a, b)));
  const differs = a.items.findIndex((item, i) => i < b.items.length && !isEqual(run, item, b.items[i]));
  return differs < 0 ? a.items.length - b.items.length : order(run, a.items[differs], b.items[differs]);
}

export const isEqual = (run: Run, a: Value, b: Value): boolean => a === b || isTrue(run, operate(run, '==', a, b));

function contains(run: Run, item: Value, whole: Value): Value {
  if (typeof whole === 'string' && typeof item === 'string') return whole.includes(item);
  if (whole instanceof Dict) {
    const entry = lookUpEntry(run, whole, item);
    return entry !== undefined && isCarried(run, entry) ? refuseMany(run) : entry !== undefined;
  }
  const items = rowsBehind(whole);
  if (items?.over && item instanceof Num && item.rowOf?.place === items.nums[0].rowOf?.place && item.rowOf)
    return items.over.mask ?? true;
  const num = item instanceof NdArray ? toNum(item) : item;
  if (!(num instanceof Num && num.place)) return itemsOf(run, whole).some((other) => isEqual(run, item, other));
  return fromNum(
    itemsOf(run, whole).reduce(
      (any: Num, other) => arithmetic(run, '|', any, arithmetic(run, '==', num, toNum(other))),
      toNum(false),
    ),
  );
}

const isSet = (value: Value): value is Seq => value instanceof Seq && value.type === 'set';
const isSubset = (run: Run, part: Seq, whole: Seq): boolean =>
  setOf(run, [...part.items, ...whole.items]).items.length === whole.items.length;

function areEqual(run: Run, a: Value, b: Value): boolean {
  if (a instanceof Dict && b instanceof Dict)
    return (
      a.values.size === b.values.size &&
      [...a.values].every(([key, value]) => b.values.has(key) && isEqual(run, value, b.values.get(key) as Value))
    );
  if (!(a instanceof Seq && b instanceof Seq)) return a === b;
  if (a.type !== b.type || a.items.length !== b.items.length) return false;
  return a.type === 'set' ? isSubset(run, a, b) : a.items.every((item, i) => isEqual(run, item, b.items[i]));
}

/** Operators on strings, lists, sets and dictionaries. */
function operateOnCollections(run: Run, operator: string, a: Value, b: Value): Value | undefined {
  const areAlike = typeNameOf(a) === typeNameOf(b) && (typeof a === 'string' || a instanceof Seq);
  if (operator === '==' || operator === '!=') return areEqual(run, a, b) === (operator === '==');
  if (isComparison(operator) && isSet(a) && isSet(b)) {
    const [part, whole] = operator.startsWith('<') ? [a, b] : [b, a];
    return isSubset(run, part, whole) && (operator.endsWith('=') || part.items.length < whole.items.length);
  }
  if (isComparison(operator)) return areAlike ? OPERATIONS[operator][0](order(run, a, b), 0) !== 0 : undefined;
  if (operator === '*' && (isNumber(a) || isNumber(b))) {
    const [repeated, times] = isNumber(a) ? [b, a] : [a, b];
    if (typeof repeated !== 'string' && !(repeated instanceof Seq)) return undefined;
    const count = Math.max(0, wholeOf(run, times));
    run.allocate(count * Math.max(1, known(run, lengthOf(run, repeated))));
    return typeof repeated === 'string'
      ? repeated.repeat(count)
      : new Seq(repeated.type, Array<Value[]>(count).fill(repeated.items).flat());
  }
  if (a instanceof Dict && b instanceof Dict && operator === '|') return dictOf(run, [...a.entries(), ...b.entries()]);
  if (!areAlike) return undefined;
  run.allocate(known(run, lengthOf(run, a)) + known(run, lengthOf(run, b)));
  if (!(a instanceof Seq && b instanceof Seq)) return operator === '+' ? `${a as string}${b as string}` : undefined;
  if (a.type !== 'set') return operator === '+' ? new Seq(a.type, [...a.items, ...b.items]) : undefined;
  if (operator === '|') return setOf(run, [...a.items, ...b.items]);
  if (operator === '^') return operate(run, '-', operate(run, '|', a, b), operate(run, '&', a, b));
  return '&-'.includes(operator)
    ? setOf(
        run,
        a.items.filter((item) => contains(run, item, b) === (operator === '&')),
      )
    : undefined;
}

function divisionOf(run: Run, operator: string, a: Num, b: Num): string {
  // In a loop, the zero is most likely a coordinate, and NumPy's numbers divide by it.
  const isNumpy = run.depth.loops > 0 && run.depth.tries === 0 && b.type === 'float';
  if (b.value === 0 && a.value !== undefined && !isNumpy && /^(\/\/?|%)$/.test(operator))
    throw new PyError('ZeroDivisionError', 'this divides by zero');
  if (b.place && run.depth.tries > 0 && operator === '/' && isAnywhere(run, b, (value) => value === 0))
    run.warn('this divides by 0 at some points, and is read as NumPy does it: with no error to catch');
  return operator === '/' && run.isPython2 && a.type === 'int' && b.type === 'int' ? '//' : operator;
}

/** Python's `is`. */
function isSame(run: Run, a: Value, b: Value): Value {
  if ([a, b].some((side) => isCarried(run, side))) refuseMany(run);
  if (a === b || !isNumber(a) || !isNumber(b)) return a === b;
  const [x, y] = [toNum(a), toNum(b)];
  if (x.type !== y.type || (x.type === 'float' && x.value === undefined)) return false;
  if (x.type === 'bool' && (x.place || y.place))
    run.warn('"is" is read as == here. Beware that a comparison of NumPy\'s numbers "is" neither True nor False');
  return fromNum(arithmetic(run, '==', x, y));
}

export function operate(run: Run, operator: string, a: Value, b: Value): Value {
  run.spend(2);
  if (isNumber(a) && isNumber(b) && !/^(in|not|is)/.test(operator)) {
    const [x, y] = [toNum(a), toNum(b)];
    if (operator === '+' && [x, y].every(({ type, place }) => type === 'bool' && place)) {
      run.warn('the sum of two tests of position is read as NumPy takes it: true where either holds, and never 2');
      return arithmetic(run, '|', x, y);
    }
    return fromNum(arithmetic(run, divisionOf(run, operator, x, y), x, y));
  }
  if (operator === 'not in' || operator === 'is not')
    return logicalNot(run, operate(run, operator === 'not in' ? 'in' : 'is', a, b));
  const unknown = [a, b].find((value) => value instanceof Opaque);
  if (operator === 'is') return isSame(run, a, b);
  if (operator === 'in')
    return (
      unknown?.derived() ?? (b instanceof PyObject ? b.operate?.('in', a, true) : undefined) ?? contains(run, a, b)
    );
  if (operator === '%' && typeof a === 'string') return percentFormat(run, a, b);

  const own =
    (a instanceof PyObject ? a.operate?.(operator, b, false) : undefined) ??
    (b instanceof PyObject ? b.operate?.(operator, a, true) : undefined);
  if (own !== undefined) return own;
  const isNumeric = [a, b].every((value) => isNumber(value) || isArray(value) || value instanceof Opaque);
  const hasArray = isArray(a) || isArray(b);
  if (unknown && (!isNumeric || (unknown.isInert && !hasArray))) return unknown.derived();
  if ((isNumeric || hasArray) && a !== null && b !== null) return arrayArithmetic(run, operator, a, b);
  const result = operateOnCollections(run, operator, a, b);
  if (result === undefined)
    throw new PyError('TypeError', `Python has no ${typeNameOf(a)} ${operator} ${typeNameOf(b)}`);
  return result;
}

export function logicalNot(run: Run, value: Value): Value {
  const truth = value instanceof Opaque ? undefined : truthOf(run, value);
  return truth === undefined ? (value as Opaque).derived() : typeof truth === 'boolean' ? !truth : negation(truth);
}

/** `operator` is `+`, `-`, `~` or `abs`. */
export function operateOnOne(run: Run, operator: string, value: Value): Value {
  if (value instanceof Opaque && value.isInert) return value.derived();
  if (value instanceof PyObject && !(value instanceof Opaque) && !isArray(value))
    return value.unary?.(operator) ?? refuseValue(value, `a number for ${operator}`);
  return elementwise(run, [isArray(value) ? value : toNum(value)], {
    linked(num) {
      if (operator === '~') return num.type === 'int' ? arithmetic(run, '-', int(-1), num) : negation(num);
      return operator === '+' ? num : applyFunction(run, operator === '-' ? 'neg' : 'abs', num);
    },
  });
}

/** Writes a value over the whole of an array, whichever way round its points are. */
export function overwrite(run: Run, target: NdArray | Transposed, value: Value): void {
  if (target instanceof NdArray) fill(run, target, value);
  else if (value instanceof Transposed) fill(run, target.array, value.array);
  else fill(run, withAxesReversed(run, target.array), value);
}

/** `a += b` and its kin, which change an array or a list in place. */
export function update(run: Run, operator: string, a: Value, b: Value): Value {
  if (a instanceof Seq && a.type === 'list' && operator === '+' && !(b instanceof NdArray)) {
    for (const item of itemsOf(run, b)) append(run, a, item);
  } else if (a instanceof Seq && a.type !== 'tuple' && !(b instanceof NdArray))
    run.journal.set(a, 0, itemsOf(run, operate(run, operator, a, b)));
  else if (isArray(a) && !(b instanceof PyObject && b.typeName === 'Quantity'))
    overwrite(run, a, operate(run, operator, a, b));
  else
    return (a instanceof PyObject ? a.operate?.(`${operator}=`, b, false) : undefined) ?? operate(run, operator, a, b);
  return a;
}
