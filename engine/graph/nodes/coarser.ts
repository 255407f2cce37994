import type { Fix } from '../../base/model/problem.ts';
import type { Mesh } from '../../compute/mesh/mesh.ts';
import type { Context } from '../declaration/context.ts';

/** About how many nodes or particles can be edited with no wait. */
const COMFORTABLE = 500_000;

/** For a model that was sized for a cluster: a fix that halves a mesh's resolution until `count` points are few. */
export function coarserMesh(
  { model }: Pick<Context, 'model'>,
  mesh: Mesh,
  count: number,
  comfortable = COMFORTABLE,
): Fix[] {
  const halvings = Math.ceil(Math.log2(count / comfortable) / mesh.dimension);
  const elements = mesh.grid.resolution.map((along) => Math.ceil(along / 2 ** halvings));
  const isInModel = model.nodes.some(({ name }) => name === mesh.family);
  const inputs = { resolution: `(${elements.join(', ')})` };
  return isInModel ? [{ label: `Use a mesh of ${elements.join(' × ')} elements`, node: mesh.family, inputs }] : [];
}
