// The classes that describe how a material behaves, and their registries.
import type { SceneContext } from '../../core/context.ts';
import { mapMembers, Namespace, native, passedOver, type Members } from '../../core/natives.ts';
import type { Operand } from '../../core/terms.ts';
import { Num, Unknown, refuseValue, type PyValue } from '../../core/values.ts';
import { notRead, type TermBuilder } from './builder.ts';
import { ParameterSet, parameterClass, defaultsOf, type Parameters } from './parameter-set.ts';
import { CREEP_LAWS, LIQUIDI, SOLIDI, YIELD_LAWS } from './registries.ts';

const CURVE = { A1: null, A2: 0, A3: 0, A4: 0 };

// oxfmt-ignore
const CLASSES = {
  ConstantDensity: { reference_density: null },
  LinearDensity: {
    reference_density: null, thermalExpansivity: '3e-5 1/K', reference_temperature: '273.15 K', beta: 0,
    reference_pressure: 0,
  },
  ConstantViscosity: { viscosity: null },
  CompositeViscosity: { viscosities: null },
  ViscousCreep: {
    name: null, preExponentialFactor: 1, stressExponent: 1, activationVolume: 0, activationEnergy: 0,
    waterFugacity: null, grainSize: null, meltFraction: null, grainSizeExponent: 0, waterFugacityExponent: 0,
    meltFractionFactor: 0, f: 1, BurgersVectorLength: '5e-10 m', mineral: null, creep_type: null,
  },
  DruckerPrager: {
    name: null, cohesion: null, frictionCoefficient: null, cohesionAfterSoftening: null, frictionAfterSoftening: null,
    epsilon1: 0, epsilon2: 0.2,
  },
  VonMises: { name: null, cohesion: null, cohesionAfterSoftening: null, epsilon1: 0, epsilon2: 0.2 },
  Elasticity: { shear_modulus: null, observation_time: null },
  Solidus: CURVE,
  Liquidus: CURVE,
} satisfies Record<string, Parameters>;

type Kind = keyof typeof CLASSES;

const REGISTRIES: Partial<Record<Kind, Record<string, Parameters>>> = {
  ViscousCreep: CREEP_LAWS,
  DruckerPrager: YIELD_LAWS,
  Solidus: SOLIDI,
  Liquidus: LIQUIDI,
};

export class Law extends ParameterSet {
  /** The name that the script gave it, which it is shown with. */
  get note(): string | undefined {
    const name = this.get('name');
    return typeof name === 'string' ? name : undefined;
  }

  override copy(): Law {
    return new Law(this.ctx, this.typeName, this.attributes());
  }

  /** A number times a flow law replaces its factor. */
  override operate(operator: string, other: PyValue): PyValue | undefined {
    if (operator !== '*' || this.typeName !== 'ViscousCreep' || !(other instanceof Num || other instanceof Unknown))
      return undefined;
    return new Law(this.ctx, this.typeName, this.attributes().set('f', other));
  }

  protected override members(): Members {
    return 'A1' in CLASSES[this.typeName as Kind] ? { temperature: () => passedOver('a melting curve') } : {};
  }
}

/** A law of one of some kinds. */
export const lawOf = (value: PyValue, ...kinds: Kind[]): Law =>
  value instanceof Law && kinds.includes(value.typeName as Kind) ? value : refuseValue(value, `a ${kinds[0]}`);

/** The numbers of an `Elasticity`. */
export function maxwellOf(build: TermBuilder, law: PyValue): { modulus: Operand; time: Operand } {
  const [modulus, time] = build.terms(lawOf(law, 'Elasticity'), 'shear_modulus', 'observation_time');
  return { modulus, time };
}

export const newLaw = (ctx: SceneContext, kind: Kind, given: Record<string, PyValue>): Law =>
  new Law(ctx, kind, new Map([...defaultsOf(ctx, CLASSES[kind]), ...Object.entries(given)]));

/** A registry's law, by its attribute or by its name as a table spells it. */
export function registryLaw(ctx: SceneContext, kind: Kind, written: string): PyValue {
  const key =
    written
      .replace(/Viscous|Creep/g, '')
      .match(/[a-z\d]+/gi)
      ?.join('_') ?? '';
  const laws = REGISTRIES[kind] ?? {};
  if (!Object.hasOwn(laws, key)) return ctx.diagnostics.unknown(`UWGeodynamics 2.16 has no law called ${written}`);
  return newLaw(ctx, kind, { ...Object.fromEntries(defaultsOf(ctx, laws[key])), name: key.replaceAll('_', ' ') });
}

export function lawMembers(ctx: SceneContext): Members {
  const classes = mapMembers<Parameters>(CLASSES, (parameters, kind) =>
    parameterClass(ctx, kind, parameters, (attributes) => new Law(ctx, kind, attributes)),
  );
  const registry = (kind: Kind): PyValue =>
    native('filename', (file) =>
      file === null
        ? new Namespace('registry', {}, (name) => registryLaw(ctx, kind, name))
        : notRead('a registry in a file').refuse(),
    );
  return {
    ...classes,
    ViscousCreepRegistry: registry('ViscousCreep'),
    PlasticityRegistry: registry('DruckerPrager'),
    SolidusRegistry: registry('Solidus'),
    LiquidusRegistry: registry('Liquidus'),
  };
}
