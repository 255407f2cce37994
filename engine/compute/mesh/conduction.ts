// Steady conduction by Q1 finite elements, as Underworld sets it up.
import { ModelError } from '../../base/model/problem.ts';
import type { Task } from '../runtime/resource.ts';
import type { ElementMap } from './element-map.ts';
import { nodesPerAxis, productOf, type Grid } from './grid.ts';
import { LinearElements, shapeAt } from './linear-elements.ts';
import { dot, StencilMatrix } from './stencil.ts';

interface Conduction {
  /** For each node: its temperature to start with, and whether it keeps that. */
  start: Float64Array;
  isFixed: Float64Array;
  /** For each Gauss point. */
  diffusivity: Float64Array;
  heating(point: number, temperature: number): number;
  /** Upwards through the base. */
  flux: number;
}

const MOST_ROUNDS = 100;

/** The products of each two corners' gradients, at a point of the selected element. */
function couplings(map: ElementMap, corners: number[][], local: number[]): number[] {
  map.map(local);
  const { dimension: n, jacobian, determinant } = map;
  const j = (row: number, column: number): number => jacobian[(row % n) * n + (column % n)];
  const cofactor = (r: number, c: number): number =>
    n === 2
      ? (r === c ? 1 : -1) * j(r + 1, c + 1)
      : j(r + 1, c + 1) * j(r + 2, c + 2) - j(r + 1, c + 2) * j(r + 2, c + 1);
  const gradients = corners.map((corner) =>
    local.map(
      (_, r) => local.reduce((sum, _t, c) => sum + cofactor(r, c) * shapeAt(corner, local, c), 0) / determinant,
    ),
  );
  return gradients.flatMap((a) => gradients.map((b) => dot(a, b)));
}

/** For each node, its coupling to each of the 9 or 27 nodes around it, itself in the middle. */
function* assemble(grid: Grid, elements: LinearElements, diffusivity: Float64Array): Task<Float64Array> {
  const { map, corners, points, weights } = elements;
  const width = 3 ** map.dimension;
  const places = corners.flatMap((a) =>
    corners.map((b) => b.reduce((place, side, axis) => place + (1 + side - a[axis]) * 3 ** axis, 0)),
  );
  const matrix = new Float64Array(elements.nodeCount * width);
  let products: number[][] = [];
  yield* elements.each((element, nodes) => {
    if (element === 0 || grid.deformed) {
      map.select(element);
      products = points.map((local) => couplings(map, corners, local));
    }
    products.forEach((pairs, i) => {
      const point = element * points.length + i;
      if (!(diffusivity[point] > 0 && diffusivity[point] < Infinity))
        throw new ModelError(`the diffusivity must be above zero, but it is ${diffusivity[point]} in places`);
      const conductance = diffusivity[point] * weights[point];
      for (let pair = 0; pair < pairs.length; pair++)
        matrix[nodes[pair >> map.dimension] * width + places[pair]] += conductance * pairs[pair];
    });
  });
  return matrix;
}

/** Each node's share of the base's area, seen from above. */
function baseAreas(grid: Grid, { map, corners, nodeCount }: LinearElements): Float64Array {
  const areas = new Float64Array(nodeCount);
  const { dimension, jacobian: j } = map;
  const face = corners.length / 2;
  for (let element = 0; element < productOf(grid.resolution.slice(0, -1)); element++) {
    map.select(element);
    map.map(dimension === 2 ? [0.5, 0] : [0.5, 0.5, 0]);
    const area = dimension === 2 ? j[0] : j[0] * j[4] - j[1] * j[3];
    for (let corner = 0; corner < face; corner++) areas[map.nodeIndex(element, corner)] += area / face;
  }
  return areas;
}

/** The temperature at each node. The heating may depend on it, so it is found again until it stops changing. */
export function* steadyState(
  grid: Grid,
  { start, isFixed, diffusivity, heating, flux }: Conduction,
): Task<Float64Array> {
  if (!isFixed.some(Boolean)) throw new ModelError('no node has a fixed temperature: add a row for a wall');
  const elements = yield* LinearElements.of(grid);
  const system = new StencilMatrix(nodesPerAxis(grid), yield* assemble(grid, elements, diffusivity), isFixed);
  const areas = baseAreas(grid, elements);
  const values = start.slice();
  for (let round = 0; round < MOST_ROUNDS; round++) {
    const load = (yield* elements.load(heating, values)).map((heat, node) => heat + flux * areas[node]);
    if (!(yield* system.conjugateGradients(values, load))) return values;
  }
  throw new ModelError('no steady state was found: the heating runs away as the rock expands');
}
