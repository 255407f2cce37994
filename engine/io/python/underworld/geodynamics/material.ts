import { toName } from '../../../../base/model/names.ts';
import type { SceneContext } from '../../core/context.ts';
import { itemsOf } from '../../core/items.ts';
import type { Members } from '../../core/natives.ts';
import { isSym, type Operand } from '../../core/terms.ts';
import { int, refuseValue, Unknown, type PyValue } from '../../core/values.ts';
import { list } from '../../core/values/collections.ts';
import { Fn } from '../function.ts';
import { Law, newLaw, registryLaw } from './laws.ts';
import { ParameterSet, withDefaults, type Parameters } from './parameter-set.ts';
import { Shape } from './shapes.ts';

// oxfmt-ignore
const MELTING = {
  solidus: null, liquidus: null, latentHeatFusion: 0, meltExpansion: 0, meltFraction: 0, meltFractionLimit: 1,
  viscosityChangeX1: 0.15, viscosityChangeX2: 0.3,
};

// oxfmt-ignore
export const MATERIAL: Parameters = {
  name: 'Undefined', shape: null, density: 0, diffusivity: null, capacity: null, radiogenicHeatProd: 0,
  initial_viscosity: null, viscosity: null, plasticity: null, elasticity: null, minViscosity: null, maxViscosity: null,
  stressLimiter: null, healingRate: 0, ...MELTING, viscosityChange: 1,
};

export class Material extends ParameterSet {
  readonly index: number;

  constructor(ctx: SceneContext, attributes: Map<string, PyValue>, index: number, typeName = 'Material') {
    super(ctx, typeName, attributes);
    this.index = index;
    for (const [name, value] of attributes) attributes.set(name, this.#held(name, value));
  }

  /** A density or a viscosity is always a law, and a law may be given by its name. */
  #held(name: string, value: PyValue): PyValue {
    const { ctx } = this;
    // Setting it adds one more.
    if (name === 'phase_changes') return list([...itemsOf(ctx, this.get(name) ?? list([])), value]);
    if (value === null || value instanceof Law || value instanceof Unknown) return value;
    if (name === 'density') return newLaw(ctx, 'ConstantDensity', { reference_density: value });
    if (typeof value !== 'string')
      return name === 'viscosity' ? newLaw(ctx, 'ConstantViscosity', { viscosity: value }) : value;
    if (name === 'viscosity') return registryLaw(ctx, 'ViscousCreep', value);
    return name === 'plasticity' ? registryLaw(ctx, 'DruckerPrager', value) : value;
  }

  /** Its name in a legend. */
  get label(): string {
    const name = this.get('name');
    return typeof name === 'string' && !/^(unknown|Undefined)$/.test(name)
      ? name
      : (this.hint ?? `material ${this.index}`);
  }

  /** What the names of its nodes start with. */
  get stem(): string {
    return this.hint ?? toName(this.label);
  }

  nameOf(property: string): string {
    return `${this.stem}_${property}`;
  }

  override setAttribute(name: string, value: PyValue): void {
    super.setAttribute(name, this.#held(name, value));
  }

  /** Its node is its shape, unless that has a name of its own. */
  override sym(): Operand | undefined {
    const shape = this.get('shape');
    return shape instanceof Fn && isSym(shape.term) && !shape.term.hint ? shape.sym() : undefined;
  }

  protected override members(): Members {
    const [shape, density] = [this.get('shape'), this.get('density')];
    const extent = (name: string) => (): PyValue => (shape instanceof Shape ? shape.given(name, this.hint) : null);
    return {
      index: int(this.index),
      thermalExpansivity: () => (density instanceof Law ? density.get('thermalExpansivity') : density),
      ...(this.get('top') === null && { top: extent('top'), bottom: extent('bottom') }),
      add_melt_modifier: withDefaults(this.ctx, { ...MELTING, viscosityChange: 1000 }, (given) => {
        for (const [name, value] of Object.entries({ ...given, melt: true })) this.setAttribute(name, value);
      }),
    };
  }
}

export const materialOf = (value: PyValue): Material =>
  value instanceof Material ? value : refuseValue(value, 'a material');
