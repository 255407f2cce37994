// The attributes and methods of a pint quantity.
import { BASE_QUANTITIES } from '../../../base/model/types.ts';
import { DIMENSIONLESS, sameDimension, siUnit } from '../../../base/units/dimension.ts';
import { dictOf } from '../core/items.ts';
import { memberOf, native, spellings } from '../core/natives.ts';
import type { Run } from '../core/run.ts';
import { int, numOf, Opaque, type Value } from '../core/values.ts';
import { quantityArrayMember } from './quantity-arrays.ts';
import { unitOf, type Quantity } from './quantity.ts';
import { dimensionOf, powersOf, reducedPowers } from './unit-powers.ts';

export function quantityMember(run: Run, quantity: Quantity, name: string): Value | undefined {
  if (quantity.hasUnknownUnit && /^(m|magnitude|u|units)$/.test(name))
    return new Opaque('the unit that to_compact chooses is not read');
  const { powers } = quantity;
  const dimension = dimensionOf(powers);
  const inBaseUnits = (): Quantity => quantity.to(powersOf(siUnit(dimension)));
  const exponents = (): Value[][] => BASE_QUANTITIES.map((base, i) => [`[${base}]`, numOf(dimension[i])]);
  const members = spellings([
    ['magnitude m', () => quantity.plain()],
    ['units u', () => quantity.withMagnitude(int(1))],
    ['dimensionless unitless', sameDimension(dimension, DIMENSIONLESS)],
    ['dimensionality', () => dictOf(run, exponents())],
    ['to', native('unit', (unit) => quantity.to(unitOf(unit)))],
    ['m_as', native('unit', (unit) => quantity.to(unitOf(unit)).plain())],
    ['to_base_units', native('', inBaseUnits)],
    ['is_compatible_with', native('other', (other) => sameDimension(dimension, dimensionOf(unitOf(other))))],
    ['to_reduced_units', native('', () => quantity.to(reducedPowers(powers)))],
    ['to_compact', native('', () => quantity.compact())],
    ['copy', native('', () => quantity.to(powers))],
    ['ito', native('unit', (unit) => quantity.become(quantity.to(unitOf(unit))))],
    ['ito_base_units', native('', () => quantity.become(inBaseUnits()))],
  ]);
  return memberOf(members, name) ?? quantityArrayMember(run, quantity, name);
}
