// Underworld's min and max drop a NaN, and NumPy's keep it. A test for one would clutter every formula, so it is
// written only where a NaN is found.
import { capabilitiesOf } from '../../../graph/nodes/catalogue.ts';
import { isAnywhere } from './columns.ts';
import type { Context } from './context.ts';
import { arithmetic, select } from './numbers.ts';
import type { Sym } from './terms.ts';
import { numOf, type Num } from './values.ts';

const mayMakeNan = (call: Sym): boolean =>
  capabilitiesOf(call).mayGiveNan?.(call) || Object.values(call.inputs).includes(numOf(NaN).term);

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
