// `Model.solve`: a model's Stokes system.
import { itemsOf } from '../../core/items.ts';
import { plainTerm } from '../../core/numbers.ts';
import { isTrue } from '../../core/operators.ts';
import { followedBy } from '../../core/readings.ts';
import { joined, reference, sym, type Operand, type Sym } from '../../core/terms.ts';
import { Fn } from '../function.ts';
import { MergedConditions, type Condition } from '../systems/conditions.ts';
import { SolverOptions } from '../systems/solver.ts';
import { System, type Solving } from '../systems/system.ts';
import { isUnset } from './builder.ts';
import { flowConditions } from './conditions.ts';
import { density, overburden } from './density.ts';
import { elasticStress } from './elasticity.ts';
import type { State } from './state.ts';
import { viscosity } from './viscosity.ts';

const NO_START = 'the lithostatic pressure that the first iteration starts from';

function force(state: State): Operand {
  const { ctx, build, model } = state;
  const gravity = joined(itemsOf(ctx, model.get('gravity')).map((part) => build.term(part)));
  return build.formula('density*gravity', { density: density(state), gravity }, 'buoyancy');
}

const compressibility = (state: State): Operand =>
  state.byMaterial('compressibility', (own) => state.build.optional(own.get('compressibility')), { otherwise: 0 }) ?? 0;

/** A function that is put together whenever it is needed, as the script may have changed any part. */
export const live = ({ ctx, build }: State, hint: string, term: () => Operand): Fn =>
  new Fn(
    ctx,
    reference(() => build.attempt(hint, term)),
  );

function stokesSystem(state: State, name: string, stiffness: Fn, conditions: Condition[]): System {
  const { ctx, model } = state;
  const ifAny = (property: string, term: (state: State) => Operand): Fn | null =>
    state.anyHas(property) ? live(state, property, () => term(state)) : null;
  const system = new System(ctx, {
    className: 'Stokes',
    type: 'stokes',
    unknowns: { velocity: state.variable('velocityField'), pressure: state.variable('pressureField') },
    functions: {
      viscosity: ['fn_viscosity', stiffness],
      force: ['fn_bodyforce', live(state, 'buoyancy', () => force(state))],
      compressibility: ['fn_one_on_lambda', ifAny('compressibility', compressibility)],
      history: ['fn_stresshistory', ifAny('elasticity', elasticStress)],
    },
    iterates: ['viscosity', 'force'],
    conditions: new MergedConditions(conditions),
    swarm: model.get('voronoi_swarm'),
  });
  const solver = model.get('solver');
  if (solver instanceof SolverOptions) system.options = solver.options;
  system.suggestName(name);
  return system;
}

/** What is done to the pressure after each iteration. */
function pressureSettings({ ctx, library, mesh }: State): Solving['settings'] {
  const isOn = (name: string): boolean => isTrue(ctx, library.setting(name));
  return {
    ...(isOn('surface.pressure.normalization') && { datum: mesh.dimension === 2 ? 'Top' : 'Back' }),
    ...(isOn('pressure.smoothing') && { smooth: true }),
  };
}

/** The limits of the iteration in `rcParams`, which has others for the first step. */
function limitsOf({ ctx, library }: State, isFirst: boolean): Solving {
  const [tolerance, iterations] = ['tolerance', 'max.iterations'].map((name) =>
    plainTerm(ctx, library.setting(`${isFirst ? 'initial.' : ''}nonlinear.${name}`)),
  );
  return { tolerance, iterations };
}

export function solveFlow(state: State, system: System, isFirst: boolean): void {
  system.solve({ ...(system.readsUnknowns() && limitsOf(state, isFirst)), settings: pressureSettings(state) });
}

/** Whether the first step's solve has other limits than the rest. */
function startsOtherwise(state: State): boolean {
  const [first, later] = [true, false].map((isFirst) => limitsOf(state, isFirst));
  return first.tolerance !== later.tolerance || first.iterations !== later.iterations;
}

function omissions({ library, model }: State): string[] {
  const average = library.setting('averaging.method');
  return [
    ...(isUnset(model.get('fssa_factor')) ? [] : ['free-surface stabilisation']),
    ...(average === 'arithmetic' ? [] : ['the averaging of the viscosity over each element']),
  ];
}

/**
 * Makes the model's system, if a material has a viscosity. The first iteration of all is a system of its own, since it
 * takes the default strain rate even where a wall moves. So is a run's first solve, if it has other limits than the rest.
 * With `isSteered`, the script may change the walls' velocities.
 */
export function startFlow(state: State, { isSteered = false, isForRun = false } = {}): System | undefined {
  if (!state.anyHas('viscosity')) return undefined;
  const wasSolved = state.isSolved;
  const start = state.model.get('pressureField');
  // The lithostatic pressure is summed only over Q1 elements, and is no more than where the iteration starts.
  const hasNoStart = state.isQuadratic && start instanceof Fn && start.term === overburden(state, true);
  if (hasNoStart) state.model.set('pressureField', null);
  state.startSolving();
  const { given, held, leftOut } = flowConditions(state);
  const stiffness = live(state, 'viscosity', () => viscosity(state) as Operand);
  const readsRate = followedBy(stiffness.sym()).has(state.variable('velocityField').sym() as Sym);
  if (readsRate && !wasSolved && !state.variable('velocityField').isBlank)
    state.ctx.diagnostics.warn(
      'the script sets a velocity, so the first iteration takes its strain rate and not the default one',
    );
  if (isSteered || (readsRate && !wasSolved)) {
    const stored = { swarm: state.swarm.sym(), value: stiffness.sym() };
    const atRest = new Fn(
      state.ctx,
      sym('swarmVariable', stored, { settings: { nearest: true }, hint: 'starting_viscosity' }),
    );
    const guess = stokesSystem(state, 'first_guess', wasSolved || !readsRate ? stiffness : atRest, given);
    guess.solve({ iterations: 1, settings: pressureSettings(state) });
  }
  const system = stokesSystem(state, 'stokes', stiffness, isSteered ? held : given);
  for (const what of [...leftOut, ...omissions(state), ...(hasNoStart ? [NO_START] : [])]) system.leaveOut(what);
  if (isForRun && system.readsUnknowns() && startsOtherwise(state))
    solveFlow(state, stokesSystem(state, 'first_solve', stiffness, given), true);
  state.model.set('stokes_SLE', system);
  return system;
}
