// Underworld's min and max drop a NaN, and NumPy's keep it. A test for one would clutter every formula, so it is
// written only where a NaN is found.
import { isAnywhere } from './columns.ts';
import type { Context } from './context.ts';
import { arithmetic, select } from './numbers.ts';
import { isSym, type Sym } from './terms.ts';
import { numOf, type Num } from './values.ts';

const MAKES_NAN = /^(sqrt|log.*|a(sin|cos|cosh|tanh)|data|lookup|grid)$/;

function mayMakeNan({ type, inputs }: Sym): boolean {
  if (type === 'power') return !Number.isInteger(inputs.b);
  if (/^(divide|quotient|remainder)$/.test(type)) return isSym(inputs.b) && inputs.b.type !== 'constant';
  return MAKES_NAN.test(type) || Object.values(inputs).includes(numOf(NaN).term);
}

/** Extremes that are known to hold no NaN, so that a long chain of them is looked through only once. */
const sound = new WeakSet<Num>();

export function hasNan(ctx: Context, num: Num): boolean {
  if (num.value !== undefined) return Number.isNaN(num.value);
  if (!num.place || num.type !== 'float' || sound.has(num)) return false;
  return ctx.callsIn(num.term).some(mayMakeNan) && isAnywhere(ctx, num, Number.isNaN);
}

export const isNan = (ctx: Context, num: Num): Num => arithmetic(ctx, '!=', num, num);

/** `result`, but `instead` wherever `num` is NaN. */
export const unlessNan = (ctx: Context, num: Num, result: Num, instead = num): Num =>
  hasNan(ctx, num) ? select(isNan(ctx, num), instead, result) : result;

/** The lesser or the greater of two numbers, but NaN wherever one of `kept` is. */
export function extremeOf(ctx: Context, which: string, a: Num, b: Num, kept = [a, b]): Num {
  const plain = arithmetic(ctx, which, a, b);
  const result = kept.reduce((rest, side) => unlessNan(ctx, side, rest), plain);
  if (result === plain) sound.add(result);
  return result;
}
