// What boundary conditions leave undecided: rigid motions of the velocity, and modes of the pressure.
import { stridesOf, type Grid } from '../mesh/grid.ts';
import type { Task } from '../runtime/resource.ts';
import { subtractProduct } from './assembly.ts';
import { addGradient, type Divergence } from './divergence.ts';
import { addScaled, clearWhere, dot, maxNorm } from './vectors.ts';

const ROUNDING = 1e-9;

/** Shifts along `axis`, or with `towards`, turns from that axis towards this one. */
export interface RigidMotion {
  axis: number;
  towards?: number;
  velocity: Float64Array;
}

function rigidMotions(grid: Grid, positions: Float64Array, images: Int32Array): RigidMotion[] {
  const n = grid.resolution.length;
  const length = Math.max(...grid.max.map((high, axis) => high - grid.min[axis]));
  const offset = (node: number, axis: number): number => (positions[node * n + axis] - grid.min[axis]) / length;
  const motions: RigidMotion[] = [];
  function add(axis: number, towards?: number): void {
    const velocity = new Float64Array(positions.length);
    for (let node = 0; node < images.length; node++) {
      if (images[node] !== node) continue;
      velocity[node * n + axis] = towards === undefined ? 1 : -offset(node, towards);
      if (towards !== undefined) velocity[node * n + towards] = offset(node, axis);
    }
    motions.push({ axis, towards, velocity });
  }
  for (let axis = 0; axis < n; axis++) add(axis);
  for (let axis = 0; axis < n; axis++) {
    for (let towards = axis + 1; towards < n; towards++)
      if (!grid.periodic?.[axis] && !grid.periodic?.[towards]) add(axis, towards);
  }
  return motions;
}

/** Takes out of `motions` one for each unknown that stops one, so that the rest do not move it. Gives those unknowns. */
function restrain(motions: RigidMotion[], holds: (unknown: number) => boolean): number[] {
  const used: number[] = [];
  for (let i = 0; i < (motions[0]?.velocity.length ?? 0); i++) {
    const stopped = holds(i) ? motions.findIndex(({ velocity }) => Math.abs(velocity[i]) > ROUNDING) : -1;
    if (stopped < 0) continue;
    const [{ velocity }] = motions.splice(stopped, 1);
    for (const other of motions)
      if (other.velocity[i] !== 0) addScaled(other.velocity, -other.velocity[i] / velocity[i], velocity);
    used.push(i);
  }
  return used;
}

/** The rigid motions that nothing stops, made orthonormal, and unknowns that would stop them if they were fixed. */
export function freeMotions(
  grid: Grid,
  positions: Float64Array,
  images: Int32Array,
  isFixed: Uint8Array,
): { motions: RigidMotion[]; pins: number[] } {
  const motions = rigidMotions(grid, positions, images);
  restrain(motions, (unknown) => isFixed[unknown] !== 0);
  motions.forEach(({ velocity }, i) => {
    for (const earlier of motions.slice(0, i)) addScaled(velocity, -dot(velocity, earlier.velocity), earlier.velocity);
    addScaled(velocity, 1 / Math.sqrt(dot(velocity, velocity)) - 1, velocity);
  });
  const copies = motions.map((motion) => ({ ...motion, velocity: motion.velocity.slice() }));
  return { motions, pins: restrain(copies, (unknown) => !isFixed[unknown]) };
}

/** A pressure that exerts no force on any free unknown. */
export interface PressureMode {
  isConstant: boolean;
  pressure: Float64Array;
  /** The mass matrix times the pressure, scaled so that the product of the two is 1. */
  dual: Float64Array;
}

/** Which of the constant, and of the chequerboards of a dQ0 pressure, the conditions leave free. */
export function* pressureModes(divergence: Divergence, isFixed: Uint8Array): Task<PressureMode[]> {
  const { resolution, nodeCount, nodesPerElement } = divergence.pressure;
  const strides = stridesOf(resolution);
  const chequered =
    resolution.length === 2
      ? [[0, 1]]
      : [
          [0, 1],
          [0, 2],
          [1, 2],
          [0, 1, 2],
        ];
  const modes: PressureMode[] = [];
  for (const axes of nodesPerElement === 1 ? [[], ...chequered] : [[]]) {
    const pressure = new Float64Array(nodeCount).fill(1);
    for (const axis of axes) {
      for (let i = 0; i < nodeCount; i++) if ((Math.floor(i / strides[axis]) % resolution[axis]) & 1) pressure[i] *= -1;
    }
    const force = new Float64Array(isFixed.length);
    yield* addGradient(force, 1, divergence, pressure);
    if (maxNorm(clearWhere(force, isFixed)) > ROUNDING * maxNorm(divergence.entries)) continue;
    const dual = new Float64Array(nodeCount);
    yield* subtractProduct(dual, divergence.mass, divergence.pressure, pressure);
    const product = dot(dual, pressure);
    modes.push({ isConstant: axes.length === 0, pressure, dual: dual.map((value) => value / product) });
  }
  return modes;
}
