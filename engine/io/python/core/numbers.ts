import { BINARY, UNARY, type UnaryOp } from '../../../base/arithmetic/operations.ts';
import { tryOrUndefined } from '../../../base/model/problem.ts';
import { OVERLOADABLE } from '../../../base/syntax/operators.ts';
import { halfToEven } from '../../../graph/nodes/rounding.ts';
import {
  columnOf,
  concretize,
  isAnywhere,
  numerically,
  numsFromRows,
  refuseVarying,
  warnOfFixedRows,
} from './columns.ts';
import type { Context } from './context.ts';
import { needsUnrolling } from './loop-carried.ts';
import { conditional, isKind, isSym, sym, toDouble, type Operand } from './terms.ts';
import { int, NdArray, Num, numOf, PyError, PyObject, refuseValue, Unknown } from './values.ts';
import type { Compute, NumType, PyValue } from './values.ts';

/** Past this, a known number forgets how it was arrived at, as in a long sum. */
const DEEPEST = 24;
/** Arithmetic on typed numbers is done at once when its result is this short: 2*0.5, but not 1/3. */
const SHORT = 8;

/** A longer table that is indexed by a function of position is looked up point by point. */
export const MOST_CHOICES = 32;

/** What each operator computes, and the node that does the same. */
export const OPERATIONS: Record<string, [compute: Compute, node?: string]> = {
  ...Object.fromEntries(
    OVERLOADABLE.map(({ symbol, compute, type, isNegated }) => [symbol, [compute, isNegated ? undefined : type]]),
  ),
  min: [BINARY.min, 'min'],
  max: [BINARY.max, 'max'],
  atan2: [Math.atan2],
};

export const isComparison = (operator: string): boolean => /^([<>]=?|[=!]=)$/.test(operator);
const isBitwise = (operator: string): boolean => '&|^'.includes(operator);

export function resultType(operator: string, a: NumType, b: NumType): NumType {
  if (isComparison(operator) || (isBitwise(operator) && a === 'bool' && b === 'bool')) return 'bool';
  return a === 'float' || b === 'float' || operator === '/' || operator === 'atan2' ? 'float' : 'int';
}

export function toNum(value: PyValue): Num {
  if (value instanceof Num) return value;
  if (typeof value === 'boolean') return numOf(Number(value), 'bool');
  if (value instanceof PyObject && value.numeric) return toNum(value.numeric());
  if (value instanceof Unknown) return new Num('float', undefined, value.placeholder());
  if (value instanceof NdArray && !value.over && value.cells.length === 1) return value.nums[0];
  return refuseValue(value, 'a number');
}

/** A known bool is `true` or `false`. */
export const fromNum = (num: Num): PyValue => (num.type === 'bool' && num.value !== undefined ? num.value !== 0 : num);

export function numberOf(ctx: Context, value: PyValue, read = concretize): number {
  const num = toNum(value instanceof Unknown ? value.refuse() : value);
  const isVarying = num.value === undefined && ctx.flow.isIn('symbolicLoop') && needsUnrolling(ctx, num);
  return isVarying ? refuseVarying(ctx) : read(ctx, num);
}

export function wholeOf(ctx: Context, value: PyValue, read = concretize): number {
  const number = numberOf(ctx, value, read);
  return Number.isInteger(number) ? number : refuseValue(value, 'a whole number');
}

export const doubleTerm = ({ type, value, term }: Num): Operand => (type !== 'bool' ? term : (value ?? toDouble(term)));

/** A term that needs no point and no variable, for a socket such as a mesh's size. */
export function plainTerm(ctx: Context, value: PyValue): Operand {
  const num = toNum(value);
  if (num.value !== undefined) return doubleTerm(num);
  try {
    return numOf(concretize(ctx, num)).term;
  } catch {
    return num.term;
  }
}

/** The result of a node on some numbers. */
function derived(type: NumType, args: readonly Num[], compute: Compute, term: () => Operand): Num {
  const depth = 1 + Math.max(...args.map((arg) => arg.depth));
  if (args.some(({ value }) => value === undefined))
    return new Num(type, undefined, term(), { place: args.find((arg) => arg.place)?.place, recipe: { args, compute } });
  const value = compute(...args.map((arg) => arg.value as number)) + (type === 'int' ? 0 : -0);
  const isTyped =
    args.every((arg) => typeof arg.term === 'number') && (Number.isInteger(value) || String(value).length <= SHORT);
  if (type === 'bool' || isTyped || depth > DEEPEST) return numOf(value, type);
  const result = new Num(type, value, term());
  result.depth = depth;
  return result;
}

/** Arithmetic on an index or a count has no node, and is done in numbers. So is that on a result, where no link is kept. */
export function linkable(ctx: Context, num: Num): Num {
  if (num.countOf) return int(concretize(ctx, num));
  if (num.result !== undefined && ctx.flow.isUnlinked) return numOf(concretize(ctx, num), num.type);
  if (!num.rowOf) return num;
  warnOfFixedRows(ctx);
  return numsFromRows(ctx, columnOf(ctx, num, num.rowOf.place), 1, 'int', num.rowOf.place)[0];
}

export function unlinked(ctx: Context, type: NumType, args: readonly Num[], compute: Compute): Num {
  const result = numerically(ctx, type, args, compute);
  return typeof result === 'number' ? numOf(result, type) : result;
}

export const retyped = (num: Num, type: NumType): Num =>
  num.type === type ? num : new Num(type, num.value, doubleTerm(num), { place: num.place, depth: num.depth });

export function toBool(num: Num): Num {
  if (num.type === 'bool') return num;
  const term = isKind(num.term, 'toDouble', 'rounded') ? num.term.inputs.value : num.term;
  return derived(
    'bool',
    [num],
    (a) => Number(a !== 0),
    () => sym('not', { value: sym('equals', { a: term, b: 0 }) }),
  );
}

const isZero: Compute = (a) => Number(a === 0);

export const negation = (num: Num): Num =>
  derived('bool', [num], isZero, () => sym('not', { value: num.term }, { kind: 'negation' }));

function isNeutral(operator: string, { term }: Num, isRight: boolean): boolean {
  if (term === 0) return operator === '+' || (operator === '-' && isRight);
  return term === 1 && (operator === '*' || (isRight && (operator === '/' || operator === '**')));
}

/** Scaling a quantity rounds it, which can tip a floor or a remainder over a step. Then Python's number stands alone. */
function asInPython(ctx: Context, stepped: Num): Num {
  const { value, term, type } = stepped;
  if (!ctx.hasUnits || value === undefined || !isSym(term)) return stepped;
  // A number with a unit is kept as text.
  if (!ctx.callsIn(term).some(({ inputs }) => Object.values(inputs).some((input) => typeof input === 'string')))
    return stepped;
  const inGraph = tryOrUndefined(() => ctx.evaluator.values(term)[0]) ?? value;
  return Math.abs(inGraph - value) > 1e-9 * Math.max(1, Math.abs(value))
    ? numOf(concretize(ctx, stepped), type)
    : stepped;
}

export function arithmetic(ctx: Context, operator: string, left: Num, right: Num): Num {
  if (!Object.hasOwn(OPERATIONS, operator)) throw new PyError('TypeError', `numbers have no operator ${operator}`);
  const [variable, step] = operator === '+' && right.shifted ? [right, left] : [left, right];
  if (variable.shifted && (operator === '+' || operator === '-') && step.type === 'int' && step.value !== undefined)
    return variable.shifted(concretize(ctx, step) * (operator === '-' ? -1 : 1));
  const [a, b] = [linkable(ctx, left), linkable(ctx, right)];
  const [compute, node] = OPERATIONS[operator];
  if (a.value === undefined || b.value === undefined) ctx.budget.spend(100);
  const type = operator === '**' && (b.value ?? 0) < 0 ? 'float' : resultType(operator, a.type, b.type);
  const isKnown = a.value !== undefined && b.value !== undefined;
  if (isKnown && (ctx.flow.isUnlinked || type === 'bool' || Math.max(a.depth, b.depth) >= DEEPEST)) {
    ctx.links.lose(a.term);
    ctx.links.lose(b.term);
  }
  if (a.value !== undefined && b.value !== undefined && ctx.flow.isUnlinked)
    return numOf(compute(a.value, b.value), type);
  if (operator === '!=') return negation(arithmetic(ctx, '==', a, b));
  if (operator === '==' && a.type === 'bool' && typeof b.term === 'boolean') return b.term ? a : negation(a);
  if (isNeutral(operator, b, true)) return retyped(a, type);
  if (isNeutral(operator, a, false)) return retyped(b, type);
  if (operator === 'atan2')
    return derived(type, [a, b], compute, () => sym('atan2', { y: doubleTerm(a), x: doubleTerm(b) }));

  if (!node || (isBitwise(operator) && type !== 'bool')) return unlinked(ctx, type, [a, b], compute);
  if (isBitwise(operator) && operator !== '^') {
    const [settled, other] = a.value === undefined ? [b, a] : [a, b];
    if (settled.value !== undefined) return (settled.value !== 0) === (operator === '&') ? other : settled;
  }
  const termOf = type === 'bool' ? (num: Num): Operand => num.term : doubleTerm;
  const result = derived(type, [a, b], compute, () =>
    sym(node, { a: termOf(a), b: termOf(b) }, operator === 'min' ? { kind: 'least' } : {}),
  );
  return operator === '//' || operator === '%' ? asInPython(ctx, result) : result;
}

export function applyFunction(ctx: Context, op: UnaryOp, argument: Num): Num {
  const num = linkable(ctx, argument);
  const keepsType = op === 'neg' || op === 'abs' || op === 'floor';
  const type = keepsType && num.type !== 'float' ? 'int' : 'float';
  if (num.value !== undefined && ctx.flow.isUnlinked) return numOf(UNARY[op](concretize(ctx, num)), type);
  if (num.value !== undefined && num.depth >= DEEPEST) ctx.links.lose(num.term);
  if (op === 'floor' && type === 'int') return retyped(num, type);
  if (op === 'neg' && typeof num.term === 'number') return type === 'int' ? int(-num.term) : numOf(-num.term);
  const result = derived(type, [num], UNARY[op], () => sym(op === 'neg' ? 'negate' : op, { value: doubleTerm(num) }));
  return op === 'floor' ? asInPython(ctx, result) : result;
}

/** NumPy's `round`. */
export function rounded(ctx: Context, argument: Num, digits: number): Num {
  if (argument.type !== 'float' && digits >= 0) return argument;
  const scale = numOf(10 ** Math.abs(digits));
  const [up, down] = digits < 0 ? ['/', '*'] : ['*', '/'];
  const scaled = arithmetic(ctx, up, argument, scale);
  const whole = derived('float', [scaled], halfToEven, () => sym('round', { value: doubleTerm(scaled) }));
  return retyped(arithmetic(ctx, down, asInPython(ctx, whole), scale), argument.type);
}

/** Python's `int()`. */
export function truncated(ctx: Context, num: Num): Num {
  if (num.type !== 'float') return retyped(num, 'int');
  if (num.value !== undefined && !Number.isFinite(num.value))
    throw new PyError('ValueError', `${num.value} is not a whole number`);
  const floor = (value: Num): Num => applyFunction(ctx, 'floor', value);
  const ceiling = applyFunction(ctx, 'neg', floor(applyFunction(ctx, 'neg', num)));
  const isBelow = num.value === undefined ? arithmetic(ctx, '<', num, int(0)) : toNum(num.value < 0);
  const down = floor(num);
  if (down.value === num.value && num.value !== undefined && isSym(down.term))
    Object.assign(down.term, { kind: 'whole' });
  return retyped(select(isBelow, ceiling, down), 'int');
}

/** `yes` where `test` holds, and else `no`. With no `no`, it has a value only where the test holds. */
export function select(test: Num, yes: Num, no?: Num): Num {
  if (test.value !== undefined) return test.value === 0 && no ? no : yes;
  if (no && yes.term === no.term && yes.type === no.type) return yes;
  if (yes.type === 'bool' && no?.term === false)
    return yes.term === true
      ? toBool(test)
      : new Num('bool', undefined, sym('and', { a: toBool(test).term, b: yes.term }), {
          place: test.place ?? yes.place,
        });
  const type = !no || yes.type === no.type ? yes.type : resultType('+', yes.type, no.type);
  const termOf = type === 'bool' ? (num: Num): Operand => num.term : doubleTerm;
  const term = conditional([[toBool(test).term, termOf(yes)]], no && termOf(no), no ? {} : { kind: 'partial' });
  return new Num(type, undefined, term, { place: test.place ?? yes.place ?? no?.place });
}

export function converted(ctx: Context, num: Num, type: NumType): Num {
  if (type === 'bool') return toBool(num);
  return type === 'int' ? truncated(ctx, num) : retyped(num, type);
}

/** The entry whose key is a number that depends on position, as in `densities[material[i]]`. */
export const choose = (ctx: Context, key: Num, entries: readonly (readonly PyValue[])[], otherwise?: Num): Num =>
  (entries.length > MOST_CHOICES + 1 ? refuseVarying(ctx) : entries).reduceRight(
    (rest: Num | undefined, [own, value]) => select(arithmetic(ctx, '==', key, toNum(own)), toNum(value), rest),
    otherwise,
  ) ?? refuseValue(null, 'an entry');

/** Likewise by place in a list, where -1 is the last. Places before that get cases only if some point has one. */
export function chooseItem(ctx: Context, key: Num, items: readonly PyValue[]): Num {
  const reach = isAnywhere(ctx, key, (place) => place < -1) ? items.length : 1;
  const fromEnd = items.slice(-reach).map((item, i) => [int(i - reach), item]);
  return choose(ctx, key, [...items.map((item, i) => [int(i), item]), ...fromEnd]);
}
