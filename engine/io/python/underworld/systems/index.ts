// `underworld.systems`.
import type { SceneContext } from '../../core/context.ts';
import { fill } from '../../core/indexing.ts';
import { classOf, moduleOf, Namespace, native, type Native } from '../../core/natives.ts';
import { sym, type Operand } from '../../core/terms.ts';
import { Num, refuseValue, type PyValue } from '../../core/values.ts';
import { evaluated, Fn, termOf } from '../function.ts';
import { gradientOf, meshVariableOf, Variable } from '../variable.ts';
import { project } from './projection.ts';
import { Solver } from './solver.ts';
import { System } from './system.ts';
import { advectionDiffusionClass, advectorClass } from './transport.ts';

/** The arguments that put something in the equations which the nodes have not. */
const LEFT_OUT: Record<string, string> = {
  gauss_swarm: "the script's own Gauss points",
  _fn_viscosity2: 'anisotropy',
  _fn_director: 'anisotropy',
  _fn_fssa: 'free-surface stabilisation',
  _fn_v0: 'a correction of the velocity',
  _fn_p0: 'a correction of the pressure',
};

type Given = Record<string, PyValue>;

/** A system's class. `make` gets its arguments by name. */
function systemClass(className: string, signature: string, make: (given: Given) => System): Native {
  const names = signature.split(' ').map((name) => name.split('|')[0]);
  return classOf(className, signature, (...values) => {
    const given = Object.fromEntries(names.map((name, i) => [name, values[i]]));
    const system = make(given);
    for (const name of names) if (LEFT_OUT[name] && given[name] !== null) system.leaveOut(LEFT_OUT[name]);
    if (given._callback_post_solve) system.setAttribute('callback_post_solve', given._callback_post_solve);
    return system;
  });
}

/** A system's functions by their sockets, from the names of their arguments. */
const functionsIn = (given: Given, names: Record<string, string>): System['equations']['functions'] =>
  Object.fromEntries(Object.entries(names).map(([socket, name]) => [socket, [name, given[name]]]));

function rootMeanSquare(ctx: SceneContext, velocity: Variable): Num {
  const [over, a] = [velocity.owner.sym(), velocity.sym()];
  const integralOf = (value: Operand, hint: string): Operand => sym('integral', { value, over }, { hint });
  const mean = sym('divide', { a: integralOf(sym('dot', { a, b: a }), 'speed_squared'), b: integralOf(1, 'volume') });
  return new Num('float', undefined, ctx.timeline.reading(sym('sqrt', { value: mean })));
}

const STOKES =
  'velocityField pressureField fn_viscosity|viscosityFn fn_bodyforce|bodyForceFn fn_one_on_lambda fn_source voronoi_swarm|swarm ' +
  'conditions gauss_swarm _removeBCs _fn_viscosity2 _fn_director fn_stresshistory|_fn_stresshistory _unused _fn_v0 _fn_p0 _fn_fssa ' +
  '_callback_post_solve';

function stokes(ctx: SceneContext, given: Given): System {
  const velocity = meshVariableOf(given.velocityField);
  const functions = {
    viscosity: 'fn_viscosity',
    force: 'fn_bodyforce',
    compressibility: 'fn_one_on_lambda',
    source: 'fn_source',
    history: 'fn_stresshistory',
  };
  return new System(ctx, {
    className: 'Stokes',
    type: 'stokes',
    unknowns: { velocity, pressure: meshVariableOf(given.pressureField) },
    functions: functionsIn(given, functions),
    iterates: ['viscosity', 'force'],
    conditions: given.conditions,
    swarm: given.voronoi_swarm,
    members: {
      velocity_rms: native('', () => rootMeanSquare(ctx, velocity)),
      _velocityField: velocity,
      _pressureField: given.pressureField,
    },
  });
}

const HEAT =
  'temperatureField fn_diffusivity|fn_conductivity fn_heating voronoi_swarm conditions gauss_swarm _removeBCs';

const heat = (ctx: SceneContext, given: Given): System =>
  new System(ctx, {
    className: 'SteadyStateHeat',
    type: 'steadyHeat',
    unknowns: { temperature: meshVariableOf(given.temperatureField) },
    functions: functionsIn(given, { diffusivity: 'fn_diffusivity', heating: 'fn_heating' }),
    iterates: ['diffusivity', 'heating'],
    conditions: given.conditions,
    swarm: given.voronoi_swarm,
  });

const DARCY =
  'pressureField fn_diffusivity fn_bodyforce voronoi_swarm conditions velocityField swarmVarVelocity _removeBCs gauss_swarm';

function darcy(ctx: SceneContext, given: Given): System {
  const { velocityField, swarmVarVelocity, voronoi_swarm: swarm } = given;
  const pressure = meshVariableOf(given.pressureField);
  function fillVelocity(): void {
    const [diffusivity, force] = ['fn_diffusivity', 'fn_bodyforce'].map((name) => system.attribute(name) ?? null);
    const b = gradientOf(pressure.term);
    const drive = force instanceof Fn ? sym('subtract', { a: force.term, b }) : sym('negate', { value: b });
    const flux = new Fn(ctx, sym('multiply', { a: drive, b: termOf(diffusivity) }, { hint: 'darcy_velocity' }));
    if (swarmVarVelocity instanceof Variable) fill(ctx, swarmVarVelocity.data, evaluated(ctx, flux, swarm));
    if (velocityField !== null) project(ctx, meshVariableOf(velocityField), flux, swarm);
  }
  const system: System = new System(ctx, {
    className: 'SteadyStateDarcyFlow',
    type: 'darcy',
    unknowns: { pressure },
    functions: functionsIn(given, { diffusivity: 'fn_diffusivity', force: 'fn_bodyforce' }),
    iterates: [],
    conditions: given.conditions,
    swarm,
    members: { solve_velocityField: native('', fillVelocity) },
    afterSolve: fillVelocity,
  });
  return system;
}

/** A term that a script assembles itself goes into the last system that it made. */
const ownTerm = (ctx: SceneContext): Native =>
  native('**', () => {
    const system = ctx.scene.objects.findLast((made) => made instanceof System);
    if (!system) return ctx.diagnostics.unknown('equations that a script assembles itself are not read');
    return system.leaveOut('a term that the script adds to its equations');
  });

export const systemsModule = (ctx: SceneContext): Namespace =>
  moduleOf('uw.systems', {
    Stokes: systemClass('Stokes', STOKES, (given) => stokes(ctx, given)),
    SteadyStateHeat: systemClass('SteadyStateHeat', HEAT, (given) => heat(ctx, given)),
    SteadyStateDarcyFlow: systemClass('SteadyStateDarcyFlow', DARCY, (given) => darcy(ctx, given)),
    AdvectionDiffusion: advectionDiffusionClass(ctx),
    SwarmAdvector: advectorClass(ctx),
    Solver: native(
      'eqs **',
      (system) => new Solver(ctx, system instanceof System ? system : refuseValue(system, 'a system')),
    ),
    sle: new Namespace('uw.systems.sle', {}, () => ownTerm(ctx)),
  });
