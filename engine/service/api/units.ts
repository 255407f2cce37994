// Results in the units that the editor shows them in, or with their scales named.
import { hasScaling, type Model } from '../../base/model/types.ts';
import { scaleOf } from '../../base/syntax/scaling.ts';
import { chosenUnit, LENGTH, SCALED, unitsFor, type Dimension, type UnitChoices } from '../../base/units/dimension.ts';
import { parseUnit } from '../../base/units/unit.ts';
import { toDigits } from '../../base/util/numbers.ts';
import { meshOf, NOWHERE, type Place } from '../../graph/declaration/values.ts';
import type { Lowering } from '../../graph/lowering/lowering.ts';
import type { Field, Results, StatedUnit } from '../../io/formats/results.ts';

export interface UnitRequest {
  numbers: 'shown' | 'scaled';
  /** The unit for each dimension, where that is not the usual one. */
  choices?: UnitChoices;
  /** Underworld cannot load a file in °C, and itself saves one in kelvins. */
  isForUnderworld?: boolean;
}

/** How numbers of a dimension are written. Nothing, if they have no unit. */
export function statedUnit(
  dimension: Dimension | undefined,
  { scaling, units = {} }: Model,
  { numbers, choices = units, isForUnderworld }: UnitRequest,
): StatedUnit | undefined {
  if (!dimension || unitsFor(dimension).length === 0) return undefined;
  const chosen = chosenUnit(dimension, choices);
  const isScaled = numbers === 'scaled' || chosen === SCALED;
  const suits = (unit: string): boolean =>
    unit !== SCALED && !((isScaled || isForUnderworld) && parseUnit(unit).offset);
  const label = [chosen, ...unitsFor(dimension)].find(suits) as string;
  const scale = scaleOf(dimension, scaling);
  const { factor, offset } = parseUnit(label);
  if (!isScaled) return { label, convert: (value) => (value * scale - offset) / factor };
  return { label: `× ${toDigits(scale / factor, 12)} ${label}` };
}

/** What the coordinates of a place, or else those of the model, are: lengths, or bare numbers. */
export function coordinateUnits(lowering: Lowering, place?: Place): Dimension | undefined {
  if (hasScaling(lowering.model)) return LENGTH;
  if (place) return meshOf(place).units;
  const first = lowering.first('mesh');
  const mesh = first && lowering.lower(first.name, NOWHERE).value;
  return mesh?.kind === 'mesh' ? mesh.units : undefined;
}

const converted = (values: Float64Array, unit?: StatedUnit): Float64Array =>
  unit?.convert ? values.map(unit.convert) : values;

export function fieldInUnits(field: Field, model: Model, request: UnitRequest): Field {
  const unit = field.type === 'double' ? statedUnit(field.units, model, request) : undefined;
  return { ...field, unit, values: converted(field.values, unit) };
}

export function resultsInUnits(results: Results, lowering: Lowering, request: UnitRequest): Results {
  const { model } = lowering;
  const lengthUnit = statedUnit(coordinateUnits(lowering, results.place), model, request);
  return {
    ...results,
    lengthUnit,
    positions: converted(results.positions, lengthUnit),
    fields: results.fields.map((field) => fieldInUnits(field, model, request)),
  };
}
