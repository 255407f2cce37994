import { AXES } from '../../base/model/names.ts';
import { asModelError, ModelError, tryOrUndefined, type Fix } from '../../base/model/problem.ts';
import type { Call, Term } from '../../base/model/types.ts';
import { parseLiteral } from '../../base/syntax/literal.ts';
import { freeNames } from '../../base/syntax/parser.ts';
import { formulaMeant, vectorMeant } from '../../base/syntax/repair.ts';
import { tokenize, type Token } from '../../base/syntax/tokens.ts';
import type { AnyContext } from '../declaration/checks.ts';
import { defineNode } from '../declaration/definition.ts';

const LONGEST_QUOTED = 36;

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

/** The texts that were likely meant, where they have no mistake. */
function mendings(context: AnyContext, text: string): Fix[] {
  return [formulaMeant(text), vectorMeant(text)].flatMap((meant) =>
    meant && meant !== text && tryOrUndefined(() => context.formula(meant)) !== undefined
      ? context.fix(meant.length > LONGEST_QUOTED ? 'Mend its signs' : `Make it ${meant}`, {
          settings: { text: meant },
        })
      : [],
  );
}

/** The parser tells a power from an exclusive or only by the numbers beside it. Between names it is valid, but suspect. */
function checkCarets(context: AnyContext, text: string): void {
  const [tokens, names] = [tokenize(text), freeNames(text)];
  const isNumber = ({ text: name }: Token): boolean =>
    names.includes(name) && (context.has(name) ? context.fn(name).type === 'double' : AXES.includes(name));
  const caret = tokens.find((token, i) => token.text === '^' && [tokens[i - 1], tokens[i + 1]].some(isNumber));
  if (caret)
    context.warn('^ is exclusive or; write ** for a power', { column: caret.column, fixes: mendings(context, text) });
}

function termOf(context: AnyContext, text: string): Term {
  try {
    const term = context.formula(text);
    if (text.includes('^')) checkCarets(context, text);
    return term;
  } catch (error) {
    const { message, details } = asModelError(error);
    if (details.code !== 'syntax' || details.node !== undefined) throw error;
    throw new ModelError(message, { ...details, fixes: mendings(context, text) });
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
    return { outputs: { value: termOf(context, context.settings.text) } };
  },
});
