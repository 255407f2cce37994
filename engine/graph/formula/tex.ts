import { ModelError } from '../../base/model/problem.ts';
import { inRow, isCall, isWire, type Call, type Model, type ModelNode, type Term } from '../../base/model/types.ts';
import { PRECEDENCE } from '../../base/syntax/operators.ts';
import { atom, type Printed } from '../../base/syntax/printed.ts';
import { definitionOf, socketsOf } from '../nodes/catalogue.ts';
import { literalTerm } from './print.ts';
import { formulaTerm } from './terms.ts';
import { texLiteral, texName, texText } from './tex-symbols.ts';

/** KaTeX is slow on more than this, and nobody could read it. */
const MOST_TERMS = 400;

const INFIX = new Map<string, [symbol: string, precedence: number]>([
  ['or', ['\\lor', PRECEDENCE.or]],
  ['xor', ['\\veebar', PRECEDENCE.or]],
  ['and', ['\\land', PRECEDENCE.and]],
  ['less', ['<', PRECEDENCE.comparison]],
  ['lessEqual', ['\\le', PRECEDENCE.comparison]],
  ['greater', ['>', PRECEDENCE.comparison]],
  ['greaterEqual', ['\\ge', PRECEDENCE.comparison]],
  ['equals', ['=', PRECEDENCE.comparison]],
  ['add', ['+', PRECEDENCE.sum]],
  ['subtract', ['-', PRECEDENCE.sum]],
  ['remainder', ['\\bmod', PRECEDENCE.product]],
  ['dot', ['\\cdot', PRECEDENCE.product]],
]);

/** What goes before and after the one argument of a function that has a sign of its own. */
const AROUND = new Map([
  ['sqrt', ['\\sqrt{', '}']],
  ['abs', ['\\left|', '\\right|']],
  ['magnitude', ['\\left\\|', '\\right\\|']],
  ['floor', ['\\left\\lfloor ', '\\right\\rfloor']],
]);

const OPERATOR_NAMES = new Map([
  ['log', '\\ln'],
  ['log2', '\\log_2'],
  ['log10', '\\log_{10}'],
  ['min', '\\min'],
  ['max', '\\max'],
]);

const inBrackets = (text: string): string => `\\left(${text}\\right)`;
const tight = ({ text, precedence }: Printed, lowest: number): string =>
  precedence < lowest ? inBrackets(text) : text;
const cases = (rows: readonly string[]): Printed => ({
  text: `\\begin{cases}${rows.join('\\\\')}\\end{cases}`,
  precedence: PRECEDENCE.if,
});

class Typesetter {
  readonly #model: Model;
  #terms = 0;
  /** How many exponents the present term is in. A stacked fraction is too small to read there. */
  #height = 0;

  constructor(model: Model) {
    this.#model = model;
  }

  term(term: Term | undefined): Printed {
    if (++this.#terms > MOST_TERMS) throw new ModelError('it is too long to typeset');
    if (term === undefined) return atom('\\square');
    if (isCall(term)) return this.#call(term);
    if (isWire(term)) {
      const { from, output = 'value' } = term;
      if (output === 'value') return atom(texName(from));
      const isAxis = this.#model.nodes.some(({ name, type }) => name === from && type === 'input');
      return atom(isAxis ? texName(output) : `{${texName(from)}}_{${texText(output)}}`);
    }
    const parsed = typeof term === 'string' ? literalTerm(term) : term;
    return typeof parsed === 'object' ? this.term(parsed) : texLiteral(parsed);
  }

  #raised(exponent: () => Printed): Printed {
    this.#height++;
    const printed = exponent();
    this.#height--;
    return printed;
  }

  #branches(call: Call, socket: (name: string) => Printed): Printed {
    const rows = (call.rows ?? []).map((row, place) => {
      if (call.type === 'conditional') return `${socket(inRow('then', row)).text} & ${socket(inRow('when', row)).text}`;
      const key = this.term(call.inputs?.[inRow('key', row)] ?? place);
      return `${socket(inRow('value', row)).text} & ${socket('key').text} = ${key.text}`;
    });
    const last = call.inputs?.otherwise === undefined ? [] : [`${socket('otherwise').text} & \\text{otherwise}`];
    return cases([...rows, ...last]);
  }

  #call(call: Call): Printed {
    const { type, output = 'value', inputs = {} } = call;
    if (type === 'input') return atom(output === 'value' ? '\\mathbf{x}' : texName(output));
    const sockets = socketsOf(call, this.#model).inputs;
    const socket = (name: string): Printed =>
      this.term(inputs[name] ?? sockets.find((one) => one.name === name)?.default);
    if (type === 'conditional' || type === 'map') return this.#branches(call, socket);

    const given = sockets.filter(({ name, kind, optional }) => kind === 'function' && (!optional || name in inputs));
    const args = given.map(({ name }) =>
      type === 'power' && name === 'b' ? this.#raised(() => socket(name)) : socket(name),
    );
    const [a, b] = args;
    const infix = INFIX.get(type);
    if (infix) {
      const [symbol, precedence] = infix;
      const left = tight(a, precedence === PRECEDENCE.comparison ? precedence + 1 : precedence);
      return { text: `${left} ${symbol} ${tight(b, precedence + 1)}`, precedence };
    }
    const around = AROUND.get(type);
    if (around) return atom(around[0] + a.text + around[1]);
    const list = inBrackets(args.map(({ text }) => text).join(', '));
    switch (type) {
      case 'multiply': {
        const right = tight(b, PRECEDENCE.product);
        const isNegative = a.precedence === PRECEDENCE.sum && isNegation(inputs.a);
        // Digits or words side by side would run together.
        const gap =
          /^([\d.]|\\frac|\{+\\text)/.test(right) || /\{\\text\{[^{}]*\}\}$/.test(a.text) ? ' \\cdot ' : '\\,';
        return {
          text: (isNegative ? a.text : tight(a, PRECEDENCE.product)) + gap + right,
          precedence: isNegative ? PRECEDENCE.sum : PRECEDENCE.product,
        };
      }
      case 'divide':
        if (this.#height > 0) {
          const top = isNegation(inputs.a) ? a.text : tight(a, PRECEDENCE.product);
          return { text: `${top}/${tight(b, PRECEDENCE.power)}`, precedence: PRECEDENCE.sum };
        }
        return { text: `\\frac{${a.text}}{${b.text}}`, precedence: PRECEDENCE.product };
      case 'quotient':
        return atom(`\\left\\lfloor \\frac{${a.text}}{${b.text}} \\right\\rfloor`);
      case 'power':
        return { text: `{${tight(a, PRECEDENCE.atom)}}^{${b.text}}`, precedence: PRECEDENCE.power };
      case 'component':
        return atom(`{${tight(a, PRECEDENCE.atom)}}_{${b.text}}`);
      case 'negate':
        return { text: `-${tight(a, PRECEDENCE.product)}`, precedence: PRECEDENCE.sum };
      case 'not':
        return { text: `\\lnot ${tight(a, PRECEDENCE.atom)}`, precedence: PRECEDENCE.not };
      case 'gradient':
        return { text: `\\nabla ${tight(a, PRECEDENCE.atom)}`, precedence: PRECEDENCE.product };
      case 'integral':
        return {
          text: `\\int_{${inputs.over ? this.term(inputs.over).text : '\\Omega'}} ${tight(a, PRECEDENCE.product)}`,
          precedence: PRECEDENCE.sum,
        };
      case 'vector':
        return atom(list);
      case 'constant':
        return a;
      case 'meshVariable':
      case 'swarmVariable':
        return {
          text: `${a.text} \\quad \\text{at each ${type === 'meshVariable' ? 'node' : 'particle'}}`,
          precedence: 0,
        };
    }
    const title = String(call.settings?.group ?? definitionOf(type)?.title.toLowerCase() ?? type);
    return atom(`${OPERATOR_NAMES.get(type) ?? texText(title)}\\!${list}`);
  }
}

/** Whether it is a minus sign and one factor, which may start a product without brackets. */
const isNegation = (term: Term | undefined): boolean =>
  typeof term === 'number' ||
  (isCall(term) && (term.type === 'negate' || (term.type === 'multiply' && isNegation(term.inputs?.a))));

/**
 * What a node computes, in TeX, with the names of the nodes that feed it for symbols. Nothing for a node that is not a
 * function of others, or whose equation says it better. Throws a `ModelError` for a formula with a mistake.
 */
export function nodeTex(node: ModelNode, model: Model): string | undefined {
  const { inputs, outputs } = socketsOf(node, model);
  const operands = inputs.filter(({ kind }) => kind === 'function').length;
  const isLong = definitionOf(node.type)?.equation !== undefined && (operands > 3 || outputs.length > 1);
  if (outputs[0]?.kind !== 'function' || isLong || (operands === 0 && node.type !== 'formula')) return undefined;
  const term = node.type === 'formula' ? formulaTerm(String(node.settings.text ?? ''), model) : node;
  return `${texName(node.name)} = ${new Typesetter(model).term(term).text}`;
}
