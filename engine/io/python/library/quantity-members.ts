// The attributes and methods of a pint quantity.
import { BASE_QUANTITIES } from '../../../base/model/types.ts';
import { DIMENSIONLESS, sameDimension, siUnit } from '../../../base/units/dimension.ts';
import type { Context } from '../core/context.ts';
import { dictOf } from '../core/items.ts';
import { changing, memberOf, native, withAliases } from '../core/natives.ts';
import { int, numOf, Unknown, type PyValue } from '../core/values.ts';
import { quantityArrayMember } from './quantity-arrays.ts';
import { unitOf, type PintQuantity } from './quantity.ts';
import { dimensionOf, powersOf, reducedPowers } from './unit-powers.ts';

export function quantityMember(ctx: Context, quantity: PintQuantity, name: string): PyValue | undefined {
  if (quantity.hasUnknownUnit && /^(m|magnitude|u|units)$/.test(name))
    return new Unknown('the unit that to_compact chooses is not read');
  const { powers } = quantity;
  const dimension = dimensionOf(powers);
  const inBaseUnits = (): PintQuantity => quantity.to(powersOf(siUnit(dimension)));
  const exponents = (): PyValue[][] => BASE_QUANTITIES.map((base, i) => [`[${base}]`, numOf(dimension[i])]);
  const members = withAliases({
    'magnitude m': () => quantity.plain(),
    'units u': () => quantity.withMagnitude(int(1)),
    'dimensionless unitless': sameDimension(dimension, DIMENSIONLESS),
    dimensionality: () => dictOf(ctx, exponents()),
    to: native('unit', (unit) => quantity.to(unitOf(unit))),
    m_as: native('unit', (unit) => quantity.to(unitOf(unit)).plain()),
    to_base_units: native('', inBaseUnits),
    is_compatible_with: native('other', (other) => sameDimension(dimension, dimensionOf(unitOf(other)))),
    to_reduced_units: native('', () => quantity.to(reducedPowers(powers))),
    to_compact: native('', () => quantity.compact()),
    copy: native('', () => quantity.to(powers)),
    ito: changing(
      native('unit', (unit) => quantity.become(quantity.to(unitOf(unit)))),
      quantity,
    ),
    ito_base_units: native('', () => quantity.become(inBaseUnits())),
  });
  return memberOf(members, name) ?? quantityArrayMember(ctx, quantity, name);
}
