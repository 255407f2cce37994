import { arrayOf } from '../../core/arrays.ts';
import type { SceneContext } from '../../core/context.ts';
import { fill } from '../../core/indexing.ts';
import { itemsOf } from '../../core/items.ts';
import { toBool, toNum } from '../../core/numbers.ts';
import { componentsOf, type Operand } from '../../core/terms.ts';
import { int, Num, Unknown, type Place, type PyValue } from '../../core/values.ts';
import { getAttribute } from '../../library/access.ts';
import { nonDimensional } from '../../library/scaling.ts';
import { Fn, numsOn, snapshot } from '../function.ts';
import { meshOf, type Mesh } from '../mesh.ts';
import { swarmOf, type Swarm } from '../swarm.ts';
import { Variable } from '../variable.ts';
import { isUnset, type TermBuilder } from './builder.ts';
import { Material } from './material.ts';

/** What the models of one script share. */
export interface ModuleState {
  ctx: SceneContext;
  build: TermBuilder;
  /** An entry of `rcParams`. */
  setting(name: string): PyValue;
  /** Materials and models are numbered together, as they are made. */
  nextIndex(): number;
}

export const SWARM_VARIABLES = [
  'materialField',
  'plasticStrain',
  'meltField',
  'timeField',
  '_previousStressField',
] as const;
export const VARIABLES = [...SWARM_VARIABLES, 'temperature', 'pressureField', 'velocityField'] as const;
type VariableName = (typeof VARIABLES)[number];

/** Whether a value stands for a whole field, and is not a word that asks for one. */
export const isField = (value: PyValue): boolean => value instanceof Fn || value instanceof Unknown;

/** A term as what a variable's array can be filled with. */
export const atEachPoint = (place: Place, term: Operand, type: Num['type'] = 'float'): Num =>
  new Num(type, undefined, term, { place });

/**
 * A model's mesh, swarm, materials and variables. A variable is made when it is first needed, so that the graph has no
 * others. Until then its attribute holds the function that it is to start with, if any.
 */
export class State {
  readonly ctx: SceneContext;
  readonly build: TermBuilder;
  readonly library: ModuleState;
  /** It is a material too: the one that fills what no other does. */
  readonly model: Material;

  constructor(library: ModuleState, model: Material) {
    this.ctx = library.ctx;
    this.build = library.build;
    this.library = library;
    this.model = model;
  }

  get mesh(): Mesh {
    return meshOf(this.model.get('mesh'));
  }

  get submesh(): Mesh {
    return meshOf(getAttribute(this.ctx, this.mesh, 'subMesh'));
  }

  get isQuadratic(): boolean {
    return this.mesh.attribute('elementType') === 'Q2';
  }

  get swarm(): Swarm {
    return swarmOf(this.model.get('swarm'));
  }

  /** As the script has them: the latest first, and the model last. */
  get materials(): Material[] {
    return itemsOf(this.ctx, this.model.get('materials')).filter((each) => each instanceof Material);
  }

  #make(name: VariableName): Variable {
    const { mesh } = this;
    if (name === 'pressureField') return this.submesh.addVariable(int(1));
    if (name === 'temperature' || name === 'velocityField')
      return mesh.addVariable(int(name === 'temperature' ? 1 : mesh.dimension));
    if (name === '_previousStressField') return this.swarm.addVariable('double', int(3 * (mesh.dimension - 1)));
    return this.swarm.addVariable(name === 'materialField' ? 'int' : 'double', int(1));
  }

  variable(name: VariableName): Variable {
    const { ctx, model } = this;
    const held = model.get(name);
    if (held instanceof Variable) return held;
    const made = this.#make(name);
    made.suggestName(name === 'temperature' ? 'temperatureField' : name.replace(/^_/, ''));
    model.set(name, made);
    if (isField(held)) this.store(name, this.build.term(held));
    else if (name === 'materialField') fill(ctx, made.data, int(model.index));
    return made;
  }

  /** Makes those of some variables that the script has not asked for, and gives them. */
  makeIfMissing(...names: VariableName[]): Variable[] {
    return names.filter((name) => this.model.get(name) === null).map((name) => this.variable(name));
  }

  /** In a time loop, each call is an action. */
  store(name: VariableName, term: Operand, mask?: Num): void {
    const { ctx } = this;
    const { data, owner } = this.variable(name);
    const now = ctx.timeline.pass || this.isSolved ? ctx.timeline.reading(term, owner.sym()) : term;
    const parts = componentsOf(now, data.shape[0]).map((part) => atEachPoint(owner, part));
    fill(ctx, data, parts.length > 1 ? arrayOf('float', parts, data.shape, data.over) : parts[0], mask);
    ctx.timeline.pass?.flush();
  }

  /** Whether a solver has been started, so that variables which are still zero will not stay so. */
  get isSolved(): boolean {
    return this.model.get('has a solver') !== null;
  }

  startSolving(): void {
    this.model.set('has a solver', true);
    for (const name of ['materialField', 'velocityField', 'pressureField'] as const) this.variable(name);
    if (this.model.get('temperature') !== null) this.variable('temperature');
    if (this.anyHas('elasticity')) this.variable('_previousStressField');
  }

  anyHas(property: string): boolean {
    return this.materials.some((material) => !isUnset(material.get(property)));
  }

  /** A number or a quantity, in the model's scaling. */
  number(value: PyValue): Num {
    return new Num('float', toNum(nonDimensional(this.ctx, value)).value, this.build.term(value));
  }

  /** Whether a point is of one of some materials. */
  isOf(materials: readonly Material[]): Operand {
    const text = materials.map(({ index }) => `material == ${index}`).join(' or ');
    const hint = `is_${materials.map(({ stem }) => stem).join('_or_')}`;
    return this.build.formula(text, { material: this.field('materialField') }, hint);
  }

  turnInto({ index }: Material, where: Operand): void {
    const operands = { where, index, material: this.field('materialField') };
    this.store('materialField', this.build.formula('index if where else double(material)', operands));
  }

  /** A function, as a test of each particle. */
  whereHolds(test: PyValue): Num {
    return toBool(numsOn(this.ctx, snapshot(this.ctx, test), this.swarm)[0]);
  }

  /** Stores a term, unless nothing ever needs the variable. */
  offer(name: VariableName, term: Operand): void {
    if (this.model.get(name) instanceof Variable) this.store(name, term);
    else this.model.set(name, new Fn(this.ctx, term));
  }

  /** Gives the model a temperature, if it has none: zero, for now. */
  needsTemperature(): void {
    if (this.model.get('temperature') === null) this.model.set('temperature', true);
  }

  /** What a variable holds now. Nothing if the model has no such variable, or if it is still zero and may be left out. */
  field(name: VariableName): Operand | undefined {
    if (name !== 'materialField' && this.model.get(name) === null) return undefined;
    const variable = this.variable(name);
    return variable.isSet || this.isSolved || name === 'temperature' ? variable.sym() : undefined;
  }

  /** A property, chosen by the material index. A material for which `of` gives nothing has `otherwise`, or is an error. */
  byMaterial(
    property: string,
    of: (material: Material) => Operand | undefined,
    { otherwise, hint = property }: { otherwise?: Operand; hint?: string } = {},
  ): Operand | undefined {
    const { build, materials } = this;
    const rows = materials.toReversed().flatMap((material) => {
      const value = build.attempt(material.nameOf(property), () => of(material));
      return value === undefined || value === otherwise ? [] : [{ key: material.index, value }];
    });
    if (rows.length === 0) return otherwise;
    const inputs = {
      key: this.field('materialField'),
      otherwise: rows.length < materials.length ? otherwise : undefined,
    };
    return build.node('map', inputs, { hint }, rows);
  }
}
