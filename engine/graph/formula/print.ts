import { ModelError, tryOrUndefined } from '../../base/model/problem.ts';
import { isWire, type Call, type Literal, type Term } from '../../base/model/types.ts';
import { splitUnit } from '../../base/syntax/literal.ts';
import { PRECEDENCE } from '../../base/syntax/operators.ts';
import { parseFormula } from '../../base/syntax/parser.ts';
import { atom, numberText, PYTHON, signed, type Printed } from '../../base/syntax/printed.ts';
import { NO_MODEL } from '../declaration/context.ts';
import { inputsOf, outputsOf, type NodeSocket } from '../declaration/definition.ts';
import { definitionOf } from '../nodes/catalogue.ts';
import { printTerm, type Language } from './printer.ts';

/** A field wraps only at spaces, so a longer run without one would break in the middle of a name. */
const LONGEST_RUN = 30;

/** A call's arguments in a formula, with defaults for the gaps; nothing if a formula cannot say the call. */
export function argumentsOf(call: Call): Term[] | undefined {
  const definition = definitionOf(call.type);
  if (!definition || definition.hidden || definition.settings) return undefined;
  if (definition.givesPosition) return [];
  const [output] = outputsOf(definition, call, NO_MODEL);
  if (output?.kind !== 'function' || (call.output ?? output.name) !== output.name) return undefined;
  const { rowInputs, inFormula, initialRows = 0 } = definition;
  if (rowInputs && (!inFormula || (call.rows?.length ?? 0) < initialRows)) return undefined;

  const sockets = inputsOf(definition, call, NO_MODEL);
  if (sockets.some(({ kind }) => kind !== 'function')) return undefined;
  // Defaults that suit the model are not known here, but the last arguments may be left out.
  const followsModel = typeof definition.inputs === 'function';
  const terms = sockets.map((socket) => call.inputs?.[socket.name] ?? (followsModel ? undefined : socket.default));
  const mayBeLeftOut = (socket?: NodeSocket): boolean =>
    !rowInputs && Boolean(socket?.optional || socket?.default !== undefined);
  while (terms.at(-1) === undefined && mayBeLeftOut(sockets[terms.length - 1])) terms.pop();
  return terms.every((term) => term !== undefined) ? terms : undefined;
}

/** Whether a formula can say this call itself, whatever its inputs are. */
export const fitsInFormula = (call: Call): boolean => argumentsOf(call) !== undefined;

/** What a type of node is called in a formula: `second_invariant`. */
export const functionName = (type: string): string => type.replace(/[A-Z]/g, (letter) => `_${letter.toLowerCase()}`);

function refuse(): never {
  throw new ModelError('this is not plain arithmetic');
}

/** Typed text as the arithmetic that it is, or else as itself. */
export const literalTerm = (text: string): Term =>
  tryOrUndefined(() => (splitUnit(text).unit ? text : parseFormula(text, { name: refuse, call: refuse }))) ?? text;

function printLiteral(literal: Literal, print: (term: Term) => Printed): Printed {
  if (typeof literal === 'boolean') return atom(literal ? 'True' : 'False');
  if (typeof literal === 'number') return signed(numberText(literal));
  const text = literal.trim();
  if (/^(-?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?|pi|π|inf|nan|int\(-?\d+(, ?-?\d+)*\))$/i.test(text)) return signed(text);
  // Bracketed under a power, where 5 km**2 would mislead.
  if (/^-?\d+\.?\d*(e[-+]?\d+)? \p{L}+$/u.test(text)) return { text, precedence: PRECEDENCE.sign };
  const term = literalTerm(text);
  return typeof term === 'string' ? atom(`"${text.replaceAll('"', '')}"`) : print(term);
}

const FORMULA: Language = {
  ...PYTHON,
  // It must fit on a node, so its products are closed up.
  between: ({ symbol }) => (/^[*/]/.test(symbol) ? symbol : ` ${symbol} `),
  input: (input, print) => (isWire(input) ? atom(input.from) : printLiteral(input as Literal, print)),
  describe(call) {
    const [args, definition] = [argumentsOf(call), definitionOf(call.type)];
    if (!args) throw new ModelError(`a formula cannot say this ${definition?.title ?? call.type} node`);
    return { args, layout: definition?.inFormula, name: functionName(call.type) };
  },
};

/**
 * A term as a formula's text, with only the brackets that it needs. A wire is the name that it comes from, whatever its
 * output, and a coordinate is x, y or z. Throws a `ModelError` at a call for which `fitsInFormula` is false.
 */
export function printFormula(term: Term): string {
  const { text } = printTerm(term, FORMULA, NO_MODEL);
  if (text.split(' ').every((run) => run.length <= LONGEST_RUN)) return text;
  return text.replace(/"[^"]*"|\*\*|(\*|\/\/?)/g, (all, product?: string) => (product ? ` ${product} ` : all));
}
