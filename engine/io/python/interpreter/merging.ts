// Two values as one that is either of them, by position.
import { tryOrUndefined } from '../../../base/model/problem.ts';
import { sameDimension } from '../../../base/units/dimension.ts';
import { arrayOf, commonType, sameDomain } from '../core/arrays.ts';
import type { Context } from '../core/context.ts';
import { DIFFERING, isPerIteration, LOOP_CARRIED } from '../core/loop-carried.ts';
import { fromNum, negation, select, toNum } from '../core/numbers.ts';
import { operate } from '../core/operators.ts';
import { PointListBuilder } from '../core/point-lists.ts';
import { callsIn } from '../core/terms.ts';
import type { Slots } from '../core/undo-log.ts';
import {
  ArrayStore,
  Cursor,
  NdArray,
  Num,
  numOf,
  PyError,
  PyObject,
  Seq,
  Unknown,
  type Cell,
  type PyValue,
} from '../core/values.ts';
import { PintQuantity } from '../library/quantity.ts';
import { dimensionOf } from '../library/unit-powers.ts';
import { Fn } from '../underworld/function.ts';

/** A longer array is a table that the points share, and not something of one point's own. */
const LONGEST_ROW = 9;

const isScalar = (value: PyValue): boolean =>
  value instanceof Num ||
  typeof value === 'boolean' ||
  (value instanceof NdArray && !value.over && value.cells.length === 1);

const haveOneShape = (a: NdArray, b: NdArray): boolean =>
  String(a.shape) === String(b.shape) && sameDomain(a.over, b.over);
const haveOneDimension = (a: PintQuantity, b: PintQuantity): boolean =>
  sameDimension(dimensionOf(a.powers), dimensionOf(b.powers));

/** What stands for two values that cannot be merged. It names what kept their test from being known, if anything did. */
export function differing(test: Num, ...sides: PyValue[]): Unknown {
  const causes = test.place ? [] : callsIn(test.term).flatMap((call) => (call.kind === 'unknown' ? [call.reason] : []));
  const isForeign = sides.some((side) => side instanceof PyObject && Boolean(side.changes));
  return Object.assign(new Unknown(causes.some(isPerIteration) ? DIFFERING : (causes[0] ?? DIFFERING)), {
    sources: sides,
    isForeign,
  });
}

function mergedItems(test: Num, yes: PyValue[], no: PyValue[]): PyValue[] | Unknown {
  return yes.length === no.length ? yes.map((item, i) => merged(test, item, no[i]) as PyValue) : differing(test);
}

/** One of two things that are not both numbers, such as names or materials, by position. */
export class Either extends Unknown {
  readonly test: Num;
  readonly sides: [yes: PyValue, no: PyValue];

  constructor(test: Num, yes: PyValue, no: PyValue) {
    super(DIFFERING);
    this.test = test;
    this.sides = [yes, no];
  }

  /** What `read` makes of each. None is left out where it is refused, as the script will have tested for it. */
  map(read: (value: PyValue) => PyValue): PyValue {
    const [yes, no] = this.sides.map((side) => {
      try {
        return side instanceof Either
          ? side.map(read)
          : side === LOOP_CARRIED && this.sides.some((each) => each instanceof Fn)
            ? undefined
            : read(side);
      } catch (error) {
        if (side === null && error instanceof PyError) return undefined;
        throw error;
      }
    });
    return merged(this.test, yes, no) ?? null;
  }

  override numeric(): PyValue {
    return tryOrUndefined(() => this.map(toNum)) ?? this.derived();
  }
}

/** What `read` makes of a value, or of each of the things that it may be. */
export const onEither = (value: PyValue, read: (value: PyValue) => PyValue): PyValue =>
  value instanceof Either ? value.map(read) : read(value);

export const operateOnEither = (ctx: Context, operator: string, left: PyValue, right: PyValue): PyValue =>
  onEither(left, (a) => onEither(right, (b) => operate(ctx, operator, a, b)));

/** A value that one branch sets and the other does not. Using it elsewhere then shows as a gap. */
function onlyWhere(test: Num, value: PyValue): PyValue {
  if (isScalar(value)) return select(test, toNum(value));
  if (value instanceof PintQuantity) return value.joinedWith(value, (own) => onlyWhere(test, own));
  const partial = (item: PyValue): Num => select(test, toNum(item));
  if (value instanceof Seq && value.concrete?.every(isScalar)) return new Seq(value.type, value.items.map(partial));
  if (value instanceof NdArray && !value.over && !value.at && value.cells.length <= LONGEST_ROW)
    return arrayOf(value.buffer.type, value.nums.map(partial), value.shape);
  return typeof value === 'string' || value instanceof Fn ? new Either(test, value, LOOP_CARRIED) : value;
}

/** `yes` where `test` holds, and else `no`. */
export function merged(test: Num, yes: PyValue | undefined, no: PyValue | undefined): PyValue | undefined {
  if (yes === no) return yes;
  if (no === undefined || no === LOOP_CARRIED) return yes !== undefined && test.place ? onlyWhere(test, yes) : yes;
  if (yes === undefined || yes === LOOP_CARRIED) return merged(negation(test), no, undefined);
  if ([yes, no].some(isScalar) && [yes, no].every((value) => isScalar(value) || value instanceof Unknown))
    return fromNum(select(test, toNum(yes), toNum(no)));
  if (yes instanceof Seq && no instanceof Seq) {
    const items = mergedItems(test, yes.items, no.items);
    return items instanceof Unknown ? items : new Seq(yes.type, items).mergedFrom(yes, no);
  }
  if (yes instanceof NdArray && no instanceof NdArray && haveOneShape(yes, no)) {
    const others = no.nums;
    const cells = yes.nums.map((num, i) => select(test, num, others[i]));
    const array = arrayOf(commonType(cells.map(({ type }) => type)), cells, yes.shape, yes.over);
    array.buffer.mergedFrom(yes.buffer, no.buffer);
    return array;
  }
  if (yes instanceof PintQuantity && no instanceof PintQuantity && haveOneDimension(yes, no))
    return yes.joinedWith(no, (a, b) => merged(test, a, b) as PyValue);
  const unknown = [yes, no].find((value) => value instanceof Unknown && !(value instanceof Either));
  return unknown ?? (test.place ? new Either(test, yes, no) : differing(test, yes, no));
}

export function mergedSlot(slots: Slots, test: Num, yes: unknown, no: unknown): unknown {
  if (slots instanceof ArrayStore) {
    const [a, b] = ([yes, no] as Cell[]).map((cell) => (typeof cell === 'number' ? numOf(cell, slots.type) : cell));
    return select(test, a, b);
  }
  if (yes instanceof PointListBuilder && no instanceof PointListBuilder) {
    const item = yes.item === undefined ? no.item : no.item === undefined ? yes.item : merged(test, yes.item, no.item);
    return new PointListBuilder(yes.ctx, select(test, yes.test, no.test), item);
  }
  if (Array.isArray(yes) && Array.isArray(no)) return mergedItems(test, yes, no);
  if (slots instanceof Cursor) return yes === no ? yes : differing(test);
  return slots instanceof Seq ? differing(test) : merged(test, yes as PyValue | undefined, no as PyValue | undefined);
}
