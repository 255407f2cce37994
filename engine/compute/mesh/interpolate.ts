import { add, constant, div, dot, load, mul, sub, sum, unary, type Expr } from '../compile/expression.ts';
import type { ArrayResource } from '../runtime/resource.ts';
import { lattice, nodesPerAxis, stridesOf, type Grid } from './grid.ts';
import { elementDensity, flatIndex, gridNumber, type Location } from './location.ts';
import { isContinuous, meshOn, SUB_NODES, type Element, type SubElement } from './mesh.ts';

/** Numbers at a mesh's nodes, `size` to a node. */
export interface NodalField {
  grid: Grid;
  element: Element;
  values: ArrayResource;
  size: number;
}

/** Combines values along one axis of an element: into the value at `t`, or into its slope there. */
type Blend = (values: readonly Expr[], t: Expr, asSlope: boolean) => Expr;

const linear: Blend = ([a, b], t, asSlope) => (asSlope ? sub(b, a) : add(mul(a, sub(1, t)), mul(b, t)));

const quadratic: Blend = (values, t, asSlope) => {
  const [twice, rest] = [add(t, t), sub(1, t)];
  const weights = asSlope
    ? [sub(mul(4, t), 3), sub(4, mul(8, t)), sub(mul(4, t), 1)]
    : [mul(rest, sub(1, twice)), mul(mul(4, t), rest), mul(t, sub(twice, 1))];
  return sum(values.map((value, i) => mul(value, weights[i])));
};

/** A dQ1 element's nodes lie a quarter of the way in from each side. */
const inset: Blend = (values, t, asSlope) =>
  asSlope ? mul(2, linear(values, t, true)) : linear(values, sub(add(t, t), 0.5), false);

/** Blends a lattice of values one axis after another. With `slopeAxis`, it gives the slope along that axis. */
function blendLattice(values: readonly Expr[], local: readonly Expr[], blend: Blend, slopeAxis?: number): Expr {
  const perAxis = Math.round(values.length ** (1 / local.length));
  const blendAxis = (rest: readonly Expr[], t: Expr, axis: number): Expr[] =>
    Array.from({ length: rest.length / perAxis }, (_, i) =>
      blend(rest.slice(i * perAxis, (i + 1) * perAxis), t, axis === slopeAxis),
    );
  return local.reduce(blendAxis, values)[0];
}

/** The cofactors of a 2 × 2 or 3 × 3 matrix. Divided by the determinant, they are its inverse, transposed. */
function cofactors(m: readonly (readonly Expr[])[]): Expr[][] {
  if (m.length === 2) {
    return [
      [m[1][1], unary('neg', m[1][0])],
      [unary('neg', m[0][1]), m[0][0]],
    ];
  }
  const at = (i: number, j: number): Expr => m[i % 3][j % 3];
  return m.map((row, i) =>
    row.map((_, j) => sub(mul(at(i + 1, j + 1), at(i + 2, j + 2)), mul(at(i + 1, j + 2), at(i + 2, j + 1)))),
  );
}

/** Solves `m · result = vector`. */
function solve(m: readonly (readonly Expr[])[], vector: readonly Expr[]): Expr[] {
  const minors = cofactors(m);
  const determinant = dot(m[0], minors[0]);
  return vector.map((_, j) =>
    div(
      dot(
        minors.map((row) => row[j]),
        vector,
      ),
      determinant,
    ),
  );
}

/** The plane through a dPc1 element's nodes. */
function blendPlane(values: readonly Expr[], local: readonly Expr[], slopeAxis?: number): Expr {
  const [origin, ...others] = SUB_NODES.dPc1[local.length];
  const edges = others.map((node) => node.map((t, axis) => constant(t - origin[axis])));
  const slopes = solve(
    edges,
    values.slice(1).map((value) => sub(value, values[0])),
  );
  if (slopeAxis !== undefined) return slopes[slopeAxis];
  return add(
    values[0],
    dot(
      slopes,
      local.map((t, axis) => sub(t, origin[axis])),
    ),
  );
}

/** One component at each node of the located element. */
function elementValues({ grid, element, values, size }: NodalField, { cell }: Location, component: number): Expr[] {
  const indexOf = (name: string, strides: readonly number[], perPlace: number): Expr =>
    flatIndex(
      grid,
      `${name} by ${perPlace}`,
      cell,
      strides.map((stride) => stride * perPlace),
    );
  if (isContinuous(element)) {
    const strides = stridesOf(nodesPerAxis(grid));
    const first = indexOf('first node', strides, grid.order * size);
    return lattice(cell.map(() => grid.order + 1)).map(([i, ...rest]) => {
      const rowOffset = rest.reduce((offset, step, axis) => offset + step * strides[axis + 1], 0);
      return load(values, first, gridNumber(grid, `row ${rest} by ${size}`, rowOffset * size), i * size + component);
    });
  }
  const nodes = SUB_NODES[element as SubElement][cell.length];
  const first = indexOf('element', stridesOf(grid.resolution), nodes.length * size);
  // dQ1 nodes go round each face, where a lattice goes row by row.
  return nodes.map((_, i) =>
    load(values, first, constant(0), (element === 'dQ1' && i % 4 >= 2 ? i ^ 1 : i) * size + component),
  );
}

function blendElement(element: Element, values: readonly Expr[], local: readonly Expr[], slopeAxis?: number): Expr {
  if (element === 'dQ0') return slopeAxis === undefined ? values[0] : constant(0);
  if (element === 'dPc1') return blendPlane(values, local, slopeAxis);
  return blendLattice(values, local, { Q1: linear, Q2: quadratic, dQ1: inset }[element], slopeAxis);
}

const componentsOf = ({ size }: NodalField): number[] => Array.from({ length: size }, (_, component) => component);

/** The positions of the nodes of a grid, or of one of its submeshes, as a field. */
export function geometryOf(grid: Grid, element: Element = grid.order === 1 ? 'Q1' : 'Q2'): NodalField {
  const { coordinates, dimension } = meshOn(grid, { family: '', element });
  return { grid, element, values: coordinates, size: dimension };
}

/** A field's components at a location. With `slopeAxis`, their slopes along that local axis. */
export const interpolate = (field: NodalField, location: Location, slopeAxis?: number): Expr[] =>
  componentsOf(field).map((component) =>
    blendElement(field.element, elementValues(field, location, component), location.local, slopeAxis),
  );

/** The local coordinates of `location`, and then after each step of Newton's method towards those of `position`. */
export function newtonSteps(
  geometry: NodalField,
  location: Location,
  position: readonly Expr[],
  count: number,
): Expr[][] {
  const nodes = componentsOf(geometry).map((component) => elementValues(geometry, location, component));
  const path = [location.local];
  for (let step = 0; step < count; step++) {
    const local = path[step];
    const jacobian = nodes.map((values) => local.map((_, axis) => blendElement(geometry.element, values, local, axis)));
    const misses = nodes.map((values, axis) => sub(position[axis], blendElement(geometry.element, values, local)));
    path.push(solve(jacobian, misses).map((change, axis) => add(local[axis], change)));
  }
  return path;
}

/** Steps of Newton's method. A dPc1 element is flat, and a dQ1 element starts very near its answer. */
const CORRECTIONS: Partial<Record<Element, number>> = { dPc1: 1, dQ1: 4 };

/**
 * In Underworld a submesh's element has the shape of its own nodes, and not that of the element around it. The two
 * differ in a deformed mesh, and so the local coordinates of a position are solved for again.
 */
export function withinOwnElement(field: NodalField, location: Location): Location {
  const { grid, element } = field;
  const steps = CORRECTIONS[element];
  if (!grid.deformed || !steps) return location;
  const position = interpolate(geometryOf(grid), location);
  return { ...location, local: newtonSteps(geometryOf(grid, element), location, position, steps)[steps] };
}

/** ∂fᵢ/∂xⱼ, by rows. */
export function gradient(field: NodalField, location: Location): Expr[] {
  const { grid } = field;
  const slopesOf = (of: NodalField): Expr[][] => location.local.map((_, axis) => interpolate(of, location, axis));
  const slopes = slopesOf(field);
  const stretch = grid.deformed && slopesOf(geometryOf(grid, field.element));
  return componentsOf(field).flatMap((component) => {
    const local = slopes.map((slope) => slope[component]);
    return stretch ? solve(stretch, local) : local.map((slope, axis) => mul(slope, elementDensity(grid, axis)));
  });
}
