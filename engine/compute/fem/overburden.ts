import { elementCount, nodePositions, productOf, stridesOf, type Grid } from '../mesh/grid.ts';
import { inSlices, need, type ArrayResource, type Task } from '../runtime/resource.ts';
import { connectivityOf } from './connectivity.ts';
import { project } from './projection.ts';

/** Visits each element of a Q1 grid, with the indices of its nodes. The lower half of them come first. */
export function* eachElement(grid: Grid, visit: (element: number, nodes: Int32Array) => void): Task<void> {
  const { elementNodes, nodesPerElement } = yield* need(connectivityOf({ ...grid, periodic: undefined }, 'Q1'));
  yield* inSlices(elementCount(grid), (from, to) => {
    for (let i = from; i < to; i++) visit(i, elementNodes.subarray(i * nodesPerElement, (i + 1) * nodesPerElement));
  });
}

/**
 * The weight above each node of a Q1 grid, from the density at its Gauss points. As in UWGeodynamics, it is summed from
 * the centre of one element to the next with the density of the face between them, and then averaged on to the nodes.
 */
export function* overburden(grid: Grid, densities: ArrayResource, gravity: number): Task<Float64Array> {
  const [density, positions] = [yield* need(densities), yield* need(nodePositions(grid))];
  const mesh = { grid, element: 'Q1' } as const;
  const nodal = yield* project(mesh, density, 1);

  const dimension = grid.resolution.length;
  const [heights, onTop, pressures] = [0, 1, 2].map(() => new Float64Array(elementCount(grid)));
  yield* eachElement(grid, (element, nodes) => {
    const face = nodes.length / 2;
    const level = (corner: number): number => positions[(nodes[corner] + 1) * dimension - 1];
    for (let corner = 0; corner < face; corner++) {
      heights[element] += (level(corner + face) - level(corner)) / face;
      onTop[element] += nodal[nodes[corner + face]] / face;
    }
  });
  const layer = productOf(grid.resolution.slice(0, -1));
  for (let element = elementCount(grid) - 1; element >= 0; element--) {
    const span = (heights[element] + (heights[element + layer] ?? 0)) / 2;
    pressures[element] = (pressures[element + layer] ?? 0) + gravity * onTop[element] * span;
  }
  return yield* project(
    mesh,
    density.map((_, point) => pressures[Math.floor(point / 3 ** dimension)]),
    1,
  );
}

/** A neighbour's steps along x and y, and its sixteenths. This is how UWGeodynamics was measured to smooth a pressure. */
// oxfmt-ignore
const SMOOTHING = [[-1, -1, 4], [-1, 0, 4], [0, 0, 4], [-1, 1, 1], [0, 1, 2], [1, 1, 1]];

/** A value for each element, from those at the nodes, smoothed once. */
export function* smoothedInElements(grid: Grid, nodal: Float64Array): Task<Float64Array> {
  const centres = new Float64Array(elementCount(grid));
  yield* eachElement(grid, (element, nodes) => {
    centres[element] = nodes.reduce((sum, node) => sum + nodal[node], 0) / nodes.length;
  });
  return yield* smoothedCentres(grid, centres);
}

/** Likewise for a pressure with any number of values in each element, which all become the same. */
export function* smoothedPressure(grid: Grid, pressure: Float64Array): Task<Float64Array> {
  const centres = new Float64Array(elementCount(grid));
  const each = pressure.length / centres.length;
  pressure.forEach((value, i) => (centres[Math.floor(i / each)] += value / each));
  const smoothed = yield* smoothedCentres(grid, centres);
  return pressure.map((_, i) => smoothed[Math.floor(i / each)]);
}

/** In 3D the layer below counts equally. */
function* smoothedCentres(grid: Grid, centres: Float64Array): Task<Float64Array> {
  const smoothed = new Float64Array(centres.length);
  const { resolution } = grid;
  const strides = stridesOf(resolution);
  const layers = resolution.length === 3 ? [-1, 0] : [0];
  const neighbour = (element: number, steps: number[]): number =>
    resolution.reduce((index, count, axis) => {
      const along = (Math.floor(element / strides[axis]) % count) + steps[axis];
      return index + Math.min(Math.max(along, 0), count - 1) * strides[axis];
    }, 0);
  yield* eachElement(grid, (element) => {
    for (const z of layers)
      for (const [x, y, share] of SMOOTHING)
        smoothed[element] += (centres[neighbour(element, [x, y, z])] * share) / 16 / layers.length;
  });
  return smoothed;
}
