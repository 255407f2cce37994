import { asModelError } from '../../base/model/problem.ts';
// What holds on each wall of a 2D figure. It is read from the nodes that are fixed, so it is the same whichever node fixed them.
import { isWire, type ModelNode } from '../../base/model/types.ts';
import { distinctBy, groupedBy } from '../../base/util/lists.ts';
import { rowAt } from '../../base/util/numbers.ts';
import { evaluate } from '../../compute/compile/evaluate.ts';
import { column, constant, or, position, select, type Expr } from '../../compute/compile/expression.ts';
import { wallSet } from '../../compute/mesh/index-set.ts';
import type { Mesh } from '../../compute/mesh/mesh.ts';
import type { Task } from '../../compute/runtime/resource.ts';
import type { Stack } from '../../graph/declaration/figure.ts';
import { INITIAL } from '../../graph/declaration/state.ts';
import type { Condition, Constraint } from '../../graph/declaration/system.ts';
import { fnOf, NOWHERE, type Fn } from '../../graph/declaration/values.ts';
import type { Lowering } from '../../graph/lowering/lowering.ts';
import type { WallConditions, WallStretch } from './picture.ts';

export interface ConditionInUse extends Condition {
  node: ModelNode;
  /** The system that takes it. */
  user: ModelNode;
}

/** The sound conditions that are wired to something, in the order of their rows. */
export function conditionsInUse(lowering: Lowering): ConditionInUse[] {
  const { model, root } = lowering;
  const uses = model.nodes.flatMap((user) => {
    const sockets = [...lowering.instanceOf(user, root).inputs.values()].filter(({ kind }) => kind === 'condition');
    return sockets.flatMap(({ name }) => {
      const wire = user.inputs[name];
      if (!isWire(wire)) return [];
      const node = root.nodes.get(wire.from);
      const value = node && lowering.lower(node.name, NOWHERE, wire.output).value;
      return node && value?.kind === 'condition' ? [{ ...value, node, user }] : [];
    });
  });
  return distinctBy(uses, ({ node }) => node);
}

/** One variable's conditions. At a node, `fn` gives its position, and then four numbers for each component: see `Reading`. */
export interface WallPlan {
  variable: string;
  mesh: Mesh;
  fn: Fn;
}

function planOf(conditions: readonly Condition[]): WallPlan {
  const { identity, mesh, size, values, units } = conditions[0].variable;
  const constraints = conditions.flatMap((each) => each.constraints);
  const partsOf = (kind: Constraint['kind'], i: number): Expr[] =>
    constraints.reduce(
      ([holds, value], { kind: own, sets: { [i]: set }, values: given }) =>
        own === kind && set
          ? [or(holds, column(set.mask)), select(column(set.mask), given?.[i] ?? column(values, size, i), value)]
          : [holds, value],
      [constant(0), constant(0)],
    );
  const parts = Array.from({ length: size }, (_, i) => [...partsOf('dirichlet', i), ...partsOf('neumann', i)]);
  const fixedUnits = constraints.find((each) => each.kind === 'dirichlet' && each.units)?.units;
  return { variable: identity, mesh, fn: fnOf([...position(2), ...parts.flat()], { units: fixedUnits ?? units }) };
}

/** Scalars first, since they are drawn nearest to the plot. */
export function wallPlansOf(lowering: Lowering, { layers }: Stack): WallPlan[] {
  // A fixed node keeps what it held, so the walls need not make a figure wait for the solve.
  const isPending = [...lowering.state.values()].some((contents) => contents.isPending);
  const drawn = conditionsInUse(isPending ? lowering.in(INITIAL) : lowering).filter(
    ({ variable: { mesh, size } }) => size <= 2 && layers.some((layer) => layer.mesh.family === mesh.family),
  );
  return groupedBy(drawn, ({ variable }) => variable.identity)
    .map(planOf)
    .toSorted((a, b) => a.fn.parts.length - b.fn.parts.length);
}

/** A component at a node. */
type Reading = [isFixed: number, value: number, isLoaded: number, flux: number];

interface WallNode {
  along: number;
  components: Reading[];
}

function choiceOf(nodes: readonly WallNode[], axis: number): WallStretch['choice'] {
  const { components } = nodes[0];
  const isLoaded = components.some(([isFixed, , loaded]) => loaded && !isFixed);
  if (components.length === 1) return components[0][0] ? 'temperature' : isLoaded ? 'flux' : 'insulated';
  const [across, along] = [components[axis][0], components[1 - axis][0]];
  if (isLoaded) return 'traction';
  if (!across) return along ? 'velocity along it' : 'open';
  const moves = nodes.some((node) => node.components.some(([, value]) => value !== 0));
  return along ? (moves ? 'velocity' : 'no slip') : moves ? 'normal velocity' : 'free slip';
}

const MOST_SAMPLES = 65;

function* stretchesOf({ mesh, fn }: WallPlan, wall: number): Task<WallStretch[]> {
  const axis = wall >> 1;
  const { values, count } = yield* evaluate(fn.parts, wallSet(mesh, [wall]));
  const nodes = Array.from({ length: count }, (_, i): WallNode => {
    const row = rowAt(values, fn.parts.length, i);
    const components = [row.slice(2, 6), row.slice(6)].filter(({ length }) => length > 0) as Reading[];
    return { along: row[1 - axis], components };
  });
  const [start, end] = [nodes[0].along, nodes[count - 1].along];
  if (mesh.grid.periodic?.[axis]) return [{ wall, choice: 'periodic', from: start, to: end, values: [] }];

  const pattern = (node?: WallNode): string => String(node?.components.map((each) => [each[0], each[2]]));
  const runs: WallNode[][] = [];
  // A corner also has the conditions of the wall beside it.
  for (const node of count > 2 ? nodes.slice(1, -1) : nodes) {
    if (pattern(runs.at(-1)?.[0]) === pattern(node)) runs[runs.length - 1].push(node);
    else runs.push([node]);
  }
  const ends = runs.slice(1).map(([first], i) => (first.along + runs[i][runs[i].length - 1].along) / 2);
  return runs.map((run, i) => {
    const choice = choiceOf(run, axis);
    const part = choice === 'traction' || choice === 'flux' ? 3 : 1;
    const samples = run.filter((_, k) => k % Math.ceil(run.length / MOST_SAMPLES) === 0);
    const held = samples.map(({ components }) => components.map((reading) => reading[part]));
    return { wall, choice, from: ends[i - 1] ?? start, to: ends[i] ?? end, values: held };
  });
}

/** Conditions that cannot be evaluated are left out: their own nodes say why. */
export function* drawConditions(plans: readonly WallPlan[]): Task<WallConditions[]> {
  const drawn: WallConditions[] = [];
  for (const plan of plans) {
    const { variable, mesh, fn } = plan;
    try {
      const stretches: WallStretch[] = [];
      for (const wall of [0, 1, 2, 3]) stretches.push(...(yield* stretchesOf(plan, wall)));
      drawn.push({ variable, isVector: fn.parts.length > mesh.dimension + 4, units: fn.units, stretches });
    } catch (error) {
      asModelError(error);
    }
  }
  return drawn;
}
