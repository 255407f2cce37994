import { AXES } from '../../../base/model/names.ts';
import { ModelError } from '../../../base/model/problem.ts';
import { inRow } from '../../../base/model/types.ts';
import { counted } from '../../../base/util/wording.ts';
import { valuesAt } from '../../../compute/compile/evaluate.ts';
import { column, constant, mul, or, select, type Expr } from '../../../compute/compile/expression.ts';
import type { Boundary } from '../../../compute/fem/boundary.ts';
import type { Coefficient } from '../../../compute/fem/coefficient.ts';
import { combineSets, WALLS, wallSet, type IndexSet } from '../../../compute/mesh/index-set.ts';
import { isContinuous } from '../../../compute/mesh/mesh.ts';
import { wallQuadrature } from '../../../compute/mesh/quadrature.ts';
import type { Points } from '../../../compute/runtime/points.ts';
import { need } from '../../../compute/runtime/resource.ts';
import { doubles, spread, type AnyContext } from '../../declaration/checks.ts';
import { defineNode, type Socket } from '../../declaration/definition.ts';
import type { Variable } from '../../declaration/state.ts';
import type { Condition, Constraint } from '../../declaration/system.ts';
import { describeFn, gaussSite, siteOf } from '../../declaration/values.ts';
import { indexSetOn } from '../index-set.ts';

export const CONDITION_OUTPUT = [{ name: 'value', label: 'condition', kind: 'condition' }] as const;

export function conditionedVariable(context: AnyContext): Variable {
  const variable = context.variable('variable');
  if (isContinuous(variable.mesh.element)) return variable;
  throw new ModelError('a variable of a submesh has no nodes on the walls, so it takes no conditions', {
    socket: 'variable',
  });
}

/** A constraint whose values, `size` of them, come from a socket. */
export function constraintFrom(
  context: AnyContext,
  socket: string,
  { mesh }: Variable,
  size: number,
  { kind, sets }: Constraint,
): Constraint {
  const fn = doubles(context, socket, kind === 'dirichlet' ? siteOf(mesh) : gaussSite(mesh));
  if (fn.parts.length === size) return { kind, sets, values: fn.parts, units: fn.units };
  const wanted = size === 1 ? 'a scalar' : `a ${size}-vector`;
  throw new ModelError(`"${context.label(socket)}" must be ${wanted}, but it is ${describeFn(fn)}`, {
    socket,
    fixes: fn.parts.length === 1 ? spread(context, socket, size) : [],
  });
}

const SETS: Socket[] = AXES.map((name) => ({
  name,
  label: name === 'x' ? 'x, or scalar' : name,
  kind: 'indexSet',
  optional: true,
  placeholder: 'nowhere',
  help: `The nodes at which it holds for the ${name} component${name === 'x' ? ', or for a scalar' : ''}.`,
}));

function condition(context: AnyContext, kind: Constraint['kind'], socket: string): Condition {
  const variable = conditionedVariable(context);
  const { mesh, size } = variable;
  const spare = AXES.slice(size).find((axis) => context.has(axis));
  if (spare) throw new ModelError(`its variable has no ${spare} component`, { socket: spare });
  const sets = Array.from({ length: size }, (_, i) =>
    context.has(AXES[i]) ? indexSetOn(context, AXES[i], mesh) : undefined,
  );
  const isHeld = kind === 'dirichlet' && !context.has(socket);
  const constraint = isHeld ? { kind, sets } : constraintFrom(context, socket, variable, size, { kind, sets });
  return { kind: 'condition', variable, constraints: [constraint] };
}

export const dirichlet = defineNode({
  type: 'dirichlet',
  title: 'Dirichlet condition',
  family: 'Systems',
  help: "Fixes each of a variable's components on an index set: at a value, or else at what the variable holds there.",
  keywords: ['boundary condition', 'fixed', 'prescribed', 'essential', 'indexSetsPerDof'],
  underworld: 'uw.conditions.DirichletCondition',
  conditions: 'sets',
  inputs: [{ name: 'variable' }, ...SETS, { name: 'value', optional: true, placeholder: 'as it holds' }],
  outputs: CONDITION_OUTPUT,
  lower: (context) => condition(context, 'dirichlet', 'value'),
});

/** Underworld also integrates a flux over the faces between a set's inner nodes, once from each side. */
function reviewInnerNodes(context: AnyContext, socket: string, set: IndexSet): void {
  const { mesh } = set;
  const inner = combineSets('difference', set, wallSet(mesh, [...WALLS.keys()].slice(0, 2 * mesh.dimension)));
  const b = { type: 'wall', settings: { wall: 'AllWalls' }, inputs: { mesh: { from: mesh.family } } };
  const fixes = context.wrap('Keep only its nodes on the walls', socket, (a) => ({
    type: 'combineSets',
    settings: { operation: 'intersection' },
    inputs: { a, b },
  }));
  context.review(function* () {
    const { length } = yield* need(inner.rows);
    const message = `its set has ${counted(length, 'node')} inside the mesh: the preview applies the flux only on the walls, but Underworld also applies it between such nodes`;
    return length === 0 ? [] : [{ ...context.place, severity: 'warning', code: 'left-out', socket, message, fixes }];
  });
}

export const neumann = defineNode({
  type: 'neumann',
  title: 'Neumann condition',
  family: 'Systems',
  help: "A traction on a velocity, or a flux into a temperature, through the walls' faces whose nodes are all in its index sets.",
  keywords: ['boundary condition', 'traction', 'stress', 'heat flux', 'natural'],
  underworld: 'uw.conditions.NeumannCondition',
  conditions: 'sets',
  inputs: [{ name: 'variable' }, ...SETS, { name: 'flux' }],
  outputs: CONDITION_OUTPUT,
  lower(context) {
    const made = condition(context, 'neumann', 'flux');
    made.constraints[0].sets.forEach((set, i) => set && !set.walls && reviewInnerNodes(context, AXES[i], set));
    return made;
  },
});

/** The conditions in a system's rows, which must be on its unknown. An empty row is passed over. */
export function conditionsOn(context: AnyContext, { identity }: Variable, unknown: string): Condition[] {
  const sockets = context.rows.map((row) => inRow('condition', row)).filter((socket) => context.has(socket));
  return sockets.map((socket) => {
    const given = context.get(socket, 'condition');
    if (given.variable.identity === identity) return given;
    throw new ModelError(
      `"${context.label(socket)}" is on ${given.variable.identity}, and not on this system's ${unknown}`,
      { socket },
    );
  });
}

const isIn = (set: IndexSet | undefined): Expr => (set ? column(set.mask) : constant(0));

/** How a system integrates its fluxes. Underworld's systems differ in both. */
export interface FluxRule {
  pointsPerAxis: number;
  sign: 1 | -1;
}

export function boundaryOf(
  { mesh, size, values }: Variable,
  conditions: readonly Condition[],
  { pointsPerAxis, sign }: FluxRule,
  coefficient: (parts: Expr[], points: Points) => Coefficient,
  node: string,
): Boundary {
  const constraints = conditions.flatMap((each) => each.constraints);
  const fixing = constraints.filter(({ kind }) => kind === 'dirichlet');
  const components = Array.from({ length: size }, (_, i) => i);
  const held = components.map((i) =>
    fixing.reduce(
      (before, { sets, values: given }) =>
        sets[i] ? select(isIn(sets[i]), given?.[i] ?? column(values, size, i), before) : before,
      column(values, size, i),
    ),
  );
  const isFixed = components.map((i) => fixing.reduce((any, { sets }) => or(any, isIn(sets[i])), constant(0)));
  const fluxes = constraints.flatMap(({ kind, sets, values: flux = [] }) => {
    if (kind !== 'neumann') return [];
    const all = sets.reduce<IndexSet>(
      (union, set) => (set ? combineSets('union', union, set) : union),
      wallSet(mesh, []),
    );
    const quadrature = wallQuadrature(all, pointsPerAxis);
    const signed = flux.map((part) => mul(sign, part));
    return { quadrature, values: coefficient(signed, quadrature), mask: valuesAt(sets.map(isIn), mesh) };
  });
  return { mask: valuesAt(isFixed, mesh), start: valuesAt(held, mesh, node), fluxes };
}
