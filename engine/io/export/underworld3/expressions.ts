// A scalar is a SymPy expression, a bool is a SymPy condition, and a vector or a tensor is a matrix with one row.
import { isPlainArithmetic, OPERATORS, PRECEDENCE, type Operator } from '../../../base/syntax/operators.ts';
import { bracketed, infix } from '../../../base/syntax/printed.ts';
import { converted, isLogic, isPlain, negated, objectCode, plainOperator, type Code } from '../writer/code.ts';
import type { NodeWriter } from '../writer/node-writer.ts';

/** Code, and how many numbers it gives at a point. */
export type Sized = Code & { size: number };

export function sized(py: NodeWriter, socket: string): Sized {
  const [code, size] = [py.code(socket), py.node.fn(socket).parts.length];
  if ((code.size ?? size) === size) return { ...code, size };
  return py.refuse('It needs an input of another dimension than the rest of the model. Use x, y or z in it instead.');
}

export const call = (callee: string, ...args: Code[]): Code =>
  objectCode(`${callee}(${args.map(({ text }) => text).join(', ')})`);

export const plainNumber = (text: string): Code => ({ ...objectCode(text), form: 'number', type: 'double' });

/** SymPy has no arithmetic of conditions. */
export function asNumber(code: Code): Code {
  if (code.type !== 'bool') return code;
  return isPlain(code) ? converted(code, 'double') : { ...objectCode(`where(${code.text}, 1.0, 0.0)`), type: 'double' };
}

export function asObject(code: Code): Code {
  if (code.form === 'object') return code;
  const row = code.text.startsWith('(') ? `[${code.text.slice(1, -1)}]` : code.text;
  return { ...objectCode(code.items ? `sympy.Matrix([${row}])` : `sympy.S(${code.text})`), type: code.type };
}

/** Python's operators mean something else for a tuple. */
export const asOperand = (code: Code): Code => (code.items ? asObject(code) : code);

export const receiver = (code: Code): string => bracketed(asObject(code), PRECEDENCE.atom);

export function componentOf(code: Code, size: number, index: number): Code {
  if (size === 1) return code;
  const item = code.items?.[index];
  return (item && { ...item, size: 1 }) ?? { ...objectCode(`${receiver(code)}[${index}]`), type: code.type };
}

export const negative = (code: Code): Code => ({ ...negated(asOperand(code)), form: 'object', type: 'double' });

const asTruth = (code: Code): Code =>
  code.type === 'bool' ? code : isPlain(code) ? converted(code, 'bool') : objectCode(`sympy.Ne(${code.text}, 0)`);

/** A comparison or a connective holds if it does for every component. */
function test(a: Sized, entry: Operator, b: Sized): Code {
  const convert = isLogic(entry) ? asTruth : asNumber;
  const parts = Array.from({ length: a.size }, (_, i): Code => {
    const [left, right] = [a, b].map((side) => convert(componentOf(side, side.size, i)));
    return plainOperator(left, entry, right) ?? { ...infix(left, entry, right), form: 'object', type: 'bool' };
  });
  return parts.length === 1 ? parts[0] : call('sympy.And', ...parts);
}

/** An operator of Python, applied so that it means what it does in the graph. */
export function operator(a: Sized, symbol: string, b: Sized): Code {
  const entry = OPERATORS.get(symbol) as Operator;
  if (!isPlainArithmetic(entry)) return test(a, entry, b);
  const plain = plainOperator(a, entry, b);
  if (plain) return plain;
  // Python raises an error where the graph gives an infinity or a NaN.
  if (isPlain(a) && isPlain(b))
    return call('each', objectCode(`numeric("operation", lambda a, b: a ${symbol} b)`), a, b);
  const isOfMatrices = symbol === '**' ? a.size > 1 : '*/'.includes(symbol) && a.size > 1 && b.size > 1;
  if (isOfMatrices) return call('each', objectCode(`lambda a, b: a ${symbol} b`), a, b);
  return { ...infix(asOperand(a), entry, asOperand(asNumber(b))), form: 'object', type: 'double' };
}

/** A function of each component. */
export const applied = (callee: string, ...args: Sized[]): Code =>
  args.every(({ size }) => size === 1) ? call(callee, ...args) : call('each', objectCode(callee), ...args);

export const scalar = (code: Code): Sized => ({ ...code, size: 1 });
