import { arrayOf } from '../core/arrays.ts';
import { countOf } from '../core/columns.ts';
import { itemsOf } from '../core/items.ts';
import { applyFunction, arithmetic, retyped, toNum, wholeOf } from '../core/numbers.ts';
import { operate } from '../core/operators.ts';
import type { Run } from '../core/run.ts';
import { int, Num, type Value } from '../core/values.ts';
import { indicesOf } from '../library/iteration.ts';
import type { Mesh } from './mesh.ts';
import { PointSet } from './point-set.ts';

/** On a deformed mesh no formula finds a particle's element, but most layouts fill the elements evenly and in order. */
function cellsByLayout(run: Run, mesh: Mesh, swarm: PointSet): Value {
  const { type, settings } = swarm.sym();
  if (type !== 'swarm' || settings?.layout === 'global space filler')
    return run.unknown('the cells of a deformed mesh are not read for these particles');
  const each = countOf(run, swarm.domain()) / wholeOf(run, mesh.attribute('elementsGlobal') ?? null);
  return operate(run, '//', Object.assign(indicesOf(swarm.domain()), { shape: [1] }), int(each));
}

/** The number of the element that holds each particle. */
export function owningCells(run: Run, mesh: Mesh, swarm: PointSet): Value {
  if (mesh.sym().type !== 'mesh') return cellsByLayout(run, mesh, swarm);
  const [counts, low, high] = ['elementRes', 'minCoord', 'maxCoord'].map((name) =>
    itemsOf(run, mesh.attribute(name) ?? null).map(toNum),
  );
  const apply = (a: Num, operator: string, b: Num): Num => arithmetic(run, operator, a, b);
  const cell = swarm.restingCells().reduceRight((above, x, axis) => {
    const along = apply(apply(x, '-', low[axis]), '/', apply(apply(high[axis], '-', low[axis]), '/', counts[axis]));
    const index = apply(retyped(applyFunction(run, 'floor', along), 'int'), 'min', apply(counts[axis], '-', int(1)));
    return axis === swarm.dimension - 1 ? index : apply(apply(above, '*', counts[axis]), '+', index);
  }, int(0));
  return arrayOf('int', [cell], [1], swarm.domain());
}
