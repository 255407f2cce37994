import { ModelError } from '../../../../base/model/problem.ts';
import { itemsOf } from '../../core/items.ts';
import type { Operand } from '../../core/terms.ts';
import { lawOf, type Law } from './laws.ts';
import type { Material } from './material.ts';
import { meltExpansion } from './melt.ts';
import type { State } from './state.ts';

export const densityLaw = (material: Material): Law =>
  lawOf(material.get('density'), 'ConstantDensity', 'LinearDensity');

/** A law as ρ₀ (1 − α (T − T₀)), with the pressure's part taken into ρ₀ and α. A constant density has no α. */
export function expansionOf(state: State, law: Law): Record<string, Operand> {
  const { build } = state;
  const density = build.term(law.get('reference_density'));
  if (law.typeName === 'ConstantDensity') return { density };
  const [expansivity, reference] = build.terms(law, 'thermalExpansivity', 'reference_temperature');
  const beta = build.optional(law.get('beta'));
  const [pressure, at] = beta ? [state.field('pressureField'), build.optional(law.get('reference_pressure'))] : [];
  if (pressure === undefined && at === undefined) return { density, expansivity, reference };
  const text = `1 + beta*${at ? '(pressure - at)' : 'pressure'}`;
  const compression = build.formula(text, { beta, pressure: pressure ?? 0, at });
  return {
    density: build.formula('density*compression', { density, compression }),
    expansivity: build.formula('expansivity/compression', { expansivity, compression }),
    reference,
  };
}

function densityOf(state: State, material: Material): Operand {
  const law = densityLaw(material);
  const sockets = expansionOf(state, law);
  if (law.typeName === 'ConstantDensity') return meltExpansion(state, material, sockets.density);
  const temperature = state.field('temperature');
  if (temperature === undefined) throw new ModelError('it depends on the temperature, and the model has none');
  const hint = law.hint ?? material.nameOf('density');
  return meltExpansion(state, material, state.build.node('thermalExpansion', { temperature, ...sockets }, { hint }));
}

export const density = (state: State): Operand =>
  state.byMaterial('density', (own) => densityOf(state, own), { otherwise: 0, hint: 'densityField' }) ?? 0;

export function overburden(state: State, smooth: boolean): Operand {
  const { ctx, build, mesh, model } = state;
  const gravity = build.term(itemsOf(ctx, model.get('gravity')).at(-1) ?? null);
  const inputs = { mesh: mesh.sym(), density: density(state), gravity };
  return build.node('overburden', inputs, { hint: 'lithostatic', settings: smooth ? { smooth } : {} });
}
