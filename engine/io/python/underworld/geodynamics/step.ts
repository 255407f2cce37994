// What `run_for` does to a model after each solve, in its order.
import { doubleTerm, plainTerm } from '../../core/numbers.ts';
import { unknownIn } from '../../core/readings.ts';
import { sym, type Operand } from '../../core/terms.ts';
import { show } from '../../core/text.ts';
import { Dict, type Num, type PyValue } from '../../core/values.ts';
import { swarmTerm, type Swarm } from '../swarm.ts';
import { Transport } from '../systems/transport.ts';
import { solvedRate } from './creep.ts';
import { rememberStress } from './elasticity.ts';
import { startHeat, type Heat } from './heat.ts';
import { meltFraction } from './melt.ts';
import { changePhases } from './phases.ts';
import type { State } from './state.ts';
import { moveMesh, shapeSurface } from './surface.ts';
import { Tracers } from './tracers.ts';
import { unyielded, viscosity } from './viscosity.ts';

const POPULATION = { aggressive: 'aggressive', splitThreshold: 'split.threshold', maxSplits: 'max.splits' };

function advectorOf(state: State, swarm: Swarm, hint: string): Transport {
  const inputs = { swarm: swarmTerm(swarm), velocity: state.variable('velocityField').identity };
  return new Transport(state.ctx, 'SwarmAdvector', sym('advect', inputs, { hint }), swarm);
}

function populationOf({ ctx, library, mesh, swarm }: State): Transport {
  const setting = (name: string): PyValue => library.setting(`popcontrol.${name}`);
  const options = Object.entries(POPULATION).map(([option, name]) => `${option}=${String(show(ctx, setting(name)))}`);
  const count = plainTerm(ctx, setting(`particles.per.cell.${mesh.dimension}D`));
  // Left empty, it follows the swarm, in a coarser preview too.
  const inputs = { swarm: swarmTerm(swarm), count: count === swarm.sym().inputs.count ? undefined : count };
  const term = sym('populationControl', inputs, { settings: { options }, hint: 'population_control' });
  return new Transport(ctx, 'PopulationControl', term, swarm);
}

/** Strain builds up wherever the viscosity is below that of creep, whether it is yield or a limit that holds it down. */
function addStrain(state: State, dt: Operand): void {
  const { build } = state;
  const strain = state.field('plasticStrain');
  if (state.anyHas('healingRate')) {
    const healing = state.byMaterial('healing', (own) => build.optional(own.get('healingRate')), { otherwise: 0 });
    state.store('plasticStrain', build.formula('max(strain - dt*healing, 0.0)', { strain, dt, healing }));
  }
  if (!state.anyHas('viscosity')) return;
  const yields = build.formula(
    'viscosity < creep',
    { viscosity: viscosity(state), creep: unyielded(state) },
    'yielding',
  );
  const operands = { strain, dt, yields, rate: solvedRate(state) };
  state.store('plasticStrain', build.formula('strain + dt*rate if yields else strain', operands));
}

export class Stepper {
  readonly advector: Transport;
  readonly heat?: Heat;
  readonly #state: State;
  readonly #population: Transport;
  readonly #tracers: [name: string, tracers: Tracers, advector: Transport][];
  readonly #surface: PyValue;

  constructor(state: State) {
    const { model } = state;
    /** A script may put one of its own in the place of the model's. */
    const either = (name: string, usual: () => Transport): Transport => {
      const own = model.get(name);
      return own instanceof Transport ? own : usual();
    };
    this.#state = state;
    this.advector = either('swarm_advector', () => advectorOf(state, state.swarm, 'swarm_advector'));
    this.#population = either('population_control', () => populationOf(state));
    this.heat = startHeat(state);
    this.#surface = model.get('surfaceProcesses');
    const tracers = model.get('passive_tracers');
    this.#tracers = (tracers instanceof Dict ? tracers.entries() : []).flatMap(([key, each]) => {
      if (!(each instanceof Tracers) || !each.isAdvected) return [];
      const name = each.sym().hint ?? String(key);
      return [[name, each, advectorOf(state, each, `advect_${name}`)]];
    });
  }

  advance(length: Num): void {
    const state = this.#state;
    const { ctx, build, model } = state;
    const dt = doubleTerm(length);
    addStrain(state, dt);
    if (state.anyHas('melt')) state.store('meltField', meltFraction(state));
    if (this.heat && state.anyHas('latentHeatFusion')) ctx.timeline.leaveOut('the latent heat of melting');
    this.heat?.transport.perform(length);
    this.heat?.restore();
    this.advector.perform(length);
    moveMesh(state, dt);
    rememberStress(state, dt);
    for (const [name, tracers, advector] of this.#tracers) {
      if (unknownIn(tracers.sym())) ctx.timeline.leaveOut(`the motion of ${name}, whose points are not known`);
      else advector.perform(length);
    }
    this.#population.perform();
    shapeSurface(state, this.#surface);
    if (model.get('surfaceProcesses') !== this.#surface) ctx.timeline.leaveOut('a change of the surface processes');
    state.store('timeField', build.formula('age + dt', { age: state.field('timeField'), dt }));
    changePhases(state);
  }
}
