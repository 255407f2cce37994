import { offsetOf, unitPowers, type UnitPower } from './unit.ts';

/** The releases of pint that Underworld runs with do not all have these. */
const NOT_IN_PINT = new Set(['percent', 'ppm']);

function spell({ unit, power }: UnitPower, isAlone: boolean): string {
  const name = unit.offset && !isAlone ? `delta_${unit.name}` : unit.name;
  const base = NOT_IN_PINT.has(name) ? `(${unit.factor} * u.dimensionless)` : `u.${name}`;
  return power === 1 ? base : `${base}**${power}`;
}

/** A unit in Python, where `u` is pint's registry: `cm/yr` is `u.centimeter / u.year`. */
export function pintUnit(text: string): string {
  const powers = unitPowers(text);
  const [first, ...rest] = powers;
  if (!first) return 'u.dimensionless';
  const others = rest.map(
    ({ unit, power }) => ` ${power < 0 ? '/' : '*'} ${spell({ unit, power: Math.abs(power) }, false)}`,
  );
  return spell(first, offsetOf(powers) !== 0) + others.join('');
}

/** A quantity in Python. `number` is code that binds at least as tightly as a product. */
export function pintQuantity(number: string, unit: string): string {
  // pint refuses to multiply by °C.
  if (offsetOf(unitPowers(unit))) return `u.Quantity(${number}, ${pintUnit(unit)})`;
  return `${number} * ${pintUnit(unit)}`.replace(/ \* (u\.\w+)\*\*-1(?![\d.])/, ' / $1');
}
