import { inRow } from '../../../../base/model/types.ts';
import { siteOf, type Fn } from '../../../../graph/declaration/values.ts';
import { isGreatest, isLocation } from '../../../../graph/nodes/extremes.ts';
import { overburdenNode } from '../../../../graph/nodes/geoscience/fields.ts';
import { projection } from '../../../../graph/nodes/systems/projection.ts';
import { isOnlyForSetUp, isOverwritten } from '../../underworld2/nodes/fields.ts';
import { FIGURES } from '../../underworld2/nodes/figures.ts';
import { converted, isPlain, measured, tuple, type Code } from '../../writer/code.ts';
import type { NodeWriter } from '../../writer/node-writer.ts';
import type { Parts, Spellings } from '../../writer/target.ts';
import { plainNumber } from '../expressions.ts';
import { functionOf, meshIn, pointsIn } from '../places.ts';
import { meshVariable } from './meshes.ts';

function extremes(py: NodeWriter): Parts {
  const { node } = py;
  const isHandedOn = py.uses('value');
  const wanted = ['min', 'max', 'atMin', 'atMax'].filter((one) => py.uses(one) || (!isHandedOn && one === 'min'));
  function extreme(output: string): Code {
    const [ranking, points] = [py.code(node.has('norm') ? 'norm' : 'value').text, pointsIn(py, 'over')];
    const which = isGreatest(output) ? 'max' : 'min';
    if (!isLocation(output)) return plainNumber(`float(np.nan${which}(evaluate(${ranking}, ${points})))`);
    const { parts, type } = node.fn('auxiliary', siteOf(node.get('over', 'place')));
    const found = `at_extreme(np.nanarg${which}, ${ranking}, ${py.code('auxiliary').text}, ${points})`;
    return measured(found, parts.length, type);
  }
  const results = wanted.map((output) => [output, py.local(output, extreme(output))] as const);
  return { whole: py.code('value'), outputs: Object.fromEntries(results.map(([name, code]) => [name, () => code])) };
}

/** A variable that some statement fills, whenever what that reads has changed. */
function filled(py: NodeWriter, filling: (variable: string) => string): Parts | Code {
  const variable = meshVariable(py);
  py.fills(filling(variable));
  return functionOf(py, variable, (py.value as Fn).parts.length);
}

function undrawn(py: NodeWriter): void {
  py.caution("The script draws no figures. A Run's checkpoints open in ParaView.");
}

export const MEASURES: Spellings = {
  ...Object.fromEntries(Object.keys(FIGURES).map((type) => [type, undrawn])),
  history: FIGURES.history,
  evaluate(py) {
    const { rows } = py.node;
    const results = rows.map((row) => {
      const socket = inRow('at', row);
      const { type, parts } = py.node.fn('value', { dimension: py.node.numbers(socket).length });
      const result = measured(py.fill(`evaluate({value}, {${socket}:double})[0]`), parts.length, type);
      return result.items && rows.length > 1 ? py.local('at', result) : result;
    });
    return rows.length === 1 ? results[0] : tuple(results.flatMap((result) => result.items ?? result));
  },
  integral(py) {
    const on = py.node.get('over', 'place').kind === 'indexSet' ? `, ${py.code('over').text}` : '';
    return measured(`integrate(${py.code('value').text}, ${meshIn(py, 'over')}${on})`, (py.value as Fn).parts.length);
  },
  count(py) {
    function count(): Code {
      const points = pointsIn(py, 'over');
      const total = py.node.has('times') ? `evaluate(${py.code('times').text}, ${points}).sum()` : `len(${points})`;
      return converted(plainNumber(total), 'int');
    }
    return { whole: py.code('value'), outputs: { count } };
  },
  minMax: extremes,
  projection(py) {
    const [value, method] = [py.code('value').text, py.settings(projection).method];
    return filled(
      py,
      (variable) => `project(${variable}, ${value}${method === 'average' ? '' : ', least_squares=True'})`,
    );
  },
  overburden(py) {
    const given = py.fill('{density}, {gravity:double}');
    if (py.settings(overburdenNode).smooth) py.caution('It is not smoothed, and is linear in each element.');
    return filled(py, (variable) => `weigh(${variable}, ${given})`);
  },
  snapshot(py) {
    if (py.node.has('after')) py.code('after');
    const value = py.code('value');
    if (isPlain(value) || !isOverwritten(py)) return value;
    if ((py.value as Fn).nodal) return py.declare(`frozen(${value.text})`);
    if (isOnlyForSetUp(py)) return value;
    return py.refuse('Its variables change after it is taken, so store it in a mesh or swarm variable.');
  },
};
