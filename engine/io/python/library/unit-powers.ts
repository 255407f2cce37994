// A pint unit, as powers of named ones.
import { numberText } from '../../../base/syntax/printed.ts';
import { DIMENSIONLESS, sameDimension, type Dimension } from '../../../base/units/dimension.ts';
import { namedUnit, type NamedUnit } from '../../../base/units/names.ts';
import { offsetOf, unitPowers, type UnitPower } from '../../../base/units/unit.ts';
import { isSym, sym, type Operand } from '../core/terms.ts';
import type { Num } from '../core/values.ts';

export type Powers = readonly UnitPower[];

export const powersOf = (text: string): Powers =>
  text.trim() === '' || text === 'dimensionless' ? [] : unitPowers(text);
export const factorOf = (powers: Powers): number =>
  powers.reduce((factor, { unit, power }) => factor * unit.factor ** power, 1);
export const dimensionOf = (powers: Powers): Dimension =>
  DIMENSIONLESS.map((_, i) => powers.reduce((sum, { unit, power }) => sum + unit.dimension[i] * power, 0));

export function timesPowers(a: Powers, b: Powers, exponent: number): Powers {
  const all = new Map(a.map((each) => [each.unit.name, each]));
  for (const { unit, power } of b)
    all.set(unit.name, { unit, power: (all.get(unit.name)?.power ?? 0) + exponent * power });
  return [...all.values()].filter(({ power }) => Math.abs(power) > 1e-12);
}

const SYMBOLS = 'm km cm mm µm s yr Myr kg g K °C mol J kJ Pa kPa MPa GPa W mW µW N'.split(' ');
const symbolOf = ({ name }: NamedUnit): string => SYMBOLS.find((symbol) => namedUnit(symbol).name === name) ?? name;

/** As it is typed in a literal: `cm/yr`, `Pa^-3.5/s`. */
export function unitText(powers: Powers): string {
  const spell = ({ unit, power }: UnitPower): string =>
    symbolOf(unit) + (power === 1 ? '' : `^${Number(power.toFixed(14))}`);
  const isBelow = ({ power }: UnitPower): boolean => power < 0 && Number.isInteger(power);
  const below = powers.filter(isBelow).map(({ unit, power }) => `/${spell({ unit, power: -power })}`);
  return (
    powers
      .filter((each) => !isBelow(each))
      .map(spell)
      .join(' ') + below.join('')
  );
}

export const literalOf = (value: number, powers: Powers): string =>
  `${numberText(value)} ${unitText(powers)}`.replace(' /', '/');

/** What a magnitude in some unit is to the engine, which scales a literal with units by itself. */
export function scaledTerm({ term, value }: Num, powers: Powers): Operand {
  if (powers.length === 0) return term;
  if (!isSym(term) && Number.isFinite(value)) return literalOf(value as number, powers);
  if (offsetOf(powers) === 0) return sym('multiply', { a: term, b: literalOf(1, powers) });
  const degrees = sym('multiply', { a: term, b: `${factorOf(powers)} K` });
  return sym('add', { a: degrees, b: literalOf(0, powers) });
}

/** With one unit for each dimension: the last that was given for it. */
export const reducedPowers = (powers: Powers): Powers =>
  timesPowers(
    [],
    powers.map(({ unit, power }) => ({
      unit: powers.findLast((other) => sameDimension(other.unit.dimension, unit.dimension))?.unit ?? unit,
      power,
    })),
    1,
  );
