import { AXES } from '../../base/model/names.ts';
import { ModelError, tryOrUndefined } from '../../base/model/problem.ts';
import type { Call } from '../../base/model/types.ts';
import { parseLiteral } from '../../base/syntax/literal.ts';
import { freeNames } from '../../base/syntax/parser.ts';
import type { AnyContext } from '../declaration/checks.ts';
import { defineNode } from '../declaration/definition.ts';

const textOf = ({ settings }: Call): string => (typeof settings?.text === 'string' ? settings.text : '');

/** What looks like a quantity over a unit, such as `5 cm/yr`, `1e-15/s` or `3300 kg/m**3`. Quotes are passed over. */
const RATE =
  /"[^"]*"|'[^']*'|(?<![\p{ID_Continue}.])[\d.]+(?:e[-+]?\d+(?: ?\p{L}+)?| ?\p{L}+)(?:\/\p{L}+(?:\*\*\d+)?)+(?![\p{ID_Continue}(])/gu;

const isQuantity = (text: string): boolean => tryOrUndefined(() => parseLiteral(text))?.units !== undefined;

/** `5 cm/yr` divides by a socket called yr. While that is empty, the unit was surely meant. */
function checkUnitsAreQuoted(context: AnyContext, text: string): void {
  for (const { 0: rate, index } of text.matchAll(RATE)) {
    const names = freeNames(rate);
    if (names.length === 0 || names.some((name) => context.has(name)) || !isQuantity(rate)) continue;
    const quoted = `${text.slice(0, index)}"${rate}"${text.slice(index + rate.length)}`;
    throw new ModelError(`"${names[0]}" is empty: wire it, or put a quantity in quotes, as "${rate}"`, {
      socket: names[0],
      fixes: context.fix(`Read ${rate} as a quantity`, { settings: { text: quoted } }),
    });
  }
}

export const formula = defineNode({
  type: 'formula',
  title: 'Formula',
  family: 'Input',
  help:
    'An expression in Python syntax, such as 5 + 8*exp(5*T) or 100 if depth < 0.1 else 1. Its names become sockets, ' +
    'and x, y and z are the coordinates unless wired. Whole numbers count as doubles.',
  keywords: ['expression', 'equation', '='],
  formula: textOf,
  settings: { text: { kind: 'formula', label: 'Formula', default: '', onNode: true } },
  inputs: (call) =>
    freeNames(textOf(call)).map((name) => ({
      name,
      default: AXES.includes(name) ? { type: 'input', output: name } : undefined,
    })),
  expand(context) {
    if (!context.settings.text.trim()) throw new ModelError('the formula is empty: type one, such as 5 + 8*exp(5*T)');
    checkUnitsAreQuoted(context, context.settings.text);
    return { outputs: { value: context.formula(context.settings.text) } };
  },
});
