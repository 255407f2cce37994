import { PRECEDENCE } from '../../../../base/syntax/operators.ts';
import type { Solution } from '../../../../compute/analytic/solution.ts';
import { analyticNodes, SOLUTIONS } from '../../../../graph/nodes/analytic.ts';
import type { CodeLike } from '../../writer/code.ts';
import type { Spelling, Spellings } from '../../writer/target.ts';
import { keptAlive } from '../expressions.ts';

const solution =
  ({ name, parameters }: Solution): Spelling =>
  (py) => {
    const given = Object.entries(parameters).flatMap(([socket, [, range]]) =>
      py.node.has(socket) ? `${socket}={${socket}:${range === 'whole' ? 'int' : 'double'}}` : [],
    );
    const outputs = Object.fromEntries(
      py.instance.outputs.map(({ name: output }) => [
        output,
        (whole: string): CodeLike => `${whole}.fn_${output.replace('F', 'f')}`,
      ]),
    );
    // Underworld's own stress for these two disagrees with its velocity and pressure.
    if (name === 'SolM' || (name === 'SolA' && py.node.has('eta_0')))
      outputs.stress = (whole) => ({
        text: `2.0 * ${whole}.fn_viscosity * ${whole}.fn_strainRate - ${whole}.fn_pressure * (1.0, 1.0, 0.0)`,
        precedence: PRECEDENCE.sum,
        form: 'object',
      });
    return { whole: keptAlive(py, py.fill(`fn.analytic.${name}(${given.join(', ')})`)), outputs };
  };

export const ANALYTIC: Spellings = Object.fromEntries(
  analyticNodes.map(({ type }, i) => [type, solution(SOLUTIONS[i])]),
);
