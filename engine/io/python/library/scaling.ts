import { BASE_QUANTITIES, type Model } from '../../../base/model/types.ts';
// pint's registry, and `underworld.scaling`.
import { parseLiteral } from '../../../base/syntax/literal.ts';
import { inverseScaleOf } from '../../../base/syntax/scaling.ts';
import { siUnit } from '../../../base/units/dimension.ts';
import { toArray } from '../core/arrays.ts';
import { memberOf, Namespace, native, nativeClass, NOTHING, spellings, type Members } from '../core/natives.ts';
import { numberOf, toNum } from '../core/numbers.ts';
import { operate } from '../core/operators.ts';
import type { Run } from '../core/run.ts';
import { isSym, sym } from '../core/terms.ts';
import { int, Num, numOf, PyError, PyObject, refuseValue, Seq, textOf, type Value } from '../core/values.ts';
import { Quantity, unitOf } from './quantity.ts';
import { dimensionOf, powersOf, scaledTerm } from './unit-powers.ts';

export function registry(run: Run): Namespace {
  function parse(text: string): Quantity {
    const [, number, unit] = /^\s*([-+]?[\d.]+(?:e[-+]?\d+)?)?\s*\*?(.*)$/is.exec(text) as RegExpExecArray;
    return new Quantity(run, number ? numOf(Number(number)) : int(1), powersOf(unit));
  }
  const quantity = native('value units', (value, unit) => {
    if (unit === null)
      return typeof value === 'string'
        ? parse(value)
        : value instanceof Quantity
          ? value
          : new Quantity(run, value, []);
    return value instanceof Quantity
      ? value.to(unitOf(unit))
      : new Quantity(run, value instanceof Num && value.term === 1 ? numOf(1) : value, unitOf(unit));
  });
  const members = {
    Quantity: nativeClass('Quantity', quantity),
    Unit: quantity,
    parse_expression: quantity,
    check: native('**', () => native('function', (checked) => checked)),
    define: NOTHING,
    setup_matplotlib: NOTHING,
  };
  return Object.assign(new Namespace('UnitRegistry', members, parse), { call: quantity.call });
}

/** Underworld's own, until a script sets others. */
const USUAL = { length: 'm', time: 'year', mass: 'kg', temperature: 'K', substance: 'mol' };

class Coefficients extends PyObject {
  readonly typeName = 'dict';
  readonly #run: Run;
  readonly #values: Map<string, Quantity>;

  constructor(run: Run) {
    super();
    this.#run = run;
    this.#values = new Map(
      BASE_QUANTITIES.map((base) => [`[${base}]`, new Quantity(run, numOf(1), powersOf(USUAL[base]))]),
    );
    this.#publish();
  }

  #publish(): void {
    const scaling: Model['scaling'] = {};
    for (const base of BASE_QUANTITIES) {
      const { magnitude, powers } = this.#values.get(`[${base}]`) as Quantity;
      const literal = String(scaledTerm(numOf(numberOf(this.#run, magnitude)), powers));
      if (parseLiteral(literal).values[0] !== 1) scaling[base] = literal;
    }
    this.#run.probe.setScaling(scaling);
  }

  override item(key: Value): Value {
    return this.#values.get(textOf(key)) ?? refuseValue(key, 'a base quantity, such as "[length]",');
  }

  override setItem(key: Value, value: Value): void {
    const usual = this.item(key) as Quantity;
    const given = value instanceof Quantity ? value : refuseValue(value, 'a quantity');
    const converted = given.to(powersOf(siUnit(dimensionOf(usual.powers))));
    const size = numberOf(this.#run, converted.magnitude);
    if (!(size > 0 && size < Infinity)) throw new PyError('ValueError', 'a scale must be above 0');
    this.#values.set(textOf(key), given.powers.length === 1 && given.powers[0].unit.offset === 0 ? given : converted);
    this.#run.hasUnits = true;
    this.#run.links.lose(given.term, 'scaling');
    this.#publish();
  }

  override attribute(name: string): Value | undefined {
    return memberOf({ get: native('key', (key) => this.item(key)) }, name);
  }
}

export function nonDimensional(run: Run, value: Value): Value {
  if (!(value instanceof Quantity)) return value;
  run.hasUnits = true;
  const { scaling } = run.probe.model;
  return value.scaled(inverseScaleOf(dimensionOf(value.powers), scaling), (term, number) =>
    number === undefined
      ? term
      : sym(
          isSym(term) ? 'double' : 'constant',
          { value: term },
          { scaled: { scaling: JSON.stringify(scaling), value: numOf(number).term as number } },
        ),
  );
}

function dimensional(run: Run, value: Value, unit: Value): Value {
  const powers = unitOf(unit);
  const one = toNum(nonDimensional(run, new Quantity(run, numOf(1), powersOf(siUnit(dimensionOf(powers))))));
  const inUnit = toNum(nonDimensional(run, new Quantity(run, numOf(1), powers)));
  // A function keeps its units, which the figures show it in.
  if (value instanceof PyObject && !(value instanceof Quantity))
    return operate(run, '/', value, powers[0]?.unit.offset ? one : inUnit);
  const magnitude = operate(run, '/', value instanceof Seq ? toArray(run, value) : value, numOf(one.value as number));
  return new Quantity(
    run,
    magnitude,
    powersOf(siUnit(dimensionOf(powers))),
    value instanceof Num ? value.term : undefined,
  ).to(powers);
}

export function scalingMembers(run: Run, units: Namespace): Members {
  const coefficients = new Coefficients(run);
  return spellings([
    ['units u UnitRegistry', units],
    ['get_coefficients', native('', () => coefficients)],
    ['scaling_coefficients scaling COEFFICIENTS', coefficients],
    [
      'non_dimensionalise nonDimensionalize non_dimensionalize nd',
      native('dimValue scaling', (value) => nonDimensional(run, value)),
    ],
    [
      'dimensionalise Dimensionalize dimensionalize dim',
      native('value units', (value, unit) => dimensional(run, value, unit)),
    ],
  ]);
}
