import { ModelError } from '../../../base/model/problem.ts';
import { valuesAt } from '../../../compute/compile/evaluate.ts';
import { column, select } from '../../../compute/compile/expression.ts';
import { commonUnits } from '../../declaration/checks.ts';
import { defineNode } from '../../declaration/definition.ts';
import { withContents } from '../../declaration/state.ts';
import { describeFn, siteOf } from '../../declaration/values.ts';
import { indexSetOn } from '../index-set.ts';
import { STORAGE } from '../swarm.ts';
import { ACTION, sound } from './actions.ts';

export const update = defineNode({
  type: 'update',
  title: 'Update variable',
  family: 'Time',
  help: "Gives a mesh or swarm variable a function's values, which may read the variable itself: strain + dt × strain rate, the last stress, or a new material where a test holds.",
  keywords: ['assign', 'plastic strain', 'stress history', 'phase change', 'erosion', 'sedimentation', 'accumulate'],
  underworld: 'variable.data[:] = …',
  takesAnyType: true,
  inputs: [
    { name: 'variable', help: 'A mesh variable or a swarm variable.' },
    { name: 'value' },
    { name: 'on', kind: 'indexSet', optional: true, placeholder: 'everywhere', help: 'The nodes to change.' },
  ],
  outputs: [ACTION],
  lower(context) {
    const stored = context.stored('variable');
    const { swarm, nodal, parts: before } = stored ?? { parts: [] };
    const [identity, place] = [nodal?.identity ?? stored?.identity, swarm ?? nodal?.mesh];
    if (!stored || !identity || !place)
      throw new ModelError('"variable" must be wired from a mesh variable or a swarm variable', { socket: 'variable' });
    const value = context.fn('value', siteOf(place));
    if (value.parts.length !== before.length && value.parts.length !== 1)
      throw new ModelError(`"value" is ${describeFn(value)}, but the variable is ${describeFn(stored)}`, {
        socket: 'value',
      });
    if (place.kind === 'swarm' && context.has('on'))
      throw new ModelError('particles are in no index set: choose among them with a Conditional', { socket: 'on' });
    const mask = place.kind === 'mesh' && context.has('on') ? indexSetOn(context, 'on', place).mask : undefined;
    const store = STORAGE[stored.storage ?? (stored.type === 'double' ? 'double' : 'int')];
    const parts = before.map((old, i) => {
      const part = store(value.parts[i] ?? value.parts[0]);
      return mask ? select(column(mask), part, old) : part;
    });
    const values = sound(valuesAt(parts, place, context.name), place, identity, context.name, Infinity);
    const units = commonUnits(context, [stored, value], 'stores');
    return {
      kind: 'action',
      after: withContents(context.state, { [identity]: { values, units, swarm: swarm?.family } }),
    };
  },
});
