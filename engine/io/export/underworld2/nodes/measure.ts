import { tryOrUndefined } from '../../../../base/model/problem.ts';
import { inRow } from '../../../../base/model/types.ts';
import { PRECEDENCE } from '../../../../base/syntax/operators.ts';
import { atom } from '../../../../base/syntax/printed.ts';
import type { AnyContext } from '../../../../graph/declaration/checks.ts';
import { siteOf, type Fn, type Site } from '../../../../graph/declaration/values.ts';
import { isGreatest, isLocation } from '../../../../graph/nodes/extremes.ts';
import { meshNode } from '../../../../graph/nodes/mesh.ts';
import { converted, measured, objectCode, tuple, type Code } from '../../writer/code.ts';
import type { Spelling, Spellings } from '../../writer/target.ts';
import { meshIn, operator, passThrough } from '../expressions.ts';
import { functionOn, gathers, integrand, isUnpartitioned, lacksBorrowedNodes, valuesOn } from '../mpi.ts';

function needsParticles(context: AnyContext, socket: string): boolean {
  const anywhere = [2, 3].map((dimension) => tryOrUndefined(() => context.fn(socket, { dimension })));
  return !anywhere.some((fn) => fn && !fn.swarm);
}

const EXTREMES = ['min', 'max', 'atMin', 'atMax'];

const minMax: Spelling = (py) => {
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
  const whole = py.declare(passThrough(py, 'fn.view.min_max', ...options(isCarried, (socket) => py.object(socket))));
  const site = (): Site => siteOf(node.get('over', 'place'));
  if (wanted.length === 0 || !tryOrUndefined(() => node.fn('value', site()))) return whole;

  const on = (socket: string): string => functionOn(py, socket, py.object('over'));
  const isApart = gathers(py) || (isLocated && !isCarried);
  const measure = isApart
    ? py.local('extremes', `fn.view.min_max(${[on('value'), ...options(isLocated, on)].join(', ')})`)
    : whole;
  py.statement(
    `${measure.text}.evaluate(${py.fill(lacksBorrowedNodes(py, node.get('over', 'place')) ? 'own_nodes({over})' : '{over}')})`,
  );
  const results = wanted.map((output) => {
    const call = `${measure.text}.${isGreatest(output) ? 'max' : 'min'}_global`;
    const auxiliary = isLocation(output) && node.fn('auxiliary', site());
    const result: Code = auxiliary
      ? measured(`${call}_auxiliary()[0]`, auxiliary.parts.length, auxiliary.type)
      : { ...objectCode(`${call}()`), form: 'number' };
    // Whatever evaluates the function later changes its extremes.
    const kept = isHandedOn && !isApart ? py.local(output, result) : result;
    return [output, () => kept];
  });
  return { whole, outputs: Object.fromEntries(results) };
};

export const MEASURES: Spellings = {
  evaluate(py) {
    const { rows, model } = py.node;
    // Without a mesh, every process can evaluate anywhere.
    const isShared = [model, ...model.groups].some(({ nodes }) => nodes.some(({ type }) => type === meshNode.type));
    const results = rows.map((row) => {
      const socket = inRow('at', row);
      const { type, parts } = py.node.fn('value', { dimension: py.node.numbers(socket).length });
      const point = py.numbers(socket).text;
      const call = isShared
        ? `value_at(${py.object('value')}, ${point})`
        : `${py.fill('{value}.evaluate')}(${point})[0]`;
      const result = measured(call, parts.length, type);
      return result.items && rows.length > 1 ? py.local('at', result) : result;
    });
    return rows.length === 1 ? results[0] : tuple(results.flatMap((result) => result.items ?? result));
  },
  integral(py) {
    const [place, mesh] = [py.node.get('over', 'place'), meshIn(py, 'over')];
    const value = integrand(py, 'value', 'over');
    // Underworld refuses a set that has inner nodes.
    const walls = place.kind === 'indexSet' && !place.walls && objectCode(`${mesh}.specialSets["AllWalls_VertexSet"]`);
    const { text: over } = walls ? operator(py.code('over'), '&', walls) : py.code('over');
    const call = {
      mesh: `${mesh}.integrate(${value})`,
      indexSet: `uw.utils.Integral(${value}, ${mesh}, integrationType="surface", surfaceIndexSet=${over}).evaluate()`,
      swarm: `uw.utils.Integral(${value}, ${mesh}, integrationType=None, integrationSwarm=${over}).evaluate()`,
    }[place.kind];
    const total = isUnpartitioned(py, place) ? `(${call} / uw.mpi.size)` : call;
    return measured(total, (py.value as Fn).parts.length);
  },
  count(py) {
    // Underworld's own count is of one process, and takes in its neighbours' nodes.
    const total = (): Code => {
      const place = py.node.get('over', 'place');
      const { kind } = place;
      const isOwn = py.fill(`{over}.data < ${meshIn(py, 'over')}.nodesLocal`);
      const summed = (array: string): string => `int(uw.mpi.comm.allreduce(np.sum(${array})))`;
      const own = { mesh: py.fill('[:{over}.nodesLocal]'), swarm: '', indexSet: `[${isOwn}]` };
      const all = { mesh: '{over}.nodesGlobal', swarm: '{over}.particleGlobalCount', indexSet: summed(isOwn) };
      const times = py.node.has('times') ? py.code('times') : undefined;
      const varies = times?.form === 'object';
      const text = varies ? summed(valuesOn(py, 'times', 'over') + own[kind]) : py.fill(all[kind]);
      const isRepeated = isUnpartitioned(py, place) && (kind !== 'mesh' || varies);
      const once = isRepeated ? { text: `${text} // uw.mpi.size`, precedence: PRECEDENCE.product } : atom(text);
      const counted: Code = { ...once, form: 'number' };
      return times && !varies ? converted(operator(counted, '*', times), 'int') : counted;
    };
    return { whole: passThrough(py, 'fn.view.count'), outputs: { count: total } };
  },
  minMax,
};
