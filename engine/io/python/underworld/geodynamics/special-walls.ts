// The conditions on a velocity that are objects: an isostatic base, a moving wall and a balanced inflow.
import { AXES } from '../../../../base/model/names.ts';
import { ModelError } from '../../../../base/model/problem.ts';
import type { SceneContext } from '../../core/context.ts';
import { itemsOf } from '../../core/items.ts';
import { mapMembers, type Members } from '../../core/natives.ts';
import { conditional, type Operand } from '../../core/terms.ts';
import { Seq, type PyValue } from '../../core/values.ts';
import { addMaterial } from './add-material.ts';
import { density } from './density.ts';
import { Material, materialOf } from './material.ts';
import { ParameterSet, parameterClass, type Parameters } from './parameter-set.ts';
import type { State } from './state.ts';
import { conditionsOf, wallsOf, type Placed, type Wall } from './walls.ts';

type Parts = (Operand | undefined)[];
type Known = Placed & { parts: Parts };

// oxfmt-ignore
const CLASSES: Record<string, Parameters> = {
  LecodeIsostasy: { reference_mat: null, average: false, surface: null, maskedMat: null, vertical_walls_conditions: null },
  MovingWall: { velocity: null },
  Balanced_InflowOutflow: {
    vtop: null, top: null, pt1: null, pt2: null, ynodes: null, tol: null, nitmax: null, nitmin: null, default_vel: 0,
  },
};

export const specialWallMembers = (ctx: SceneContext): Members =>
  mapMembers(CLASSES, (parameters, name) =>
    parameterClass(ctx, name, parameters, (given) => new ParameterSet(ctx, name, given)),
  );

const along = ({ ctx, build, model }: State, name: string, axis: number): Operand =>
  build.term(itemsOf(ctx, model.get(name))[axis]);

/** The even inflow through the base that brings in, as the reference material, the mass which leaves by the sides. */
function basalInflow(state: State, base: Placed, isostasy: ParameterSet, walls: readonly Known[]): Operand {
  const { build, mesh } = state;
  const integral = (value: Operand, over: Operand = mesh.sym()): Operand => build.node('integral', { value, over });
  const outflow = walls.reduce<Operand>((sum, { wall, nodes, parts }) => {
    const speed = wall && parts[wall.axis];
    if (!wall || speed === undefined || speed === 0) return sum;
    const through = integral(speed, nodes.sym());
    return build.formula(`${sum === 0 ? '' : 'sum'} ${wall.isHigh ? '+' : '-'} through`.trim(), { sum, through });
  }, 0);
  const operands = { outflow, area: integral(1, base.nodes.sym()) };
  const hasLid = walls.some(({ name, parts }) => name === 'top' && parts.at(-1) !== undefined);
  if (hasLid || outflow === 0) return build.formula('outflow/area', operands, 'basal_inflow');
  const meanWhere = (share: Operand, hint: string): Operand => {
    const mass = integral(build.formula('share*density', { share, density: density(state) }));
    return build.formula('mass/volume', { mass, volume: integral(share) }, hint);
  };
  const isReference = state.isOf([materialOf(isostasy.get('reference_mat'))]);
  const reference = meanWhere(build.formula('1.0 if isReference else 0.0', { isReference }), 'reference_density');
  const densities = { mean: meanWhere(1, 'mean_density'), reference };
  return build.formula('outflow/area*(mean/reference)', { ...operands, ...densities }, 'basal_inflow');
}

function speedOf({ ctx, build }: State, moving: ParameterSet): Operand {
  const given = moving.get('velocity');
  if (!(given instanceof Seq)) return build.term(given);
  return conditional(itemsOf(ctx, given).map((clause) => itemsOf(ctx, clause).map((part) => build.term(part))));
}

/** `vtop` from `top` down to `pt1`, and from `pt2` down the speed that balances it. Each level is its nearest node's. */
function balancedProfile(state: State, profile: ParameterSet): Operand {
  const { build } = state;
  const [low, high, count] = ['minCoord', 'maxCoord', 'elementRes'].map((name) => along(state, name, 1));
  const h = build.formula('(high - low)/count', { low, high, count });
  const [top, upper, lower] = build
    .terms(profile, 'top', 'pt1', 'pt2')
    .map((level) => build.formula('low + h*floor((level - low)/h + 0.5)', { low, h, level }));
  const [speed, above] = build.terms(profile, 'vtop', 'default_vel');
  const operands = { low, high, h, top, upper, lower, speed, above };
  const ratio = '(min(top + h/2, high) - (upper + lower)/2)/((upper + lower)/2 - low)';
  const back = build.formula(`-speed*min(${ratio}, 1)`, operands, 'return_flow');
  const text = 'above if y > top + h/2 else back + (speed - back)*clamp((y - lower)/(upper - lower), 0, 1)';
  return build.formula(text, { ...operands, back }, 'balanced_flow');
}

export function specialWall(
  state: State,
  place: Placed,
  given: ParameterSet,
  walls: readonly Known[],
): Known & { standsFor?: string } {
  const { build, mesh } = state;
  const only = (axis: number, make: () => Operand, others?: Operand): Parts =>
    Array<Operand | undefined>(mesh.dimension).fill(others).with(axis, build.attempt(given.typeName, make));
  if (given.typeName === 'Balanced_InflowOutflow')
    return { ...place, parts: only(0, () => balancedProfile(state, given), 0) };
  if (given.typeName === 'LecodeIsostasy') {
    const standsFor = 'the isostasy of each column, for which an even inflow through the base stands';
    return { ...place, parts: only(-1, () => basalInflow(state, place, given, walls)), standsFor };
  }
  if (given.typeName !== 'MovingWall' || !place.wall) throw new ModelError(`a ${given.typeName} is no condition here`);
  const standsFor = 'the fixed velocity behind a moving wall, for which a stiff material stands';
  return { ...place, parts: only(place.wall.axis, () => speedOf(state, given), 0), standsFor };
}

function movingWalls(state: State): [Wall, ParameterSet][] {
  const conditions = conditionsOf(state, 'velocityBCs');
  return wallsOf(state.mesh).flatMap((wall): [Wall, ParameterSet][] => {
    const given = conditions?.get(wall.name);
    return given instanceof ParameterSet && given.typeName === 'MovingWall' ? [[wall, given]] : [];
  });
}

/** Each moving wall has a material of its own, which is weightless and as stiff as the model allows. */
export function addWallMaterials(state: State): void {
  for (const [, moving] of movingWalls(state)) {
    if (moving.get('material') instanceof Material) continue;
    const none: Record<string, PyValue> = { material: null, shape: null, fill: false, reset: false };
    const material = addMaterial(state, { ...none, name: 'Wall' });
    material.setAttribute('viscosity', state.model.get('maxViscosity'));
    moving.set('material', material);
  }
}

/** Fills what lies behind each moving wall, at some time, with its material. */
export function moveWalls(state: State, time: Operand): void {
  for (const [{ axis, isHigh }, moving] of movingWalls(state)) {
    const operands = {
      start: along(state, isHigh ? 'maxCoord' : 'minCoord', axis),
      speed: speedOf(state, moving),
      time,
    };
    const isBehind = state.build.formula(`${AXES[axis]} ${isHigh ? '>=' : '<='} start + speed*time`, operands);
    state.turnInto(materialOf(moving.get('material')), isBehind);
  }
}
