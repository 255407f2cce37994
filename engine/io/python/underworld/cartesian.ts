// `uw.mesh.FeMesh_Cartesian`.
import { AXES } from '../../../base/model/names.ts';
import { ModelError } from '../../../base/model/problem.ts';
import { itemsOf } from '../core/items.ts';
import { native, Native } from '../core/natives.ts';
import { plainTerm } from '../core/numbers.ts';
import { isTrue } from '../core/operators.ts';
import { Run } from '../core/run.ts';
import { isSym, joined, sym, type Operand } from '../core/terms.ts';
import { int, numOf, Opaque, Seq, textOf, tuple, type Value } from '../core/values.ts';
import { Mesh } from './mesh.ts';

const OLD_ELEMENTS = new Map([
  ['LINEAR', 'Q1'],
  ['QUADRATIC', 'Q2'],
  ['CONSTANT', 'dQ0'],
]);

function elementOf(run: Run, given: Value): string {
  const names = given instanceof Seq ? itemsOf(run, given).map(textOf) : textOf(given ?? 'Q1/dQ0').split('/');
  const spelt = names.map((name) => name.trim().toUpperCase().replace(/^D/, 'd').replace('PC', 'Pc'));
  return spelt.map((name) => OLD_ELEMENTS.get(name) ?? name).join('/');
}

export function cartesianMesh(run: Run): Native {
  return native(
    'elementType elementRes minCoord maxCoord periodic partitioned',
    (element, resolution, low, high, periodic) => {
      const given = { elementRes: resolution ?? tuple([int(4), int(4)]), minCoord: low, maxCoord: high };
      const dimension =
        Object.values(given).flatMap((value) =>
          value === null || value instanceof Opaque ? [] : [itemsOf(run, value).length],
        )[0] ?? 2;
      if (dimension !== 2 && dimension !== 3) throw new ModelError('a mesh has two or three dimensions');
      const vector = (value: Value): Operand | undefined =>
        value === null
          ? undefined
          : value instanceof Opaque
            ? value.placeholder()
            : joined(itemsOf(run, value).map((item) => plainTerm(run, item)));
      const axes =
        periodic === null
          ? ''
          : itemsOf(run, periodic)
              .map((flag, axis) => (isTrue(run, flag) ? AXES[axis] : ''))
              .join('');
      const [size, min, max] = Object.values(given).map(vector);
      const isUsual = (corner: Operand | undefined, usual: number): boolean =>
        !isSym(corner) && corner === joined(Array(dimension).fill(usual));
      const node = sym(
        'mesh',
        { resolution: size, min: isUsual(min, 0) ? undefined : min, max: isUsual(max, 1) ? undefined : max },
        {
          settings: { element: elementOf(run, element), ...(axes && { periodic: axes }) },
          name: `mesh${++run.meshes}`,
        },
      );
      node.standIn = { ...node, inputs: { resolution: joined(Array<number>(dimension).fill(2)) } };
      const corner = (usual: number): Seq => tuple(Array<Value>(dimension).fill(numOf(usual)));
      const mesh = new Mesh(run, node, dimension, {
        ...given,
        minCoord: low ?? corner(0),
        maxCoord: high ?? corner(1),
        periodic: periodic ?? tuple(Array<Value>(dimension).fill(false)),
        elementType: elementOf(run, element).split('/')[0],
      });
      run.add(mesh);
      return mesh;
    },
  );
}
