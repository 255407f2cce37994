// A typed number in the words of a script: in its unit, and in its manner of writing numbers.
import { tryOrUndefined } from '../../base/model/problem.ts';
import type { Literal, Model } from '../../base/model/types.ts';
import { parseLiteral, splitUnit, splitVector } from '../../base/syntax/literal.ts';
import { numberText } from '../../base/syntax/printed.ts';
import { scalerFor } from '../../base/syntax/scaling.ts';
import { DIMENSIONLESS, sameDimension } from '../../base/units/dimension.ts';
import { parseUnit } from '../../base/units/unit.ts';
import { toDigits } from '../../base/util/numbers.ts';

export interface Quantity {
  /** In its unit, which may be empty. */
  value: number;
  unit: string;
  /** The number as it was typed, such as `2*pi/3`. */
  typed?: string;
}

function quantitiesInText(text: string): Quantity[] {
  const parts = splitVector(text) ?? splitVector(`(${text})`);
  if (parts && parts.length === parseLiteral(text).values.length) return parts.flatMap(quantitiesInText);
  const { number, unit } = /^(true|false)$/i.test(text) ? { number: text, unit: '' } : splitUnit(text);
  const { values } = parseLiteral(number);
  return values.map((value) => ({ value, unit, typed: values.length === 1 ? number : undefined }));
}

/** Each number of a literal; none if it cannot be read. */
export const quantitiesIn = (literal: Literal): Quantity[] =>
  typeof literal === 'string'
    ? (tryOrUndefined(() => quantitiesInText(literal.trim().replace(/^\[(.*)\]/, '($1)'))) ?? [])
    : [{ value: Number(literal), unit: '' }];

export const isSameQuantity = (a: Quantity, b: Quantity): boolean => Object.is(a.value, b.value) && a.unit === b.unit;

/** Its number in another unit. A number with no unit is scaled, as the engine's are. */
export function inUnit({ value, unit }: Quantity, wanted: string, model: Pick<Model, 'scaling'>): number | undefined {
  if (unit === wanted) return value;
  const [from, to] = [unit, wanted].map((each) => (each ? parseUnit(each) : undefined));
  if (from && to && !sameDimension(from.dimension, to.dimension)) return undefined;
  const inverse = to ? scalerFor(wanted, model)(1) - scalerFor(wanted, model)(0) : 1;
  const exact =
    from && to
      ? (value * from.factor + from.offset - to.offset) / to.factor
      : (scalerFor(unit, model)(value) - scalerFor(wanted, model)(0)) / inverse;
  return toDigits(exact, 14);
}

export const hasDimension = ({ unit }: Quantity): boolean =>
  unit !== '' && !sameDimension(parseUnit(unit).dimension, DIMENSIONLESS);

/** Some digits with the point and the last zeros that `like` has. */
function pointed(digits: string, like: string): string {
  const [, decimals] = /\.(\d*)/.exec(like) ?? [];
  if (decimals === undefined) return digits;
  const [whole, own = ''] = digits.split('.');
  return `${whole}.${own.padEnd(decimals.endsWith('0') ? decimals.length : Math.min(decimals.length, 1), '0')}`;
}

/** A number written as `like` is. An int stays one where it can, and so does a float: Underworld tells them apart. */
export function inManner(value: number, like: string): string {
  if (!Number.isFinite(value)) return `float("${numberText(value)}")`;
  if (value < 0) return `-${inManner(-value, like)}`;
  const [mantissa, e = 'e', exponent] = like.replace(/^[-+]\s*/, '').split(/([eE])/);
  if (exponent === undefined && !mantissa.includes('.') && Number.isSafeInteger(value)) return String(value);
  if (exponent === undefined || value === 0) {
    const text = numberText(Math.abs(value));
    return text.includes('e') ? text : pointed(text, mantissa.includes('.') ? mantissa : '0.0');
  }
  // 360e3 is a number of kilometres, and 1.5e21 is not.
  const [digits, power] = value.toExponential().split('e');
  const shift = Number(power) - Number(exponent);
  const isKept = Math.abs(shift) <= 2 && (shift === 0 || Number(mantissa) >= 10);
  const sign = exponent.startsWith('+') && Number(power) >= 0 ? '+' : '';
  return isKept
    ? pointed(String(Number(`${digits}e${shift}`)), mantissa) + e + exponent
    : pointed(digits, mantissa) + e + sign + String(Number(power));
}
