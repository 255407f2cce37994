import { ModelError } from '../../base/model/problem.ts';
import { hash } from '../../base/util/hash.ts';
import { formatCount } from '../../base/util/wording.ts';
import { column } from '../../compute/compile/expression.ts';
import { need, type ArrayResource } from '../../compute/runtime/resource.ts';
import { defineNode } from '../declaration/definition.ts';
import { fnOf } from '../declaration/values.ts';

export const dataNode = defineNode({
  type: 'data',
  title: 'Data',
  family: 'Input',
  isData: true,
  help: 'A row of numbers for each node or particle, from a file. Wire it to a variable, or to Deform mesh.',
  keywords: ['file', 'checkpoint', 'hdf5', 'array', 'load'],
  hidden: true,
  readsInput: 'point',
  mayGiveNan: () => true,
  settings: { table: { kind: 'table', label: 'Values', default: [], onNode: true } },
  lower(context) {
    const { rows, columns, values, resource, units } = context.table(context.settings.table);
    const { place } = context.site;
    if (!place)
      throw new ModelError('it has values only at nodes or particles: store it in a variable first', {
        code: 'misplaced',
      });

    function checkCount(count: number | undefined, things: string): void {
      if (count === undefined || count === rows) return;
      throw new ModelError(`it has ${formatCount(rows)} rows, but there are ${formatCount(count)} ${things}`, {
        code: 'misplaced',
      });
    }
    checkCount(place.count, place.kind === 'mesh' ? 'nodes' : 'particles');
    // Particles given by coordinate are counted only when they are built.
    const counted: ArrayResource = {
      key: hash('counted', resource.key, place.coordinates.key),
      node: context.name,
      *build() {
        checkCount((yield* need(place.coordinates)).length / place.dimension, 'particles');
        return values;
      },
    };
    const array = place.count === undefined ? counted : resource;
    return fnOf(
      Array.from({ length: columns }, (_, i) => column(array, columns, i)),
      { units: units[0] },
    );
  },
});

export const dataNodes = [dataNode];
