import type { parser } from '@lezer/python';
import { ModelError } from '../../../base/model/problem.ts';
import { Unread, type Reason } from '../reasons.ts';
import {
  NONE,
  type Argument,
  type Clause,
  type Expression,
  type FormatPart,
  type Parameter,
  type SequenceType,
} from './tree.ts';

type SyntaxNode = ReturnType<typeof parser.parse>['topNode'];

/** A node of the parser's tree, with its text and its children at hand. */
export interface Syntax {
  name: string;
  text: string;
  from: number;
  children: Syntax[];
}

/** Each term of a sum is a level. Far deeper, the parser flattens its tree. */
const DEEPEST = 1100;
export const TOO_DEEP: Reason = {
  code: 'too-large',
  text: 'this is too much Python for one statement: split it into parts of under 1,000 terms or brackets',
};

export function syntaxOf(node: SyntaxNode, source: string, depth = 0): Syntax {
  if (depth > DEEPEST) throw new Unread(TOO_DEEP);
  if (node.type.isError) throw new ModelError('this is not valid Python');
  const children: Syntax[] = [];
  for (let child = node.firstChild; child; child = child.nextSibling) children.push(syntaxOf(child, source, depth + 1));
  return { name: node.name, text: source.slice(node.from, node.to), from: node.from, children };
}

/** The runs of nodes between separators. */
export function split(nodes: readonly Syntax[], separator: string): Syntax[][] {
  const runs: Syntax[][] = [[]];
  for (const node of nodes) {
    if (node.text === separator) runs.push([]);
    else runs[runs.length - 1].push(node);
  }
  return runs;
}

export const commaSeparated = (nodes: readonly Syntax[]): Syntax[][] =>
  split(nodes, ',').filter((run) => run.length > 0);

const itemOf = ([first, second]: Syntax[]): Expression =>
  first.text === '*' ? { kind: 'starred', value: expressionOf(second) } : expressionOf(first);

const sequenceOf = (type: SequenceType, nodes: readonly Syntax[]): Expression => ({
  kind: 'sequence',
  type,
  items: commaSeparated(nodes).map(itemOf),
});

/** One expression, or a tuple without brackets. */
export function listOf(nodes: Syntax[]): Expression {
  if (nodes.length === 0) return NONE;
  return nodes.some(({ name }) => name === ',') ? sequenceOf('tuple', nodes) : itemOf(nodes);
}

export const parametersOf = (nodes: readonly Syntax[]): Parameter[] =>
  commaSeparated(nodes).flatMap((run): Parameter[] => {
    const name = run.find((node) => node.name === 'VariableName')?.text ?? '';
    if (run[0].text.startsWith('*')) return [{ name, gathers: run[0].text }];
    const [, fallback] = split(run, '=');
    return name ? [{ name, fallback: fallback && expressionOf(fallback[0]) }] : [];
  });

function comprehensionOf(type: SequenceType | 'dict', nodes: Syntax[], isGenerator = false): Expression {
  const [head, ...loops] = split(nodes, 'for');
  const clauses = loops.flatMap((loop): Clause[] => {
    const [source, ...tests] = split(loop, 'if');
    const [target, values] = split(source, 'in');
    return [{ target: listOf(target), source: listOf(values) }, ...tests.map((test) => ({ test: listOf(test) }))];
  });
  const item: Expression =
    type === 'dict' ? { kind: 'sequence', type: 'tuple', items: split(head, ':').map(itemOf) } : itemOf(head);
  return { kind: 'comprehension', type, item, clauses, isGenerator };
}

export function argumentsOf({ children }: Syntax): Argument[] {
  const inner = children.slice(1, -1);
  if (inner.some(({ name }) => name === 'for')) return [{ value: comprehensionOf('list', inner, true) }];
  return commaSeparated(inner).map((run) => {
    if (run[0].text === '**') return { name: '**', value: expressionOf(run[1]) };
    return run[1]?.text === '=' ? { name: run[0].text, value: expressionOf(run[2]) } : { value: itemOf(run) };
  });
}

const ESCAPES: Record<string, string> = { n: '\n', t: '\t', r: '\r', '\n': '', '\\': '\\', '"': '"', "'": "'" };

const unescaped = (text: string): string =>
  text.replace(/\\(x[\da-f]{2}|u[\da-f]{4}|[^])/gi, (whole, code: string) =>
    code.length > 1 ? String.fromCharCode(parseInt(code.slice(1), 16)) : (ESCAPES[code] ?? whole),
  );

/** The text of a node from `start` to `end`, cut at its replacement fields. */
function formatParts(node: Syntax, start: number, end: number, plain: (text: string) => string): FormatPart[] {
  const parts: FormatPart[] = [];
  for (const { name, from, text, children } of node.children) {
    if (name !== 'FormatReplacement') continue;
    const spec = children.find((child) => child.name === 'FormatSpec');
    const value = listOf(
      children.slice(1).filter((child) => child.name === 'FormatString' || !/^(Format|\})/.test(child.name)),
    );
    parts.push(plain(node.text.slice(start, from - node.from)), {
      value,
      spec: spec ? formatParts(spec, 1, spec.text.length, plain) : [],
    });
    start = from - node.from + text.length;
  }
  return [...parts, plain(node.text.slice(start, end))];
}

function stringParts(node: Syntax): FormatPart[] {
  if (node.name === 'ContinuedString') return node.children.flatMap(stringParts);
  const [opening, prefix, quote] = /^(\w*)("""|'''|"|')/.exec(node.text) as RegExpExecArray;
  return formatParts(node, opening.length, node.text.length - quote.length, (text) => {
    const plain = /r/i.test(prefix) ? text : unescaped(text);
    return /f/i.test(prefix) ? plain.replace(/([{}])\1/g, '$1') : plain;
  });
}

const isTestWord = ({ name }: Syntax): boolean => /^(or|and|not|in|is|CompareOp)$/.test(name);
const isTest = ({ name, children }: Syntax): boolean =>
  /^(Bi|U)naryExpression$/.test(name) && children.some(isTestWord);
const flatTest = (node: Syntax): Syntax[] => (isTest(node) ? node.children.flatMap(flatTest) : [node]);

/** Groups `or`, `and`, `not` and comparisons afresh: the parser binds `not` too loosely, and does not chain. */
function testOf(nodes: Syntax[]): Expression {
  for (const operator of ['or', 'and']) {
    const runs = split(nodes, operator);
    if (runs.length > 1) return runs.map(testOf).reduce((left, right) => ({ kind: 'logic', operator, left, right }));
  }
  if (nodes[0].name === 'not') return { kind: 'unary', operator: 'not', value: testOf(nodes.slice(1)) };
  const operands: Expression[] = [];
  const operators: string[] = [];
  for (const node of nodes) {
    const last = operands.length - 1;
    if (isTestWord(node)) operators[last] = `${operators[last] ?? ''} ${node.text.replace('<>', '!=')}`.trim();
    else operands.push(expressionOf(node));
  }
  return operands.length === 1 ? operands[0] : { kind: 'compare', operators, operands };
}

export function expressionOf(node: Syntax): Expression {
  const { name, text, children } = node;
  const [first, second, third] = children;
  const inner = children.slice(1, -1);
  if (isTest(node)) return testOf(flatTest(node));
  switch (name) {
    case 'VariableName':
      return { kind: 'name', name: text.normalize('NFKC') };
    case 'Number':
      if (/j$/i.test(text)) throw new ModelError('complex numbers are not read');
      return { kind: 'number', value: Number(text.replaceAll('_', '')), isInt: /^(0[xob].*|[\d_]+)$/i.test(text) };
    case 'Boolean':
      return { kind: 'constant', value: text === 'True' };
    case 'None':
      return NONE;
    case 'Ellipsis':
      return { kind: 'name', name: 'Ellipsis' };
    case 'String':
    case 'FormatString':
    case 'ContinuedString':
      return { kind: 'format', parts: stringParts(node) };
    case 'ParenthesizedExpression':
      return itemOf(inner);
    case 'TupleExpression':
      return sequenceOf('tuple', inner);
    case 'ArrayExpression':
      return sequenceOf('list', inner);
    case 'SetExpression':
      return sequenceOf('set', inner);
    case 'ComprehensionExpression':
    case 'ArrayComprehensionExpression':
      return comprehensionOf('list', inner, name === 'ComprehensionExpression');
    case 'SetComprehensionExpression':
      return comprehensionOf('set', inner);
    case 'DictionaryComprehensionExpression':
      return comprehensionOf('dict', inner);
    case 'DictionaryExpression': {
      const entries = commaSeparated(inner).map((run) =>
        run.length === 2 ? { value: expressionOf(run[1]) } : { key: expressionOf(run[0]), value: expressionOf(run[2]) },
      );
      return { kind: 'dict', entries };
    }
    case 'UnaryExpression':
      return { kind: 'unary', operator: first.text, value: expressionOf(second) };
    case 'BinaryExpression':
      return { kind: 'binary', operator: second.text, left: expressionOf(first), right: expressionOf(third) };
    case 'ConditionalExpression':
      return { kind: 'choice', yes: expressionOf(first), test: expressionOf(third), no: expressionOf(children[4]) };
    case 'LambdaExpression': {
      const parameters = parametersOf(second.name === 'ParamList' ? second.children : []);
      return { kind: 'lambda', parameters, value: expressionOf(children[children.length - 1]) };
    }
    case 'CallExpression':
      return { kind: 'call', callee: expressionOf(first), args: argumentsOf(second) };
    case 'MemberExpression': {
      const owner = expressionOf(first);
      if (second.text === '.') return { kind: 'attribute', owner, name: third.text };
      return {
        kind: 'subscript',
        owner,
        key: listOf((second.name === 'Subscript' ? second.children : children.slice(1)).slice(1, -1)),
      };
    }
    case 'Slice':
      return { kind: 'slice', bounds: split(children, ':').map(([bound]) => bound && expressionOf(bound)) };
    case 'NamedExpression':
      return { kind: 'named', target: expressionOf(first), value: expressionOf(third) };
    case 'YieldExpression':
    case 'YieldStatement': {
      const isFrom = second.name === 'from';
      return {
        kind: 'yield',
        value: isFrom ? { kind: 'starred', value: expressionOf(third) } : listOf(children.slice(1)),
      };
    }
    default:
      throw new ModelError(`"${text.slice(0, 30)}" is Python that is not read`);
  }
}
