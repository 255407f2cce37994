import { itemsOf } from '../../core/items.ts';
import { operate } from '../../core/operators.ts';
import { Unknown, type PyValue } from '../../core/values.ts';
import { Fn } from '../function.ts';
import { IndexSet } from '../index-set.ts';
import type { Mesh } from '../mesh.ts';
import { Material } from './material.ts';
import { ParameterSet } from './parameter-set.ts';
import { atEachPoint, type State } from './state.ts';

export interface Wall {
  name: string;
  axis: number;
  isHigh: boolean;
}

/** The walls by UWGeodynamics' names for them. Where two meet, the condition of the later one holds. */
export function wallsOf({ dimension }: Mesh): Wall[] {
  const pairs = [['left', 'right'], ...(dimension === 3 ? [['front', 'back']] : []), ['bottom', 'top']];
  return pairs
    .map((names, axis) => names.map((name, side) => ({ name, axis, isHigh: side === 1 })))
    .toReversed()
    .flat();
}

export const wallNodes = ({ ctx, mesh }: State, { axis, isHigh }: Wall): IndexSet =>
  IndexSet.special(ctx, mesh, `${isHigh ? 'Max' : 'Min'}${'IJK'[axis]}_VertexSet`);

export function conditionsOf({ model }: State, name: string): ParameterSet | undefined {
  const conditions = model.get(name);
  if (conditions instanceof Unknown) conditions.refuse();
  return conditions instanceof ParameterSet ? conditions : undefined;
}

function nodesOf(state: State, nodes: PyValue): IndexSet {
  const { ctx, build, mesh, swarm } = state;
  if (nodes instanceof Fn) return new IndexSet(ctx, mesh, { test: atEachPoint(mesh, nodes.sym(), 'bool') });
  if (!(nodes instanceof Material)) return operate(ctx, '+', IndexSet.special(ctx, mesh, 'Empty'), nodes) as IndexSet;
  const inputs = { swarm: swarm.sym(), test: state.isOf([nodes]) };
  const term = build.node('nodesWithin', inputs, { hint: nodes.nameOf('nodes') });
  return new IndexSet(ctx, mesh, { key: `material ${nodes.index} at ${ctx.flow.statements}`, term });
}

/** What a script gives for some nodes: those of a wall, of a material or of a set. */
export interface Placed {
  name: string;
  nodes: IndexSet;
  given: PyValue;
  wall?: Wall;
  material?: Material;
}

/** Later ones win. */
export function placesOf(state: State, conditions: ParameterSet): Placed[] {
  const { ctx, mesh } = state;
  const listed = (name: string): PyValue[] => (conditions.get(name) === null ? [] : itemsOf(ctx, conditions.get(name)));
  const [order, all] = [listed('order_wall_conditions'), wallsOf(mesh)];
  const walls = (order.length > 0 ? order.flatMap((name) => all.filter((wall) => wall.name === name)) : all)
    .filter(({ name }) => conditions.get(name) !== null)
    .map((wall) => ({ name: wall.name, nodes: wallNodes(state, wall), given: conditions.get(wall.name), wall }));
  const others = ['nodeSets', 'materials'].flatMap(listed).map((pair) => {
    const [nodes, given] = itemsOf(ctx, pair);
    const material = nodes instanceof Material ? nodes : undefined;
    return { name: material?.stem ?? 'region', nodes: nodesOf(state, nodes), given, material };
  });
  return [...walls, ...others];
}
