// pint's registry, and `underworld.scaling`.
import { ModelError, tryOrUndefined } from '../../../base/model/problem.ts';
import { BASE_QUANTITIES, type Model } from '../../../base/model/types.ts';
import { parseLiteral } from '../../../base/syntax/literal.ts';
import { inverseScaleOf } from '../../../base/syntax/scaling.ts';
import { siUnit } from '../../../base/units/dimension.ts';
import { namedUnit } from '../../../base/units/names.ts';
import { offsetOf } from '../../../base/units/unit.ts';
import { toArray } from '../core/arrays.ts';
import { computed } from '../core/columns.ts';
import type { Context } from '../core/context.ts';
import { entriesOf } from '../core/items.ts';
import {
  changing,
  memberOf,
  Namespace,
  native,
  Native,
  nativeClass,
  NO_OP,
  withAliases,
  type Members,
} from '../core/natives.ts';
import { numberOf, toNum } from '../core/numbers.ts';
import { operate } from '../core/operators.ts';
import { isSym, sym } from '../core/terms.ts';
import {
  int,
  isArray,
  NdArray,
  Num,
  numOf,
  PyError,
  PyObject,
  refuseValue,
  Seq,
  textOf,
  Unknown,
  type Place,
  type PyValue,
} from '../core/values.ts';
import { getItem } from './access.ts';
import { PintQuantity, unitOf } from './quantity.ts';
import { dimensionOf, factorOf, powersOf, scaledTerm, type Powers } from './unit-powers.ts';

export function registry(ctx: Context): Namespace {
  const defined = new Map<string, Unknown>();
  const isAlready = (name: string, given?: PintQuantity): boolean =>
    Boolean(given && tryOrUndefined(() => Math.abs(numberOf(ctx, given.to(powersOf(name)).magnitude) - 1) < 1e-12));
  const named = (name: string): PyValue =>
    defined.get(name) ??
    new PintQuantity(ctx, int(1), name === 'dimensionless' ? [] : [{ unit: namedUnit(name), power: 1 }]);
  function parse(text: string): PintQuantity {
    for (const word of text.match(/\w+/g) ?? []) defined.get(word)?.refuse();
    const [, number, unit] = /^\s*([-+]?[\d.]+(?:e[-+]?\d+)?)?\s*\*?(.*)$/is.exec(text) as RegExpExecArray;
    return new PintQuantity(ctx, number ? numOf(Number(number)) : int(1), powersOf(unit));
  }
  const quantity = native('value units', (value, unit) => {
    if (value instanceof PintQuantity) return unit === null ? value : value.to(unitOf(unit));
    if (unit === null) return typeof value === 'string' ? parse(value) : new PintQuantity(ctx, value, []);
    return new PintQuantity(ctx, value instanceof Num && value.term === 1 ? numOf(1) : value, unitOf(unit));
  });
  const members = {
    Quantity: nativeClass('Quantity', quantity),
    'Unit parse_expression': quantity,
    check: new Native(() => native('function', (checked) => checked)),
    setup_matplotlib: NO_OP,
    define: native('definition', (text) => {
      const [name, meaning = '', ...aliases] = textOf(text)
        .split('=')
        .map((part) => part.trim());
      const given = tryOrUndefined(() => parse(meaning));
      for (const each of [name, ...aliases])
        ctx.undoLog.set(
          defined,
          each,
          isAlready(each, given) ? undefined : ctx.diagnostics.unanswered(`the script's own unit ${each} is not read`),
        );
    }),
  };
  return Object.assign(new Namespace('UnitRegistry', members, named), {
    call: quantity.call,
    replaceable: /format|^autoconvert/,
  });
}

/** Underworld's own, until a script sets others. */
const USUAL = { length: 'm', time: 'year', mass: 'kg', temperature: 'K', substance: 'mol' };

class Coefficients extends PyObject {
  readonly typeName = 'dict';
  readonly #ctx: Context;
  readonly #values: Map<string, PintQuantity>;

  constructor(ctx: Context) {
    super();
    this.#ctx = ctx;
    this.#values = new Map(
      BASE_QUANTITIES.map((base) => [`[${base}]`, new PintQuantity(ctx, numOf(1), powersOf(USUAL[base]))]),
    );
    this.#publish();
  }

  #publish(): void {
    const scaling: Model['scaling'] = {};
    for (const base of BASE_QUANTITIES) {
      const { magnitude, powers } = this.#values.get(`[${base}]`) as PintQuantity;
      const literal = String(scaledTerm(numOf(numberOf(this.#ctx, magnitude)), powers));
      if (parseLiteral(literal).values[0] !== 1) scaling[base] = literal;
    }
    this.#ctx.evaluator.setScaling(scaling);
  }

  override item(key: PyValue): PyValue {
    return (
      this.#ctx.unknownScales.get(textOf(key)) ??
      this.#values.get(textOf(key)) ??
      refuseValue(key, 'a base quantity, such as "[length]",')
    );
  }

  override setItem(key: PyValue, value: PyValue): void {
    const ctx = this.#ctx;
    const usual = this.#values.get(textOf(key)) ?? refuseValue(key, 'a base quantity, such as "[length]",');
    const known = ctx.diagnostics.attempt(() => {
      if (ctx.flow.isUndecided) throw new ModelError('a scale that may or may not be set is not read');
      return numOf(numberOf(ctx, value instanceof PintQuantity ? value.magnitude : value, computed));
    });
    ctx.undoLog.set(ctx.unknownScales, key, known instanceof Unknown ? known : undefined);
    if (known instanceof Unknown) return;
    const given = value instanceof PintQuantity ? value : refuseValue(value, 'a quantity');
    const converted = given.to(powersOf(siUnit(dimensionOf(usual.powers))));
    const size = numberOf(this.#ctx, converted.magnitude);
    if (!(size > 0 && size < Infinity)) throw new PyError('ValueError', 'a scale must be above 0');
    this.#values.set(textOf(key), given.powers.length === 1 && given.powers[0].unit.offset === 0 ? given : converted);
    this.#ctx.hasUnits = true;
    this.#ctx.links.lose(given.term, 'scaling');
    this.#publish();
  }

  override escapeTo(unknown: Unknown): void {
    for (const key of this.#values.keys()) this.setItem(key, unknown);
  }

  override attribute(name: string): PyValue | undefined {
    const update = native('other', (other) => entriesOf(other).forEach(([key, value]) => this.setItem(key, value)));
    return memberOf({ get: native('key', (key) => this.item(key)), update: changing(update, this) }, name);
  }
}

/** Refuses a quantity that needs a scale which is not known. */
export function checkScales({ unknownScales }: Context, { powers }: PintQuantity): void {
  if (unknownScales.size > 0)
    dimensionOf(powers).forEach((power, i) => power !== 0 && unknownScales.get(`[${BASE_QUANTITIES[i]}]`)?.refuse());
}

export function nonDimensional(ctx: Context, value: PyValue): PyValue {
  if (!(value instanceof PintQuantity)) return value;
  checkScales(ctx, value);
  ctx.hasUnits = true;
  const { scaling } = ctx.evaluator.model;
  return value.scaled(inverseScaleOf(dimensionOf(value.powers), scaling), (term, number) =>
    number === undefined
      ? term
      : sym(
          isSym(term) ? 'double' : 'constant',
          { value: term },
          { kind: 'scaled', scaling: JSON.stringify(scaling), number: numOf(number).term as number },
        ),
  );
}

export function dimensional(ctx: Context, value: PyValue, unit: PyValue): PyValue {
  if (value instanceof Unknown) return value.derived();
  const powers = unitOf(unit);
  const base = powersOf(siUnit(dimensionOf(powers)));
  const scaled = (amount: number, of: Powers): Num =>
    toNum(nonDimensional(ctx, new PintQuantity(ctx, numOf(amount), of)));
  const one = scaled(1, base);
  if (value instanceof PyObject && !(value instanceof PintQuantity) && !isArray(value)) {
    // A function keeps its units, which the figures show it in.
    if (!offsetOf(powers)) return operate(ctx, '/', value, scaled(1, powers));
    return operate(ctx, '/', operate(ctx, '-', value, scaled(0, powers)), scaled(factorOf(powers), base));
  }
  const numbers = value instanceof Seq ? toArray(ctx, value) : value;
  // What has units in the graph, as a coordinate has, must lose them to be a magnitude.
  const first = numbers instanceof NdArray && numbers.over ? numbers.nums[0] : undefined;
  const hasUnits =
    first?.place && tryOrUndefined(() => ctx.evaluator.typeOf(first.term, (first.place as Place).sym()).units);
  const magnitude = operate(ctx, '/', numbers, hasUnits ? one : numOf(one.value as number));
  return new PintQuantity(ctx, magnitude, base, value instanceof Num ? value.term : undefined).to(powers);
}

/** The first releases took a dictionary of scales with each value. */
function overScales(ctx: Context, value: PyValue, scales: PyValue): PyValue {
  if (!(value instanceof PintQuantity)) return value;
  const dimension = dimensionOf(value.powers);
  const scaleOf = (base: string, i: number): PyValue =>
    operate(ctx, '**', getItem(ctx, scales, `[${base}]`), numOf(dimension[i]));
  const ratio = BASE_QUANTITIES.reduce(
    (rest: PyValue, base, i) => (dimension[i] === 0 ? rest : operate(ctx, '/', rest, scaleOf(base, i))),
    value.to(powersOf(siUnit(dimension))),
  );
  return ratio instanceof PintQuantity ? ratio.numeric() : ratio;
}

export function scalingMembers(
  ctx: Context,
  units: Namespace,
  dimensionalise: (value: PyValue, unit: PyValue) => PyValue,
): Members {
  const coefficients = new Coefficients(ctx);

  return withAliases({
    'units u UnitRegistry': units,
    get_coefficients: native('', () => coefficients),
    'scaling_coefficients scaling COEFFICIENTS': coefficients,
    'non_dimensionalise nonDimensionalize non_dimensionalize nd': native('dimValue scaling', (value, scales) =>
      scales === null || scales === coefficients ? nonDimensional(ctx, value) : overScales(ctx, value, scales),
    ),
    'dimensionalise Dimensionalize dimensionalize dim': native('value units', dimensionalise),
  });
}
