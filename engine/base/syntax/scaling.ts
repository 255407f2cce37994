import { asModelError, ModelError } from '../model/problem.ts';
import { BASE_QUANTITIES, type Literal, type Model } from '../model/types.ts';
import { describeDimension, raised, sameDimension, type Dimension } from '../units/dimension.ts';
import { parseUnit } from '../units/unit.ts';
import { parseLiteral } from './literal.ts';

/** A typed scale in SI. It must be one positive number of the given dimension, or a bare one. */
export function readScale(literal: Literal, dimension: Dimension): number {
  const { values, units = dimension } = parseLiteral(literal);
  if (!sameDimension(units, dimension))
    throw new ModelError(`it should be ${describeDimension(dimension)}, but it is ${describeDimension(units)}`);
  if (values.length !== 1 || !(values[0] > 0 && values[0] < Infinity))
    throw new ModelError('it must be one finite number above zero');
  return values[0];
}

/** How much of its SI unit a quantity of this dimension is when the engine's number is 1. */
export function scaleOf(dimension: Dimension | undefined, scaling: Model['scaling']): number {
  return BASE_QUANTITIES.reduce((scale, quantity, i) => {
    const literal = scaling[quantity];
    if (literal === undefined || !dimension?.[i]) return scale;
    const base = BASE_QUANTITIES.map((other) => Number(other === quantity));
    try {
      return scale * readScale(literal, base) ** dimension[i];
    } catch (error) {
      throw new ModelError(`the model's ${quantity} scale, ${literal}, is wrong: ${asModelError(error).message}`);
    }
  }, 1);
}

/**
 * What an SI value is multiplied by to give the engine's number. Dividing by the scale would round otherwise than
 * Underworld does, and so put a node that lies on an interface on its other side.
 */
export const inverseScaleOf = (dimension: Dimension | undefined, scaling: Model['scaling']): number =>
  scaleOf(raised(dimension, -1), scaling);

/** Takes numbers in a unit to those that the engine computes with, just as if each were typed with it. */
export function scalerFor(unit: string | undefined, { scaling }: Pick<Model, 'scaling'>): (value: number) => number {
  if (!unit) return (value) => value;
  const { factor, offset, dimension } = parseUnit(unit);
  const inverse = inverseScaleOf(dimension, scaling);
  return (value) => (value * factor + offset) * inverse;
}
