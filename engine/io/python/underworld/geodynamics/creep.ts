import { OWN_LAW } from '../../../../graph/nodes/geoscience/flow-laws.ts';
import { itemsOf } from '../../core/items.ts';
import { outputOf, type Operand } from '../../core/terms.ts';
import { Num, type PyValue } from '../../core/values.ts';
import { PintQuantity } from '../../library/quantity.ts';
import { isUnset } from './builder.ts';
import { lawOf, type Law } from './laws.ts';
import type { State } from './state.ts';

/** The strain rate of the velocity: its second invariant, or the tensor. */
export function solvedRate(state: State, output?: 'tensor'): Operand {
  const node = state.build.node(
    'strainRate',
    { velocity: state.variable('velocityField').sym() },
    { hint: 'flow_rate' },
  );
  return output ? outputOf(node, output) : node;
}

/** The sockets for a model's strain rate, which is its default until it is first solved. */
export function strainRates(state: State): { rate: Operand; floor: Operand } {
  const { build, model } = state;
  const [value, floor] = build.terms(model, 'defaultStrainRate', 'minStrainRate');
  const traits = { kind: 'constant', isInt: false, hint: 'strainRate', isKept: true } as const;
  const usual = build.node('constant', { value }, traits);
  if (!state.isSolved) return { rate: usual, floor };
  const operands = { solved: solvedRate(state), usual };
  return { rate: build.formula('solved if solved > 0 else usual', operands, 'strain_rate'), floor };
}

export const strainRateField = (state: State): Operand =>
  state.build.formula('max(rate, floor)', strainRates(state), 'strainRateField');

function powerLaw(state: State, law: Law, hint: string): Operand {
  const { build } = state;
  const given = (name: string): Operand => build.term(law.get(name));
  const [temperature, n] = [state.field('temperature'), given('stressExponent')];
  // In a model with no temperature, the exponential is left out.
  const activation =
    temperature === undefined
      ? { temperature: 1, energy: 0, volume: 0 }
      : { temperature, energy: given('activationEnergy'), volume: given('activationVolume') };
  const pressure = (isUnset(law.get('activationVolume')) ? undefined : state.field('pressureField')) ?? 0;
  const inputs = { ...activation, pressure, ...strainRates(state), prefactor: given('preExponentialFactor'), n };
  const settings = { law: OWN_LAW, gas: '8.3144621' };
  let viscosity: Operand = build.node('dislocationCreep', inputs, { hint, note: law.note, settings });

  const has = (name: string): boolean => !isUnset(law.get(name)) && !isUnset(law.get(`${name}Exponent`));

  if (given('f') !== 1) viscosity = build.formula('f*viscosity', { viscosity, f: given('f') });
  if (has('grainSize')) {
    const [grain, m, burgers] = ['grainSize', 'grainSizeExponent', 'BurgersVectorLength'].map(given);
    // A bare grain size, as the registry's are, counts in units of the model's length scale.
    const isBare = law.get('grainSize') instanceof Num && law.get('BurgersVectorLength') instanceof PintQuantity;
    const scale = state.ctx.evaluator.model.scaling.length ?? '1 m';
    const text = `viscosity*(grain${isBare ? '*scale' : ''}/burgers)**(m/n)`;
    viscosity = build.formula(text, { viscosity, grain, scale, burgers, m, n });
  }
  if (!has('waterFugacity')) return viscosity;
  const [fugacity, r] = ['waterFugacity', 'waterFugacityExponent'].map(given);
  return build.formula('viscosity/fugacity**(r/n)', { viscosity, fugacity, r, n });
}

/** The viscosity of a constant, a flow law or several together. `usual` names a flow law that has no name. */
export function creepOf(state: State, value: PyValue, usual: string): Operand {
  const law = lawOf(value, 'ViscousCreep', 'ConstantViscosity', 'CompositeViscosity');
  if (law.typeName === 'ConstantViscosity') return state.build.term(law.get('viscosity'));
  const hint = law.hint && !law.hint.endsWith('_viscosity') ? law.hint : usual;
  if (law.typeName === 'ViscousCreep') return powerLaw(state, law, hint);
  const rows = itemsOf(state.ctx, law.get('viscosities')).map((part, i) => ({
    viscosity: creepOf(state, lawOf(part, 'ViscousCreep', 'ConstantViscosity'), `${hint}${i + 1}`),
  }));
  return state.build.node('combineViscosities', {}, { hint }, rows);
}
