import { BINARY, isBinary, isUnary, UNARY } from '../../../base/arithmetic/operations.ts';
import { CONVERSIONS, type NumberType } from '../../../base/syntax/literal.ts';
import { isPlainArithmetic, PRECEDENCE, type Operator } from '../../../base/syntax/operators.ts';
import { atom, bracketed, infix, numberText, signed, type Printed } from '../../../base/syntax/printed.ts';
import type { Constraint } from '../../../graph/declaration/system.ts';
import type { Place } from '../../../graph/declaration/values.ts';
import type { Lowered } from '../../../graph/lowering/instance.ts';

/** A system or an action, with the statements that do it once. */
export interface Act {
  lowered: Lowered;
  lines: string[];
  /** The names of variables of its own that it carries from one step to the next. */
  variables: string[];
}

/** A node's conditions, as a system takes them. */
export interface Conditions {
  objects: { kind: Constraint['kind']; name: string }[];
  /** The statements that store their fixed values, and whether those values change. */
  values: string[];
  areChanging: boolean;
}

/** A Python expression. */
export interface Code extends Printed {
  /** What it is when the script runs. Only an object, such as a function or a mesh, has the target's operators. */
  form: 'number' | 'tuple' | 'object';
  type?: NumberType;
  /** How many numbers a node's function gives at a point, as it was written. */
  size?: number;
  /** A number's value, where it is known before the script runs. */
  value?: number;
  /** It is bools with this one operator between them, so more can join them without brackets. */
  chain?: string;
  /** A tuple's parts. */
  items?: Code[];
  /** The same function with doubles for values. Where a target has no cast, each source of ints says how. */
  asDouble?: () => Code;
  /** The name that the script has for those doubles. A variable's is a copy, which must follow its changes. */
  twin?: string;
  /** It is an array, with a row for each node or particle of this place on all processes together. */
  data?: { place: Place; rows: number; columns: number };
  /** The mesh that a submesh, an index set or a swarm is of. */
  mesh?: string;
  /** The object behind a variable, where that is not the function itself. */
  variable?: string;
  /** A figure's drawing objects. */
  layers?: string[];
  conditions?: Conditions;
}

/** Text is an object that needs no brackets, such as a call. */
export type CodeLike = Code | string;

export const objectCode = (text: string): Code => ({ ...atom(text), form: 'object' });

export const toCode = (code: CodeLike): Code => (typeof code === 'string' ? objectCode(code) : code);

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

/** What numbers give, unless Python would raise an error where the graph gives an infinity or a NaN. */
function computed(args: Code[], compute: (...values: number[]) => number): { value?: number } | undefined {
  if (args.some(({ form }) => form !== 'number')) return undefined;
  if (args.some(({ value }) => value === undefined)) return {};
  const value = compute(...args.map((arg) => arg.value as number));
  return Number.isFinite(value) ? { value } : undefined;
}

/** An operation on plain tuples, part by part, if that stays plain. */
function byParts(args: Code[], apply: (...parts: Code[]) => Code | undefined): Code | undefined {
  const items = args.find((arg) => arg.items)?.items;
  if (!items || !args.every(isPlain)) return undefined;
  const parts = items.map((_, i) => apply(...args.map((arg) => arg.items?.[i] ?? arg)));
  return parts.every((part) => part !== undefined) ? tuple(parts) : undefined;
}

export const isLogic = ({ symbol }: Operator): boolean => '&|^'.includes(symbol);

/** An operator between plain numbers, where Python itself gives what the graph does. */
export function plainOperator(a: Code, operator: Operator, b: Code): Code | undefined {
  const known = computed([a, b], operator.compute);
  const result = (type: NumberType): Code => ({ ...infix(a, operator, b), form: 'number', type, ...known });
  if (isPlainArithmetic(operator))
    return known ? result('double') : byParts([a, b], (left, right) => plainOperator(left, operator, right));
  const suits = [a, b].every(({ form, type }) => form === 'number' && (type === 'bool' || !isLogic(operator)));
  return suits ? result('bool') : undefined;
}

export const negated = (code: Code): Printed => ({
  text: `-${bracketed(code, PRECEDENCE.power)}`,
  precedence: PRECEDENCE.sign,
});

/** Likewise a function such as `exp`, `min` or `neg`. */
export function plainMaths(op: string, ...args: Code[]): Code | undefined {
  const known = isUnary(op) ? computed(args, UNARY[op]) : isBinary(op) ? computed(args, BINARY[op]) : undefined;
  // Python's min and max do not pass over a NaN.
  if (!known || args.some(({ value }) => Number.isNaN(value)))
    return isUnary(op) ? byParts(args, (part) => plainMaths(op, part)) : undefined;
  const call = `${['min', 'max', 'abs'].includes(op) ? '' : 'math.'}${op}(${args.map(({ text }) => text).join(', ')})`;
  return { ...(op === 'neg' ? negated(args[0]) : atom(call)), form: 'number', type: 'double', ...known };
}

/** NumPy's own scalars compare wrongly with functions, so results are turned into Python's. */
export function measured(sequence: string, size: number, type: NumberType = 'double'): Code {
  const cast = type === 'double' ? 'float' : type;
  const item = (i: number): Code => ({ ...atom(`${cast}(${sequence}[${i}])`), form: 'number', type });
  const all = tuple(Array.from({ length: size }, (_, i) => item(i)));
  return size === 1 ? all : { ...all, text: `tuple(${sequence}.tolist())` };
}

/** Plain numbers as doubles, or a function as its own `asDouble` gives it. */
export function withDoubles(code: Code): Code {
  if (isPlain(code)) return converted(code, 'double');
  return code.asDouble ? { ...code.asDouble(), type: 'double', asDouble: undefined } : code;
}
