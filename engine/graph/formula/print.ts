import { ModelError, unlessMistaken } from '../../base/model/problem.ts';
import { emptyModel, inRow, isCall, isWire, type Call, type Literal, type Term } from '../../base/model/types.ts';
import { splitUnit } from '../../base/syntax/literal.ts';
import { PRECEDENCE } from '../../base/syntax/operators.ts';
import { isArithmetic, parseFormula } from '../../base/syntax/parser.ts';
import { atom, bracketed, numberText, type Printed } from '../../base/syntax/printed.ts';
import { inputsOf, outputsOf, type NodeSocket } from '../declaration/definition.ts';
import { definitionOf } from '../nodes/catalogue.ts';

const INFIX = new Map<string, [symbol: string, precedence: number]>([
  ['or', [' or ', PRECEDENCE.or]],
  ['and', [' and ', PRECEDENCE.and]],
  ['less', [' < ', PRECEDENCE.comparison]],
  ['lessEqual', [' <= ', PRECEDENCE.comparison]],
  ['greater', [' > ', PRECEDENCE.comparison]],
  ['greaterEqual', [' >= ', PRECEDENCE.comparison]],
  ['equals', [' == ', PRECEDENCE.comparison]],
  ['xor', [' ^ ', PRECEDENCE.bitXor]],
  ['add', [' + ', PRECEDENCE.sum]],
  ['subtract', [' - ', PRECEDENCE.sum]],
  ['multiply', ['*', PRECEDENCE.product]],
  ['divide', ['/', PRECEDENCE.product]],
  ['quotient', ['//', PRECEDENCE.product]],
  ['remainder', [' % ', PRECEDENCE.product]],
  ['power', ['**', PRECEDENCE.power]],
]);

/** A field wraps only at spaces, so a longer run without one would break in the middle of a name. */
const LONGEST_RUN = 30;

const NO_MODEL = emptyModel();

/** A call's arguments in a formula, with defaults for the gaps; nothing if a formula cannot say the call. */
export function argumentsOf(call: Call): Term[] | undefined {
  const definition = definitionOf(call.type);
  if (!definition || definition.hidden || definition.settings) return undefined;
  if (call.type === 'input') return [];
  const [output] = outputsOf(definition, call, NO_MODEL);
  if (output?.kind !== 'function' || (call.output ?? output.name) !== output.name) return undefined;
  const leastRows = { vector: 2, conditional: 1 }[call.type];
  if (definition.rowInputs && (call.rows?.length ?? 0) < (leastRows ?? Infinity)) return undefined;

  const sockets = inputsOf(definition, call, NO_MODEL);
  if (sockets.some(({ kind }) => kind !== 'function')) return undefined;
  // Defaults that suit the model are not known here, but the last arguments may be left out.
  const followsModel = typeof definition.inputs === 'function';
  const terms = sockets.map((socket) => call.inputs?.[socket.name] ?? (followsModel ? undefined : socket.default));
  const mayBeLeftOut = (socket?: NodeSocket): boolean =>
    !leastRows && Boolean(socket?.optional || socket?.default !== undefined);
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
  unlessMistaken(() => (splitUnit(text).unit ? text : parseFormula(text, { name: refuse, call: refuse }))) ?? text;

const signed = (text: string): Printed => ({
  text,
  precedence: text.startsWith('-') ? PRECEDENCE.sign : PRECEDENCE.atom,
});

function printLiteral(literal: Literal): Printed {
  if (typeof literal === 'boolean') return atom(literal ? 'True' : 'False');
  if (typeof literal === 'number') return signed(numberText(literal));
  const text = literal.trim();
  if (/^(-?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?|pi|π|inf|nan|int\(-?\d+(, ?-?\d+)*\))$/i.test(text)) return signed(text);
  // Bracketed under a power, where 5 km**2 would mislead.
  if (/^-?\d+\.?\d*(e[-+]?\d+)? \p{L}+$/u.test(text)) return { text, precedence: PRECEDENCE.sign };
  const term = literalTerm(text);
  return typeof term === 'string' ? atom(`"${text.replaceAll('"', '')}"`) : print(term);
}

function printInfix([symbol, precedence]: [string, number], a: Term, b: Term): Printed {
  const isPower = precedence === PRECEDENCE.power;
  const left = bracketed(print(a), isPower || precedence === PRECEDENCE.comparison ? precedence + 1 : precedence);
  return { text: left + symbol + bracketed(print(b), isPower ? PRECEDENCE.sign : precedence + 1), precedence };
}

function printConditional(call: Call, args: Term[]): Printed {
  const rows = (call.rows ?? []).map((row, i) => {
    const when = call.inputs?.[inRow('when', row)] as Term;
    return `${bracketed(print(args[2 * i + 1]), PRECEDENCE.or)} if ${bracketed(print(when), PRECEDENCE.or)} else `;
  });
  return { text: rows.join('') + print(args.at(-1) as Term).text, precedence: PRECEDENCE.if };
}

/** `0 < x < 1`, where that is what an And says. */
function printChain(args: Term[]): Printed | undefined {
  const [low, high] = args.map((arg) => (isCall(arg) && arg.type.startsWith('less') ? arg : undefined));
  const [middle, again] = [low?.inputs?.b, high?.inputs?.a];
  if (!low || !high || !isWire(middle) || !isWire(again) || middle.from !== again.from) return undefined;
  return { text: print(low).text + print(high).text.slice(middle.from.length), precedence: PRECEDENCE.comparison };
}

function print(term: Term): Printed {
  if (isWire(term)) return atom(term.from);
  if (!isCall(term)) return printLiteral(term);
  const { type, output = 'value' } = term;
  const args = argumentsOf(term);
  if (!args) throw new ModelError(`a formula cannot say this ${definitionOf(type)?.title ?? type} node`);
  const [a, b] = args;
  const list = (): string => `(${args.map((arg) => print(arg).text).join(', ')})`;

  if (type === 'input' && output !== 'value') return atom(output);
  if (type === 'vector') return atom(list());
  if (type === 'conditional') return printConditional(term, args);
  if (type === 'component') return atom(`${bracketed(print(a), PRECEDENCE.atom)}[${print(b).text}]`);
  if (type === 'negate') return { text: `-${bracketed(print(a), PRECEDENCE.sign)}`, precedence: PRECEDENCE.sign };
  if (type === 'not') {
    if (!isCall(a) || a.type !== 'equals')
      return { text: `not ${bracketed(print(a), PRECEDENCE.not)}`, precedence: PRECEDENCE.not };
    const [left, right] = argumentsOf(a) as Term[];
    return printInfix([' != ', PRECEDENCE.comparison], left, right);
  }
  const operator = INFIX.get(type);
  // The parser takes `a ^ 2` for a mistaken power.
  const looksLikePower = type === 'xor' && args.some(isArithmetic);
  if (!operator || looksLikePower) return atom(functionName(type) + list());
  return (type === 'and' ? printChain(args) : undefined) ?? printInfix(operator, a, b);
}

/**
 * A term as a formula's text, with only the brackets that it needs. A wire is the name that it comes from, whatever its
 * output, and a coordinate is x, y or z. Throws a `ModelError` at a call for which `fitsInFormula` is false.
 */
export function printFormula(term: Term): string {
  const { text } = print(term);
  if (text.split(' ').every((run) => run.length <= LONGEST_RUN)) return text;
  return text.replace(/"[^"]*"|\*\*|(\*|\/\/?)/g, (all, product?: string) => (product ? ` ${product} ` : all));
}
