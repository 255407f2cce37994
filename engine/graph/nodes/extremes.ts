import { ModelError } from '../../base/model/problem.ts';
import { hash } from '../../base/util/hash.ts';
import { valuesAt } from '../../compute/compile/evaluate.ts';
import { subsetOf } from '../../compute/runtime/points.ts';
import { inSlices, need, type ArrayResource } from '../../compute/runtime/resource.ts';
import { scalar } from '../declaration/checks.ts';
import { defineNode } from '../declaration/definition.ts';
import { fnOf, siteOf, withParts, type Fn, type Site } from '../declaration/values.ts';
import { resultParts } from './result.ts';

/** The index of the least or the greatest of some numbers, as a list of one. */
function extremeRow(values: ArrayResource, sign: number, node: string): ArrayResource {
  return {
    key: hash('extreme', values.key, sign),
    node,
    *build() {
      const numbers = yield* need(values);
      if (numbers.length === 0) throw new ModelError('there are no points to find an extreme among');
      let best = 0;
      yield* inSlices(numbers.length, (from, to) => {
        for (let i = from; i < to; i++)
          if (sign * numbers[i] > sign * numbers[best] || Number.isNaN(numbers[best])) best = i;
      });
      return Float64Array.of(best);
    },
  };
}

export const isLocation = (output: string): boolean => output.startsWith('at');
export const isGreatest = (output: string): boolean => /max/i.test(output);

export const minMax = defineNode({
  type: 'minMax',
  title: 'Min and max',
  family: 'Measure',
  reports: 'min',
  measures: 'outputs',
  help: 'Hands a function on, and gives its extremes over a mesh, an index set or a swarm. A vector needs a norm to rank it by.',
  keywords: ['extreme', 'range', 'minimum', 'maximum'],
  underworld: 'fn.view.min_max',
  inputs: [
    { name: 'value' },
    { name: 'over', kind: 'place' },
    { name: 'norm', optional: true },
    {
      name: 'auxiliary',
      optional: true,
      help: 'Evaluated where each extreme is. Left empty, it is the position.',
      default: { type: 'input' },
    },
  ],
  outputs: [
    { name: 'value' },
    { name: 'min' },
    { name: 'max' },
    { name: 'atMin', label: 'at min' },
    { name: 'atMax', label: 'at max' },
  ],
  lower(context) {
    const { output, name } = context;
    const ranking = (site?: Site): Fn => scalar(context, context.has('norm') ? 'norm' : 'value', site);
    if (output === 'value') {
      ranking();
      return withParts(context.fn('value'), context.fn('value').parts);
    }
    const place = context.get('over', 'place');
    const site = siteOf(place);
    const row = extremeRow(context.audit(valuesAt(ranking(site).parts, place)), isGreatest(output) ? 1 : -1, name);
    const { parts, type, units } = isLocation(output)
      ? context.fn('auxiliary', site)
      : { ...ranking(site), type: 'double' as const };
    return fnOf(resultParts(context, valuesAt(parts, subsetOf(place, row), name), parts.length), { type, units });
  },
});
