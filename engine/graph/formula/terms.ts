import { asModelError } from '../../base/model/problem.ts';
import type { Span, Term } from '../../base/model/types.ts';
import { parseLiteral } from '../../base/syntax/literal.ts';
import { parseFormula } from '../../base/syntax/parser.ts';
import { formulaError, type Token } from '../../base/syntax/tokens.ts';
import { type ModelContext } from '../declaration/context.ts';
import { inputsOf } from '../declaration/definition.ts';
import { definitionOf } from '../nodes/catalogue.ts';

const ALIASES = new Map([
  ['pow', 'power'],
  ['float', 'double'],
  ['ln', 'log'],
  ['fabs', 'abs'],
  ['norm', 'magnitude'],
  ['minimum', 'min'],
  ['maximum', 'max'],
  ['clip', 'clamp'],
]);

/** Any node is a function in a formula: `second_invariant(e)`, `clamp(v, 0, 1)`. Its sockets are its arguments. */
function callTerm(token: Token, args: Term[], spans: Span[], context: ModelContext): Term {
  const { text, column } = token;
  if (text === 'int' && args.length > 0 && args.every((arg) => typeof arg === 'number'))
    return `int(${args.join(', ')})`;
  const type =
    ALIASES.get(text) ?? text.replace(/^arc/, 'a').replace(/_(.)/g, (_, letter: string) => letter.toUpperCase());
  const definition = definitionOf(type);
  if (!definition || definition.hidden) throw formulaError(`there is no function called ${text}`, token);
  if (definition.isVariadic && args.length > 2) {
    return args.reduce((a, b, i) => ({ type, inputs: { a, b }, column, spans: spans.slice(i - 1, i + 1) }));
  }
  const sockets = inputsOf(definition, { type }, context);
  if (
    args.length > sockets.length ||
    (args.length < sockets.length && sockets.length === 2 && sockets[1].name === 'b')
  ) {
    const names = sockets.map(({ label }) => label).join(', ');
    throw formulaError(`${text}(${names}) takes ${sockets.length}, but was given ${args.length}`, token);
  }
  return { type, column, spans, inputs: Object.fromEntries(args.map((arg, i) => [sockets[i].name, arg])) };
}

function quantityTerm(text: string, token: Token): Term {
  try {
    parseLiteral(text);
    return text;
  } catch (error) {
    const { message, details } = asModelError(error);
    // A bare word after a number is as likely a forgotten * as a misspelt unit.
    const product = `${details.gist ? `${details.gist}.` : message} To multiply, write ${text.replace(' ', '*')}`;
    throw formulaError(token.kind === 'name' ? product : details.column ? (details.gist ?? message) : message, token);
  }
}

/** A formula as a tree of calls. A name that is not bound becomes a wire from that name. */
export function formulaTerm(text: string, context: ModelContext, bindings: Record<string, Term> = {}): Term {
  return parseFormula(text, {
    name: ({ text: name }) => (Object.hasOwn(bindings, name) ? bindings[name] : { from: name }),
    call: (token, args, spans) => callTerm(token, args, spans, context),
    quantity: quantityTerm,
  });
}
