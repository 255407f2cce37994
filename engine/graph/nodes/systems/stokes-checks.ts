import { AXES } from '../../../base/model/names.ts';
import type { Fix } from '../../../base/model/problem.ts';
import { inRow, isWire, type ModelNode, type Term } from '../../../base/model/types.ts';
import type { RigidMotion } from '../../../compute/fem/null-spaces.ts';
import {
  constraintsOf,
  fixedPart,
  freePressureModes,
  inflows,
  loadsOf,
  startOf,
  type Stokes,
} from '../../../compute/fem/stokes.ts';
import { dot, maxNorm } from '../../../compute/fem/vectors.ts';
import { WALLS } from '../../../compute/mesh/index-set.ts';
import type { Mesh } from '../../../compute/mesh/mesh.ts';
import { need, type Task } from '../../../compute/runtime/resource.ts';
import type { AnyContext } from '../../declaration/checks.ts';
// Mistakes in the conditions of a flow, which need no solve to be found.
import { upAxis } from '../../declaration/context.ts';
import type { Finding } from '../../declaration/system.ts';
import { WALL_NAMES } from './walls.ts';

const ROUNDING = 1e-7;
/** Velocities that balance on paper can miss by this much once they are set node by node. */
const SLIGHT_IMBALANCE = 0.02;

const describeMotion = ({ axis, towards }: RigidMotion): string =>
  towards === undefined ? `drift along ${AXES[axis]}` : 'spin';

function drifting(motions: readonly RigidMotion[], force: Float64Array): Finding[] {
  if (motions.length === 0) return [];
  const ways = [...new Set(motions.map(describeMotion))].join(' and to ');
  const isPushed = motions.some(
    ({ velocity }) => Math.abs(dot(velocity, force)) > ROUNDING * dot(velocity.map(Math.abs), force.map(Math.abs)),
  );
  const outcome = isPushed
    ? 'a net force pushes it, so there is no solution'
    : 'the preview takes that motion out, where Underworld leaves some of it in';
  const message = `the conditions leave the model free to ${ways}: ${outcome}`;
  return [{ severity: isPushed ? 'error' : 'warning', code: 'free-motion', message }];
}

function imbalance(flows: Float64Array): Finding[] {
  const [inflow, outflow] = [1, -1].map((sign) => flows.reduce((sum, flow) => sum + Math.max(0, sign * flow), 0));
  const share = Math.abs(inflow - outflow) / Math.max(inflow, outflow);
  if (!(share > ROUNDING)) return [];
  const [more, less] = inflow > outflow ? ['in', 'out'] : ['out', 'in'];
  const balance =
    share > 0.9999
      ? `rock flows ${more} and none flows ${less}`
      : `the ${less}flow is ${Number((100 * share).toPrecision(2))}% less than the ${more}flow`;
  const isSlight = share < SLIGHT_IMBALANCE;
  const message = `the box is closed and incompressible, but ${balance}${isSlight ? ': the preview spreads the difference evenly' : ''}`;
  return [{ severity: isSlight ? 'warning' : 'error', code: 'unbalanced-flow', message }];
}

export function* reviewFlow(stokes: Stokes): Task<Finding[]> {
  const { motions, isFixed } = yield* need(constraintsOf(stokes));
  const start = yield* startOf(stokes);
  const modes = yield* freePressureModes(stokes, start);
  const isClosed = modes.some(({ isConstant }) => isConstant);
  const isStill = !stokes.source && maxNorm(fixedPart(start[0], isFixed)) === 0;
  const findings: Finding[] = [];
  if (isClosed && !stokes.datum && stokes.viscosity.reads[1]) {
    const message = 'the viscosity depends on the pressure, which in a closed box is known only up to a constant';
    findings.push({ severity: 'warning', code: 'free-pressure', message });
  }
  if (motions.length === 0 && (!isClosed || isStill)) return findings;
  const { force, source } = yield* loadsOf(stokes, start);
  if (isClosed) findings.push(...imbalance(yield* inflows(stokes, start[0], source)));
  return [...drifting(motions, force), ...findings];
}

function conditionNodes(context: AnyContext): ModelNode[] {
  return context.rows.flatMap((row) => {
    const input = context.origin(inRow('condition', row))?.input;
    return context.model.nodes.filter(({ name }) => isWire(input) && name === input.from);
  });
}

/** A fix that gives one wall another condition: all of its components fixed, or none. */
function changeWall(context: AnyContext, mesh: Mesh, wall: number, choice: 'no slip' | 'open', label: string): Fix[] {
  const nodes = conditionNodes(context);
  const walls = nodes.find(({ type }) => type === 'velocityWalls');
  if (walls) return [{ label, node: walls.name, settings: { [WALL_NAMES[wall]]: choice } }];
  const dirichlet = nodes.find(({ type }) => type === 'dirichlet');
  if (!dirichlet) {
    const variable = context.origin('velocity')?.input;
    const row = `r${context.rows.length + 1}`;
    if (!variable || context.rows.includes(row)) return [];
    const inputs = { [inRow('condition', row)]: { type: 'velocityWalls', inputs: { variable } } };
    return context.fix('Make the walls free slip', { rows: [...context.rows, row], inputs });
  }
  const b: Term = { type: 'wall', settings: { wall: WALLS[wall] }, inputs: { mesh: { from: mesh.family } } };
  const settings = { operation: choice === 'open' ? 'difference' : 'union' };
  const axes = choice === 'open' ? [AXES[wall >> 1]] : AXES.slice(0, mesh.dimension);
  const changed = axes.map((axis) => {
    const a = dirichlet.inputs[axis];
    return [axis, a === undefined ? b : { type: 'combineSets', settings, inputs: { a, b } }];
  });
  return [{ label, node: dirichlet.name, inputs: Object.fromEntries(changed) }];
}

export function fixesForFlow(context: AnyContext, mesh: Mesh, { code }: Finding): Fix[] {
  const top = 2 * upAxis(context, mesh.dimension) + 1;
  if (code === 'free-motion') return changeWall(context, mesh, top - 1, 'no slip', 'Make the base no slip');
  if (code === 'unbalanced-flow') return changeWall(context, mesh, top, 'open', 'Open the top');
  if (code === 'free-pressure') return context.fix('Make it zero at the top', { settings: { datum: WALLS[top] } });
  return [];
}
