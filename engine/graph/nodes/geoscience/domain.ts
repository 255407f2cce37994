import { hasScaling, type Literal, type Term } from '../../../base/model/types.ts';
import { scaleOf } from '../../../base/syntax/scaling.ts';
import { LENGTH, sameDimension } from '../../../base/units/dimension.ts';
import { toDigits } from '../../../base/util/numbers.ts';
import { UNIT_SQUARE, type ModelContext } from '../../declaration/context.ts';

/** A model's first mesh, as far as defaults need it: they fit its box below the surface, and have units only if the model has. */
export interface Domain {
  dimension: number;
  /** The axis that points up. */
  up: number;
  /** A fraction of the box's height, as a length. */
  length(fraction: number): Literal;
  /** A fraction of its width. */
  width(fraction: number): Literal;
  /** The coordinate that lies a fraction of the way along an axis. The vertical is axis −1. */
  coordinate(axis: number, fraction: number): Literal;
  /** The height that depths are measured from. */
  surface: Literal;
  /** The point at these fractions of the box, sideways and upwards. */
  point(sideways: number, upwards: number): Literal;
  /** A vector whose parts are these fractions of the height. */
  vector(sideways: number, upwards: number): Literal;
  /** The box's height, for defaults that are bare numbers. */
  height: number;
  /** The first in a model with units, and the second in a bare one. */
  either(withUnits: Term, bare: Term): Term;
}

export function domainOf(context: ModelContext): Domain {
  const { min, max: corner, units, up, surface } = context.bounds() ?? UNIT_SQUARE;
  const max = corner.with(up, Math.min(surface, corner[up]));
  const dimension = min.length;
  const isInMetres = units !== undefined && sameDimension(units, LENGTH);
  const hasUnits = isInMetres || hasScaling(context.model);

  // Fifteen digits undo the rounding of scaling there and back.
  const unscaled = (end: number): number =>
    isInMetres ? toDigits(end * scaleOf(LENGTH, context.model.scaling), 15) : end;
  const axes = min.map((low, axis) => ({ start: unscaled(low), span: unscaled(max[axis]) - unscaled(low) }));
  const height = axes[up].span;
  const [unit, size] = !isInMetres ? ['', 1] : height >= 1000 ? [' km', 1000] : [' m', 1];

  const lengths = (...values: number[]): Literal => {
    const numbers = values.map((value) => toDigits(value / size, 12));
    if (numbers.length > 1) return `(${numbers.join(', ')})${unit}`;
    return unit ? `${numbers[0]}${unit}` : numbers[0];
  };
  const along = (axis: number, fraction: number): number => {
    const { start, span } = axes[axis < 0 ? up : axis];
    return start + fraction * span;
  };
  const perAxis = (sideways: number, upwards: number): number[] => axes.map((_, i) => (i === up ? upwards : sideways));

  return {
    dimension,
    up,
    height,
    surface: lengths(unscaled(surface)),
    length: (fraction) => lengths(fraction * height),
    width: (fraction) => lengths(fraction * axes[0].span),
    coordinate: (axis, fraction) => lengths(along(axis, fraction)),
    point: (sideways, upwards) => lengths(...perAxis(sideways, upwards).map((fraction, axis) => along(axis, fraction))),
    vector: (sideways, upwards) => lengths(...perAxis(sideways, upwards).map((fraction) => fraction * height)),
    either: (withUnits, bare) => (hasUnits ? withUnits : bare),
  };
}
