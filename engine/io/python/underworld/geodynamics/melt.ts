import { ModelError } from '../../../../base/model/problem.ts';
import type { Operand } from '../../core/terms.ts';
import { isUnset } from './builder.ts';
import { lawOf } from './laws.ts';
import type { Material } from './material.ts';
import type { State } from './state.ts';

/** Nothing for a material that cannot melt, or while nothing has. */
const meltOf = (state: State, material: Material): Operand | undefined =>
  material.get('melt') === true ? state.field('meltField') : undefined;

export function meltExpansion(state: State, material: Material, density: Operand): Operand {
  const [melt, expansion] = [meltOf(state, material), state.build.optional(material.get('meltExpansion'))];
  if (melt === undefined || expansion === undefined) return density;
  return state.build.formula('density*(1 - expansion*melt)', { density, expansion, melt }, material.nameOf('molten'));
}

const WEAKENING = '1 + (change - 1)*clamp((melt - start)/(end - start), 0, 1)';

export function meltWeakening(state: State, material: Material, viscosity: Operand): Operand {
  const melt = meltOf(state, material);
  if (melt === undefined) return viscosity;
  const [change, start, end] = state.build.terms(material, 'viscosityChange', 'viscosityChangeX1', 'viscosityChangeX2');
  const factor = state.build.formula(WEAKENING, { change, melt, start, end }, material.nameOf('weakening'));
  return state.build.formula('viscosity*factor', { viscosity, factor });
}

/** McKenzie and Bickle's (1988) curve. UWGeodynamics has no melt above the liquidus. */
const FRACTION = 'min(0.5 + t + (t**2 - 0.25)*(0.4256 + 2.988*t), limit) if -0.5 < t < 0.5 else 0';

/** What each factor of a solidus or a liquidus multiplies. */
const CURVE: Record<string, string> = { A1: '', A2: '*P', A3: '*P**2', A4: '*P**3' };

function fractionOf(state: State, material: Material): Operand {
  const { build } = state;
  const [temperature, pressure = 0] = [state.field('temperature'), state.field('pressureField')];
  if (temperature === undefined) throw new ModelError('it depends on the temperature, and the model has none');
  const [solidus, liquidus] = ['solidus', 'liquidus'].map((name) => {
    const law = lawOf(material.get(name), 'Solidus', 'Liquidus');
    const given = Object.keys(CURVE).filter((factor) => factor === 'A1' || !isUnset(law.get(factor)));
    const factors = Object.fromEntries(given.map((factor) => [factor, build.term(law.get(factor))]));
    const text = given.map((factor) => factor + CURVE[factor]).join(' + ');
    return build.formula(text, { ...factors, P: pressure }, law.hint ?? material.nameOf(name));
  });
  const operands = { temperature, solidus, liquidus };
  const t = build.formula('(temperature - solidus)/(liquidus - solidus) - 0.5', operands, material.nameOf('warmth'));
  return build.formula(FRACTION, { t, limit: build.term(material.get('meltFractionLimit')) }, material.nameOf('melt'));
}

export const meltFraction = (state: State): Operand =>
  state.byMaterial('melt', (material) => (material.get('melt') === true ? fractionOf(state, material) : 0), {
    otherwise: 0,
  }) as Operand;
