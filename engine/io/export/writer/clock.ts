import { once } from '../../../base/util/memoize.ts';
import type { Lowered } from '../../../graph/lowering/instance.ts';
import { objectCode, type Code } from './code.ts';
import type { Writer } from './writer.ts';

/** The script's own variables for the model time, the time step and the step's number. */
export type Clock = Record<'time' | 'dt' | 'step', Code>;

/** The time has the name of the first Time node, and the time step that of the first node that chooses it. */
export const clockOf = (writer: Writer): (() => Clock) =>
  once(() => {
    const { analysis, names, script } = writer;
    function variable(usual: string, isNamesake?: (lowered: Lowered) => boolean | undefined): Code {
      const node = analysis.written.find((lowered) => lowered.instance.isInModel && isNamesake?.(lowered));
      const name = (node && names.get(node.instance)) ?? script.names.inventGlobal(usual);
      return { ...objectCode(name), form: 'number', type: 'double' };
    }
    return {
      time: variable('time', ({ instance }) => instance.definition?.givesTime),
      dt: variable(
        'dt',
        ({ value, instance }) => value?.kind === 'action' && value.timing === 'chooses' && !instance.definition?.expand,
      ),
      step: { ...variable('step'), type: 'int' },
    };
  });
