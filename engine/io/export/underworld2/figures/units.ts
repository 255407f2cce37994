// A script's figures are in the units that the page shows.
import { scaleOf } from '../../../../base/syntax/scaling.ts';
import {
  chosenUnit,
  DIMENSIONLESS,
  sameDimension,
  SCALED,
  unitsFor,
  type Dimension,
} from '../../../../base/units/dimension.ts';
import { parseUnit } from '../../../../base/units/unit.ts';
import { toDigits } from '../../../../base/util/numbers.ts';
import type { Fn } from '../../../../graph/declaration/values.ts';
import { converted, numberCode, type Code } from '../../writer/code.ts';
import type { NodeWriter } from '../../writer/node-writer.ts';
import { stringLiteral } from '../../writer/text.ts';

/**
 * The unit that a dimension is shown in, which pint reads as it is. Empty for a bare or a scaled number.
 * A range that is symmetric or logarithmic is so about absolute zero, which rules out °C.
 */
export function unitOf(py: NodeWriter, units: Dimension = DIMENSIONLESS, isAbsolute = false): string {
  const choices = py.writer.options.units ?? py.writer.model.units ?? {};
  const unit = sameDimension(units, DIMENSIONLESS) ? SCALED : chosenUnit(units, choices);
  if (unit === SCALED) return '';
  return [unit, ...unitsFor(units)].find((each) => !isAbsolute || parseUnit(each).offset === 0) as string;
}

export const unitOfSeries = (
  py: NodeWriter,
  { type, units }: Fn,
  range: { log: boolean; symmetric: boolean },
): string => (type === 'double' ? unitOf(py, units, range.log || range.symmetric) : '');

export const inUnits = (text: string, unit: string): string =>
  unit ? `in_units(${text}, ${stringLiteral(unit)})` : text;

/** A number typed in a figure's settings: as it was typed, or else measured in a unit. */
export function settingIn(py: NodeWriter, typed: string, unit: string): Code {
  const code = converted(py.literal(typed), 'double');
  if (!unit) return code;
  const { factor, offset, dimension } = parseUnit(unit);
  const measured = ((code.value as number) * scaleOf(dimension, py.node.model.scaling)) / factor;
  const shown = measured - offset / factor;
  // Scaling and scaling back leave their rounding in the last digits.
  return numberCode(Math.abs(shown) < 1e-13 * Math.abs(measured) ? 0 : toDigits(shown, 12));
}
