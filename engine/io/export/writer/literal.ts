import { tryOrUndefined } from '../../../base/model/problem.ts';
import { BASE_QUANTITIES, isCall, type Literal, type Model, type Term } from '../../../base/model/types.ts';
import { parseLiteral, splitUnit, splitVector } from '../../../base/syntax/literal.ts';
import { operatorOf, PRECEDENCE } from '../../../base/syntax/operators.ts';
import { isNegation, NAMED_NUMBERS } from '../../../base/syntax/parser.ts';
import { atom, bracketed } from '../../../base/syntax/printed.ts';
import { DIMENSIONLESS, LENGTH, sameDimension, type Dimension } from '../../../base/units/dimension.ts';
import { pintQuantity } from '../../../base/units/pint.ts';
import { unitPowers } from '../../../base/units/unit.ts';
import { literalTerm } from '../../../graph/formula/print.ts';
import { scaledLiteral } from '../../../graph/lowering/literals.ts';
import { floatText, numberCode, plainMaths, plainOperator, tuple, type Code } from './code.ts';
import type { Writer } from './writer.ts';

const SI_UNITS = ['m', 's', 'kg', 'K', 'mol'];

const siUnit = (dimension: Dimension): string =>
  SI_UNITS.flatMap((unit, i) => (dimension[i] ? [`${unit}^${dimension[i]}`] : [])).join(' ');

function arithmetic(term: Term): Code | undefined {
  if (typeof term === 'number') return numberCode(term);
  if (typeof term === 'string' && NAMED_NUMBERS.get(term) === Math.PI)
    return { ...numberCode(Math.PI), text: 'math.pi' };
  if (!isCall(term)) return undefined;
  const [a, b] = Object.values(term.inputs ?? {}).map(arithmetic);
  const operator = operatorOf(term.type);
  if (a && isNegation(term)) return plainMaths('neg', a);
  return a && b && operator && plainOperator(a, operator, b);
}

/** One number as it was typed, such as `2*pi/3`, or else as its value. */
function typedNumber(text: string, value: number): Code {
  const code = arithmetic(literalTerm(text));
  return code?.value === value ? code : numberCode(value);
}

/** One typed quantity in pint's words. Angles and percentages cannot be scaled, so with those it is in SI. */
function quantity(text: string, value: number, units: Dimension): string {
  const { number, unit } = splitUnit(text);
  const isScalable = unit && unitPowers(unit).every((part) => !sameDimension(part.unit.dimension, DIMENSIONLESS));
  if (!isScalable) return pintQuantity(floatText(value), siUnit(units));
  return pintQuantity(bracketed(typedNumber(number, parseLiteral(number).values[0]), PRECEDENCE.product), unit);
}

/** The text of each number in a literal, or nothing where that is not plain to see. */
function partsOf(text: string, values: readonly number[]): string[] {
  const { number, unit } = splitUnit(text);
  const ways = [
    [text],
    splitVector(text),
    splitVector(`(${text})`),
    splitVector(number)?.map((part) => `${part} ${unit}`),
  ];
  const fits = (part: string, i: number): boolean =>
    String(tryOrUndefined(() => parseLiteral(part))?.values) === String(values[i]);
  return ways.find((parts) => parts?.length === values.length && parts.every(fits)) ?? values.map(() => '');
}

function pureNumber(text: string, value: number): Code {
  const { number, unit } = splitUnit(text);
  const [only, ...others] = unit ? unitPowers(unit) : [];
  if (only?.unit.name !== 'degree' || only.power !== 1 || others.length > 0) return typedNumber(text, value);
  return { ...numberCode(value), ...atom(`math.radians(${typedNumber(number, parseLiteral(number).values[0]).text})`) };
}

/** A length of 0 is the origin in any unit, so it is a plain 0.0 unless `keepsZeroUnits`. */
export function literalCode(
  literal: Literal,
  { model, target }: Pick<Writer, 'model' | 'target'>,
  keepsZeroUnits = false,
): Code {
  const { type, values, units } = parseLiteral(literal);
  if (typeof literal !== 'string' || type !== 'double') return tuple(values.map((value) => numberCode(value, type)));
  const scaled = scaledLiteral(literal, model).values;
  const parts = partsOf(literal.trim(), values).map((text, i): Code => {
    if (!units || sameDimension(units, DIMENSIONLESS)) return pureNumber(text, values[i]);
    const isOrigin = !keepsZeroUnits && sameDimension(units, LENGTH);
    if (values[i] === 0 && (isOrigin || !splitUnit(text).unit)) return numberCode(values[i]);
    return { ...numberCode(scaled[i]), ...atom(target.scaled(quantity(text, values[i], units))) };
  });
  return tuple(parts);
}

/** The scale of a base quantity in pint's words: one SI unit if the model leaves it out, and nothing if it is mistaken. */
export function scaleCode({ scaling }: Model, base: (typeof BASE_QUANTITIES)[number]): string | undefined {
  const units = BASE_QUANTITIES.map((other) => Number(other === base));
  const typed = String(scaling[base] ?? `1 ${SI_UNITS[units.indexOf(1)]}`).trim();
  return tryOrUndefined(() => {
    const { values } = parseLiteral(typed);
    // A scale is a difference, which pint cannot have in °C.
    const text = quantity(partsOf(typed, values)[0], values[0], units);
    return text.startsWith('u.Quantity') ? quantity('', values[0], units) : text;
  });
}
