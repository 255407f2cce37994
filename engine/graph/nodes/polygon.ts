import { ModelError } from '../../base/model/problem.ts';
import { after, trusted } from '../../compute/compile/expression.ts';
import { polygonTest } from '../../compute/geometry/polygon.ts';
import { givenArray } from '../../compute/runtime/points.ts';
import type { Table } from '../../compute/runtime/table.ts';
import { doubles } from '../declaration/checks.ts';
import type { Context } from '../declaration/context.ts';
import { defineNode, POSITION } from '../declaration/definition.ts';
import { boolOf, describeFn } from '../declaration/values.ts';
import { domainOf } from './geoscience/domain.ts';

/** In fractions of the mesh. */
const TRIANGLE = [
  [0.2, 0.2],
  [0.8, 0.2],
  [0.5, 0.8],
];

function cornersOf(context: Pick<Context, 'numbers'>): Table {
  const values = Float64Array.from(context.numbers('corners'));
  if (values.length % 2 === 1)
    throw new ModelError(`"corners" needs an x and a y for each vertex, but it has ${values.length} numbers`, {
      socket: 'corners',
    });
  return { columns: 2, rows: values.length / 2, values, resource: givenArray(values), units: [] };
}

export const polygonNode = defineNode({
  type: 'polygon',
  title: 'Polygon',
  family: 'Geometry',
  help: 'True inside a polygon and on its edges. The vertices go round in either direction. Only x and y count, so in 3D it is a prism.',
  keywords: ['shape', 'outline', 'region', 'slab'],
  underworld: 'fn.shape.Polygon',
  handles: { kind: 'polygon' },
  inputs: [
    { name: 'position', default: POSITION },
    {
      name: 'corners',
      optional: true,
      placeholder: 'the table',
      help: 'In place of the table: x and y of each vertex in turn, such as from a Formula of Constants.',
    },
  ],
  settings: {
    vertices: {
      kind: 'table',
      label: 'Vertices',
      unless: 'corners',
      columns: ['x', 'y'],
      default: TRIANGLE,
    },
  },
  initialSettings(context) {
    const { coordinate } = domainOf(context);
    return { vertices: TRIANGLE.map((vertex) => vertex.map((fraction, axis) => coordinate(axis, fraction))) };
  },
  lower(context) {
    const table = context.has('corners') ? cornersOf(context) : context.table(context.settings.vertices);
    if (table.rows < 3 || table.columns < 2)
      throw new ModelError('a polygon needs at least three vertices, each with x and y');
    const position = doubles(context, 'position');
    if (position.parts.length < 2 || position.parts.length > 3) {
      throw new ModelError(`its position needs x and y, and perhaps z, but it is ${describeFn(position)}`, {
        socket: 'position',
        code: context.has('position') ? 'invalid' : 'misplaced',
      });
    }
    return boolOf(after(trusted(polygonTest(position.parts.slice(0, 2), table)), position.parts));
  },
});

export const polygonNodes = [polygonNode];
