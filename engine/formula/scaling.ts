import { ModelError } from '../model/problem.ts';
import { BASE_QUANTITIES, type Model } from '../model/types.ts';
import { sameDimension, type Dimension } from '../units/dimension.ts';
import { parseLiteral } from './literal.ts';

/** How much of its SI unit a quantity of this dimension is when the engine's number is 1. */
export function scaleOf(dimension: Dimension | undefined, scaling: Model['scaling']): number {
  return BASE_QUANTITIES.reduce((scale, quantity, i) => {
    const literal = scaling[quantity];
    if (literal === undefined || !dimension?.[i]) return scale;
    const { values, units } = parseLiteral(literal);
    const expected = BASE_QUANTITIES.map((other) => Number(other === quantity));
    if (values.length !== 1 || !(values[0] > 0) || (units && !sameDimension(units, expected))) {
      throw new ModelError(`the model's ${quantity} scale, ${literal}, is not a positive ${quantity}`);
    }
    return scale * values[0] ** dimension[i];
  }, 1);
}
