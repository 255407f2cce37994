import { tryOrUndefined } from '../../../base/model/problem.ts';
import {
  hasScaling,
  inRow,
  isWire,
  type Input,
  type Literal,
  type Model,
  type Term,
} from '../../../base/model/types.ts';
import { parseLiteral, type ParsedLiteral } from '../../../base/syntax/literal.ts';
import { toDigits } from '../../../base/util/numbers.ts';

/** A model's first mesh, as far as defaults need it: they fit its box, and have units only if the model has. */
export interface Domain {
  dimension: number;
  /** A fraction of the box's height, as a length. */
  length(fraction: number): Literal;
  /** A fraction of its width. */
  width(fraction: number): Literal;
  /** The coordinate that lies a fraction of the way along an axis. The vertical is axis −1. */
  coordinate(axis: number, fraction: number): Literal;
  /** The point at these fractions of the box, sideways and upwards. */
  point(sideways: number, up: number): Literal;
  /** A vector whose parts are these fractions of the height. */
  vector(sideways: number, up: number): Literal;
  /** The box's height, for defaults that are bare numbers. */
  height: number;
  /** The first in a model with units, and the second in a bare one. */
  either(withUnits: Term, bare: Term): Term;
}

/** What is typed in a socket, or in the Constant and Vector nodes that feed it. Defaults cannot wait for lowering. */
function typedValue(input: Input | undefined, model: Model, depth = 0): ParsedLiteral | undefined {
  if (input === undefined || depth > 4) return undefined;
  // The node that holds a mistake reports it.
  if (!isWire(input)) return tryOrUndefined(() => parseLiteral(input));
  const source = model.nodes.find(({ name }) => name === input.from);
  if (source?.type === 'constant') return typedValue(source.inputs.value, model, depth + 1);
  if (source?.type !== 'vector') return undefined;
  const parts = (source.rows ?? []).map((row) => typedValue(source.inputs[inRow('part', row)] ?? 0, model, depth + 1));
  const values = parts.map((part) => part?.values[0] ?? NaN);
  return { type: 'double', values, units: parts.find((part) => part?.units)?.units };
}

export function domainOf(model: Model): Domain {
  const mesh = model.nodes.find(({ type }) => type === 'mesh');
  const [resolution, min, max] = ['resolution', 'min', 'max'].map((socket) => typedValue(mesh?.inputs[socket], model));
  const dimension = [resolution, min, max].some((typed) => typed?.values.length === 3) ? 3 : 2;
  const isInMetres = Boolean(min?.units ?? max?.units);
  const hasUnits = isInMetres || hasScaling(model);

  const axes = Array.from({ length: dimension }, (_, axis) => {
    const [low, high] = [min?.values[axis], max?.values[axis]].map((end) => (Number.isFinite(end) ? end : undefined));
    const start = low ?? 0;
    return { start, span: (high ?? Math.max(start + 1, 1)) - start };
  });
  const height = axes[dimension - 1].span;
  const [unit, size] = !isInMetres ? ['', 1] : height >= 1000 ? [' km', 1000] : [' m', 1];

  const lengths = (...values: number[]): Literal => {
    const numbers = values.map((value) => toDigits(value / size, 12));
    if (numbers.length > 1) return `(${numbers.join(', ')})${unit}`;
    return unit ? `${numbers[0]}${unit}` : numbers[0];
  };
  const along = (axis: number, fraction: number): number => {
    const { start, span } = axes[(axis + dimension) % dimension];
    return start + fraction * span;
  };
  const perAxis = (sideways: number, up: number): number[] => axes.map((_, i) => (i < dimension - 1 ? sideways : up));

  return {
    dimension,
    height,
    length: (fraction) => lengths(fraction * height),
    width: (fraction) => lengths(fraction * axes[0].span),
    coordinate: (axis, fraction) => lengths(along(axis, fraction)),
    point: (sideways, up) => lengths(...perAxis(sideways, up).map((fraction, axis) => along(axis, fraction))),
    vector: (sideways, up) => lengths(...perAxis(sideways, up).map((fraction) => fraction * height)),
    either: (withUnits, bare) => (hasUnits ? withUnits : bare),
  };
}
