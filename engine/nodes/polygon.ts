import { after, trusted } from '../compile/expression.ts';
import { doubles } from '../declaration/checks.ts';
import { defineNode, POSITION } from '../declaration/definition.ts';
import { boolOf, describeFn } from '../declaration/values.ts';
import { polygonTest } from '../geometry/polygon.ts';
import { ModelError } from '../model/problem.ts';

const polygon = defineNode({
  type: 'polygon',
  title: 'Polygon',
  family: 'Geometry',
  help: 'True inside a polygon and on its edges. The vertices go round in either direction. Only x and y count, so in 3D it is a prism.',
  keywords: ['shape', 'outline', 'region', 'slab'],
  underworld: 'fn.shape.Polygon',
  inputs: [{ name: 'position', default: POSITION }],
  settings: {
    vertices: {
      kind: 'table',
      label: 'Vertices',
      columns: ['x', 'y'],
      default: [
        [0.2, 0.2],
        [0.8, 0.2],
        [0.5, 0.8],
      ],
    },
  },
  python(py) {
    const position = py.node.has('position') ? `, fn=${py.object('position')}` : '';
    return `fn.shape.Polygon(${py.table(py.node.settings.vertices, 2).text}${position})`;
  },
  lower(context) {
    const table = context.table(context.settings.vertices);
    if (table.rows < 3 || table.columns < 2)
      throw new ModelError('a polygon needs at least three vertices, each with x and y');
    const position = doubles(context, 'position');
    if (position.parts.length < 2) {
      throw new ModelError(`its position needs x and y, but it is ${describeFn(position)}`, {
        socket: 'position',
        misplaced: !context.has('position'),
      });
    }
    return boolOf(after(trusted(polygonTest(position.parts.slice(0, 2), table)), position.parts));
  },
});

export const polygonNodes = [polygon];
