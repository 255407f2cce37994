import { asFormula } from '../declaration/composite.ts';
import { defineNode } from '../declaration/definition.ts';

const clampNode = defineNode({
  type: 'clamp',
  title: 'Clamp',
  family: 'Maths',
  help: 'Keeps a scalar between two limits.',
  keywords: ['clip', 'limit', 'bound', 'cap'],
  equation: '\\max(\\min(v, \\mathit{high}), \\mathit{low})',
  inputs: [
    { name: 'value', default: 0 },
    { name: 'low', default: 0 },
    { name: 'high', default: 1 },
  ],
  expand: asFormula('max(min(value, high), low)'),
});

const blend = defineNode({
  type: 'blend',
  title: 'Blend',
  family: 'Maths',
  help: 'Goes in a straight line from a, where t is 0, to b, where t is 1.',
  keywords: ['mix', 'lerp', 'interpolate'],
  equation: '(1 - t)\\,a + t\\,b',
  inputs: [
    { name: 'a', default: 0 },
    { name: 'b', default: 1 },
    { name: 't', default: 0.5 },
  ],
  expand: asFormula('(1 - t)*a + t*b'),
});

const smoothstep = defineNode({
  type: 'smoothstep',
  title: 'Smooth step',
  family: 'Maths',
  help: 'Rises smoothly from 0 to 1 as a scalar goes from start to end.',
  keywords: ['ramp', 'transition', 'ease'],
  equation: 't^2(3 - 2t), \\quad t = \\operatorname{clamp}\\frac{v - \\mathit{start}}{\\mathit{end} - \\mathit{start}}',
  inputs: [
    { name: 'value', default: 0 },
    { name: 'start', default: 0 },
    { name: 'end', default: 1 },
  ],
  expand(context) {
    const t = context.formula('clamp((value - start)/(end - start), 0, 1)');
    return { outputs: { value: context.formula('t**2*(3 - 2*t)', { t }) } };
  },
});

const atan2 = defineNode({
  type: 'atan2',
  title: 'atan2',
  family: 'Maths',
  help: 'The angle of the point (x, y) from the x axis, from −π to π.',
  keywords: ['angle', 'arctangent', 'polar'],
  inputs: [
    { name: 'y', default: { type: 'input', output: 'y' } },
    { name: 'x', default: { type: 'input', output: 'x' } },
  ],
  expand: asFormula(
    'atan(y/x) if x > 0 else atan(y/x) + (pi if y >= 0 else -pi) if x < 0 else pi/2 if y > 0 else -pi/2 if y < 0 else 0',
  ),
});

export const shapingNodes = [clampNode, blend, smoothstep, atan2];
