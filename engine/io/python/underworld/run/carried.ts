// What a pass of a time loop changes besides variables: names, attributes, entries and Constants.
import type { SceneContext } from '../../core/context.ts';
import { doubleTerm, toNum } from '../../core/numbers.ts';
import type { Pass } from '../../core/pass.ts';
import { listChanges, type Slots, type SlotValue } from '../../core/undo-log.ts';
import { ArrayStore, Num, Seq, Unknown, type PyValue } from '../../core/values.ts';
import { PintQuantity } from '../../library/quantity.ts';
import type { Carried } from './counters.ts';

const CARRIED = 'what one step of the time loop hands to the next is followed only if it is a number or a variable';
const LONGEST_TUPLE = 9;

const isScalar = (value: unknown): value is Num | boolean =>
  (value instanceof Num && !value.place) || typeof value === 'boolean';

/** The numbers that a value is made of, and a way to make one like it from others. */
function numbersIn(value: unknown, like = value): { nums: Num[]; with(nums: Num[]): PyValue } | undefined {
  if (isScalar(value)) return { nums: [toNum(value)], with: ([num]) => num };
  if (value instanceof PintQuantity && like instanceof PintQuantity && isScalar(value.magnitude))
    return { nums: [toNum(value.to(like.powers).magnitude)], with: ([num]) => like.withMagnitude(num) };
  const items = value instanceof Seq && value.type === 'tuple' ? value.concrete : undefined;
  if (!items?.every(isScalar) || items.length > LONGEST_TUPLE) return undefined;
  return { nums: items.map(toNum), with: (nums) => new Seq('tuple', nums) };
}

/** A slot from before the loop that a pass changes. */
export class CarriedSlot {
  readonly slots: Slots;
  readonly key: unknown;
  numbers: Carried[] = [];
  readonly #before: unknown;
  /** What it holds at the start and at the end of the pass that was read last. */
  start: unknown;
  end: unknown;
  /** It was found by the reading before the last. */
  isNew = true;

  constructor([slots, key, before]: SlotValue) {
    this.slots = slots;
    this.key = key;
    this.#before = before;
  }

  /** Fills it with what stands for its contents at the start of any pass. */
  enter(ctx: SceneContext, pass: Pass): void {
    const { slots, key } = this;
    const given = slots instanceof Map ? numbersIn(this.#before) : undefined;
    // A time that starts as 0 is seldom a whole number for long.
    const types = (numbersIn(this.end, this.#before) ?? given)?.nums.map(({ type }) => type);
    const symbols =
      given?.nums.map(({ type }, i) => pass.symbol(type === 'int' && types?.[i] === 'float' ? 'float' : type)) ?? [];
    const name = typeof key === 'string' && key !== 'value' ? key : 'carried';
    this.numbers = symbols.map(({ term, type }, i) => {
      const { value, term: first } = (given as { nums: Num[] }).nums[i];
      return { symbol: term, first: new Num(type, value, first), end: term, name };
    });
    const unknown = new Unknown(CARRIED, true);
    const cell =
      slots instanceof ArrayStore && new Num('float', undefined, unknown.placeholder(), { place: slots.place });
    this.start = given?.with(symbols) ?? (cell || unknown);
    ctx.undoLog.set(slots, key, this.start);
  }

  leave(): void {
    this.end = this.slots.get(this.key);
    const nums = numbersIn(this.end, this.#before)?.nums;
    const unknown = this.end instanceof Unknown ? this.end : new Unknown(CARRIED, true);
    this.numbers.forEach((number, i) => {
      const num = nums?.length === this.numbers.length ? nums[i] : toNum(unknown);
      number.end = number.first.type === 'bool' ? num.term : doubleTerm(num);
    });
  }
}

/** The slots that have changed since `mark`, with what they held then. Variables and coordinates are held apart. */
export const changedSince = (ctx: SceneContext, mark: number): SlotValue[] =>
  listChanges(ctx.undoLog.before(mark)).filter(
    ([slots, key, before]) =>
      before !== undefined && before !== slots.get(key) && !(slots instanceof ArrayStore && slots.convert),
  );
