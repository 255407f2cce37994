import { nodesPerAxis, stridesOf, type Grid } from './grid.ts';

/**
 * A grid's nodes once its top has followed a flow for `dt`. Nodes move only along `up`: the height obeys
 * ∂h/∂t = v_up − v·∇h, with upwind differences, and each column of nodes is stretched evenly to meet it.
 */
export function followSurface(
  grid: Grid,
  up: number,
  positions: Float64Array,
  velocity: Float64Array,
  dt: number,
): Float64Array {
  const counts = nodesPerAxis(grid);
  const strides = stridesOf(counts);
  const n = counts.length;
  const indexAlong = (node: number, axis: number): number => Math.floor(node / strides[axis]) % counts[axis];
  const rise = (from: number, to: number, axis: number): number =>
    (positions[to * n + up] - positions[from * n + up]) / (positions[to * n + axis] - positions[from * n + axis]);

  /** Where rock enters by a wall, the surface beyond is taken to be level. */
  function upwindSlope(node: number, axis: number): number {
    const side = velocity[node * n + axis] > 0 ? -1 : 1;
    const last = counts[axis] - 1;
    const isAtWall = indexAlong(node, axis) === (side < 0 ? 0 : last);
    if (isAtWall && !grid.periodic?.[axis]) return 0;
    const own = isAtWall ? node - side * last * strides[axis] : node;
    return rise(own, own + side * strides[axis], axis);
  }

  const moved = positions.slice();
  for (let top = 0; top < positions.length / n; top++) {
    if (indexAlong(top, up) !== counts[up] - 1) continue;
    let rate = velocity[top * n + up];
    for (let axis = 0; axis < n; axis++) if (axis !== up) rate -= velocity[top * n + axis] * upwindSlope(top, axis);
    const base = top - (counts[up] - 1) * strides[up];
    const floor = positions[base * n + up];
    const stretch = (dt * rate) / (positions[top * n + up] - floor);
    for (let node = base; node <= top; node += strides[up])
      moved[node * n + up] += stretch * (positions[node * n + up] - floor);
  }
  return moved;
}
