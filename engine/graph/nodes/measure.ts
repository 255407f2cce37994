import { ModelError } from '../../base/model/problem.ts';
import { inRow } from '../../base/model/types.ts';
import { PRECEDENCE } from '../../base/syntax/operators.ts';
import { product, raised } from '../../base/units/dimension.ts';
import { hash } from '../../base/util/hash.ts';
import { valuesAt } from '../../compute/compile/evaluate.ts';
import { constant } from '../../compute/compile/expression.ts';
import { isContinuous } from '../../compute/mesh/mesh.ts';
import { integralOf, wallQuadrature, type Quadrature } from '../../compute/mesh/quadrature.ts';
import { givenPoints } from '../../compute/runtime/points.ts';
import { need, type ArrayResource } from '../../compute/runtime/resource.ts';
import { sumOf } from '../../compute/runtime/sum.ts';
import { gaussPointsOf, scalar, type AnyContext } from '../declaration/checks.ts';
import { defineNode } from '../declaration/definition.ts';
import { fnOf, gaussSite, meshOf, siteOf, withParts, type Place, type Site } from '../declaration/values.ts';
import { minMax } from './extremes.ts';
import { resultParts } from './result.ts';

const evaluate = defineNode({
  type: 'evaluate',
  title: 'Evaluate',
  family: 'Measure',
  measures: 'rows',
  help: "Shows a function's value at inputs that you type, such as (0.3, 0.2). Its output is those values, one after another.",
  keywords: ['print', 'value at', 'sample', 'test', 'point'],
  underworld: 'Function.evaluate',
  readsInput: 'never',
  inputs: [{ name: 'value' }],
  rowInputs: [{ name: 'at', default: '(0.5, 0.5)' }],
  initialRows: 1,
  lower(context) {
    if (context.rows.length === 0) throw new ModelError('it has no input to evaluate at: add a row');
    const results = context.rows.map((row) => {
      const socket = inRow('at', row);
      const point = context.numbers(socket);
      if (point.length > 3) throw new ModelError(`an input is one to three numbers, not ${point.length}`, { socket });
      const fn = context.fn('value', { dimension: point.length });
      return withParts(
        fn,
        resultParts(context, valuesAt(fn.parts, givenPoints(point.length, point), context.name), fn.parts.length),
      );
    });
    const [first] = results;
    return results.length === 1
      ? first
      : fnOf(
          results.flatMap(({ parts }) => parts),
          { type: first.type, units: first.units },
        );
  },
});

function quadratureOver(context: AnyContext, place: Place): { quadrature: Quadrature; site: Site; lengths: number } {
  const { dimension } = place;
  if (place.kind === 'mesh')
    return { quadrature: gaussPointsOf(context, place), site: gaussSite(place), lengths: dimension };
  if (place.kind === 'indexSet' && !isContinuous(place.mesh.element))
    throw new ModelError('a submesh has no nodes on the walls, so its sets have no faces to integrate over', {
      socket: 'over',
    });
  if (place.kind === 'indexSet')
    return { quadrature: wallQuadrature(place), site: gaussSite(place.mesh), lengths: dimension - 1 };
  if (place.weights)
    return { quadrature: { ...place, weights: place.weights }, site: siteOf(place), lengths: dimension };
  const fixes = context.wrap('Use its Voronoi swarm', 'over', (swarm) => ({ type: 'voronoi', inputs: { swarm } }));
  throw new ModelError('particles have no weights to integrate with', { socket: 'over', fixes });
}

const integral = defineNode({
  type: 'integral',
  title: 'Integral',
  family: 'Measure',
  integrates: true,
  measures: 'outputs',
  help: 'Integrates a function over a mesh, over the walls in an index set, or on a Voronoi swarm.',
  keywords: ['volume', 'surface', 'flux', 'mesh.integrate', 'Nusselt', 'sum'],
  underworld: 'uw.utils.Integral',
  equation: '\\int f \\, dV',
  readsInput: 'never',
  inputs: [
    { name: 'value', default: 1 },
    { name: 'over', kind: 'place' },
  ],
  inTex: ({ call, text }) => ({
    text: `\\int_{${call.inputs?.over ? text('over') : '\\Omega'}} ${text('value', PRECEDENCE.product)}`,
    precedence: PRECEDENCE.sum,
  }),
  lower(context) {
    const place = context.get('over', 'place');
    const { quadrature, site, lengths } = quadratureOver(context, place);
    const { parts, units } = context.fn('value', site);
    const result = integralOf(context.audit(valuesAt(parts, quadrature)), parts.length, quadrature, context.name);
    return fnOf(resultParts(context, result, parts.length), {
      units: product(units, raised(meshOf(place).units, lengths)),
    });
  },
});

const count = defineNode({
  type: 'count',
  title: 'Count',
  family: 'Measure',
  measures: 'outputs',
  help: 'Hands a function on, and counts how often it runs when it is evaluated over a mesh, an index set or a swarm.',
  keywords: ['number of points'],
  underworld: 'fn.view.count',
  inputs: [
    { name: 'value' },
    { name: 'over', kind: 'place' },
    {
      name: 'times',
      optional: true,
      placeholder: 'once',
      help: "How often it runs at each point. Inside a branch, that is the branch's test.",
    },
  ],
  outputs: [{ name: 'value' }, { name: 'count' }],
  lower(context) {
    if (context.output === 'value') return withParts(context.fn('value'), context.fn('value').parts);
    const place = context.get('over', 'place');
    const times = context.has('times') ? scalar(context, 'times', siteOf(place)).parts : [constant(1)];
    const runs = valuesAt(times, place, context.name);
    const result: ArrayResource = {
      key: hash('count', runs.key),
      *build() {
        return Float64Array.of(Math.trunc(yield* sumOf(yield* need(runs))));
      },
    };
    return fnOf(resultParts(context, result, 1), { type: 'int' });
  },
});

export const measureNodes = [evaluate, integral, minMax, count];
