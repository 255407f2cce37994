import { AXES } from '../../../../base/model/names.ts';
import { itemsOf } from '../../core/items.ts';
import type { Operand } from '../../core/terms.ts';
import { Unknown } from '../../core/values.ts';
import { solvedRate, strainRates } from './creep.ts';
import { lawOf, maxwellOf } from './laws.ts';
import type { Material } from './material.ts';
import { ParameterSet } from './parameter-set.ts';
import type { State } from './state.ts';
import { wallsOf } from './walls.ts';

const AT_REST =
  'An elastic material yields at the strain rate of the velocity itself, which is zero here. In Underworld it is not zero in the elements along a moving wall.';

/** The friction of `set_frictional_boundary`, which takes the place of a material's own within some elements of a wall. */
function withWallFriction({ ctx, build, mesh, model }: State, own: Operand): Operand {
  const boundary = model.get('frictionalBCs');
  if (!(boundary instanceof ParameterSet)) return boundary instanceof Unknown ? boundary.placeholder() : own;
  return wallsOf(mesh).reduce((inside, { name, axis, isHigh }) => {
    if (boundary.get(name) === null) return inside;
    const [low, high, count] = ['minCoord', 'maxCoord', 'elementRes'].map((given) =>
      build.term(itemsOf(ctx, model.get(given))[axis]),
    );
    const [wall, thickness] = build.terms(boundary, name, 'thickness');
    const operands = { low, high, count, wall, thickness, inside };
    const distance = isHigh ? `high - ${AXES[axis]}` : `${AXES[axis]} - low`;
    return build.formula(`wall if ${distance} < thickness*(high - low)/count else inside`, operands);
  }, own);
}

/** The strain rate, with that which would build up the stress that an elastic material remembers. */
function elasticRate(state: State, material: Material): Operand {
  if (!state.isSolved) return 0;
  const operands = { rate: solvedRate(state, 'tensor'), before: state.field('_previousStressField') };
  const text = 'second_invariant(rate + before/(2*modulus*time))';
  return state.build.formula(
    text,
    { ...operands, ...maxwellOf(state.build, material.get('elasticity')) },
    material.nameOf('rate'),
  );
}

/** The viscosity at which a material yields. */
export function yieldOf(state: State, material: Material): Operand {
  const { build, mesh, model } = state;
  const law = lawOf(material.get('plasticity'), 'DruckerPrager', 'VonMises');
  const stem = law.hint?.replace(/_plasticity$/, '') ?? material.stem;
  const softened = (before: string, after: string, hint: string): Operand => {
    const strain = state.field('plasticStrain');
    const [intact, weakened] = [build.term(law.get(before)), build.optional(law.get(after))];
    if (strain === undefined || weakened === undefined || weakened === intact) return intact;
    const [start, end] = build.terms(law, 'epsilon1', 'epsilon2');
    return build.node('strainWeakening', { strain, intact, weakened, start, end }, { hint: `${stem}_${hint}` });
  };
  const cohesion = softened('cohesion', 'cohesionAfterSoftening', 'cohesion');
  const own = law.typeName === 'VonMises' ? 0 : softened('frictionCoefficient', 'frictionAfterSoftening', 'friction');
  const coefficient = withWallFriction(state, own);
  const limit = build.optional(material.get('stressLimiter')) ?? build.optional(model.get('stressLimiter'));
  const isElastic = material.get('elasticity') !== null;
  const rates = isElastic ? { rate: elasticRate(state, material), floor: '1e-20/s' } : strainRates(state);
  const rest = {
    hint: law.hint === stem ? stem : `${stem}_yield`,
    note: isElastic && !state.isSolved ? AT_REST : law.note,
  };
  const cone = mesh.dimension === 3;
  if (coefficient === 0 && limit === undefined && !cone) return build.node('vonMises', { cohesion, ...rates }, rest);
  const friction = coefficient === 0 ? 0 : build.formula('atan(coefficient)', { coefficient }, `${stem}_angle`);
  const inputs = { pressure: state.field('pressureField') ?? 0, cohesion, friction, ...rates, limit };
  return build.node('druckerPrager', inputs, { ...rest, settings: cone ? { cone } : {} });
}
