// The methods that set a model up.
import { fill } from '../../core/indexing.ts';
import { native, type Native } from '../../core/natives.ts';
import { Unknown, textOf, type PyValue } from '../../core/values.ts';
import { setItem } from '../../library/access.ts';
import type { Variable } from '../variable.ts';
import { isUnset } from './builder.ts';
import { writeVelocities } from './conditions.ts';
import { overburden } from './density.ts';
import { meltFraction } from './melt.ts';
import { ParameterSet, parameterClass, withDefaults, type Parameters } from './parameter-set.ts';
import { changePhases } from './phases.ts';
import { addWallMaterials } from './special-walls.ts';
import { isField, SWARM_VARIABLES, type State } from './state.ts';
import { steadyTemperature, temperaturePlaces } from './thermal.ts';
import { tracersAt } from './tracers.ts';

// oxfmt-ignore
const SIGNATURES = {
  // Releases before 2.11 had `pressureField`, and asked for the usual start with True.
  start: { temperature: 'steady-state', pressure: 'lithostatic', defaultStrainRate: '1e-15 1/s', pressureField: null },
  thermal: { left: null, right: null, top: null, bottom: null, front: null, back: null, nodeSets: null, materials: null },
  flow: { left: null, right: null, top: null, bottom: null, front: null, back: null, nodeSets: null, order_wall_conditions: null },
  friction: { right: null, left: null, top: null, bottom: null, front: null, back: null, thickness: 2 },
  onSwarm: { name: null, dataType: 'double', count: 1, init_value: 0, projected: null, restart_variable: false },
  onMesh: { name: null, nodeDofCount: 1, dataType: 'double', init_value: 0, restart_variable: false },
  tracers: { name: null, vertices: null, particleEscape: true, centroids: null, advect: true },
} satisfies Record<string, Parameters>;

function initialise(
  state: State,
  { temperature, pressure, defaultStrainRate, pressureField }: Record<string, PyValue>,
): void {
  const { ctx, build, model } = state;
  const isOld = pressureField !== null;
  model.set('defaultStrainRate', defaultStrainRate);
  if (!isUnset(temperature)) state.needsTemperature();
  if (isField(temperature)) state.store('temperature', build.term(temperature));
  else if (temperature === 'steady-state' || (isOld && temperature === true)) {
    if (!isUnset(model.get('diffusivity'))) state.store('temperature', steadyTemperature(state));
  } else if (!isUnset(temperature))
    ctx.diagnostics.warn('init_model leaves the temperature as it is, unless it is given "steady-state" or a function');
  if (isField(pressure)) state.offer('pressureField', build.term(pressure));
  else if (isOld ? pressureField === true : pressure === 'lithostatic')
    state.offer('pressureField', overburden(state, true));
}

function fixTemperatures(state: State): void {
  state.needsTemperature();
  const fixed = state.ctx.diagnostics.attempt(() =>
    temperaturePlaces(state).map(({ nodes, given }) => [nodes, state.build.term(given)] as const),
  );
  if (fixed instanceof Unknown) state.store('temperature', fixed.placeholder());
  else for (const [nodes, value] of fixed) state.store('temperature', value, nodes.domain().mask);
}

export function setUpMethods(state: State): Record<string, Native> {
  const { ctx, model } = state;
  const conditions = (name: string, parameters: Parameters, apply?: () => void): Native =>
    parameterClass(ctx, name, parameters, (attributes) => {
      const made = new ParameterSet(ctx, name, attributes);
      if (!ctx.timeline.pass) {
        model.set(name, made);
        apply?.();
      } else if (name === 'velocityBCs' && state.library.setting('rebuild.solver') !== true)
        writeVelocities(state, made);
      else ctx.timeline.leaveOut(`a change of the ${name}`);
      return made;
    });
  const adding = (parameters: Parameters, make: (given: Record<string, PyValue>) => Variable): Native =>
    withDefaults(ctx, parameters, (given) => {
      const variable = make(given);
      variable.suggestName(textOf(given.name));
      model.set(textOf(given.name), variable);
      if (!isUnset(given.init_value)) fill(ctx, variable.data, given.init_value);
      return variable;
    });
  const onSwarm = adding(SIGNATURES.onSwarm, ({ dataType, count }) => state.swarm.addVariable(dataType, count));
  const onMesh = adding(SIGNATURES.onMesh, ({ nodeDofCount }) => state.mesh.addVariable(nodeDofCount));
  const tracers = withDefaults(ctx, SIGNATURES.tracers, ({ name, vertices, centroids, advect }) => {
    const made = tracersAt(ctx, state.mesh, vertices, centroids);
    made.isAdvected = advect !== false;
    made.suggestName(`${textOf(name)}_tracers`);
    model.set(`${textOf(name)}_tracers`, made);
    setItem(ctx, model.get('passive_tracers'), name, made);
    return made;
  });
  return {
    init_model: withDefaults(ctx, SIGNATURES.start, (given) => initialise(state, given)),
    solve_temperature_steady_state: native('', () => state.store('temperature', steadyTemperature(state))),
    initialize_pressure_to_lithostatic: native('', () => state.offer('pressureField', overburden(state, true))),
    update_melt_fraction: native('', () => state.store('meltField', meltFraction(state))),
    set_temperatureBCs: conditions('temperatureBCs', SIGNATURES.thermal, () => fixTemperatures(state)),
    set_heatFlowBCs: conditions('heatFlowBCs', SIGNATURES.thermal, () => state.needsTemperature()),
    'set_velocityBCs set_kinematicBCs': conditions('velocityBCs', SIGNATURES.flow, () => addWallMaterials(state)),
    set_stressBCs: conditions('stressBCs', SIGNATURES.flow),
    mesh_advector: native('axis', () => model.set('_advector', true)),
    set_frictional_boundary: conditions('frictionalBCs', SIGNATURES.friction),
    // They were called fields in the first releases.
    'add_swarm_variable add_swarm_field': onSwarm,
    'add_mesh_variable add_mesh_field': onMesh,
    add_submesh_field: adding(SIGNATURES.onMesh, ({ nodeDofCount }) => state.submesh.addVariable(nodeDofCount)),
    add_passive_tracers: tracers,
    // Scripts call these themselves, the first after they have given the model a swarm of their own.
    _initialize: native('', () => SWARM_VARIABLES.forEach((name) => model.set(name, null))),
    _init_temperature_variables: native('', () => state.needsTemperature()),
    _phaseChangeFn: native('', () => changePhases(state)),
  };
}
