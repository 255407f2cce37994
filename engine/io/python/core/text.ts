import { halfToEven } from '../../../graph/nodes/rounding.ts';
import type { Context } from './context.ts';
import { Dict, Num, PyObject, Seq, Unknown, type PyValue } from './values.ts';

type Text = string | Unknown;

const pythonExponent = (text: string): string =>
  text
    .replace(/e([-+])(\d)$/, 'e$10$2')
    .replace('Infinity', 'inf')
    .replace('NaN', 'nan');

function floatText(value: number): string {
  const size = Math.abs(value);
  if (size !== 0 && (size < 1e-4 || size >= 1e16)) return pythonExponent(value.toExponential());
  return Number.isInteger(value) ? `${value}.0` : pythonExponent(String(value));
}

/** Text is mostly printed, so a result is not computed just to be shown. */
const isUnknown = (value: PyValue): boolean =>
  value instanceof Unknown || (value instanceof Num && value.value === undefined);
const unknownText = (): Unknown => new Unknown('text that shows a result is not worked out', true);

/** Python's `str()`. */
export function show(ctx: Context, value: PyValue): Text {
  if (typeof value === 'string') return value;
  if (value === null || typeof value === 'boolean') return value === null ? 'None' : value ? 'True' : 'False';
  if (value instanceof Num && value.value !== undefined)
    return value.type === 'float' ? floatText(value.value) : String(value.value);
  if (value instanceof PyObject && value.text) return value.text();
  if (!(value instanceof Seq)) return unknownText();
  const items = value.items.flatMap((item, i) => [
    i > 0 ? ', ' : '',
    typeof item === 'string' ? `'${item}'` : show(ctx, item),
  ]);
  return joinText(ctx, value.type === 'tuple' ? ['(', ...items, ')'] : ['[', ...items, ']']);
}

export function joinText(ctx: Context, parts: readonly Text[]): Text {
  const texts = parts.filter((part) => typeof part === 'string');
  ctx.budget.allocate(texts.reduce((length, text) => length + text.length + 8, 0));
  return parts.find((part) => part instanceof Unknown) ?? texts.join('');
}

const SPEC = /^(?:(.)?([<>^]))?([-+ ])?#?(0)?(\d*)[,_]?(?:\.(\d+))?([a-z%]?)$/i;

/** `toFixed` rounds an exact half away from 0, and Python to the even digit. */
export function fixedText(value: number, digits: number): string {
  const isHalf = Math.abs((value * 2 ** digits) % 1) === 0.5;
  return (isHalf ? halfToEven(value * 10 ** digits) / 10 ** digits : value).toFixed(digits);
}

function numberText(value: number, style: string, digits: number): string {
  if (/[di]/.test(style)) return String(Math.trunc(value));
  if (/[f%]/i.test(style)) return style === '%' ? `${(100 * value).toFixed(digits)}%` : fixedText(value, digits);
  if (/e/i.test(style)) return pythonExponent(value.toExponential(digits));
  const rounded = Number(value.toPrecision(digits || 1));
  return Math.abs(rounded) >= 10 ** (digits || 1)
    ? pythonExponent(rounded.toExponential())
    : floatText(rounded).replace(/\.0$/, '');
}

/** Python's `format()`. */
export function format(ctx: Context, value: PyValue, spec: string): Text {
  const [, filler, align, sign, zero, width, digits, style] = SPEC.exec(spec) ?? [];
  const isStyled = !isUnknown(value) && value instanceof Num && (/[difeg%]/i.test(style ?? '') || digits);
  const shown = isStyled
    ? numberText(value.value as number, style, Math.min(Number(digits ?? 6), 50))
    : show(ctx, value);
  if (shown instanceof Unknown) return shown;
  const text =
    (sign === '+' && !shown.startsWith('-') ? '+' : '') + (/[EG]/.test(style ?? '') ? shown.toUpperCase() : shown);
  ctx.budget.allocate(Number(width ?? 0));
  const isLeft = align ? align === '<' : !(value instanceof Num);
  return text[isLeft ? 'padEnd' : 'padStart'](Number(width ?? 0), filler ?? zero ?? ' ');
}

/** `pattern` is split by a regular expression with one group, so every other piece is a field. */
function fillIn(ctx: Context, pattern: string, fields: RegExp, fieldText: (field: string) => Text): Text {
  const pieces = pattern.split(fields).map((piece, i) => (i % 2 === 0 ? piece : fieldText(piece)));
  return joinText(ctx, pieces);
}

export function percentFormat(ctx: Context, pattern: string, given: PyValue): Text {
  const values = given instanceof Seq && given.type === 'tuple' ? [...given.items] : [given];
  return fillIn(ctx, pattern, /%((?:\(\w+\))?[-+ 0#]*\d*(?:\.\d+)?[a-zA-Z%])/, (field) => {
    if (field === '%') return '%';
    const [, name, spec] = /^(?:\((\w+)\))?(.*)$/.exec(field) as RegExpExecArray;
    const value = name && given instanceof Dict ? given.values.get(name) : values.shift();
    return format(ctx, value ?? null, spec.startsWith('-') ? `<${spec.slice(1)}` : `>${spec}`);
  });
}

/** Python's `str.format()`. */
export function braceFormat(
  ctx: Context,
  pattern: string,
  positional: readonly PyValue[],
  named: ReadonlyMap<string, PyValue>,
): Text {
  let next = 0;
  return fillIn(ctx, pattern, /(\{\{|\}\}|\{[^{}]*\})/, (field) => {
    if (field === '{{' || field === '}}') return field[0];
    const [name, spec = ''] = field
      .slice(1, -1)
      .replace(/![sra]/, '')
      .split(':');
    const value = /^\d*$/.test(name) ? positional[name ? Number(name) : next++] : named.get(name);
    return value === undefined ? unknownText() : format(ctx, value, spec);
  });
}
