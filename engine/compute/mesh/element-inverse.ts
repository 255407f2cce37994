import type { ElementMap } from './element-map.ts';

/** Works out the local coordinates of a point in the selected element, or beyond it. It is false if there are none. */
export type Inverse = (element: ElementMap, point: Float64Array, local: Float64Array) => boolean;

/** The root of ax² + bx − c at which its slope is `slope`, in the form that does not cancel. */
const rootOf = (a: number, b: number, c: number, slope: number): number =>
  b * slope > 0 ? (2 * c) / (b + slope) : (slope - b) / (2 * a) || 0;

/**
 * A Q1 element in 2D is q = bs + ct + dst, from its first node. Crossing that with c + ds leaves a quadratic in s, and
 * with b + dt one in t. At the wanted roots both slopes are the Jacobian's determinant, with the sign of the area.
 */
export const invertBilinear: Inverse = ({ nodes }, point, local) => {
  const qx = point[0] - nodes[0];
  const qy = point[1] - nodes[1];
  const bx = nodes[2] - nodes[0];
  const by = nodes[3] - nodes[1];
  const cx = nodes[4] - nodes[0];
  const cy = nodes[5] - nodes[1];
  const dx = nodes[6] - nodes[4] - bx;
  const dy = nodes[7] - nodes[5] - by;
  const bc = bx * cy - by * cx;
  const bd = bx * dy - by * dx;
  const dc = dx * cy - dy * cx;
  const qd = qx * dy - qy * dx;
  const bq = bx * qy - by * qx;
  const size = Math.sqrt((bc + qd) * (bc + qd) + 4 * dc * bq);
  const determinant = 2 * bc + bd + dc > 0 ? size : -size;
  local[0] = rootOf(bd, bc - qd, qx * cy - qy * cx, determinant);
  local[1] = rootOf(dc, bc + qd, bq, determinant);
  return size >= 0;
};

const MOST_ITERATIONS = 25;
/** The error is about the square of the last step. */
export const LAST_STEP = 3e-8;
const HOPELESS_STEP = 20;

/** Any element, by Newton's method from its centre. Each step is solved by Cramer's rule. */
export const invertByNewton: Inverse = (element, point, local) => {
  const { dimension, position, jacobian: j } = element;
  for (let axis = 0; axis < dimension; axis++) local[axis] = 0.5;
  for (let iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
    element.map(local);
    const scale = 1 / element.determinant;
    const x = point[0] - position[0];
    const y = point[1] - position[1];
    let ds = (x * j[3] - y * j[1]) * scale;
    let dt = (y * j[0] - x * j[2]) * scale;
    let du = 0;
    if (dimension === 3) {
      const z = point[2] - position[2];
      ds =
        (x * (j[4] * j[8] - j[7] * j[5]) + y * (j[7] * j[2] - j[1] * j[8]) + z * (j[1] * j[5] - j[4] * j[2])) * scale;
      dt =
        (x * (j[5] * j[6] - j[8] * j[3]) + y * (j[8] * j[0] - j[2] * j[6]) + z * (j[2] * j[3] - j[5] * j[0])) * scale;
      du =
        (x * (j[3] * j[7] - j[6] * j[4]) + y * (j[6] * j[1] - j[0] * j[7]) + z * (j[0] * j[4] - j[3] * j[1])) * scale;
      local[2] += du;
    }
    local[0] += ds;
    local[1] += dt;
    const size = Math.abs(ds) + Math.abs(dt) + Math.abs(du);
    if (!(size > LAST_STEP && size < HOPELESS_STEP)) return size <= LAST_STEP;
  }
  return false;
};
