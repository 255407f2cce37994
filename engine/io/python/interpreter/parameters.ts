// A number that a name or an entry holds gets a call of its own, so that what uses it stays linked to it.
import type { Context } from '../core/context.ts';
import { componentsOf, constant, isSym, joined, sym, type Presentation } from '../core/terms.ts';
import { Dict, Num, Seq, type PyValue } from '../core/values.ts';
import { NdArray } from '../core/values/array.ts';
import { numOf } from '../core/values/number.ts';
import { PintQuantity } from '../library/quantity.ts';
import { Instance } from './classes.ts';

/** A longer list is data, and not a vector. */
export const LONGEST_VECTOR = 27;
/** How far dictionaries and objects are followed into one another. */
const DEEPEST = 3;

function ownNum(num: Num, rest: Presentation): Num {
  if (num.type === 'bool' || num.place || num.countOf) return num;
  if (isSym(num.term) && !num.term.hint) {
    Object.assign(num.term, rest);
    return new Num(num.type, num.value, num.term, { role: num.role, isBuiltIn: num.isBuiltIn });
  }
  const own = isSym(num.term)
    ? sym('double', { value: num.term }, { kind: 'alias', ...rest })
    : constant(num.term, rest, num.type === 'int');
  return new Num(num.type, num.value, own, { role: num.role, isBuiltIn: num.isBuiltIn });
}

function shareUnits(ctx: Context, nums: readonly Num[]): boolean {
  const given = nums.filter(({ value }) => value !== 0);
  return !ctx.hasUnits || new Set(given.map(({ term }) => String(ctx.evaluator.typeOf(term, 0).units))).size <= 1;
}

/** Makes the numbers of a list the components of one vector, if they are of a kind. Says whether it is one. */
function linkVector(ctx: Context, items: PyValue[], traits: Presentation): boolean {
  const nums = items.filter(
    (item): item is Num => item instanceof Num && item.type !== 'bool' && item.value !== undefined,
  );
  if (nums.length !== items.length || nums.length < 2 || !shareUnits(ctx, nums)) return false;
  const terms = nums.map(({ term }) => term);
  // Constants that are only listed together are better used directly.
  if (terms.every((term) => isSym(term) && (term.hint || (term.kind === 'component' && term.size)))) return true;
  const value = joined(terms);
  const isWhole = nums.every(({ type }) => type === 'int');
  const whole = isSym(value) ? Object.assign(value, traits) : constant(value, traits, isWhole);
  componentsOf(whole, nums.length).forEach(
    (part, i) => (items[i] = new Num(nums[i].type, nums[i].value, part, { isBuiltIn: nums[i].isBuiltIn })),
  );
  return true;
}

/** An entry that is typed in, and comes from no other name, is a parameter. A list of lists is a table. */
function heldEntry(ctx: Context, entry: PyValue, hint: string, depth: number, isInList = false): PyValue {
  const term = entry instanceof Num || entry instanceof PintQuantity ? entry.term : undefined;
  if (term === undefined) {
    if (depth < DEEPEST && !(entry instanceof Seq && isInList)) linkEntries(ctx, entry, hint, depth + 1);
    return entry;
  }
  const isTyped = !isSym(term) || ctx.callsIn(term).every((call) => !call.hint && call.kind !== 'unknown');
  return isTyped ? asParameter(ctx, entry, hint, true) : entry;
}

/** A short row of NumPy's is a vector too, unless it is only zeros that wait to be filled. */
function linkArray(ctx: Context, { buffer, shape, over, at }: NdArray, traits: Presentation): void {
  const isRow = !over && !at && shape.filter((length) => length > 1).length === 1;
  if (!isRow || buffer.hint || buffer.view || buffer.cells.length > LONGEST_VECTOR) return;
  const nums = buffer.cells.map((cell) => (typeof cell === 'number' ? numOf(cell, buffer.type) : cell));
  if (nums.some(({ value }) => value !== 0) && linkVector(ctx, nums, traits))
    nums.forEach((num, i) => ctx.undoLog.set(buffer, i, num));
}

function linkEntries(ctx: Context, value: PyValue, hint: string, depth: number): void {
  const traits = { hint, isKept: depth > 1 };
  if (value instanceof NdArray) return linkArray(ctx, value, traits);
  const items = value instanceof Seq ? value.concrete : undefined;
  if (items && items.length <= LONGEST_VECTOR && !linkVector(ctx, items, traits))
    items.forEach((item, i) => (items[i] = heldEntry(ctx, item, `${hint}_${i}`, depth, true)));
  const entries = value instanceof Dict ? value.values : value instanceof Instance ? value.attributes : undefined;
  for (const [key, entry] of entries ?? []) {
    ctx.budget.spend(1);
    if (/^\w+$/.test(key)) entries?.set(key, heldEntry(ctx, entry, `${hint}_${key}`, depth));
  }
}

/** A value as a name or an entry holds it. */
export function asParameter(ctx: Context, value: PyValue, hint: string, isKept: boolean): PyValue {
  if (value instanceof Num) return ownNum(value, { hint, isKept });
  if (value instanceof PintQuantity) return value.linked((num) => ownNum(num, { hint, isKept }));
  if (!isKept) linkEntries(ctx, value, hint, 1);
  else if (value instanceof Seq || value instanceof NdArray) linkEntries(ctx, value, hint, DEEPEST);
  return value;
}
