import { arrayOf } from '../core/arrays.ts';
import { countOf } from '../core/columns.ts';
import type { SceneContext } from '../core/context.ts';
import { itemsOf } from '../core/items.ts';
import { applyFunction, arithmetic, retyped, toNum, wholeOf } from '../core/numbers.ts';
import { operate } from '../core/operators.ts';
import { isGenerated } from '../core/terms.ts';
import { int, Num, type PyValue } from '../core/values.ts';
import { indicesOf } from '../library/iteration.ts';
import type { Mesh } from './mesh.ts';
import { PointSet } from './point-set.ts';

/** On a deformed mesh no formula finds a particle's element, but most layouts fill the elements evenly and in order. */
function cellsByLayout(ctx: SceneContext, mesh: Mesh, swarm: PointSet): PyValue {
  if (!isGenerated(swarm.sym()) || swarm.sym().settings?.layout === 'global space filler')
    return ctx.diagnostics.unknown('the cells of a deformed mesh are not read for these particles');
  const each = countOf(ctx, swarm.domain()) / wholeOf(ctx, mesh.attribute('elementsGlobal') ?? null);
  return operate(ctx, '//', Object.assign(indicesOf(swarm.domain()), { shape: [1] }), int(each));
}

/** The number of the element that holds each particle. */
export function owningCells(ctx: SceneContext, mesh: Mesh, swarm: PointSet): PyValue {
  if (!isGenerated(mesh.sym())) return cellsByLayout(ctx, mesh, swarm);
  const [counts, low, high] = ['elementRes', 'minCoord', 'maxCoord'].map((name) =>
    itemsOf(ctx, mesh.attribute(name) ?? null).map(toNum),
  );
  const apply = (a: Num, operator: string, b: Num): Num => arithmetic(ctx, operator, a, b);
  const cell = swarm.restingCells().reduceRight((above, x, axis) => {
    const along = apply(apply(x, '-', low[axis]), '/', apply(apply(high[axis], '-', low[axis]), '/', counts[axis]));
    const index = apply(retyped(applyFunction(ctx, 'floor', along), 'int'), 'min', apply(counts[axis], '-', int(1)));
    return axis === swarm.dimension - 1 ? index : apply(apply(above, '*', counts[axis]), '+', index);
  }, int(0));
  return arrayOf('int', [cell], [1], swarm.domain());
}
