import { ModelError } from '../../base/model/problem.ts';
import { MANUFACTURED_SOLUTIONS } from '../../compute/analytic/manufactured.ts';
import { SEPARABLE_SOLUTIONS } from '../../compute/analytic/separable.ts';
import type { StokesFields, ParameterRange, Solution } from '../../compute/analytic/solution.ts';
import { mul, position, sub, trusted, type Expr } from '../../compute/compile/expression.ts';
import { checkInputSize, wholeNumber, type AnyContext } from '../declaration/checks.ts';
import { defineNode, type NodeDefinition } from '../declaration/definition.ts';
import { fnOf } from '../declaration/values.ts';

const OUTPUTS = [
  { name: 'velocity' },
  { name: 'pressure' },
  { name: 'stress' },
  { name: 'strainRate', label: 'strain rate' },
  { name: 'viscosity' },
  { name: 'bodyForce', label: 'body force' },
];

const RANGES: Record<Exclude<ParameterRange, 'whole'>, [words: string, holds: (value: number) => boolean]> = {
  any: ['a finite number', Number.isFinite],
  positive: ['above 0', (value) => value > 0 && value < Infinity],
  fraction: ['from 0 to 1', (value) => value >= 0 && value <= 1],
};

function readParameter(context: AnyContext, socket: string, range: ParameterRange): number {
  if (range === 'whole') return wholeNumber(context, socket, 1);
  const value = context.number(socket);
  const [words, holds] = RANGES[range];
  if (holds(value)) return value;
  throw new ModelError(`"${socket}" must be ${words}, not ${value}`, { socket });
}

const stressOf = ({ dimension, isDeviatoric }: Solution, { strainRate, viscosity, pressure }: StokesFields): Expr[] =>
  strainRate.map((rate, i) => {
    const deviatoric = mul(mul(2, viscosity), rate);
    return i < dimension && !isDeviatoric ? sub(deviatoric, pressure) : deviatoric;
  });

function solutionNode(solution: Solution): NodeDefinition {
  const { name, dimension, help, equation } = solution;
  const parameters = Object.entries(solution.parameters);
  return defineNode({
    type: name.replace('S', 's'),
    title: name,
    family: 'Analytic',
    help: `${help} It is an exact solution of the Stokes equations in the unit ${dimension === 2 ? 'square' : 'cube'}.`,
    keywords: ['Stokes', 'benchmark', 'exact'],
    underworld: `fn.analytic.${name}`,
    equation,
    readsInput: 'position',
    takesAnyType: true,
    inputs: parameters.map(([socket, [usual]]) => ({ name: socket, default: usual })),
    outputs: OUTPUTS,
    lower(context) {
      const values = Object.fromEntries(
        parameters.map(([socket, [, range]]) => [socket, readParameter(context, socket, range)]),
      );
      const refusal = solution.refusal?.(values);
      if (refusal) throw new ModelError(refusal);
      // A 2D solution passes over z.
      if (context.site.dimension < dimension) checkInputSize(context, dimension, name);
      const fields = solution.fields(values, position(dimension));
      const output = context.output as keyof StokesFields | 'stress';
      const parts = output === 'stress' ? stressOf(solution, fields) : [fields[output]].flat();
      return fnOf(parts.map(trusted), {
        shape: output === 'stress' || output === 'strainRate' ? 'symmetric' : 'plain',
      });
    },
  });
}

export const SOLUTIONS = [...SEPARABLE_SOLUTIONS, ...MANUFACTURED_SOLUTIONS];

export const analyticNodes = SOLUTIONS.map(solutionNode);
