import type { Operand } from '../../core/terms.ts';
import { isUnset } from './builder.ts';
import { creepOf } from './creep.ts';
import { maxwellOf } from './laws.ts';
import type { Material } from './material.ts';
import { meltWeakening } from './melt.ts';
import { yieldOf } from './plasticity.ts';
import type { State } from './state.ts';

const LIMITS = ['minViscosity', 'maxViscosity'];

/** Within the limits of a material, or of the model where it has none. */
function limited({ build, model }: State, material: Material, viscosity: Operand): Operand {
  const [least, most] = LIMITS.map((name) => build.optional(material.get(name)) ?? build.optional(model.get(name)));
  const capped = most === undefined ? viscosity : build.formula('min(viscosity, most)', { viscosity, most });
  return least === undefined ? capped : build.formula('max(capped, least)', { capped, least });
}

function viscoelastic(state: State, material: Material): Operand {
  const { build } = state;
  const [viscosity, law] = [
    creepOf(state, material.get('viscosity'), material.nameOf('creep')),
    material.get('elasticity'),
  ];
  if (law === null) return viscosity;
  return build.formula('1/(1/viscosity + 1/(modulus*time))', { viscosity, ...maxwellOf(build, law) });
}

/** The viscosity that there would be with no yield, melt or limits. */
export const unyielded = (state: State): Operand | undefined =>
  state.byMaterial('unyielded', (own) => (own.get('viscosity') === null ? undefined : viscoelastic(state, own)));

function unlimited(state: State, material: Material): Operand {
  const { build } = state;
  let viscosity = viscoelastic(state, material);
  if (material.get('plasticity') !== null) {
    const isHarmonic = state.library.setting('rheologies.combine.method') === 'Harmonic Mean';
    const operands = { viscosity, plastic: yieldOf(state, material) };
    viscosity = build.formula(isHarmonic ? '2/(1/viscosity + 1/plastic)' : 'min(viscosity, plastic)', operands);
  }
  return meltWeakening(state, material, viscosity);
}

/** Nothing, if no material has a viscosity. */
export function viscosity(state: State): Operand | undefined {
  const { build, model } = state;
  const hasLimits = (material: Material): boolean => LIMITS.some((name) => !isUnset(material.get(name)));
  // Limits that hold for all are applied once.
  const isShared = hasLimits(model) && !state.materials.some((material) => material !== model && hasLimits(material));
  const own = (material: Material): Operand | undefined => {
    if (material.get('viscosity') === null) return undefined;
    const value = unlimited(state, material);
    return build.named(isShared ? value : limited(state, material, value), material.nameOf('viscosity'));
  };
  const each = state.byMaterial('viscosity', own, { hint: isShared ? 'material_viscosity' : 'viscosityField' });
  return each !== undefined && isShared ? build.named(limited(state, model, each), 'viscosityField') : each;
}
