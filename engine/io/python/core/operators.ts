import { tryOrUndefined } from '../../../base/model/problem.ts';
import { arrayArithmetic, elementwise } from './arrays.ts';
import { computed, concretize, isAnywhere, refuseVarying } from './columns.ts';
import type { Context } from './context.ts';
import { fill } from './indexing.ts';
import { append, dictOf, itemsOf, lengthOf, lookUpEntry, setOf } from './items.ts';
import { isLoopCarried } from './loop-carried.ts';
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
import { hasResults } from './readings.ts';
import { percentFormat } from './text.ts';
import {
  asBuiltIn,
  Dict,
  int,
  isArray,
  NdArray,
  Num,
  PyError,
  PyObject,
  refuseValue,
  rowsBehind,
  Seq,
  Transposed,
  typeNameOf,
  Unknown,
  type PyValue,
} from './values.ts';
import { withAxesReversed } from './views.ts';

/** Whether a value counts as true. A `Num` where that depends on position, or is not known. */
export function truthOf(ctx: Context, value: PyValue): boolean | Num {
  if (value === null || typeof value !== 'object') return Boolean(value);
  if (value instanceof Seq || value instanceof Dict) return concretize(ctx, lengthOf(ctx, value)) !== 0;
  if (value instanceof Unknown) return new Num('bool', undefined, value.placeholder());
  if (value instanceof NdArray && (value.over || value.cells.length > 1))
    throw new PyError('ValueError', 'an array of several numbers is neither true nor false');
  if (value instanceof NdArray) return value.cells.length === 1 && truthOf(ctx, value.nums[0]);
  if (!(value instanceof Num)) return value instanceof PyObject ? (value.truth?.() ?? true) : true;
  if (value.place || (value.value === undefined && ctx.phase.isSolved && hasResults(value.term))) return toBool(value);
  // Such a test mostly guards against a process with no points, so points that cannot be counted are taken to be there.
  if (value.countOf) return tryOrUndefined(() => computed(ctx, value)) !== 0;
  const settled = ctx.diagnostics.attempt(() => concretize(ctx, value) !== 0);
  return settled instanceof Unknown ? toBool(value) : settled;
}

export function isTrue(ctx: Context, value: PyValue): boolean {
  const truth = value instanceof Unknown ? value.refuse() : truthOf(ctx, value);
  return typeof truth === 'boolean' ? truth : concretize(ctx, truth) !== 0;
}

const isNumber = (value: PyValue): boolean => value instanceof Num || typeof value === 'boolean';

/** Below, at or above 0, as `a` sorts before, with or after `b`. */
export function order(ctx: Context, a: PyValue, b: PyValue): number {
  ctx.budget.spend(1);
  if (typeof a === 'string' && typeof b === 'string') return Number(a > b) - Number(a < b);
  if (!(a instanceof Seq && b instanceof Seq))
    return isTrue(ctx, operate(ctx, '<', a, b)) ? -1 : Number(isTrue(ctx, operate(ctx, '>', a, b)));
  const differs = a.items.findIndex((item, i) => i < b.items.length && !isEqual(ctx, item, b.items[i]));
  return differs < 0 ? a.items.length - b.items.length : order(ctx, a.items[differs], b.items[differs]);
}

export const isEqual = (ctx: Context, a: PyValue, b: PyValue): boolean =>
  a === b || isTrue(ctx, operate(ctx, '==', a, b));

function contains(ctx: Context, item: PyValue, whole: PyValue): PyValue {
  if (typeof whole === 'string' && typeof item === 'string') return whole.includes(item);
  if (whole instanceof Dict) {
    const entry = lookUpEntry(ctx, whole, item);
    if (entry instanceof Unknown && entry.mayBeAbsent) return entry.derived();
    return entry !== undefined && isLoopCarried(ctx, entry) ? refuseVarying(ctx) : entry !== undefined;
  }
  const items = rowsBehind(whole);
  if (items?.over && item instanceof Num && item.rowOf?.place === items.nums[0].rowOf?.place && item.rowOf)
    return items.over.mask ?? true;
  const num = item instanceof NdArray ? toNum(item) : item;
  if (!(num instanceof Num && num.place)) return itemsOf(ctx, whole).some((other) => isEqual(ctx, item, other));
  const orEquals = (any: Num, other: PyValue): Num =>
    arithmetic(ctx, '|', any, arithmetic(ctx, '==', num, toNum(other)));
  return fromNum(itemsOf(ctx, whole).reduce(orEquals, toNum(false)));
}

const isSet = (value: PyValue): value is Seq => value instanceof Seq && value.type === 'set';
const isSubset = (ctx: Context, part: Seq, whole: Seq): boolean =>
  setOf(ctx, [...part.items, ...whole.items]).items.length === whole.items.length;

function areEqual(ctx: Context, a: PyValue, b: PyValue): boolean {
  if (a instanceof Dict && b instanceof Dict)
    return (
      a.values.size === b.values.size &&
      [...a.values].every(([key, value]) => b.values.has(key) && isEqual(ctx, value, b.values.get(key) as PyValue))
    );
  if (!(a instanceof Seq && b instanceof Seq)) return a === b;
  if (a.type !== b.type || a.items.length !== b.items.length) return false;
  return a.type === 'set' ? isSubset(ctx, a, b) : a.items.every((item, i) => isEqual(ctx, item, b.items[i]));
}

/** Operators on strings, lists, sets and dictionaries. */
function operateOnCollections(ctx: Context, operator: string, a: PyValue, b: PyValue): PyValue | undefined {
  const areAlike = typeNameOf(a) === typeNameOf(b) && (typeof a === 'string' || a instanceof Seq);
  if (operator === '==' || operator === '!=') return areEqual(ctx, a, b) === (operator === '==');
  if (isComparison(operator) && isSet(a) && isSet(b)) {
    const [part, whole] = operator.startsWith('<') ? [a, b] : [b, a];
    return isSubset(ctx, part, whole) && (operator.endsWith('=') || part.items.length < whole.items.length);
  }
  if (isComparison(operator)) return areAlike ? OPERATIONS[operator][0](order(ctx, a, b), 0) !== 0 : undefined;
  if (operator === '*' && (isNumber(a) || isNumber(b))) {
    const [repeated, times] = isNumber(a) ? [b, a] : [a, b];
    if (typeof repeated !== 'string' && !(repeated instanceof Seq)) return undefined;
    const count = Math.max(0, wholeOf(ctx, times));
    ctx.budget.allocate(count * Math.max(1, concretize(ctx, lengthOf(ctx, repeated))));
    return typeof repeated === 'string'
      ? repeated.repeat(count)
      : new Seq(repeated.type, Array<PyValue[]>(count).fill(repeated.items).flat());
  }
  if (a instanceof Dict && b instanceof Dict && operator === '|') return dictOf(ctx, [...a.entries(), ...b.entries()]);
  if (!areAlike) return undefined;
  ctx.budget.allocate(concretize(ctx, lengthOf(ctx, a)) + concretize(ctx, lengthOf(ctx, b)));
  if (!(a instanceof Seq && b instanceof Seq)) return operator === '+' ? `${a as string}${b as string}` : undefined;
  if (a.type !== 'set') return operator === '+' ? new Seq(a.type, [...a.items, ...b.items]) : undefined;
  if (operator === '|') return setOf(ctx, [...a.items, ...b.items]);
  if (operator === '^') return operate(ctx, '-', operate(ctx, '|', a, b), operate(ctx, '&', a, b));
  const isKept = (item: PyValue): boolean => contains(ctx, item, b) === (operator === '&');
  return '&-'.includes(operator) ? setOf(ctx, a.items.filter(isKept)) : undefined;
}

function divisionOf(ctx: Context, operator: string, a: Num, b: Num): string {
  if (b.value === 0 && a.value !== undefined && /^(\/\/?|%)$/.test(operator)) {
    if (ctx.flow.isIn('try') && !(a.isBuiltIn && b.isBuiltIn))
      ctx.diagnostics.unknown(
        "this divides by 0, which is an error for Python's numbers but not for NumPy's, and these may be either",
        'ZeroDivisionError',
      );
    // In a loop, the zero is most likely a coordinate, and NumPy's numbers divide by it.
    else if (ctx.flow.isIn('try') || !ctx.flow.isIn('loop') || b.type !== 'float')
      throw new PyError('ZeroDivisionError', 'this divides by zero');
  }
  if (b.place && ctx.flow.isIn('try') && operator === '/' && isAnywhere(ctx, b, (value) => value === 0))
    ctx.diagnostics.warn('this divides by 0 at some points, and is read as NumPy does it: with no error to catch');
  return operator === '/' && ctx.isPython2 && a.type === 'int' && b.type === 'int' ? '//' : operator;
}

/** Python's `is`. */
function isSame(ctx: Context, a: PyValue, b: PyValue): PyValue {
  if ([a, b].some((side) => isLoopCarried(ctx, side))) refuseVarying(ctx);
  const unknown = a === b ? undefined : [a, b].find((side) => side instanceof Unknown);
  // Solvers, figures and the like are objects.
  if (unknown && !(unknown.isInert && (a === null || b === null))) return unknown.derived();
  if (a === b || !isNumber(a) || !isNumber(b)) return a === b;
  const [x, y] = [toNum(a), toNum(b)];
  if (x.type !== y.type || (x.type === 'float' && x.value === undefined)) return false;
  if (x.type === 'bool' && (x.place || y.place))
    ctx.diagnostics.warn(
      '"is" is read as == here. Beware that a comparison of NumPy\'s numbers "is" neither True nor False',
    );
  return fromNum(arithmetic(ctx, '==', x, y));
}

export function operate(ctx: Context, operator: string, a: PyValue, b: PyValue): PyValue {
  ctx.budget.spend(2);
  if (isNumber(a) && isNumber(b) && !/^(in|not|is)/.test(operator)) {
    const [x, y] = [toNum(a), toNum(b)];
    if (operator === '+' && [x, y].every(({ type, place }) => type === 'bool' && place)) {
      ctx.diagnostics.warn(
        'the sum of two tests of position is read as NumPy takes it: true where either holds, and never 2',
      );
      return arithmetic(ctx, '|', x, y);
    }
    const result = arithmetic(ctx, divisionOf(ctx, operator, x, y), x, y);
    return fromNum(asBuiltIn(result, Boolean(x.isBuiltIn && y.isBuiltIn)));
  }
  if (operator === 'not in' || operator === 'is not')
    return logicalNot(ctx, operate(ctx, operator === 'not in' ? 'in' : 'is', a, b));
  const unknown = [a, b].find((value) => value instanceof Unknown);
  if (operator === 'is') return isSame(ctx, a, b);
  if (operator === 'in')
    return (
      unknown?.derived() ?? (b instanceof PyObject ? b.operate?.('in', a, true) : undefined) ?? contains(ctx, a, b)
    );
  if (operator === '%' && typeof a === 'string') return percentFormat(ctx, a, b);

  const own =
    (a instanceof PyObject ? a.operate?.(operator, b, false) : undefined) ??
    (b instanceof PyObject ? b.operate?.(operator, a, true) : undefined);
  if (own !== undefined) return own;
  const isNumeric = [a, b].every((value) => isNumber(value) || isArray(value) || value instanceof Unknown);
  const hasArray = isArray(a) || isArray(b);
  if (unknown && (!isNumeric || (unknown.isInert && !hasArray))) return unknown.derived();
  if ((isNumeric || hasArray) && a !== null && b !== null) return arrayArithmetic(ctx, operator, a, b);
  const result = operateOnCollections(ctx, operator, a, b);
  if (result === undefined)
    throw new PyError('TypeError', `Python has no ${typeNameOf(a)} ${operator} ${typeNameOf(b)}`);
  return result;
}

export function logicalNot(ctx: Context, value: PyValue): PyValue {
  const truth = value instanceof Unknown ? undefined : truthOf(ctx, value);
  return truth === undefined ? (value as Unknown).derived() : typeof truth === 'boolean' ? !truth : negation(truth);
}

/** `operator` is `+`, `-`, `~` or `abs`. */
export function operateOnOne(ctx: Context, operator: string, value: PyValue): PyValue {
  if (value instanceof Unknown && value.isInert) return value.derived();
  if (value instanceof PyObject && !(value instanceof Unknown) && !isArray(value))
    return value.unary?.(operator) ?? refuseValue(value, `a number for ${operator}`);
  return elementwise(ctx, [isArray(value) ? value : toNum(value)], (num) => {
    if (operator === '~') return num.type === 'int' ? arithmetic(ctx, '-', int(-1), num) : negation(num);
    return operator === '+' ? num : applyFunction(ctx, operator === '-' ? 'neg' : 'abs', num);
  });
}

/** Writes a value over the whole of an array, whichever way round its points are. */
export function overwrite(ctx: Context, target: NdArray | Transposed, value: PyValue): void {
  if (target instanceof NdArray) fill(ctx, target, value);
  else if (value instanceof Transposed) fill(ctx, target.array, value.array);
  else fill(ctx, withAxesReversed(ctx, target.array), value);
}

/** `a += b` and its kin, which change an array or a list in place. */
export function update(ctx: Context, operator: string, a: PyValue, b: PyValue): PyValue {
  if (a instanceof Seq && a.type === 'list' && operator === '+' && !(b instanceof NdArray)) {
    for (const item of itemsOf(ctx, b)) append(ctx, a, item);
  } else if (a instanceof Seq && a.type !== 'tuple' && !(b instanceof NdArray))
    ctx.undoLog.set(a, 0, itemsOf(ctx, operate(ctx, operator, a, b)));
  else if (isArray(a) && !(b instanceof PyObject && b.typeName === 'Quantity'))
    overwrite(ctx, a, operate(ctx, operator, a, b));
  else
    return (a instanceof PyObject ? a.operate?.(`${operator}=`, b, false) : undefined) ?? operate(ctx, operator, a, b);
  return a;
}
