// The map from an element's local coordinates, 0 to 1 along each axis, to the domain, as code for kernels.
import { need, type Task } from '../runtime/resource.ts';
import type { Builder } from '../wasm/builder.ts';
import type { Arguments, Given } from '../wasm/kernel.ts';
import { add, div, dot, mul, sub, toDouble, type Operand, type Value } from '../wasm/values.ts';
import { lattice, type Grid } from './grid.ts';

/** All that the code depends on. */
export interface ElementKind {
  dimension: number;
  order: number;
  isDeformed: boolean;
}

export const kindOf = ({ resolution, order, deformed }: Grid): ElementKind => ({
  dimension: resolution.length,
  order,
  isDeformed: deformed !== undefined,
});

/** `box` is a regular grid's lowest corner and then its elements' sides, and `nodes` a deformed one's positions. */
export const GEOMETRY = { resolution: 'i32', box: 'f64', nodes: 'f64' } as const;

export function* geometryArguments({ resolution, min, max, deformed }: Grid): Task<Given<typeof GEOMETRY>> {
  return {
    resolution: Int32Array.from(resolution),
    box: Float64Array.from([...min, ...resolution.map((count, axis) => (max[axis] - min[axis]) / count)]),
    nodes: deformed ? yield* need(deformed) : new Float64Array(0),
  };
}

/** The Lagrange polynomials of an order at `t`, and their slopes. */
function polynomials(k: Builder, order: number, t: Operand): Record<'values' | 'slopes', Operand[]> {
  const [rest, twice] = [sub(1, t), mul(2, t)].map(k.keep);
  if (order === 1) return { values: [rest, t], slopes: [-1, 1] };
  return {
    values: [mul(rest, sub(1, twice)), mul(4, t, rest), mul(t, sub(twice, 1))].map(k.keep),
    slopes: [sub(mul(4, t), 3), sub(4, mul(8, t)), sub(mul(4, t), 1)].map(k.keep),
  };
}

/** Products of a Lagrange polynomial along each axis, with x fastest unless `nodes` says otherwise, and their local slopes. */
export function lagrangeShapes(
  k: Builder,
  order: number,
  local: readonly Operand[],
  nodes = lattice(local.map(() => order + 1)),
): { shapes: Operand[]; slopes: Operand[][] } {
  const along = local.map((t) => polynomials(k, order, t));
  const product = (node: number[], across?: number): Operand =>
    k.keep(mul(...node.map((step, axis) => along[axis][axis === across ? 'slopes' : 'values'][step])));
  return {
    shapes: nodes.map((node) => product(node)),
    slopes: nodes.map((node) => node.map((_, axis) => product(node, axis))),
  };
}

/** Divided by the determinant, they are a matrix's inverse, transposed. */
function cofactorsOf(m: readonly Operand[][]): Operand[][] {
  const at = (i: number, j: number): Operand => m[i % m.length][j % m.length];
  return m.map((row, i) =>
    row.map((_, j) =>
      m.length === 2
        ? mul(i === j ? 1 : -1, at(i + 1, j + 1))
        : sub(mul(at(i + 1, j + 1), at(i + 2, j + 2)), mul(at(i + 1, j + 2), at(i + 2, j + 1))),
    ),
  );
}

/** What is not used costs nothing, since the compiler drops it. */
export interface MappedPoint {
  position: Operand[];
  /** How much the map stretches volumes. */
  determinant: Operand;
  /** Each of the element's shape functions, and its gradient. */
  shapes: Operand[];
  gradients: Operand[][];
}

export interface ElementGeometry {
  /** From its first node to its last. */
  extent: Operand[];
  map(local: readonly Operand[]): MappedPoint;
}

/** Call this before a loop over elements, and what it gives at the start of each. */
export function geometryIn(
  k: Builder,
  args: Arguments<typeof GEOMETRY>,
  kind: ElementKind,
): (element: Value) => ElementGeometry {
  const { dimension, order } = kind;
  const axes = Array.from({ length: dimension }, (_, axis) => axis);
  const counts = axes.map((axis) => k.let(args.resolution.at(axis)));
  const [low, sides] = [0, dimension].map((first) => axes.map((axis) => k.let(args.box.at(first + axis))));
  const [densities, volume] = [sides.map((side) => k.let(div(1, side))), k.keep(mul(...sides))];
  const strides = axes.map((axis) => k.keep(mul(...counts.slice(0, axis).map((count) => add(mul(count, order), 1)))));
  const corners = lattice(axes.map(() => order + 1));
  const positions = k.scratch('f64', corners.length * dimension);

  function cellOf(element: Value): Operand[] {
    let rest = element;
    return counts.map((count) => {
      const before = rest;
      rest = k.let(div(before, count));
      return k.keep(sub(before, mul(rest, count)));
    });
  }

  const regular = (cell: Operand[]): ElementGeometry => ({
    extent: sides,
    map(local) {
      const { shapes, slopes } = lagrangeShapes(k, order, local);
      return {
        position: axes.map((axis) => add(low[axis], mul(add(toDouble(cell[axis]), local[axis]), sides[axis]))),
        determinant: volume,
        shapes,
        gradients: slopes.map((slope) => slope.map((entry, axis) => k.keep(mul(entry, densities[axis])))),
      };
    },
  });

  function deformed(cell: Operand[]): ElementGeometry {
    const first = k.keep(mul(order, dot(cell, strides)));
    corners.forEach((corner, node) => {
      const own = args.nodes.from(mul(add(first, dot(corner, strides)), dimension));
      for (const axis of axes) positions.set(node * dimension + axis, own.at(axis));
    });
    const along = axes.map((axis) => corners.map((_, node) => positions.at(node * dimension + axis)));
    return {
      extent: along.map((values) => sub(values[values.length - 1], values[0])),
      map(local) {
        const { shapes, slopes } = lagrangeShapes(k, order, local);
        const jacobian = along.map((values) =>
          axes.map((axis) =>
            k.keep(
              dot(
                values,
                slopes.map((slope) => slope[axis]),
              ),
            ),
          ),
        );
        const cofactors = cofactorsOf(jacobian).map((row) => row.map(k.keep));
        const determinant = k.keep(dot(jacobian[0], cofactors[0]));
        const scale = k.let(div(1, determinant));
        const inverse = cofactors.map((row) => row.map((entry) => k.keep(mul(entry, scale))));
        return {
          position: along.map((values) => dot(values, shapes)),
          determinant,
          shapes,
          gradients: slopes.map((slope) => inverse.map((row) => k.keep(dot(row, slope)))),
        };
      },
    };
  }
  return (element) => (kind.isDeformed ? deformed : regular)(cellOf(element));
}
