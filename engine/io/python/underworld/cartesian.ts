// `uw.mesh.FeMesh_Cartesian`.
import { AXES } from '../../../base/model/names.ts';
import { ModelError } from '../../../base/model/problem.ts';
import type { SceneContext } from '../core/context.ts';
import { itemsOf } from '../core/items.ts';
import { plainTerm } from '../core/numbers.ts';
import { isTrue } from '../core/operators.ts';
import { joined, sym, type Operand } from '../core/terms.ts';
import { int, numOf, Unknown, Seq, textOf, tuple, type PyValue } from '../core/values.ts';
import { Mesh } from './mesh.ts';

const OLD_ELEMENTS = new Map([
  ['LINEAR', 'Q1'],
  ['QUADRATIC', 'Q2'],
  ['CONSTANT', 'dQ0'],
]);

function elementOf(ctx: SceneContext, given: PyValue): string {
  const names = given instanceof Seq ? itemsOf(ctx, given).map(textOf) : textOf(given ?? 'Q1/dQ0').split('/');
  const spelt = names.map((name) => name.trim().toUpperCase().replace(/^D/, 'd').replace('PC', 'Pc'));
  return spelt.map((name) => OLD_ELEMENTS.get(name) ?? name).join('/');
}

export const MESH_SIGNATURE = 'elementType elementRes minCoord maxCoord periodic partitioned';

export function cartesianMesh(ctx: SceneContext, ...[element, resolution, low, high, periodic]: PyValue[]): Mesh {
  const given = { elementRes: resolution ?? tuple([int(4), int(4)]), minCoord: low, maxCoord: high };
  const dimension =
    Object.values(given).flatMap((value) =>
      value === null || value instanceof Unknown ? [] : [itemsOf(ctx, value).length],
    )[0] ?? 2;
  if (dimension !== 2 && dimension !== 3) throw new ModelError('a mesh has two or three dimensions');
  const vector = (value: PyValue): Operand | undefined => {
    if (value instanceof Unknown) return value.placeholder();
    return value === null ? undefined : joined(itemsOf(ctx, value).map((item) => plainTerm(ctx, item)));
  };
  const flags = periodic === null ? [] : itemsOf(ctx, periodic);
  const axes = flags.map((flag, axis) => (isTrue(ctx, flag) ? AXES[axis] : '')).join('');
  const [size, min, max] = Object.values(given).map(vector);
  const isUsual = (corner: Operand | undefined, usual: number): boolean =>
    corner === joined(Array(dimension).fill(usual));
  const settings = { element: elementOf(ctx, element), ...(axes && { periodic: axes }) };
  const source = { settings, name: `mesh${++ctx.scene.meshes}` };
  const standIn = sym('mesh', { resolution: joined(Array<number>(dimension).fill(2)) }, source);
  const inputs = {
    resolution: size,
    min: isUsual(min, 0) ? undefined : min,
    max: isUsual(max, 1) ? undefined : max,
  };
  const node = sym('mesh', inputs, { ...source, kind: 'source', standIn });
  const corner = (usual: number): Seq => tuple(Array<PyValue>(dimension).fill(numOf(usual)));
  const mesh = new Mesh(ctx, node, dimension, {
    ...given,
    minCoord: low ?? corner(0),
    maxCoord: high ?? corner(1),
    periodic: periodic ?? tuple(Array<PyValue>(dimension).fill(false)),
    elementType: settings.element.split('/')[0],
  });
  ctx.scene.add(mesh);
  return mesh;
}
