// Python's operators mean one thing between numbers, another between tuples and a third between Underworld's functions.
import { ModelError } from '../../../base/model/problem.ts';
import { isPlainArithmetic, OPERATORS, PRECEDENCE, type Operator } from '../../../base/syntax/operators.ts';
import { atom, bracketed, ifElse, infix } from '../../../base/syntax/printed.ts';
import { isContinuous } from '../../../compute/mesh/mesh.ts';
import type { Place } from '../../../graph/declaration/values.ts';
import {
  converted,
  isLogic,
  isPlain,
  negated,
  objectCode,
  plainMaths,
  plainOperator,
  toCode,
  withDoubles,
  type Code,
} from '../writer/code.ts';
import type { NodeWriter } from '../writer/node-writer.ts';

export function asObject(code: Code): Code {
  if (code.form === 'object') return code;
  const text = `${isPlain(code) ? 'fn.misc.constant' : 'fn.Function.convert'}(${code.text})`;
  return {
    ...toCode(text),
    type: code.type,
    asDouble: isPlain(code) && code.type !== 'double' ? () => converted(code, 'double') : undefined,
  };
}

/** An operator of Python, applied so that it means what it does in the graph. */
export function operator(a: Code, symbol: string, b: Code): Code {
  const entry = OPERATORS.get(symbol) as Operator;
  const plain = plainOperator(a, entry, b);
  if (plain) return plain;
  if (symbol === '**' && a.form !== 'object') return toCode(`fn.math.pow(${a.text}, ${b.text})`);
  if (isPlainArithmetic(entry))
    return { ...infix(b.form === 'object' ? a : asObject(a), entry, b), form: 'object', type: 'double' };
  // A function has no reflected &, | or ^.
  const [left, right] =
    a.form === 'object' || b.form !== 'object' ? [asObject(a), b] : isLogic(entry) ? [b, a] : [a, b];
  const chain = isLogic(entry) && a.type === 'bool' && b.type === 'bool' ? symbol : undefined;
  const joined = infix(left, entry, chain && right.chain === chain ? atom(right.text) : right);
  return { ...joined, form: 'object', type: 'bool', chain };
}

/** A function of `fn.math` or `fn.misc`, or `neg`. Of plain numbers it gives a plain number. */
export function maths(op: string, ...args: Code[]): Code {
  const call = `fn.${op === 'min' || op === 'max' ? 'misc' : 'math'}.${op}(${args.map(({ text }) => text).join(', ')})`;
  const printed = op === 'neg' ? negated(asObject(args[0])) : atom(call);
  return plainMaths(op, ...args) ?? { ...printed, form: 'object', type: 'double' };
}

/** The value after the first true test, or else the last value. Python decides where every test is a plain number. */
export function choice(tests: readonly Code[], values: readonly Code[]): Code {
  if (values.length === tests.length || tests.some(({ value }) => value === undefined)) {
    const clauses = values.map(({ text }, i) => `(${tests[i]?.text ?? 'True'}, ${text})`);
    return toCode(`fn.branching.conditional([${clauses.join(', ')}])`);
  }
  if (tests.length === 0) return values[0];
  const areNumbers = values.every(({ form }) => form === 'number');
  const branches = values.map((value) => atom(bracketed(areNumbers ? value : asObject(value), PRECEDENCE.or)));
  const { type, value } = values.find((_, i) => tests[i]?.value !== 0) as Code;
  return { ...ifElse(tests, branches), type, ...(areNumbers ? { form: 'number', value } : { form: 'object' }) };
}

/** Underworld has no cast, so a function's values are chosen again as doubles. */
export function toDouble(code: Code): Code {
  if (isPlain(code) || code.asDouble || code.type !== 'bool') return withDoubles(code);
  return { ...toCode(`fn.branching.conditional([(${code.text}, 1.0), (True, 0.0)])`), type: 'double' };
}

/** A call that hands on its first argument, the `value` socket. */
export function passThrough(py: NodeWriter, callee: string, ...rest: string[]): Code {
  const value = py.code('value');
  const around = ({ text }: Code): Code => objectCode(`${callee}(${[text, ...rest].join(', ')})`);
  const isDouble = value.type === 'double' && !value.asDouble;
  return { ...around(value), asDouble: isDouble ? undefined : () => around(toDouble(value)) };
}

/** The whole mesh behind the mesh, submesh, index set or swarm in a socket. */
export function meshIn(py: NodeWriter, socket: string): string {
  const place = py.node.get(socket, 'place');
  const { text, mesh } = py.code(socket);
  const isSubmesh = place.kind === 'mesh' && !isContinuous(place.element);
  const path = isSubmesh ? '.generator.geometryMesh' : { mesh: '', swarm: '.mesh', indexSet: '.object' }[place.kind];
  return mesh ?? text + path;
}

/** An object that must outlive the function that makes it, if one does: Underworld crashes once Python frees it. */
export const keptAlive = (py: NodeWriter, text: string): string =>
  py.instance.isInModel ? text : `keep_alive(${text})`;

/** What the script calls a mesh or a swarm that a socket's variable is on. */
export function placeCode({ writer }: NodeWriter, place: Place): Code {
  const code = writer.places.get(place);
  if (!code) throw new ModelError('its variable is not on a mesh or a swarm that the script has');
  return code;
}

/** The particles that a node integrates at, if it has any. Underworld works out their weights itself. */
export function voronoiSwarmOf(py: NodeWriter): string | false {
  if (!py.node.has('swarm')) return false;
  const { text } = py.code('swarm');
  return py.node.get('swarm', 'swarm').weights ? `${text}._mappedSwarm()` : text;
}
