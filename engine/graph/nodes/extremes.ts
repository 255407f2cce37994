import { ModelError, unlessMistaken } from '../../base/model/problem.ts';
import { hash } from '../../base/util/hash.ts';
import { valuesAt } from '../../compute/compile/evaluate.ts';
import { subsetOf } from '../../compute/runtime/points.ts';
import { inSlices, need, type ArrayResource } from '../../compute/runtime/resource.ts';
import { scalar, type AnyContext } from '../declaration/checks.ts';
import { defineNode } from '../declaration/definition.ts';
import { handingOn, objectCode, type Code, type Spelling } from '../declaration/python.ts';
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

function needsParticles(context: AnyContext, socket: string): boolean {
  const anywhere = [2, 3].map((dimension) => unlessMistaken(() => context.fn(socket, { dimension })));
  return !anywhere.some((fn) => fn && !fn.swarm);
}

const EXTREMES = ['min', 'max', 'atMin', 'atMax'];

const isLocation = (output: string): boolean => output.startsWith('at');
const isGreatest = (output: string): boolean => /max/i.test(output);

const inPython: Spelling = (py) => {
  const { node } = py;
  const isHandedOn = py.uses('value');
  const wanted = EXTREMES.filter((output) => py.uses(output) || (!isHandedOn && output === 'min'));
  const isLocated = wanted.some(isLocation);
  const options = (hasAuxiliary: boolean, textOf: (socket: string) => string): string[] =>
    [node.has('norm') && 'norm', hasAuxiliary && 'auxiliary'].flatMap((socket) =>
      socket ? `fn_${socket}=${textOf(socket)}` : [],
    );

  // The auxiliary is evaluated wherever the function is, so one that needs particles cannot be handed on with it.
  const isCarried = needsParticles(node, 'auxiliary') ? isLocated && !isHandedOn : isLocated || node.has('auxiliary');
  const whole = py.declare(handingOn(py, 'fn.view.min_max', ...options(isCarried, (socket) => py.object(socket))));
  const site = (): Site => siteOf(node.get('over', 'place'));
  if (wanted.length === 0 || !unlessMistaken(() => node.fn('value', site()))) return whole;

  const on = (socket: string): string => py.on(socket, 'over');
  const isApart = py.gathers || (isLocated && !isCarried);
  const measure = isApart
    ? py.local('extremes', `fn.view.min_max(${[on('value'), ...options(isLocated, on)].join(', ')})`)
    : whole;
  py.statement(`${measure.text}.evaluate(${py.pointsOf('over')})`);
  const results = wanted.map((output) => {
    const call = `${measure.text}.${isGreatest(output) ? 'max' : 'min'}_global`;
    const auxiliary = isLocation(output) && node.fn('auxiliary', site());
    const result: Code = auxiliary
      ? py.measured(`${call}_auxiliary()[0]`, auxiliary.parts.length, auxiliary.type)
      : { ...objectCode(`${call}()`), form: 'number' };
    // Whatever evaluates the function later changes its extremes.
    const kept = isHandedOn && !isApart ? py.local(output, result) : result;
    return [output, () => kept];
  });
  return { whole, outputs: Object.fromEntries(results) };
};

export const minMax = defineNode({
  type: 'minMax',
  title: 'Min and max',
  family: 'Measure',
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
  python: inPython,
  lower(context) {
    const { output, name } = context;
    const ranking = (site?: Site): Fn => scalar(context, context.has('norm') ? 'norm' : 'value', site);
    if (output === 'value') {
      ranking();
      return withParts(context.fn('value'), context.fn('value').parts);
    }
    const place = context.get('over', 'place');
    const site = siteOf(place);
    const row = extremeRow(valuesAt(ranking(site).parts, place), isGreatest(output) ? 1 : -1, name);
    const { parts, type, units } = isLocation(output)
      ? context.fn('auxiliary', site)
      : { ...ranking(site), type: 'double' as const };
    return fnOf(resultParts(context, valuesAt(parts, subsetOf(place, row), name), parts.length), { type, units });
  },
});
