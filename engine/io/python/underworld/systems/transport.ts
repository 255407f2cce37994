// What a time loop calls to move things on: advectors, advection-diffusion and population control.
import type { Json } from '../../../../base/model/types.ts';
import type { SceneContext } from '../../core/context.ts';
import { classOf, memberOf, native, Native, nativeClass, passedOver, type Members } from '../../core/natives.ts';
import { doubleTerm, plainTerm, toNum, wholeOf } from '../../core/numbers.ts';
import { outputOf, sym, withRows, type Sym } from '../../core/terms.ts';
import { show } from '../../core/text.ts';
import type { Stateful } from '../../core/timeline.ts';
import { Num, PyError, PyObject, textOf, type PyValue } from '../../core/values.ts';
import { swarmOf, swarmTerm } from '../swarm.ts';
import { meshVariableOf } from '../variable.ts';
import { conditionRows } from './conditions.ts';
import { solverInput } from './system.ts';

/** One node, which is a row of the Run wherever the script calls on it. */
export class Transport extends PyObject {
  readonly typeName: string;
  readonly #ctx: SceneContext;
  readonly #term: Sym;
  readonly #changed: Stateful;
  readonly #members: Members;

  constructor(ctx: SceneContext, typeName: string, term: Sym, changed: Stateful, members: Members = {}) {
    super();
    this.typeName = typeName;
    this.#ctx = ctx;
    this.#term = term;
    this.#changed = changed;
    this.#members = members;
  }

  #now(): Sym {
    return this.#ctx.scene.binder.bind(this.#term) as Sym;
  }

  /** `get_max_dt`. */
  stableStep(): Num {
    const { timeline } = this.#ctx;
    timeline.pass?.flush();
    return new Num('float', undefined, timeline.reading(outputOf(this.#now(), 'stableStep')));
  }

  /** Gives its node a setting, wherever that is used. */
  set(name: string, value: Json): void {
    Object.assign(this.#term.settings ?? {}, { [name]: value });
  }

  /** `integrate`, or with no time step `repopulate`. */
  perform(dt?: PyValue): void {
    const step =
      dt === undefined ? { role: 'repopulates' as const } : { role: 'advances' as const, dt: doubleTerm(toNum(dt)) };
    this.#ctx.timeline.perform({ ...step, owner: this }, [this.#changed], () => this.#now());
  }

  /** Population control that is never used is no part of the model. */
  override sym(): Sym | undefined {
    const last = this.#ctx.timeline.actions.findLast(({ owner }) => owner === this);
    return last?.node ?? (this.typeName === 'PopulationControl' ? undefined : this.#now());
  }

  override suggestName(name: string): void {
    this.#term.hint ??= name;
  }

  override attribute(name: string): PyValue {
    const methods: Members =
      this.typeName === 'PopulationControl'
        ? { repopulate: native('', () => this.perform()) }
        : { get_max_dt: native('', () => this.stableStep()), integrate: native('dt **', (dt) => this.perform(dt)) };
    return memberOf({ ...this.#members, ...methods }, name) ?? passedOver("a solver's own working");
  }
}

export const advectorClass = (ctx: SceneContext): Native =>
  classOf('SwarmAdvector', 'velocityField swarm order', (velocity, swarm, given) => {
    const order = given === null ? 2 : wholeOf(ctx, given);
    if (![1, 2, 4].includes(order)) throw new PyError('ValueError', "an advector's order is 1, 2 or 4");
    const inputs = { swarm: swarmTerm(swarm), velocity: meshVariableOf(velocity).identity };
    const term = sym('advect', inputs, { settings: order === 2 ? {} : { order: String(order) } });
    return new Transport(ctx, 'SwarmAdvector', term, swarmOf(swarm));
  });

const HEAT = 'phiField velocityField fn_diffusivity fn_sourceTerm method conditions phiDotField allow_non_q1';

export function advectionDiffusionClass(ctx: SceneContext): Native {
  const make = native(HEAT, (phiField, velocityField, diffusivity, source, method, conditions) => {
    const temperature = meshVariableOf(phiField);
    const inputs = {
      temperature: temperature.identity,
      velocity: meshVariableOf(velocityField).identity,
      diffusivity: solverInput(ctx, 'fn_diffusivity', diffusivity).term,
      heating: source === null ? undefined : solverInput(ctx, 'fn_sourceTerm', source).term,
    };
    const rows = conditionRows(ctx, conditions, temperature, (what) => ctx.timeline.leaveOut(what));
    const isSlcn = method !== null && textOf(method).toUpperCase() === 'SLCN';
    const term = withRows('advectionDiffusion', rows, inputs, { settings: isSlcn ? { method: 'SLCN' } : {} });
    return new Transport(ctx, 'AdvectionDiffusion', term, temperature, { phiField, velocityField });
  });
  // Until Underworld 2.9 the rate of change came second, and there was no method.
  const older = (given: PyValue[]): PyValue[] => [
    given[0],
    ...given.slice(2, 5),
    ...(given.length > 5 ? [null, given[5]] : []),
  ];
  const isOlder = ([, second, third]: PyValue[]): boolean =>
    [second, third].every(
      (each, i) =>
        each instanceof PyObject &&
        each.typeName === 'MeshVariable' &&
        meshVariableOf(each).data.shape[0] > 1 === i > 0,
    );
  return nativeClass(
    'AdvectionDiffusion',
    new Native(({ positional, named }) =>
      make.call({ positional: isOlder(positional) ? older(positional) : positional, named }),
    ),
  );
}

const POPULATION = [
  'deleteThreshold',
  'splitThreshold',
  'maxDeletions',
  'maxSplits',
  'aggressive',
  'aggressiveThreshold',
];

export const populationControlClass = (ctx: SceneContext): Native =>
  classOf('PopulationControl', `swarm ${POPULATION.join(' ')} particlesPerCell`, (swarm, ...given) => {
    const options = POPULATION.flatMap((name, i) => {
      const text = given[i] !== null && show(ctx, given[i]);
      return typeof text === 'string' ? `${name}=${text}` : [];
    });
    const count = given[POPULATION.length];
    const inputs = { swarm: swarmTerm(swarm), count: count === null ? undefined : plainTerm(ctx, count) };
    const term = sym('populationControl', inputs, { settings: options.length > 0 ? { options } : {} });
    return new Transport(ctx, 'PopulationControl', term, swarmOf(swarm));
  });
