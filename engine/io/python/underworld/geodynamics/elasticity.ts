// A Maxwell material remembers its stress, which adds to the stress of the flow.
import type { Operand } from '../../core/terms.ts';
import { solvedRate } from './creep.ts';
import { maxwellOf } from './laws.ts';
import type { Material } from './material.ts';
import type { State } from './state.ts';
import { viscosity } from './viscosity.ts';

export function elasticStress(state: State): Operand {
  const { build } = state;
  const share = (material: Material): Operand =>
    material.get('elasticity') === null
      ? 0
      : build.formula('1/(modulus*time)', maxwellOf(build, material.get('elasticity')));
  const operands = {
    viscosity: viscosity(state),
    compliance: state.byMaterial('compliance', share, { otherwise: 0 }),
    before: state.field('_previousStressField'),
  };
  return build.formula('viscosity*compliance*before', operands, 'elastic_stress');
}

export function stress(state: State): Operand {
  const elastic = state.anyHas('elasticity') ? elasticStress(state) : undefined;
  const operands = { viscosity: viscosity(state), rate: solvedRate(state, 'tensor'), elastic };
  return state.build.formula(`rate*(2*viscosity)${elastic ? ' + elastic' : ''}`, operands, 'stress');
}

/** The shortest of the materials' observation times. Nothing, if none is elastic. */
export function observationTime({ build, materials }: State): Operand | undefined {
  const laws = materials.map((material) => material.get('elasticity')).filter((law) => law !== null);
  const times = [...new Set(laws.map((law) => maxwellOf(build, law).time))];
  return times.length > 0 ? times.reduce((a, b) => build.formula('min(a, b)', { a, b })) : undefined;
}

export function rememberStress(state: State, dt: Operand): void {
  const time = observationTime(state);
  if (time === undefined) return;
  const operands = { before: state.field('_previousStressField'), stress: stress(state), dt, time };
  state.store('_previousStressField', state.build.formula('stress*(dt/time) + before*(1 - dt/time)', operands));
}
