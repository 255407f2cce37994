import { SYMMETRIC_ORDER } from '../../../base/arithmetic/tensors.ts';
import { LIMITS } from '../../../base/model/limits.ts';
import { ModelError } from '../../../base/model/problem.ts';
import { parseUnit } from '../../../base/units/unit.ts';
import { hash } from '../../../base/util/hash.ts';
import { constant, unary, type Expr } from '../../../compute/compile/expression.ts';
import { addLoad } from '../../../compute/fem/assembly.ts';
import { connectivityOf } from '../../../compute/fem/connectivity.ts';
import { integrationOf } from '../../../compute/fem/integration.ts';
import { solveStokes, startOf, type Stokes } from '../../../compute/fem/stokes.ts';
import { lattice } from '../../../compute/mesh/grid.ts';
import { WALLS, wallSet } from '../../../compute/mesh/index-set.ts';
import { isContinuous, type Mesh, type SubElement } from '../../../compute/mesh/mesh.ts';
import { wallQuadrature } from '../../../compute/mesh/quadrature.ts';
import { need, type ArrayResource } from '../../../compute/runtime/resource.ts';
import type { AnyContext } from '../../declaration/checks.ts';
import { defineNode } from '../../declaration/definition.ts';
import type { Variable } from '../../declaration/state.ts';
import type { Finding } from '../../declaration/system.ts';
import { Equations, SYSTEM_SETTINGS, SYSTEM_SHAPE, SYSTEM_SOCKETS } from './equations.ts';
import { fixesForFlow, reviewFlow } from './stokes-checks.ts';

/** Unknowns that solve in about a second, in 2D and in 3D. */
const COMFORTABLE: Record<number, number> = { 2: 150_000, 3: 15_000 };

/** Refuses variables that are no velocity and pressure of one mesh, and gives the pressure's element. */
function pressureElementOf(context: AnyContext, [velocity, pressure]: readonly Variable[]): SubElement {
  const { mesh, size, identity } = velocity;
  if (!isContinuous(mesh.element))
    throw new ModelError('the velocity must be a variable of the mesh, not of its submesh', { socket: 'velocity' });
  if (size !== mesh.dimension) {
    const value = `(${Array(mesh.dimension).fill(0).join(', ')})`;
    throw new ModelError(`the velocity needs ${mesh.dimension} numbers at each node, but it has ${size}`, {
      socket: 'velocity',
      fixes: [{ label: `Start it at ${value}`, node: identity, inputs: { value } }],
    });
  }
  const { element, family } = pressure.mesh;
  if (isContinuous(element) || family !== mesh.family || pressure.size !== 1) {
    const inputs = { mesh: { type: 'submesh', inputs: { mesh: { from: mesh.family } } }, value: 0 };
    throw new ModelError("the pressure must be a scalar variable of the velocity's submesh", {
      socket: 'pressure',
      fixes: context.fix('Give it a new pressure variable', { inputs: { pressure: { type: 'meshVariable', inputs } } }),
    });
  }
  if (mesh.element === 'Q1' && element !== 'dQ0') {
    throw new ModelError(`Q1/${element} elements lock, so that nothing can flow`, {
      fixes: ['Q1/dQ0', `Q2/${element}`].map((pair) => ({
        label: `Use ${pair} elements`,
        node: family,
        settings: { element: pair },
      })),
    });
  }
  return element;
}

/** Weights that give a pressure's mean over a wall. */
function meanOver(mesh: Mesh, element: SubElement, wall: number): ArrayResource {
  const quadrature = wallQuadrature(wallSet(mesh, [wall]));
  return {
    key: hash('mean over wall', quadrature.weights.key, element),
    *build() {
      const connectivity = yield* need(connectivityOf(mesh.grid, element));
      const weights = new Float64Array(connectivity.nodeCount);
      yield* addLoad(weights, yield* integrationOf(mesh.grid, element, quadrature), connectivity);
      const area = weights.reduce((sum, weight) => sum + weight);
      return weights.map((weight) => weight / area);
    },
  };
}

const negatedTensor = (symmetric: readonly Expr[], dimension: number): Expr[] =>
  lattice([dimension, dimension]).map(([i, j]) => {
    const stored = SYMMETRIC_ORDER[dimension].findIndex(
      ([row, column]) => row === Math.min(i, j) && column === Math.max(i, j),
    );
    return unary('neg', symmetric[stored]);
  });

function inaccuracy(error: number): Finding[] {
  if (error < 1e-6) return [];
  const cause = 'its viscosities may span too many decades, or its conditions contradict each other';
  return error < 1e-2
    ? [
        {
          severity: 'warning',
          code: 'not-converged',
          message: `it is accurate only to about ${error.toExponential(0)}: ${cause}`,
        },
      ]
    : [{ severity: 'error', code: 'not-converged', message: `its equations could not be solved: ${cause}` }];
}

export const stokes = defineNode({
  ...SYSTEM_SHAPE,
  type: 'stokes',
  title: 'Stokes',
  help: 'Solves for the slow flow that a body force drives, and its pressure. If the viscosity reads either of them, it is solved again until it settles.',
  keywords: ['flow', 'solve', 'solver', 'velocity', 'gravity', 'buoyancy', 'body force', 'momentum', 'Picard'],
  underworld: 'uw.systems.Stokes',
  equation:
    '\\nabla\\cdot(2\\eta\\dot\\varepsilon + \\tau_0) - \\nabla p + \\mathbf{f} = 0, \\quad \\nabla\\cdot\\mathbf{v} + p/\\lambda + s = 0',
  inputs: [
    { name: 'velocity', help: 'The mesh variable to solve for.' },
    { name: 'pressure', help: "A variable of that mesh's submesh." },
    { name: 'viscosity', default: 1 },
    {
      name: 'force',
      label: 'body force',
      optional: true,
      placeholder: 'none',
      help: 'The density times gravity, a vector.',
    },
    { name: 'compressibility', optional: true, placeholder: 'none', help: '1/λ, one over the bulk viscosity.' },
    {
      name: 'source',
      optional: true,
      placeholder: 'none',
      help: 'As in Underworld, a positive one takes volume away.',
    },
    {
      name: 'history',
      label: 'stress history',
      optional: true,
      placeholder: 'none',
      help: 'A symmetric tensor that is added to the stress.',
    },
    ...SYSTEM_SOCKETS,
  ],
  settings: {
    ...SYSTEM_SETTINGS,
    datum: {
      kind: 'choice',
      label: 'Zero pressure on',
      options: ['nowhere', 'Top', 'Back'],
      default: 'nowhere',
      help: "After each solve, the pressure's mean over this wall is taken away. Without one, a closed box has a mean pressure of zero.",
    },
    smooth: {
      kind: 'flag',
      label: 'Smooth the pressure',
      default: false,
      help: 'After each solve, as UWGeodynamics does. It damps the checkerboard of Q1/dQ0 elements.',
    },
  },
  lower(context) {
    const equations = new Equations(context, ['velocity', 'pressure']);
    const { mesh, unknowns } = equations;
    const { dimension } = mesh;
    const pressureElement = pressureElementOf(context, unknowns);
    equations.checkSize(dimension === 2 ? LIMITS.flowUnknowns2D : LIMITS.flowUnknowns3D, COMFORTABLE[dimension]);
    const wall = WALLS.findIndex((name) => name === context.settings.datum);
    if (wall >= 2 * dimension) throw new ModelError(`a 2D mesh has no ${WALLS[wall]} wall`);

    const viscosity = equations.fn('viscosity', 1);
    const force = context.has('force')
      ? equations.fn('force', dimension).parts
      : Array<Expr>(dimension).fill(constant(0));
    const compressibility = context.has('compressibility') ? equations.fn('compressibility', 1) : undefined;
    const history = context.has('history') ? equations.fn('history', SYMMETRIC_ORDER[dimension].length) : undefined;
    const source = context.has('source') ? equations.fn('source', 1) : undefined;
    // Underworld finds a source's position from the pressure's nodes, and dQ0 has only the element's centre.
    const isSourceCentred = pressureElement === 'dQ0' && !source?.swarm;
    const sourcePoints = isSourceCentred ? unknowns[1].mesh : undefined;
    const problem: Stokes = {
      mesh,
      pressureElement,
      pressure: unknowns[1].values,
      quadrature: equations.quadrature,
      viscosity: equations.coefficient('viscosity', viscosity.parts, 'positive'),
      force: equations.coefficient('force', force),
      compressibility:
        compressibility && equations.coefficient('compressibility', compressibility.parts, 'not negative'),
      source: source && equations.coefficient('source', source.parts, 'finite', sourcePoints),
      isSourceCentred,
      history: history && equations.coefficient('history', negatedTensor(history.parts, dimension)),
      boundary: equations.boundary({ pointsPerAxis: 3, sign: 1 }),
      iteration: equations.iteration,
      datum: wall < 0 ? undefined : meanOver(mesh, pressureElement, wall),
      isSmoothed: context.settings.smooth,
    };
    return equations.system(() => startOf(problem), {
      key: hash(pressureElement, wall, problem.isSmoothed),
      review: () => reviewFlow(problem),
      *solve() {
        const { error, ...solution } = yield* solveStokes(problem);
        return { ...solution, findings: inaccuracy(error) };
      },
      fixesFor: (finding) => fixesForFlow(context, mesh, finding),
      units: ['m/s', 'Pa'].map((unit) => (mesh.units || viscosity.units) && parseUnit(unit).dimension),
    });
  },
});
