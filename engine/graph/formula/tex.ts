import { ModelError } from '../../base/model/problem.ts';
import { isWire, type Model, type ModelNode, type Wire } from '../../base/model/types.ts';
import { atom } from '../../base/syntax/printed.ts';
import { type ModelContext } from '../declaration/context.ts';
import { definitionOf, socketsIn } from '../nodes/catalogue.ts';
import { literalTerm } from './print.ts';
import { printTerm, type Language } from './printer.ts';
import { formulaTerm } from './terms.ts';
import { texLiteral, texName, texText } from './tex-symbols.ts';

/** KaTeX is slow on more than this, and nobody could read it. */
const MOST_TERMS = 400;

function texWire({ from, output = 'value' }: Wire, model: Model): string {
  if (output === 'value') return texName(from);
  const isAxis = model.nodes.some(({ name, type }) => name === from && definitionOf(type)?.givesPosition);
  return isAxis ? texName(output) : `{${texName(from)}}_{${texText(output)}}`;
}

function texFor(context: ModelContext): Language {
  let terms = 0;
  const count = (): void => {
    if (++terms > MOST_TERMS) throw new ModelError('it is too long to typeset');
  };
  return {
    brackets: (text) => `\\left(${text}\\right)`,
    between: ({ symbol, tex = symbol }) => ` ${tex} `,
    input(input, print) {
      count();
      if (input === undefined) return atom('\\square');
      if (isWire(input)) return atom(texWire(input, context.model));
      const parsed = typeof input === 'string' ? literalTerm(input) : input;
      return typeof parsed === 'object' ? print(parsed) : texLiteral(parsed);
    },
    describe(call) {
      count();
      const { type, inputs = {}, output = 'value' } = call;
      const { title = type, inTex, subgraph, givesPosition } = definitionOf(type) ?? {};
      const args = socketsIn(call, context)
        .inputs.filter(({ name, kind, optional }) => kind === 'function' && (!optional || name in inputs))
        .map((socket) => inputs[socket.name] ?? socket.default);
      const position = (): string => (output === 'value' ? '\\mathbf{x}' : texName(output));
      const name = typeof inTex === 'string' ? inTex : texText(subgraph?.(call) || title.toLowerCase());
      return {
        args,
        layout: givesPosition ? position : typeof inTex === 'string' ? undefined : inTex,
        name: `${name}\\!`,
      };
    },
  };
}

/**
 * What a node computes, in TeX, with the names of the nodes that feed it for symbols. Nothing for a node that is not a
 * function of others, or whose equation says it better. Throws a `ModelError` for a formula with a mistake.
 */
export function nodeTex(node: ModelNode, context: ModelContext): string | undefined {
  const { inputs, outputs } = socketsIn(node, context);
  const { equation, formula } = definitionOf(node.type) ?? {};
  const operands = inputs.filter(({ kind }) => kind === 'function').length;
  const isLong = equation !== undefined && (operands > 3 || outputs.length > 1);
  if (outputs[0]?.kind !== 'function' || isLong || (operands === 0 && !formula)) return undefined;
  const term = formula ? formulaTerm(formula(node), context) : node;
  return `${texName(node.name)} = ${printTerm(term, texFor(context), context).text}`;
}
