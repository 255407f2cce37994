// A model's conditions on its flow, as the rows of a Stokes system.
import { AXES } from '../../../../base/model/names.ts';
import { tryOrUndefined } from '../../../../base/model/problem.ts';
import { itemsOf } from '../../core/items.ts';
import { followedBy } from '../../core/readings.ts';
import { component, componentsOf, joined, type Operand } from '../../core/terms.ts';
import { Seq, tuple, Unknown, type PyValue } from '../../core/values.ts';
import { Fn } from '../function.ts';
import type { IndexSet } from '../index-set.ts';
import { Condition } from '../systems/conditions.ts';
import { ParameterSet } from './parameter-set.ts';
import { specialWall } from './special-walls.ts';
import type { State } from './state.ts';
import { conditionsOf, placesOf, type Placed } from './walls.ts';

/** What is given on some nodes, for each component. One that is free has nothing. */
interface Prescribed {
  name: string;
  nodes: IndexSet;
  parts: (Operand | undefined)[];
  /** It stands in for something that the preview leaves out, and is worked out anew at each step. */
  standsFor?: string;
}

/** A function is evaluated on the nodes once, when the condition is made. */
function partOf({ ctx, build, mesh }: State, value: PyValue, axis: number): Operand | undefined {
  if (value === null) return undefined;
  const term = build.attempt('condition', () => build.term(value));
  if (!(value instanceof Fn)) return term;
  const size = tryOrUndefined(() => ctx.evaluator.typeOf(term, mesh.sym()).parts.length) ?? 1;
  return ctx.timeline.reading(size > 1 ? component(term, axis) : term, mesh.sym(), followedBy(term));
}

function partsOf(state: State, { given }: Placed): Prescribed['parts'] {
  const { ctx, mesh } = state;
  if (given instanceof Unknown) return componentsOf(given.placeholder(), mesh.dimension);
  if (given instanceof Seq) {
    const values = itemsOf(ctx, given);
    return AXES.slice(0, mesh.dimension).map((_, axis) => partOf(state, values[axis] ?? null, axis));
  }
  if (!(given instanceof ParameterSet))
    ctx.diagnostics.warn('UWGeodynamics takes no notice of a condition that is not a list with a value for each axis');
  return [];
}

/** Later ones win. */
function prescribed(state: State, conditions: ParameterSet | undefined): Prescribed[] {
  const places = conditions ? placesOf(state, conditions) : [];
  const plain = places.map((place) => ({ ...place, parts: partsOf(state, place) }));
  return plain
    .map((each) => (each.given instanceof ParameterSet ? specialWall(state, each, each.given, plain) : each))
    .filter(({ parts }) => parts.some((part) => part !== undefined));
}

function conditionOf(
  state: State,
  { name, nodes, parts }: Prescribed,
  kind: 'velocity' | 'traction' | 'held',
): Condition {
  const { ctx } = state;
  const sets = tuple(parts.map((part) => (part === undefined ? null : nodes)));
  const value = joined(parts.map((part) => part ?? 0));
  const flux = kind === 'traction' ? new Fn(ctx, value) : undefined;
  const made = new Condition(ctx, state.variable('velocityField'), sets, flux);
  made.suggestName(`${name}_${kind}`);
  return kind === 'velocity' ? made.fixedAt(value) : made;
}

/** The `held` ones keep whatever the velocity has on their nodes, so that a script can change that as it runs. */
export function flowConditions(state: State): { given: Condition[]; held: Condition[]; leftOut: string[] } {
  const [velocities, stresses] = ['velocityBCs', 'stressBCs'].map((name) =>
    prescribed(state, conditionsOf(state, name)),
  );
  const tractions = stresses.map((each) => conditionOf(state, each, 'traction'));
  const given = velocities.map((each) => conditionOf(state, each, 'velocity'));
  const held = velocities.map((each, i) => (each.standsFor ? given[i] : conditionOf(state, each, 'held')));
  return {
    given: [...given, ...tractions],
    held: [...held, ...tractions],
    leftOut: velocities.flatMap(({ standsFor }) => standsFor ?? []),
  };
}

/** New conditions in a time loop only change the velocity on their nodes, since the solver has been built. */
export function writeVelocities(state: State, conditions: ParameterSet): void {
  for (const { nodes, parts, standsFor } of prescribed(state, conditions)) {
    const before = componentsOf(state.variable('velocityField').sym(), parts.length);
    if (!standsFor)
      state.store('velocityField', joined(parts.map((part, i) => part ?? before[i])), nodes.domain().mask);
  }
}
