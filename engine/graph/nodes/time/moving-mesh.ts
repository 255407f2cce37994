import { hash } from '../../../base/util/hash.ts';
import { checkUntangled } from '../../../compute/fem/integration.ts';
import { followSurface } from '../../../compute/mesh/free-surface.ts';
import type { Mesh } from '../../../compute/mesh/mesh.ts';
import { need, needAll, type ArrayResource } from '../../../compute/runtime/resource.ts';
import type { AnyContext } from '../../declaration/checks.ts';
import { upAxis } from '../../declaration/context.ts';
import { defineNode, POSITION } from '../../declaration/definition.ts';
import { clockIn, nodesOf, withContents, type State } from '../../declaration/state.ts';
import { newPositions, wholeMesh } from '../mesh.ts';
import { ACTION, VELOCITY, velocityOf } from './actions.ts';

function withNodes({ state, name }: AnyContext, mesh: Mesh, deformed: ArrayResource): State {
  const values: ArrayResource = {
    key: `${deformed.key}/untangled`,
    node: name,
    *build() {
      yield* checkUntangled({ ...mesh.grid, deformed });
      return yield* need(deformed);
    },
  };
  return withContents(state, { [nodesOf(mesh)]: { values } });
}

export const moveMesh = defineNode({
  type: 'moveMesh',
  title: 'Move mesh',
  family: 'Time',
  help: 'Moves each node to the position that a function gives for it, such as its own plus dt times the velocity. Variables keep their values, node for node, and particles that are left outside are gone.',
  keywords: ['deform', 'Lagrangian', 'ALE', 'remesh'],
  underworld: 'mesh.deform_mesh',
  inputs: [
    { name: 'mesh', kind: 'mesh' },
    { name: 'position', default: POSITION },
  ],
  outputs: [ACTION],
  lower(context) {
    const mesh = wholeMesh(context, 'move');
    return { kind: 'action', timing: 'moves', after: withNodes(context, mesh, newPositions(context, mesh)) };
  },
});

export const freeSurface = defineNode({
  type: 'freeSurface',
  title: 'Free surface',
  family: 'Time',
  help: "Lets the top of the velocity's mesh follow the flow for one time step, and stretches each column of nodes evenly to meet it. Leave that wall open.",
  keywords: ['topography', 'move mesh', 'deform', 'ALE', 'uplift'],
  inputs: [VELOCITY],
  outputs: [ACTION],
  equation: '\\partial h/\\partial t = v_\\text{up} - \\mathbf{v}\\cdot\\nabla h',
  lower(context) {
    const velocity = velocityOf(context);
    const { mesh } = velocity;
    const up = upAxis(context, mesh.dimension);
    const sources = [mesh.coordinates, velocity.values, clockIn(context.state)];
    const moved: ArrayResource = {
      key: hash('free surface', up, mesh.grid.periodic, ...sources.map(({ key }) => key)),
      *build() {
        const [positions, speeds, [, dt]] = yield* needAll(sources);
        return followSurface(mesh.grid, up, positions, speeds, dt);
      },
    };
    return { kind: 'action', timing: 'uses', velocity, after: withNodes(context, mesh, moved) };
  },
});
