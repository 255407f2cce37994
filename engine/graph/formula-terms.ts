import { inputsOf } from '../declaration/definition.ts';
import { parseFormula } from '../formula/parser.ts';
import { formulaError, type Token } from '../formula/tokens.ts';
import type { Model, Term } from '../model/types.ts';
import { definitionOf } from '../nodes/catalogue.ts';

const ALIASES = new Map([
  ['pow', 'power'],
  ['float', 'double'],
  ['ln', 'log'],
  ['fabs', 'abs'],
  ['norm', 'magnitude'],
  ['clip', 'clamp'],
]);

/** Any node is a function in a formula: `second_invariant(e)`, `clamp(v, 0, 1)`. Its sockets are its arguments. */
function callTerm(token: Token, args: Term[], model: Model): Term {
  const { text, column } = token;
  if (text === 'int' && args.length > 0 && args.every((arg) => typeof arg === 'number'))
    return `int(${args.join(', ')})`;
  const type =
    ALIASES.get(text) ?? text.replace(/^arc/, 'a').replace(/_(.)/g, (_, letter: string) => letter.toUpperCase());
  const definition = definitionOf(type);
  if (!definition || definition.hidden) throw formulaError(`there is no function called ${text}`, token);
  if ((type === 'min' || type === 'max') && args.length > 2) {
    return args.reduce((a, b) => ({ type, inputs: { a, b }, column }));
  }
  const sockets = inputsOf(definition, { type }, model);
  if (
    args.length > sockets.length ||
    (args.length < sockets.length && sockets.length === 2 && sockets[1].name === 'b')
  ) {
    const names = sockets.map(({ label }) => label).join(', ');
    throw formulaError(`${text}(${names}) takes ${sockets.length}, but was given ${args.length}`, token);
  }
  return { type, column, inputs: Object.fromEntries(args.map((arg, i) => [sockets[i].name, arg])) };
}

/** A formula as a tree of calls. A name that is not bound becomes a wire from that name. */
export function formulaTerm(text: string, model: Model, bindings: Record<string, Term> = {}): Term {
  return parseFormula(text, {
    name: ({ text: name }) => (Object.hasOwn(bindings, name) ? bindings[name] : { from: name }),
    call: (token, args) => callTerm(token, args, model),
  });
}
