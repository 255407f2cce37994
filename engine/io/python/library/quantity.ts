import { isPlainArithmetic, OPERATORS } from '../../../base/syntax/operators.ts';
import { sameDimension } from '../../../base/units/dimension.ts';
import { offsetOf } from '../../../base/units/unit.ts';
import { elementwise, toArray } from '../core/arrays.ts';
import { concretize } from '../core/columns.ts';
import type { Context } from '../core/context.ts';
import { arrayItem, setArrayItem } from '../core/indexing.ts';
import { invalidateWhole } from '../core/invalidation.ts';
import { iterate } from '../core/items.ts';
import { isComparison, toNum } from '../core/numbers.ts';
import { isTrue, operate, operateOnOne } from '../core/operators.ts';
import { isSym, sym, type Operand } from '../core/terms.ts';
import {
  int,
  NdArray,
  Num,
  numOf,
  PyError,
  PyObject,
  refuseValue,
  Seq,
  Unknown,
  type PyValue,
} from '../core/values.ts';
import {
  dimensionOf,
  factorOf,
  literalOf,
  powersOf,
  scaledTerm,
  timesPowers,
  unitText,
  type Powers,
} from './unit-powers.ts';

/** A pint quantity or unit. */
export class PintQuantity extends PyObject {
  readonly typeName = 'Quantity';
  /** A number or an array, and its unit. All the names that hold one quantity share this, and `ito` changes it. */
  #amount: { magnitude: PyValue; powers: Powers; isCompact?: boolean };
  /** For a number that comes from named quantities: its scaled value in terms of theirs. */
  readonly #link?: Operand;
  readonly #ctx: Context;

  constructor(ctx: Context, magnitude: PyValue, powers: Powers, link?: Operand) {
    super();
    this.#ctx = ctx;
    const isArray = magnitude instanceof Seq || magnitude instanceof NdArray;
    this.#amount = { magnitude: isArray ? toArray(ctx, magnitude) : toNum(magnitude), powers };
    this.#link = link;
  }

  get magnitude(): PyValue {
    return this.#amount.magnitude;
  }

  get powers(): Powers {
    return this.#amount.powers;
  }

  /** `to_compact` has given it a unit of pint's own choosing. */
  get hasUnknownUnit(): boolean {
    return Boolean(this.#amount.isCompact);
  }

  compact(): PintQuantity {
    const same = this.to(this.powers);
    same.#amount.isCompact = true;
    return same;
  }

  get term(): Operand | undefined {
    return this.#link ?? (this.magnitude instanceof Num ? scaledTerm(this.magnitude, this.powers) : undefined);
  }

  withMagnitude(magnitude: PyValue): PintQuantity {
    return new PintQuantity(this.#ctx, magnitude, this.powers);
  }

  /** What `choose` makes of its number and another's, with the same choice between what they are linked to. */
  joinedWith(other: PintQuantity, choose: (own: PyValue, others: PyValue) => PyValue): PintQuantity {
    const [own, others] = [this.term, other.term].map((term) =>
      term === undefined ? undefined : new Num('float', undefined, term),
    );
    const link = own && others && toNum(choose(own, others)).term;
    return new PintQuantity(this.#ctx, choose(this.magnitude, other.to(this.powers).magnitude), this.powers, link);
  }

  /** Whether it is just a unit, such as `u.km`. */
  get isUnit(): boolean {
    return this.magnitude instanceof Num && this.magnitude.term === 1 && this.magnitude.type === 'int' && !this.#link;
  }

  /** The same, with the call of its own that `own` gives to its number. */
  linked(own: (num: Num) => Num): PintQuantity {
    const { term, magnitude } = this;
    if (term === undefined || this.isUnit || !(magnitude instanceof Num) || magnitude.place) return this;
    const same = new PintQuantity(this.#ctx, magnitude, this.powers, own(new Num('float', magnitude.value, term)).term);
    same.#amount = this.#amount;
    return same;
  }

  override sym(): Operand | undefined {
    return this.isUnit ? undefined : this.term;
  }

  #valueIn(powers: Powers): PyValue {
    const ctx = this.#ctx;
    if (!sameDimension(dimensionOf(powers), dimensionOf(this.powers)))
      throw new PyError(
        'DimensionalityError',
        `${unitText(this.powers) || 'a pure number'} cannot be given in ${unitText(powers) || 'pure numbers'}`,
      );
    const scaled = operate(ctx, '*', this.magnitude, numOf(factorOf(this.powers) / factorOf(powers)));
    return operate(ctx, '+', scaled, numOf((offsetOf(this.powers) - offsetOf(powers)) / factorOf(powers)));
  }

  to(powers: Powers): PintQuantity {
    return new PintQuantity(
      this.#ctx,
      this.#valueIn(powers),
      powers,
      this.#link ?? (offsetOf(this.powers) ? this.term : undefined),
    );
  }

  /** Its magnitude, still linked to the quantities that it came from. */
  plain(): PyValue {
    const { magnitude, powers } = this;
    if (!isSym(this.#link) || !(magnitude instanceof Num) || offsetOf(powers) !== 0) return magnitude;
    return new Num(
      'float',
      magnitude.value,
      powers.length === 0 ? this.#link : sym('divide', { a: this.#link, b: literalOf(1, powers) }),
    );
  }

  /** Its number or its array, if it has no dimension. */
  override numeric(): PyValue {
    return this.to([]).plain();
  }

  /** The number that it is, if it has no dimension. */
  pure(): Num {
    return toNum(this.numeric());
  }

  /** Each number over the amount of its SI unit that counts as 1. */
  scaled(inverse: number, mark: (term: Operand, value: number | undefined) => Operand): PyValue {
    const linked = (num: Num): Num => {
      const value =
        num.value === undefined ? undefined : (num.value * factorOf(this.powers) + offsetOf(this.powers)) * inverse;
      return new Num('float', value, mark(this.#link ?? scaledTerm(num, this.powers), value), { place: num.place });
    };
    return elementwise(this.#ctx, [this.magnitude], linked);
  }

  #combined(operator: string, other: PintQuantity): PyValue {
    const ctx = this.#ctx;
    const isProduct = operator === '*' || operator === '/';
    // A temperature in °C is in kelvin as soon as it meets another quantity with a dimension.
    const [a, b] = [this, other].map((each, i) =>
      offsetOf(each.powers) && !each.isUnit && (!isProduct || [other, this][i].powers.length > 0)
        ? each.to(powersOf('K'))
        : each,
    );
    // A bare zero takes the unit of what it meets.
    if (!isProduct && a.powers.length === 0 && b.powers.length > 0 && numberIsZero(a))
      return new PintQuantity(ctx, a.magnitude, b.powers).#combined(operator, b);
    const right = isProduct || (b.powers.length === 0 && numberIsZero(b)) ? b.magnitude : b.#valueIn(a.powers);
    const magnitude = operate(ctx, operator, a.magnitude, right);
    if (isComparison(operator)) {
      for (const { term } of [a, b]) ctx.links.lose(term);
      return magnitude;
    }
    const powers = isProduct
      ? timesPowers(a.powers, b.powers, operator === '*' ? 1 : -1)
      : operator === '//'
        ? []
        : a.powers;
    const entry = OPERATORS.get(operator);
    const node = (isSym(a.#link) || isSym(b.#link)) && isPlainArithmetic(entry) && entry.type;
    const isLinked = node && a.term !== undefined && b.term !== undefined;
    const kept = a.isUnit && b.isUnit && isProduct ? int(1) : magnitude;
    return new PintQuantity(ctx, kept, powers, isLinked ? sym(node, { a: a.term, b: b.term }) : undefined);
  }

  /** `+=` and its kin change an array for every name that holds it. */
  #inPlace(operator: string, other: PyValue): PyValue | undefined {
    const result = this.operate(operator, other, false);
    if (!(result instanceof PintQuantity)) return result;
    this.become(result);
    return this;
  }

  override operate(operator: string, other: PyValue, isReflected: boolean): PyValue | undefined {
    const ctx = this.#ctx;
    if (/^[-+*/]=$/.test(operator) && this.magnitude instanceof NdArray) return this.#inPlace(operator[0], other);
    if (/[^<>=!]=$|^in$/.test(operator) || other === null || typeof other === 'string') return undefined;
    if (other instanceof PyObject && !(other instanceof PintQuantity || other instanceof Unknown)) return undefined;
    if (operator === '**' && isReflected) return operate(ctx, operator, other, this.pure());
    if (operator === '**') {
      const exponent = other instanceof PintQuantity ? other.pure() : toNum(other);
      const link = isSym(this.#link) ? sym('power', { a: this.#link, b: exponent.term }) : undefined;
      const magnitude = this.isUnit ? this.magnitude : operate(ctx, '**', this.magnitude, exponent);
      return new PintQuantity(ctx, magnitude, timesPowers([], this.powers, concretize(ctx, exponent)), link);
    }
    if (other instanceof Unknown) return other.derived();
    const partner = other instanceof PintQuantity ? other : new PintQuantity(ctx, other, []);
    if (/^[=!]=$/.test(operator) && !sameDimension(dimensionOf(partner.powers), dimensionOf(this.powers)))
      return operator === '!=';
    return isReflected ? partner.#combined(operator, this) : this.#combined(operator, partner);
  }

  override unary(operator: string): PyValue {
    const link =
      isSym(this.#link) && operator !== '+'
        ? sym(operator === '-' ? 'negate' : 'abs', { value: this.#link })
        : this.#link;
    return new PintQuantity(this.#ctx, operateOnOne(this.#ctx, operator, this.magnitude), this.powers, link);
  }

  override contents(): PyValue[] {
    return [this.magnitude];
  }

  override truth(): boolean {
    return isTrue(this.#ctx, this.magnitude);
  }

  override item(key: PyValue): PyValue {
    return new PintQuantity(this.#ctx, arrayItem(this.#ctx, toArray(this.#ctx, this.magnitude), key), this.powers);
  }

  override setItem(key: PyValue, value: PyValue): void {
    const given = value instanceof PintQuantity ? value.#valueIn(this.powers) : value;
    const array = this.magnitude instanceof NdArray ? this.magnitude : refuseValue(this, 'an array');
    setArrayItem(this.#ctx, array, key, given);
  }

  override *iterate(): Iterable<PyValue> {
    for (const item of iterate(this.#ctx, this.magnitude)) yield new PintQuantity(this.#ctx, item, this.powers);
  }

  /** Takes another's number and unit, for every name that holds it. */
  become(other: PintQuantity): void {
    if (this.#ctx.flow.isUndecided)
      return invalidateWhole(
        this.#ctx,
        this,
        this.#ctx.diagnostics.unknown('a quantity that may or may not be changed in place is not read'),
      );
    Object.assign(this.#amount, { isCompact: false }, other.#amount);
  }
}

const numberIsZero = ({ magnitude }: PintQuantity): boolean => magnitude instanceof Num && magnitude.value === 0;

export function unitOf(value: PyValue): Powers {
  if (typeof value === 'string') return powersOf(value);
  return value instanceof PintQuantity ? value.powers : refuseValue(value, 'a unit');
}

/** Computes with the magnitudes of some values in the unit of the first quantity among them, which the result then has. */
export function inUnitsOfFirst(values: readonly PyValue[], compute: (...magnitudes: PyValue[]) => PyValue): PyValue {
  const lead = values.find((value) => value instanceof PintQuantity);
  const result = compute(
    ...values.map((value) => (lead && value instanceof PintQuantity ? value.to(lead.powers).plain() : value)),
  );
  return lead ? lead.withMagnitude(result) : result;
}
