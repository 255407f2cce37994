// pint's registry, and `underworld.scaling`.
import { BASE_QUANTITIES, type Model } from '../../../base/model/types.ts';
import { parseLiteral } from '../../../base/syntax/literal.ts';
import { inverseScaleOf } from '../../../base/syntax/scaling.ts';
import { siUnit } from '../../../base/units/dimension.ts';
import { toArray } from '../core/arrays.ts';
import type { Context } from '../core/context.ts';
import { memberOf, Namespace, native, nativeClass, NO_OP, withAliases, type Members } from '../core/natives.ts';
import { numberOf, toNum } from '../core/numbers.ts';
import { operate } from '../core/operators.ts';
import { isSym, sym } from '../core/terms.ts';
import { int, Num, numOf, PyError, PyObject, refuseValue, Seq, textOf, type PyValue } from '../core/values.ts';
import { PintQuantity, unitOf } from './quantity.ts';
import { dimensionOf, powersOf, scaledTerm } from './unit-powers.ts';

export function registry(ctx: Context): Namespace {
  function parse(text: string): PintQuantity {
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
    check: native('**', () => native('function', (checked) => checked)),
    'define setup_matplotlib': NO_OP,
  };
  return Object.assign(new Namespace('UnitRegistry', members, parse), { call: quantity.call });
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
    return this.#values.get(textOf(key)) ?? refuseValue(key, 'a base quantity, such as "[length]",');
  }

  override setItem(key: PyValue, value: PyValue): void {
    const usual = this.item(key) as PintQuantity;
    const given = value instanceof PintQuantity ? value : refuseValue(value, 'a quantity');
    const converted = given.to(powersOf(siUnit(dimensionOf(usual.powers))));
    const size = numberOf(this.#ctx, converted.magnitude);
    if (!(size > 0 && size < Infinity)) throw new PyError('ValueError', 'a scale must be above 0');
    this.#values.set(textOf(key), given.powers.length === 1 && given.powers[0].unit.offset === 0 ? given : converted);
    this.#ctx.hasUnits = true;
    this.#ctx.links.lose(given.term, 'scaling');
    this.#publish();
  }

  override attribute(name: string): PyValue | undefined {
    return memberOf({ get: native('key', (key) => this.item(key)) }, name);
  }
}

export function nonDimensional(ctx: Context, value: PyValue): PyValue {
  if (!(value instanceof PintQuantity)) return value;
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

function dimensional(ctx: Context, value: PyValue, unit: PyValue): PyValue {
  const powers = unitOf(unit);
  const one = toNum(nonDimensional(ctx, new PintQuantity(ctx, numOf(1), powersOf(siUnit(dimensionOf(powers))))));
  const inUnit = toNum(nonDimensional(ctx, new PintQuantity(ctx, numOf(1), powers)));
  // A function keeps its units, which the figures show it in.
  if (value instanceof PyObject && !(value instanceof PintQuantity))
    return operate(ctx, '/', value, powers[0]?.unit.offset ? one : inUnit);
  const magnitude = operate(ctx, '/', value instanceof Seq ? toArray(ctx, value) : value, numOf(one.value as number));
  const link = value instanceof Num ? value.term : undefined;
  return new PintQuantity(ctx, magnitude, powersOf(siUnit(dimensionOf(powers))), link).to(powers);
}

export function scalingMembers(ctx: Context, units: Namespace): Members {
  const coefficients = new Coefficients(ctx);
  return withAliases({
    'units u UnitRegistry': units,
    get_coefficients: native('', () => coefficients),
    'scaling_coefficients scaling COEFFICIENTS': coefficients,
    'non_dimensionalise nonDimensionalize non_dimensionalize nd': native('dimValue scaling', (value) =>
      nonDimensional(ctx, value),
    ),
    'dimensionalise Dimensionalize dimensionalize dim': native('value units', (value, unit) =>
      dimensional(ctx, value, unit),
    ),
  });
}
