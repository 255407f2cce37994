// A model's thermal conditions, and the steady state that they lead to.
import { ModelError } from '../../../../base/model/problem.ts';
import { itemsOf } from '../../core/items.ts';
import { operate } from '../../core/operators.ts';
import type { Inputs, Operand } from '../../core/terms.ts';
import { Unknown, refuseValue, type PyValue } from '../../core/values.ts';
import { Fn } from '../function.ts';
import { IndexSet } from '../index-set.ts';
import { isUnset } from './builder.ts';
import { densityLaw, expansionOf } from './density.ts';
import { Material } from './material.ts';
import { ParameterSet } from './parameter-set.ts';
import { atEachPoint, type State } from './state.ts';
import { wallNodes, wallsOf } from './walls.ts';

const materialOf = (value: PyValue): Material => (value instanceof Material ? value : refuseValue(value, 'a material'));

function conditionsOf({ model }: State, name: string): ParameterSet | undefined {
  const conditions = model.get(name);
  return conditions instanceof Unknown
    ? conditions.refuse()
    : conditions instanceof ParameterSet
      ? conditions
      : undefined;
}

function nodesOf(state: State, nodes: PyValue): IndexSet {
  const { ctx, build, mesh, swarm } = state;
  if (nodes instanceof Fn) return new IndexSet(ctx, mesh, { test: atEachPoint(mesh, nodes.sym(), 'bool') });
  if (!(nodes instanceof Material)) return operate(ctx, '+', IndexSet.special(ctx, mesh, 'Empty'), nodes) as IndexSet;
  const operands = { material: state.field('materialField'), index: nodes.index };
  const test = build.formula('material == index', operands, `is_${nodes.stem}`);
  const term = build.node('nodesWithin', { swarm: swarm.sym(), test }, { hint: nodes.nameOf('nodes') });
  return new IndexSet(ctx, mesh, { key: `material ${nodes.index} at ${ctx.flow.statements}`, term });
}

/** Each set of nodes whose temperature is fixed, with that temperature. Later ones win. */
export function fixedTemperatures(state: State): [nodes: IndexSet, temperature: Operand][] {
  const { ctx, build, mesh } = state;
  const conditions = conditionsOf(state, 'temperatureBCs');
  if (!conditions) return [];
  const walls = wallsOf(mesh).flatMap((wall) =>
    conditions.get(wall.name) === null ? [] : [[wallNodes(state, wall), conditions.get(wall.name)]],
  );
  const others = ['nodeSets', 'materials'].flatMap((name) =>
    conditions.get(name) === null ? [] : itemsOf(ctx, conditions.get(name)).map((pair) => itemsOf(ctx, pair)),
  );
  return [...walls, ...others].map(([nodes, value]) => [nodesOf(state, nodes), build.term(value)]);
}

/** The heat flow into the base, over the reference density and the heat capacity of the material that is given with it. */
function basalFlux(state: State): Operand {
  const { ctx, build, mesh } = state;
  const conditions = conditionsOf(state, 'heatFlowBCs');
  if (!conditions) return 0;
  const sides = [...wallsOf(mesh).map(({ name }) => name), 'nodeSets', 'materials'];
  if (sides.some((name) => name !== 'bottom' && conditions.get(name) !== null))
    throw new ModelError('a heat flow is read only through the base');
  if (conditions.get('bottom') === null) return 0;
  const [flow, given] = itemsOf(ctx, conditions.get('bottom'));
  const material = materialOf(given);
  const [density, capacity] = [densityLaw(material).get('reference_density'), material.get('capacity')];
  const operands = { flow: build.term(flow), density: build.term(density), capacity: build.term(capacity) };
  return build.formula('flow/(density*capacity)', operands, 'basal_flux');
}

const produces = (material: Material): boolean =>
  !isUnset(material.get('radiogenicHeatProd')) && !isUnset(material.get('capacity'));

function steadySockets(state: State): Inputs {
  const { build, model } = state;
  const usual = build.term(model.get('diffusivity'));
  const heating = (material: Material): Operand => {
    const [production, capacity] = build.terms(material, 'radiogenicHeatProd', 'capacity');
    const { density } = expansionOf(state, densityLaw(material));
    const hint = material.nameOf('heating');
    return build.formula('production/(density*capacity)', { production, density, capacity }, hint);
  };
  /** Only heated materials count, so what they all share needs no table. */
  const ofHeated = (socket: string): Operand | undefined => {
    const own = (material: Material): Operand | undefined =>
      produces(material) ? expansionOf(state, densityLaw(material))[socket] : undefined;
    const values = new Set(state.materials.filter(produces).map(own));
    return values.size > 1 ? state.byMaterial(socket, own, { otherwise: 0 }) : [...values][0];
  };
  return {
    diffusivity: state.byMaterial('diffusivity', (own) => build.optional(own.get('diffusivity')), {
      otherwise: usual,
    }),
    heating: state.byMaterial('heating', (own) => (produces(own) ? heating(own) : 0), { otherwise: 0 }),
    expansivity: ofHeated('expansivity'),
    reference: ofHeated('reference'),
    flux: basalFlux(state),
  };
}

export const steadyTemperature = (state: State): Operand =>
  state.build.attempt('steady_state', () => {
    const rows = fixedTemperatures(state).map(([nodes, is]) => ({ on: nodes.sym(), is }));
    const inputs = { mesh: state.mesh.sym(), ...steadySockets(state) };
    return state.build.node('steadyTemperature', inputs, { hint: 'steady_state' }, rows);
  });
