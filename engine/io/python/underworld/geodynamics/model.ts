// `UWGeodynamics.Model`.
import { AXES } from '../../../../base/model/names.ts';
import { ModelError } from '../../../../base/model/problem.ts';
import { dictOf, itemsOf } from '../../core/items.ts';
import { callValue, mapMembers, Native, native, passedOver, withAliases, type Members } from '../../core/natives.ts';
import { toNum, wholeOf } from '../../core/numbers.ts';
import { operate } from '../../core/operators.ts';
import { positionParts, reference, sym, type Operand } from '../../core/terms.ts';
import { int, list, Num, tuple, Unknown, type PyValue } from '../../core/values.ts';
import { getAttribute } from '../../library/access.ts';
import { dimensional, nonDimensional } from '../../library/scaling.ts';
import { cartesianMesh } from '../cartesian.ts';
import { evaluated, Fn, termOf } from '../function.ts';
import { Layout, Swarm } from '../swarm.ts';
import { SolverOptions } from '../systems/solver.ts';
import { gradientOf, Variable } from '../variable.ts';
import { addMaterial } from './add-material.ts';
import { notRead } from './builder.ts';
import { strainRateField } from './creep.ts';
import { density, overburden } from './density.ts';
import { Material, MATERIAL } from './material.ts';
import { defaultsOf, withDefaults } from './parameter-set.ts';
import { HOOKS, RUN_FOR, Runner } from './run.ts';
import { setUpMethods } from './set-up-methods.ts';
import { isField, State, VARIABLES, type ModuleState } from './state.ts';
import { viscosity } from './viscosity.ts';
import { wallNodes, wallsOf } from './walls.ts';

const AT_FIRST = { ...MATERIAL, defaultStrainRate: '1e-15 1/s', minStrainRate: '1e-20 1/s', _ndtime: 0, dt: 0 };
const ADDED = { material: null, shape: null, name: 'unknown', fill: true, reset: false };

/** What belongs to solving and to output. */
const PASSED_OVER: [names: RegExp, what: string][] = [
  [/^_?proj[A-Z]/, 'a projected field'],
  [/^checkpoint|^restart|^add_visugrid|^plot|_tracers$/, 'output'],
  [/^solve|^_?stress|^(population_control|stokes_SLE|swarm_advector)$/, 'a solver'],
];

/** A function of the materials, which is put together whenever it is needed. It has `data` at the particles. */
function property(state: State, term: () => Operand): Fn {
  let isBeingMade = false;
  const current = (): Operand => {
    if (isBeingMade) throw new ModelError('it is made from the field that it is a part of');
    isBeingMade = true;
    try {
      return state.build.attempt('field', term);
    } finally {
      isBeingMade = false;
    }
  };
  const fn: Fn = new Fn(state.ctx, reference(current), { data: () => evaluated(state.ctx, fn, state.swarm) });
  return fn;
}

export class Model extends Material {
  readonly state: State;
  readonly #runner: Runner;
  readonly #members: Members;

  constructor(library: ModuleState, given: Map<string, PyValue>) {
    const { ctx, build, setting } = library;
    const attributes = new Map([...defaultsOf(ctx, AT_FIRST), ...given]);
    super(ctx, attributes, library.nextIndex(), 'Model');

    const [low, high] = ['minCoord', 'maxCoord'].map((name) => itemsOf(ctx, this.get(name)));
    const corner = (parts: PyValue[]): PyValue =>
      tuple(parts.map((part) => new Num('float', toNum(nonDimensional(ctx, part)).value, build.term(part))));
    const [element, resolution, periodic] = ['elementType', 'elementRes', 'periodic'].map((name) => this.get(name));
    const mesh = cartesianMesh(ctx, element, resolution, corner(low), corner(high), periodic);
    const swarm = new Swarm(ctx, mesh);
    const count = wholeOf(ctx, setting(`swarm.particles.per.cell.${mesh.dimension}D`));
    callValue(ctx, getAttribute(ctx, swarm, 'populate_using_layout'), new Layout(count, { layout: 'space filler' }));
    mesh.suggestName('mesh');
    swarm.suggestName('swarm');

    const materials = list([...itemsOf(ctx, this.get('materials') ?? list([])), this]);
    const extent = { top: high[high.length - 1], bottom: low[low.length - 1] };
    for (const [name, value] of Object.entries({ mesh, swarm, materials, ...extent, passive_tracers: dictOf(ctx, []) }))
      attributes.set(name, value);
    this.state = new State(library, this);
    this.#runner = new Runner(this.state);
    for (const name of HOOKS) attributes.set(name, dictOf(ctx, []));
    attributes.set('step', int(0));
    attributes.set('solver', new SolverOptions(ctx, { solve: native('**', () => this.#runner.solve()) }));
    this.#members = { ...this.#clock(), ...this.#geometry(), ...this.#fields(), ...this.#methods() };
    ctx.scene.add(this);
  }

  #geometry(): Members {
    const { ctx, state } = this;
    const extent = (axis: number) => (): PyValue => {
      const [low, high] = ['minCoord', 'maxCoord'].map((name) => itemsOf(ctx, this.get(name)).at(axis) ?? null);
      return operate(ctx, '-', high, low);
    };
    return withAliases({
      ...Object.fromEntries(
        positionParts(state.mesh.dimension).map((part, axis) => [AXES[axis], () => new Fn(ctx, part)] as const),
      ),
      ...Object.fromEntries(
        wallsOf(state.mesh).map((wall) => [`${wall.name}_wall`, () => wallNodes(state, wall)] as const),
      ),
      length: extent(0),
      width: extent(1),
      height: extent(-1),
    });
  }

  #clock(): Members {
    const { ctx } = this;
    const [year] = defaultsOf(ctx, { year: '1 year' }).values();
    return withAliases({
      time: () => dimensional(ctx, this.get('_ndtime'), year),
      stepDone: () => this.get('step'),
      'dt _dt': () => new Fn(ctx, termOf(this.get('dt')), { value: this.get('dt') }),
    });
  }

  override beforeRun(): void {
    this.#runner.beforeRun();
  }

  #fields(): Members {
    const { ctx, state } = this;
    const unset = notRead('a viscosity that is not set');
    const gradient = (): Operand => gradientOf(state.variable('velocityField').term);
    return withAliases({
      ...Object.fromEntries(VARIABLES.map((name) => [name, () => state.variable(name)] as const)),
      'temperature _temperature': () => (this.get('temperature') === null ? null : state.variable('temperature')),
      'densityField _densityField _densityFn': property(state, () => density(state)),
      'viscosityField _viscosityField _viscosityFn': property(state, () => viscosity(state) ?? unset.placeholder()),
      'strainRateField _strainRateField strainRate_2ndInvariant _strainRate_2ndInvariant': property(state, () =>
        strainRateField(state),
      ),
      strainRate: () => new Fn(ctx, sym('symmetric', { value: gradient() })),
      lithostatic_pressureField: () => new Fn(ctx, overburden(state, false)),
    });
  }

  #methods(): Members {
    const { ctx, state } = this;
    const beforeTimeLoop = ({ call }: Native, name: string): Native =>
      Object.assign(new Native((args) => (this.admits() ? call(args) : passedOver('a solver'))), {
        changes: () =>
          /^(init_model|set_temperatureBCs|set_heatFlowBCs)$/.test(name)
            ? [state.variable('temperature'), ...(name === 'init_model' ? [state.variable('pressureField')] : [])]
            : [],
      });
    return {
      ...withAliases(mapMembers(setUpMethods(state), beforeTimeLoop)),
      add_material: Object.assign(
        withDefaults(ctx, ADDED, (given) => addMaterial(state, given)),
        { changes: () => [state.variable('materialField')] },
      ),
      run_for: withDefaults(ctx, RUN_FOR, (given) => this.#runner.runFor(given)),
      solve: native('', () => this.#runner.solve()),
      get_stokes_solver: native('', () => this.get('solver')),
    };
  }

  protected override members(): Members {
    return { ...super.members(), ...this.#members };
  }

  override attribute(name: string): PyValue {
    const known = super.attribute(name);
    if (known !== undefined) return known;
    const [, what] = PASSED_OVER.find(([names]) => names.test(name)) ?? [];
    return (what ? passedOver(what) : notRead(`the model's ${name}`)).derived(name);
  }

  override contents(): PyValue[] {
    return [...this.state.materials, ...VARIABLES.map((name) => this.get(name))];
  }

  override escapeTo(unknown: Unknown): void {
    super.escapeTo(unknown);
    for (const name of VARIABLES)
      if (this.admits() && !(this.get(name) instanceof Variable)) this.set(name, unknown.derived());
  }

  override setAttribute(name: string, value: PyValue): void {
    if (name === 'time') return super.setAttribute('_ndtime', this.state.number(value));
    if (name !== 'temperature') return super.setAttribute(name, value);
    this.state.needsTemperature();
    if (isField(value)) this.state.store(name, this.state.build.term(value));
  }
}
