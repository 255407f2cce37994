// A model's heat as it runs.
import { isTrue } from '../../core/operators.ts';
import { withRows, type Operand } from '../../core/terms.ts';
import { Transport } from '../systems/transport.ts';
import { strainRateField } from './creep.ts';
import { density } from './density.ts';
import { stress } from './elasticity.ts';
import { live } from './flow.ts';
import type { Material } from './material.ts';
import type { State } from './state.ts';
import { diffusivity, heatConditions, produces, temperaturePlaces } from './thermal.ts';

function heating(state: State): Operand {
  const { ctx, build, library } = state;
  const perMass = (material: Material): Operand => {
    const [production, capacity] = build.terms(material, 'radiogenicHeatProd', 'capacity');
    const operands = { production, capacity, density: density(state) };
    return build.formula('production/(density*capacity)', operands, material.nameOf('warming'));
  };
  const radiogenic = state.byMaterial('warming', (own) => (produces(own) ? perMass(own) : 0), { otherwise: 0 }) ?? 0;
  if (!isTrue(ctx, library.setting('shear.heating'))) return radiogenic;
  // UWGeodynamics does not divide this by the density and the heat capacity.
  const operands = { radiogenic, stress: stress(state), rate: strainRateField(state) };
  return build.formula('radiogenic + second_invariant(stress)*rate', operands, 'heat_sources');
}

export interface Heat {
  transport: Transport;
  /** Whether its stable step limits the time step. */
  isExplicit: boolean;
  /** Gives materials of fixed temperature that temperature again. */
  restore(): void;
}

/** An index set stays where it is, so the nodes of a material, which moves, are found anew after each step. */
function restore(state: State, material: Material, fixed: Operand): void {
  const { build, mesh } = state;
  const value = build.formula('1.0 if inside else 0.0', { inside: state.isOf([material]) });
  const share = build.node('projection', { mesh: mesh.sym(), value }, { hint: material.nameOf('share') });
  const operands = { share, fixed, temperature: state.field('temperature') };
  state.store('temperature', build.formula('fixed if share > 0.999999 else temperature', operands));
}

/** Nothing, if the model has no conditions on its temperature: UWGeodynamics then leaves that as it is. */
export function startHeat(state: State): Heat | undefined {
  const { ctx, build, library, model } = state;
  if (model.get('temperatureBCs') === null) return undefined;
  const temperature = state.variable('temperature');
  const places = temperaturePlaces(state);
  const fixed = places.filter(({ material }) => !material);
  const rows = heatConditions(state, temperature, fixed).map(({ term }) => ({ condition: term }));
  const inputs = {
    temperature: temperature.identity,
    velocity: state.variable('velocityField').identity,
    diffusivity: live(state, 'diffusivity', () => diffusivity(state)).term,
    heating: live(state, 'heating', () => heating(state)).term,
  };
  const isExplicit = library.setting('advection.diffusion.method') !== 'SLCN';
  // UWGeodynamics makes its system anew at each step.
  const term = withRows('advectionDiffusion', rows, inputs, {
    settings: isExplicit ? { forgetsRate: true } : { method: 'SLCN' },
    hint: 'heat',
  });
  return {
    transport: new Transport(ctx, 'AdvectionDiffusion', term, temperature),
    isExplicit,
    restore() {
      for (const { material, given } of places) if (material) restore(state, material, build.term(given));
    },
  };
}
