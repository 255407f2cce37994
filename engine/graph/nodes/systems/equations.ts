// What every system does alike: it names its unknowns, reads its functions, checks them, solves, and reports.
import { asModelError, ModelError, type Fix, type Problem } from '../../../base/model/problem.ts';
import type { Dimension } from '../../../base/units/dimension.ts';
import { hash } from '../../../base/util/hash.ts';
import { counted, formatCount } from '../../../base/util/wording.ts';
import type { Expr } from '../../../compute/compile/expression.ts';
import { boundaryKeys, type Boundary } from '../../../compute/fem/boundary.ts';
import { coefficientOf, type Coefficient } from '../../../compute/fem/coefficient.ts';
import type { Iteration, Solution } from '../../../compute/fem/picard.ts';
import { gridKey } from '../../../compute/mesh/grid.ts';
import type { Mesh } from '../../../compute/mesh/mesh.ts';
import type { Quadrature } from '../../../compute/mesh/quadrature.ts';
import type { Points } from '../../../compute/runtime/points.ts';
import { need, type Resource, type Task } from '../../../compute/runtime/resource.ts';
import type { Swarm } from '../../../compute/swarm/swarm.ts';
import { voronoiSwarm } from '../../../compute/swarm/voronoi.ts';
import { doubles, gaussPointsOf, spread, wholeNumber, type AnyContext } from '../../declaration/checks.ts';
import type { Context } from '../../declaration/context.ts';
import type { Socket } from '../../declaration/definition.ts';
import { CLOCK, withVariables, type State, type Variable } from '../../declaration/state.ts';
import type { Condition, Finding, Outcome, System } from '../../declaration/system.ts';
import { describeFn, gaussSite, siteOf, type Fn, type Site } from '../../declaration/values.ts';
import { coarserMesh } from '../coarser.ts';
import { checked, emptyElements, fixesForCoefficient, fixesForParticles, type Allowed } from './coefficient-checks.ts';
import { boundaryOf, conditionsOn, type FluxRule } from './conditions.ts';

export const SWARM_SOCKET: Socket = {
  name: 'swarm',
  label: 'Voronoi swarm',
  kind: 'swarm',
  optional: true,
  placeholder: 'Gauss points',
  help: "Integrates at this swarm's particles, weighted by their Voronoi cells.",
};

export const SYSTEM_SOCKETS: Socket[] = [
  SWARM_SOCKET,
  { name: 'after', kind: 'system', optional: true, placeholder: 'nothing', help: 'A system to solve first.' },
  {
    name: 'tolerance',
    optional: true,
    placeholder: '1e-2',
    help: 'A non-linear solve stops when the relative change is below this.',
  },
  {
    name: 'iterations',
    optional: true,
    placeholder: '500',
    help: 'The most solves that a non-linear system may take. With 1, it does not iterate.',
  },
];

export const SYSTEM_SETTINGS = {
  solve: { kind: 'flag', label: 'Solve', default: true, help: 'Switched off, it is checked but changes nothing.' },
  options: {
    kind: 'texts',
    label: "Underworld's solver options",
    default: [] as string[],
    help: 'Only for the exported script, each as name=value: inner_method=mumps, penalty=1e3, options.scr.ksp_rtol=1e-8.',
  },
  leftOut: {
    kind: 'texts',
    label: 'Left out of the preview',
    default: [] as string[],
    help: 'What an imported script has in its equations, and this system has not.',
  },
} as const;

export const SYSTEM_SHAPE = {
  family: 'Systems',
  rowInputs: [{ name: 'condition', kind: 'condition', optional: true, placeholder: 'none' }],
  initialRows: 1,
  addRowLabel: 'Add a condition',
  outputs: [{ name: 'value', label: 'system', kind: 'system' }],
} as const;

/** The points at which a node's functions are integrated over a mesh. */
export function integrationOn(context: AnyContext, mesh: Mesh): { quadrature: Quadrature; site: Site } {
  if (!context.has('swarm')) return { quadrature: gaussPointsOf(context, mesh), site: gaussSite(mesh) };
  const swarm = context.get('swarm', 'swarm');
  if (swarm.mesh.family !== mesh.family || gridKey(swarm.mesh.grid) !== gridKey(mesh.grid))
    throw new ModelError("the swarm is on another mesh than the variable's", { socket: 'swarm' });
  const cells = swarm.weights ? { ...swarm, weights: swarm.weights } : voronoiSwarm(swarm, context.name);
  return { quadrature: cells, site: siteOf(cells) };
}

interface Method {
  /** Whatever else the answer depends on. */
  key?: string;
  /** Looks for mistakes that show with no solve. */
  review(): Task<Finding[]>;
  solve(): Task<Solution & { findings?: Finding[] }>;
  fixesFor(finding: Finding): Fix[];
  /** Of each unknown, once it is solved. */
  units: (Dimension | undefined)[];
}

function* findingsOf<T>(task: Task<T>, failed: (findings: Finding[]) => T): Task<T> {
  try {
    return yield* task;
  } catch (error) {
    const { message, details } = asModelError(error);
    // A failure upstream belongs to its own node.
    if (details.node !== undefined) throw error;
    const { code = 'invalid', socket, point, withoutPoint, numbers } = details;
    return failed([{ severity: 'error', code, message, socket, point, withoutPoint, numbers }]);
  }
}

/** Builds up a system from its node's sockets. */
export class Equations {
  readonly unknowns: Variable[];
  readonly mesh: Mesh;
  readonly #context: Context<typeof SYSTEM_SETTINGS>;
  readonly #sockets: readonly string[];
  readonly #before: State;
  /** Reads sockets with the unknowns as arrays that stand for each iterate. */
  readonly #during: AnyContext;
  readonly #coefficients: Coefficient[] = [];
  readonly #swarms = new Set<Swarm>();
  #integration?: ReturnType<typeof integrationOn>;
  #conditions: Condition[] = [];
  #keys: string[] = [];

  constructor(context: Context<typeof SYSTEM_SETTINGS>, sockets: readonly string[]) {
    this.#context = context;
    this.#sockets = sockets;
    const named = sockets.map((socket) => context.variable(socket));
    this.mesh = named[0].mesh;
    // In a Run, the rows give the order.
    this.#before =
      context.has('after') && !context.state.has(CLOCK) ? context.get('after', 'system').after : context.state;
    this.unknowns = named.map((variable) => {
      const { values, units } = this.#before.get(variable.identity) ?? variable;
      const key = hash('iterate', variable.identity, values.key);
      return { ...variable, units, values: { key, build: () => need(values) } };
    });
    this.#during = context.in(withVariables(this.#before, this.unknowns));
  }

  /** Refuses a system that is too large, before anything is allocated for it. */
  checkSize(limit: number, comfortable: number): void {
    const count = this.mesh.count * this.unknowns[0].size;
    this.#context.checkSize(count, limit, 'unknowns', () => coarserMesh(this.#context, this.mesh, count, comfortable));
  }

  get quadrature(): Quadrature {
    return (this.#integration ??= integrationOn(this.#context, this.mesh)).quadrature;
  }

  /** A socket's function at the integration points, which must have `size` numbers. */
  fn(socket: string, size: number): Fn {
    const { site } = (this.#integration ??= integrationOn(this.#context, this.mesh));
    const fn = doubles(this.#during, socket, site);
    if (fn.swarm) this.#swarms.add(fn.swarm);
    if (fn.parts.length === size) return fn;
    const wanted = size === 1 ? 'be a scalar' : `have ${size} components`;
    throw new ModelError(`"${this.#context.label(socket)}" must ${wanted}, but it is ${describeFn(fn)}`, {
      socket,
      fixes: fn.parts.length === 1 ? this.#scalarFixes(socket, size) : [],
    });
  }

  #scalarFixes(socket: string, size: number): Fix[] {
    if (size !== this.mesh.dimension) return spread(this.#context, socket, size);
    const down = `(${'0, '.repeat(size - 1)}-1)`;
    return this.#context.wrap('Point it downwards', socket, (a) => ({ type: 'multiply', inputs: { a, b: down } }));
  }

  coefficient(
    socket: string,
    parts: Expr[],
    allowed: Allowed = 'finite',
    points: Points = this.quadrature,
  ): Coefficient {
    const arrays = this.unknowns.map(({ values }) => values);
    const label = socket ? `the ${this.#context.label(socket)}` : 'a flux';
    const made = checked(coefficientOf(parts, points, arrays, this.#context.name), socket, label, allowed);
    // After another system, that one would have to be solved first.
    if (!this.#context.has('after')) this.#context.audit(made.first);
    this.#coefficients.push(made);
    this.#keys.push(socket, made.key);
    return made;
  }

  boundary(rule: FluxRule): Boundary {
    const [unknown] = this.unknowns;
    this.#conditions = conditionsOn(this.#during, unknown, this.#sockets[0]);
    const flux = (parts: Expr[], points: Points): Coefficient => this.coefficient('', parts, 'finite', points);
    const boundary = boundaryOf(unknown, this.#conditions, rule, flux, this.#context.name);
    this.#keys.push(...boundaryKeys(boundary));
    return boundary;
  }

  /** The units of the values that its conditions fix. */
  get fixedUnits(): Dimension | undefined {
    return this.#conditions
      .flatMap(({ constraints }) => constraints)
      .find(({ kind, units }) => kind === 'dirichlet' && units)?.units;
  }

  get isNonLinear(): boolean {
    return this.#coefficients.some(({ reads }) => reads.includes(true));
  }

  /** Ask for it once every coefficient has been made. */
  get iteration(): Iteration {
    const context = this.#context;
    const tolerance = context.has('tolerance') ? context.number('tolerance') : 1e-2;
    if (!(tolerance > 0)) throw new ModelError('"tolerance" must be above zero', { socket: 'tolerance' });
    const most = context.has('iterations') ? wholeNumber(context, 'iterations', 1) : 500;
    return { tolerance, most: this.isNonLinear ? most : 1 };
  }

  /** `start` gives the unknowns as the first solve sees them. */
  system(start: () => Task<Float64Array[]>, method: Method): System {
    const { mesh, unknowns, iteration } = this;
    const context = this.#context;
    const [coefficients, swarms] = [this.#coefficients, [...this.#swarms]];
    if (context.has('swarm')) swarms.push(context.get('swarm', 'swarm'));
    for (const thing of context.settings.leftOut)
      context.warn(`the preview leaves out ${thing}, so it differs from the script`, { code: 'left-out' });

    const starts = unknowns.map(({ values }) => values.key);
    const key = hash(context.call.type, gridKey(mesh.grid), mesh.grid.periodic, starts, this.#keys, method.key);
    function* review(): Task<Finding[]> {
      for (const swarm of swarms) yield* emptyElements(swarm, mesh);
      const first = yield* start();
      for (const coefficient of coefficients) yield* coefficient.at(first);
      return yield* method.review();
    }
    const reviewed: Resource<Finding[]> = {
      key: `${key}/review`,
      node: context.name,
      build: () => findingsOf(review(), (all) => all),
    };

    function* solve(): Task<Outcome> {
      const before = yield* need(reviewed);
      if (before.some(isError)) return unsolved(before);
      const { findings = [], ...solution } = yield* method.solve();
      const all = [...before, ...findings, ...unconverged(solution, iteration)];
      return all.some(isError) ? unsolved(all) : { ...solution, findings: all };
    }
    const outcome: Resource<Outcome> = {
      key: hash(key, iteration.tolerance, iteration.most),
      node: context.name,
      build: () => findingsOf(solve(), unsolved),
    };

    const fixesFor = (finding: Finding): Fix[] => {
      if (finding.code === 'bad-coefficient') return fixesForCoefficient(this.#during, finding, mesh);
      if (finding.code === 'empty-elements') return swarms.flatMap((swarm) => fixesForParticles(context, swarm));
      if (finding.code !== 'not-converged' || !finding.numbers) return method.fixesFor(finding);
      return [
        ...context.fix(`Allow ${formatCount(4 * iteration.most)} iterations`, {
          inputs: { iterations: 4 * iteration.most },
        }),
        ...context.fix(`Accept a change of ${finding.numbers[0]}`, { inputs: { tolerance: finding.numbers[0] } }),
      ];
    };
    const problemOf = (finding: Finding): Problem => ({ ...finding, ...context.place, fixes: fixesFor(finding) });
    context.review(function* () {
      return (yield* need(reviewed)).map(problemOf);
    });

    const solved = unknowns.map((unknown, i) => ({
      ...unknown,
      units: unknown.units ?? method.units[i],
      values: {
        key: `${outcome.key}/${i}`,
        *build(): Task<Float64Array> {
          const { unknowns: arrays, findings } = yield* need(outcome);
          const error = findings.find(isError);
          if (error) throw new ModelError(error.message, problemOf(error));
          return arrays[i];
        },
      },
    }));
    const isOn = context.settings.solve;
    return {
      kind: 'system',
      identity: context.identity,
      unknowns,
      conditions: this.#conditions,
      isNonLinear: this.isNonLinear,
      during: this.#during.state,
      after: isOn ? withVariables(this.#before, solved) : this.#before,
      outcome: isOn ? outcome : undefined,
      *problems() {
        return isOn ? (yield* need(outcome)).findings.map(problemOf) : [];
      },
    };
  }
}

const isError = ({ severity }: Finding): boolean => severity === 'error';
const unsolved = (findings: Finding[]): Outcome => ({ unknowns: [], iterations: 0, findings });

function unconverged({ iterations, residual }: Solution, { tolerance }: Iteration): Finding[] {
  if (residual === undefined || residual < tolerance) return [];
  const [change, wanted] = [residual.toExponential(1), tolerance.toExponential()];
  const message = `it did not converge: after ${counted(iterations, 'iteration')} the solution still changes by ${change}, and the tolerance is ${wanted}`;
  return [{ severity: 'warning', code: 'not-converged', message, numbers: [Number((2 * residual).toPrecision(1))] }];
}
