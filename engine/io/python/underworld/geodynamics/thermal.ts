// A model's thermal conditions, and the steady state that they lead to.
import { itemsOf } from '../../core/items.ts';
import type { Inputs, Operand } from '../../core/terms.ts';
import { int, Seq } from '../../core/values.ts';
import { Fn } from '../function.ts';
import { Condition, MergedConditions } from '../systems/conditions.ts';
import { System } from '../systems/system.ts';
import type { Variable } from '../variable.ts';
import { isUnset } from './builder.ts';
import { densityLaw, expansionOf } from './density.ts';
import { materialOf, type Material } from './material.ts';
import type { State } from './state.ts';
import { conditionsOf, placesOf, type Placed } from './walls.ts';

function placed(state: State, name: string): Placed[] {
  const conditions = conditionsOf(state, name);
  return conditions ? placesOf(state, conditions) : [];
}

/** Each set of nodes whose temperature is fixed, with that temperature, which may come in a list of one. */
export const temperaturePlaces = (state: State): Placed[] =>
  placed(state, 'temperatureBCs').map((place) =>
    place.given instanceof Seq ? { ...place, given: place.given.items[0] } : place,
  );

/** A wall's heat flow is divided by the reference density and the heat capacity of the material that is given with it. */
function fluxOf({ ctx, build }: State, { name, wall, given }: Placed): Operand {
  if (!wall) return build.term(given);
  const [flow, of] = itemsOf(ctx, given);
  const material = materialOf(of);
  const [density, capacity] = [densityLaw(material).get('reference_density'), material.get('capacity')];
  const operands = { flow: build.term(flow), density: build.term(density), capacity: build.term(capacity) };
  return build.formula('flow/(density*capacity)', operands, `${name === 'bottom' ? 'basal' : name}_flux`);
}

/** Some fixed temperatures and every heat flow, as conditions on a variable. */
export function heatConditions(state: State, variable: Variable, fixed: readonly Placed[]): Condition[] {
  const { ctx, build } = state;
  const named = (condition: Condition, name: string): Condition => {
    condition.suggestName(name);
    return condition;
  };
  return [
    ...fixed.map(({ name, nodes, given }) =>
      named(new Condition(ctx, variable, nodes).fixedAt(build.term(given)), `${name}_temperature`),
    ),
    ...placed(state, 'heatFlowBCs').map((place) =>
      named(new Condition(ctx, variable, place.nodes, new Fn(ctx, fluxOf(state, place))), `${place.name}_heat_flow`),
    ),
  ];
}

export const diffusivity = (state: State): Operand =>
  state.byMaterial('diffusivity', (own) => state.build.optional(own.get('diffusivity')), {
    otherwise: state.build.optional(state.model.get('diffusivity')),
  }) ?? 0;

export const produces = (material: Material): boolean =>
  !isUnset(material.get('radiogenicHeatProd')) && !isUnset(material.get('capacity'));

function steadySockets(state: State): Inputs {
  const { build } = state;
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
    diffusivity: diffusivity(state),
    heating: state.byMaterial('heating', (own) => (produces(own) ? heating(own) : 0), { otherwise: 0 }),
    expansivity: ofHeated('expansivity'),
    reference: ofHeated('reference'),
  };
}

/** The same balance as a system, for what the Steady temperature node cannot do. */
function solvedAsSystem(state: State): Operand {
  const { ctx, build, mesh } = state;
  const { diffusivity: conduction, heating, expansivity, reference } = steadySockets(state);
  const temperature = mesh.addVariable(int(1));
  temperature.suggestName('steady_state');
  const operands = { heating, expansivity, reference, temperature: temperature.sym() };
  const source = expansivity ? build.formula('heating/(1 - expansivity*(temperature - reference))', operands) : heating;
  const system = new System(ctx, {
    className: 'SteadyStateHeat',
    type: 'steadyHeat',
    unknowns: { temperature },
    functions: {
      diffusivity: ['fn_diffusivity', new Fn(ctx, conduction ?? 0)],
      heating: ['fn_heating', new Fn(ctx, source ?? 0)],
    },
    iterates: ['heating'],
    conditions: new MergedConditions(heatConditions(state, temperature, temperaturePlaces(state))),
    swarm: null,
  });
  system.suggestName('steady_heat');
  system.solve(expansivity ? { tolerance: 1e-8 } : {});
  return temperature.whole;
}

export const steadyTemperature = (state: State): Operand =>
  state.build.attempt('steady_state', () => {
    const { build, mesh } = state;
    const flows = placed(state, 'heatFlowBCs');
    if (flows.some(({ name }) => name !== 'bottom') || state.isQuadratic) return solvedAsSystem(state);
    const rows = temperaturePlaces(state).map(({ nodes, given }) => ({ on: nodes.sym(), is: build.term(given) }));
    const inputs = { mesh: mesh.sym(), ...steadySockets(state), flux: flows.length > 0 ? fluxOf(state, flows[0]) : 0 };
    return build.node('steadyTemperature', inputs, { hint: 'steady_state' }, rows);
  });
