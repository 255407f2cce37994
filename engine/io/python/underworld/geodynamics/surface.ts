// What shapes the top of a model as it runs: erosion and sedimentation at a level, and a mesh that follows the flow.
import type { SceneContext } from '../../core/context.ts';
import { itemsOf } from '../../core/items.ts';
import { mapMembers, Namespace, native, nativeClass, passedOver } from '../../core/natives.ts';
import { because } from '../../core/pass.ts';
import { outputOf, positionParts, sym, vector, type Operand } from '../../core/terms.ts';
import { Unknown, type PyValue } from '../../core/values.ts';
import { followSurface } from '../run-helpers.ts';
import { isUnset } from './builder.ts';
import { materialOf, type Material } from './material.ts';
import { ParameterSet } from './parameter-set.ts';
import type { State } from './state.ts';
import { wallNodes, wallsOf } from './walls.ts';

const THRESHOLDS = {
  ErosionThreshold: 'air threshold surfaceTracers',
  SedimentationThreshold: 'air sediment threshold timeField Model surfaceTracers',
  ErosionAndSedimentationThreshold: 'air sediment threshold timeField surfaceTracers',
};

export function surfaceModule(ctx: SceneContext): Namespace {
  const classes = mapMembers(THRESHOLDS, (signature, name) => {
    const make = (...values: PyValue[]): PyValue =>
      new ParameterSet(ctx, name, new Map(signature.split(' ').map((key, i) => [key, values[i]])));
    return nativeClass(name, native(`${signature} **`, make));
  });
  return new Namespace('UWGeodynamics.surfaceProcesses', classes, (name) => passedOver(name).derived(name));
}

/** Rock above the level becomes air, and air below it becomes sediment, whose age starts at 0. */
export function shapeSurface(state: State, process: PyValue): void {
  const { ctx, build } = state;
  if (isUnset(process)) return;
  if (process instanceof Unknown) return ctx.timeline.leaveOut(because('a surface process', process.placeholder()));
  if (!(process instanceof ParameterSet)) return ctx.timeline.leaveOut("the script's own surface process");
  const materials = (name: string): Material[] => itemsOf(ctx, process.get(name)).map(materialOf);
  const operands = { isAir: state.isOf(materials('air')), level: build.term(process.get('threshold')) };
  if (process.typeName.includes('Erosion'))
    state.turnInto(materials('air')[0], build.formula('not isAir and y > level', operands, 'eroded'));
  if (process.typeName.includes('Sedimentation')) {
    const fills = build.formula('isAir and y < level', operands, 'deposited');
    state.store('timeField', build.formula('0.0 if fills else age', { fills, age: state.field('timeField') }));
    state.turnInto(materials('sediment')[0], fills);
  }
  if (process.get('surfaceTracers') !== null) ctx.timeline.leaveOut('the tracers that follow the eroded surface');
}

/** The side walls each move at their greatest speed, and the nodes between keep their shares of the width. */
function followWalls(state: State, dt: Operand): void {
  const { ctx, build, mesh } = state;
  const [x, ...others] = positionParts(mesh.dimension);
  const extremes = (value: Operand, over: Operand): Record<string, Operand> => {
    const node = sym('minMax', { value, over });
    return { least: outputOf(node, 'min'), most: outputOf(node, 'max') };
  };
  const speed = build.formula('velocity[0]', { velocity: state.field('velocityField') });
  const [left, right] = wallsOf(mesh)
    .filter(({ axis }) => axis === 0)
    .map((wall) =>
      build.formula(
        'most if most > -least else least',
        extremes(speed, wallNodes(state, wall).sym()),
        `${wall.name}_speed`,
      ),
    );
  const operands = { ...extremes(x, mesh.sym()), left, right, dt };
  const moved = build.formula('x + dt*(left + (right - left)*(x - least)/(most - least))', operands);
  const position = vector([moved, ...others]);
  ctx.timeline.perform({ role: 'sets', owner: mesh }, [mesh], () =>
    sym('moveMesh', { mesh: mesh.sym(), position }, { hint: 'move_mesh' }),
  );
}

export function moveMesh(state: State, dt: Operand): void {
  const { ctx, model } = state;
  if (model.get('_advector') !== null) followWalls(state, dt);
  else if (!isUnset(model.get('freeSurface'))) followSurface(ctx, state.variable('velocityField'), dt);
}
