// Python's operators mean one thing between numbers, another between tuples and a third between Underworld's functions.
import { BINARY, isBinary, isUnary, UNARY } from '../../../base/arithmetic/operations.ts';
import { CONVERSIONS, type NumberType } from '../../../base/syntax/literal.ts';
import { isPlainArithmetic, OPERATORS, PRECEDENCE, type Operator } from '../../../base/syntax/operators.ts';
import { atom, bracketed, ifElse, infix, numberText, signed } from '../../../base/syntax/printed.ts';
import { objectCode, type Code, type Spelt } from './spelling.ts';

export const toCode = (spelt: Spelt): Code => (typeof spelt === 'string' ? objectCode(spelt) : spelt);

/** Whether it is only numbers, which Python computes for itself. */
export const isPlain = ({ form, items }: Code): boolean => form === 'number' || (items?.every(isPlain) ?? false);

export function floatText(value: number): string {
  const text = numberText(value).replace(/inf|nan/, 'math.$&');
  return /^-?\d+$/.test(text) ? `${text}.0` : text;
}

export function numberCode(value: number, type: NumberType = 'double'): Code {
  const text = { double: floatText(value), int: String(value), bool: value ? 'True' : 'False' }[type];
  return { ...signed(text), form: 'number', type, value };
}

export function tuple(items: Code[]): Code {
  if (items.length === 1) return items[0];
  return { ...atom(`(${items.map(({ text }) => text).join(', ')})`), form: 'tuple', type: items[0].type, items };
}

/** The same value, reached through other text that needs no brackets, such as a name. */
export function renamed(code: Code, text: string): Code {
  const items = code.items?.map((item, i) => renamed(item, `${text}[${i}]`));
  return { ...code, ...atom(text), items };
}

export function asObject(code: Code): Code {
  if (code.form === 'object') return code;
  const text = `${isPlain(code) ? 'fn.misc.constant' : 'fn.Function.convert'}(${code.text})`;
  return {
    ...toCode(text),
    type: code.type,
    asDouble: isPlain(code) && code.type !== 'double' ? () => converted(code, 'double') : undefined,
  };
}

/** Plain numbers as another type. */
export function converted(code: Code, type: NumberType): Code {
  if (code.type === type) return code;
  const cast = type === 'double' ? 'float' : type;
  if (code.items) {
    const all = tuple(code.items.map((item) => converted(item, type)));
    return code.text.startsWith('(') ? all : { ...all, text: `tuple(${cast}(n) for n in ${code.text})` };
  }
  const value = code.value === undefined ? undefined : CONVERSIONS[type](code.value);
  if (value !== undefined && /^(-?[\d.]+(e-?\d+)?|True|False)$/.test(code.text)) return numberCode(value, type);
  return { ...atom(`${cast}(${code.text})`), form: 'number', type, value };
}

/** What numbers give, unless Python would raise an error where Underworld gives an infinity or a NaN. */
function computed(args: Code[], compute: (...values: number[]) => number): { value?: number } | undefined {
  if (args.some(({ form }) => form !== 'number')) return undefined;
  if (args.some(({ value }) => value === undefined)) return {};
  const value = compute(...args.map((arg) => arg.value as number));
  return Number.isFinite(value) ? { value } : undefined;
}

/** An operation on plain tuples, part by part, if that stays plain. */
function byParts(args: Code[], apply: (...parts: Code[]) => Code): Code | undefined {
  const items = args.find((arg) => arg.items)?.items;
  if (!items || !args.every(isPlain)) return undefined;
  const result = tuple(items.map((_, i) => apply(...args.map((arg) => arg.items?.[i] ?? arg))));
  return isPlain(result) ? result : undefined;
}

export function operator(a: Code, symbol: string, b: Code): Code {
  const entry = OPERATORS.get(symbol) as Operator;
  if (isPlainArithmetic(entry)) {
    const known = computed([a, b], entry.compute);
    if (known) return { ...infix(a, entry, b), form: 'number', type: 'double', ...known };
    const parts = byParts([a, b], (left, right) => operator(left, symbol, right));
    if (parts) return parts;
    if (symbol === '**' && a.form !== 'object') return toCode(`fn.math.pow(${a.text}, ${b.text})`);
    return { ...infix(b.form === 'object' ? a : asObject(a), entry, b), form: 'object', type: 'double' };
  }
  const isLogic = '&|^'.includes(symbol);
  if ([a, b].every(({ form, type }) => form === 'number' && (type === 'bool' || !isLogic)))
    return { ...infix(a, entry, b), form: 'number', type: 'bool', ...computed([a, b], entry.compute) };
  // A function has no reflected &, | or ^.
  const [left, right] = a.form === 'object' || b.form !== 'object' ? [asObject(a), b] : isLogic ? [b, a] : [a, b];
  const chain = isLogic && a.type === 'bool' && b.type === 'bool' ? symbol : undefined;
  return {
    ...infix(left, entry, chain && right.chain === chain ? atom(right.text) : right),
    form: 'object',
    type: 'bool',
    chain,
  };
}

export function maths(name: string, ...args: Code[]): Code {
  const op = name === '-' ? 'neg' : name;
  const known = isUnary(op) ? computed(args, UNARY[op]) : isBinary(op) ? computed(args, BINARY[op]) : undefined;
  const parts = isUnary(op) && byParts(args, (part) => maths(name, part));
  if (parts) return parts;
  const traits = { form: known ? 'number' : 'object', type: 'double', ...known } as const;
  if (name === '-') {
    const text = `-${bracketed(known ? args[0] : asObject(args[0]), PRECEDENCE.power)}`;
    return { text, precedence: PRECEDENCE.sign, ...traits };
  }
  const list = args.map(({ text }) => text).join(', ');
  // Python's min and max do not pass over a NaN.
  const isExtreme = name === 'min' || name === 'max';
  if (!known || args.some(({ value }) => Number.isNaN(value)))
    return { ...toCode(`fn.${isExtreme ? 'misc' : 'math'}.${name}(${list})`), type: 'double' };
  return { ...atom(`${isExtreme || name === 'abs' ? '' : 'math.'}${name}(${list})`), ...traits };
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

/** NumPy's own scalars compare wrongly with functions, so results are turned into Python's. */
export function measured(sequence: string, size: number, type: NumberType = 'double'): Code {
  const cast = type === 'double' ? 'float' : type;
  const item = (i: number): Code => ({ ...atom(`${cast}(${sequence}[${i}])`), form: 'number', type });
  const all = tuple(Array.from({ length: size }, (_, i) => item(i)));
  return size === 1 ? all : { ...all, text: `tuple(${sequence}.tolist())` };
}

/** Underworld has no cast, so a function's values are chosen again as doubles. */
export function toDouble(code: Code): Code {
  if (isPlain(code)) return converted(code, 'double');
  if (code.asDouble) return { ...code.asDouble(), type: 'double', asDouble: undefined };
  if (code.type !== 'bool') return code;
  return { ...toCode(`fn.branching.conditional([(${code.text}, 1.0), (True, 0.0)])`), type: 'double' };
}
