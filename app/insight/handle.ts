import { contextOf } from '../../engine/web/graph.ts';
import {
  LENGTH,
  parseUnit,
  scaleOf,
  splitUnit,
  toDigits,
  type Dimension,
  type Literal,
  type Model,
} from '../../engine/web/model.ts';
// What a shape offers to drag, and how a dragged length is written.

export type Point = readonly number[];

/** Where a drag has got to, and the size of a pixel there, which limits the digits that are worth writing. */
export interface Target {
  point: Point;
  pixel: number;
}

export interface Handle {
  label: string;
  point: Point;
  move(draft: Model, to: Target): void;
}

export interface EditableShape {
  outline: Point[];
  handles: Handle[];
  /** A polygon's vertices, as they were typed. */
  vertices?: Literal[][];
}

export const unitAmong = (literals: readonly Literal[]): string =>
  literals.map((literal) => splitUnit(String(literal)).unit).find(Boolean) ?? '';

/** What a model's coordinates are: lengths, or else bare numbers. */
export const lengthUnitsOf = (model: Model): Dimension | undefined =>
  Object.keys(model.scaling).length > 0 ? LENGTH : contextOf(model).bounds()?.units;

/** A scaled length as a literal in some unit, rounded to a little less than a pixel. */
export function lengthLiteral(length: number, pixel: number, unit: string, model: Model): Literal {
  const parsed = unit ? parseUnit(unit) : undefined;
  const factor = parsed ? scaleOf(parsed.dimension, model.scaling) / parsed.factor : 1;
  const step = 10 ** Math.floor(Math.log10(pixel * factor));
  const value = toDigits(Math.round((length * factor) / step) * step, 12) + 0;
  return unit ? `${value} ${unit}` : value;
}
