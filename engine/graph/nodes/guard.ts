import { formatPoint } from '../../base/util/wording.ts';
import { guard, safe } from '../../compute/compile/expression.ts';
import { condition } from '../declaration/checks.ts';
import { defineNode } from '../declaration/definition.ts';
import { withParts } from '../declaration/values.ts';

const safeMaths = defineNode({
  type: 'safeMaths',
  title: 'Safe maths',
  family: 'Guard',
  help: 'Hands a function on, but fails where any step of it divides by zero, overflows, underflows or is invalid, and names that step.',
  keywords: ['nan', 'overflow', 'exception', 'check'],
  underworld: 'fn.exception.SafeMaths',
  inputs: [{ name: 'value' }],
  lower(context) {
    const fn = context.fn('value');
    return withParts(fn, fn.parts.map(safe));
  },
});

const customException = defineNode({
  type: 'customException',
  title: 'Require',
  family: 'Guard',
  help: 'Hands a function on, but fails where a condition is false, and shows the value of "report" there.',
  keywords: ['assert', 'exception', 'check', 'custom'],
  underworld: 'fn.exception.CustomException',
  inputs: [{ name: 'value' }, { name: 'holds' }, { name: 'report', optional: true }],
  lower(context) {
    const fn = context.fn('value');
    const [holds] = condition(context, 'holds').parts;
    const details = context.has('report') ? context.fn('report').parts : undefined;
    const explain = ([first]: number[][]): { message: string } => ({
      message: `its condition is false${details ? `, and it reports ${formatPoint(first)}` : ''}`,
    });
    const fault = { details, explain };
    return withParts(
      fn,
      fn.parts.map((part) => guard(part, holds, fault)),
    );
  },
});

export const guardNodes = [safeMaths, customException];
