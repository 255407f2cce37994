import { isUnary, UNARY } from '../arithmetic/operations.ts';
import { ModelError } from '../model/problem.ts';
import { isCall, type Literal, type Term } from '../model/types.ts';
import { describeDimension, sameDimension, type Dimension } from '../units/dimension.ts';
import { dimensionIn, parseUnit } from '../units/unit.ts';
import { memoize } from '../util/memoize.ts';
import { isPlainArithmetic, operatorOf } from './operators.ts';
import { isNegation, isVector, NAMED_NUMBERS, parseFormula } from './parser.ts';
import { formulaError, tokenize } from './tokens.ts';

export type NumberType = 'double' | 'int' | 'bool';

/** What a number becomes as each type. */
export const CONVERSIONS = { double: Number, int: Math.trunc, bool: (value: number): number => Number(value !== 0) };

export interface ParsedLiteral {
  type: NumberType;
  /** In SI units, where it has any. */
  values: number[];
  units?: Dimension;
}

const DECIMAL_COMMA = /^([-+−]?\d+),(?=\d[^,]*$)/;
/** A thousand in English, and one elsewhere. */
const AMBIGUOUS_COMMA = /^[-+−]?[1-9]\d{0,2}(,\d{3})+(?!\d)/;

/** Numbers as papers and other programs print them, in Python's spelling. */
const plainNumbers = (text: string): string =>
  text
    .replace(/(?<![\p{L}_][\d.]*)(\d\.?)[dD](?=[-+−]?\d)/gu, '$1e')
    .replace(/(?<=\d)_(?=\d)|(?<=\d)[\u2009\u202f](?=\d{3})/g, '')
    .replace(/–/g, '-')
    .replace(
      /(?<![\p{L}\d.^])(?:(\d+\.?\d*)\s*[×x·*]\s*)?10(?:\^([-+−]?\d+)(?![\d.])|(⁻?[⁰¹²³⁴-⁹]+))/gu,
      (_, digits = '1', plain?: string, raised = '') => `${digits}e${plain ?? raised.normalize('NFKC')}`,
    );

function compute(term: Term): number[] {
  if (typeof term === 'number') return [term];
  if (typeof term === 'string' && NAMED_NUMBERS.has(term)) return [NAMED_NUMBERS.get(term) as number];
  if (!isCall(term)) throw new ModelError('this is not a number');
  const operands = Object.values(term.inputs ?? {}).map(compute);
  if (isVector(term)) return operands.flat();
  const [a, b] = operands;
  if (isNegation(term)) return a.map(UNARY.neg);
  if (isUnary(term.type) && operands.length === 1) return a.map(UNARY[term.type]);
  const operator = operatorOf(term.type);
  if (isPlainArithmetic(operator) && a.length === 1 && b.length === 1) return [operator.compute(a[0], b[0])];
  throw formulaError('only plain arithmetic fits in a number; use a Formula node', term);
}

function numbersIn(text: string): number[] {
  const term = parseFormula(text, {
    name: (token) => {
      throw formulaError(`"${token.text}" is not a number`, token);
    },
    call: ({ text: type, column }, args) => ({ type, column, inputs: Object.fromEntries(args.entries()) }),
  });
  return compute(term);
}

/** Splits `5 cm/yr` or `1e-15/s` into its number and its unit, which is empty if there is none. */
export function splitUnit(typed: string): { number: string; unit: string } {
  const text = plainNumbers(typed);
  const tokens = tokenize(text);
  let first = tokens.findIndex(
    (token, i) =>
      /^[°º˚℃%]/.test(token.text) ||
      (token.kind === 'name' && !NAMED_NUMBERS.has(token.text) && tokens[i + 1].text !== '('),
  );
  while (first > 0 && tokens[first - 1].text === '(') first--;
  if (first <= 0) return { number: text, unit: '' };
  const joiner = tokens[first - 1];
  let end = joiner.text === '/' || joiner.text === '*' ? first - 1 : first;
  // The 1 of `1e-15 1/s` belongs to the unit.
  if (joiner.text === '/' && tokens[end - 1]?.text === '1' && /[\d.)]$/.test(tokens[end - 2]?.text ?? '')) end--;
  return {
    number: text.slice(0, tokens[end].column - 1).trim(),
    unit: (joiner.text === '/' ? '1/' : '') + text.slice(tokens[first].column - 1).trim(),
  };
}

/** The parts of `(200 km, 0)`; nothing if the text is not one bracketed list. */
export function splitVector(text: string): string[] | undefined {
  if (!text.startsWith('(')) return undefined;
  const parts: string[] = [];
  let depth = 0;
  let start = 1;
  for (let i = 0; i < text.length; i++) {
    if (text[i] === '(') depth++;
    if (text[i] === ')') depth--;
    if (depth === 0 && i < text.length - 1) return undefined;
    if (depth === 0 || (depth === 1 && text[i] === ',')) {
      parts.push(text.slice(start, i).trim());
      start = i + 1;
    }
  }
  return depth === 0 && parts.length > 1 ? parts.filter(Boolean) : undefined;
}

function parseQuantity(text: string): ParsedLiteral {
  const { number, unit } = splitUnit(text);
  const values = numbersIn(number);
  if (!unit) return { type: 'double', values };
  const { factor, offset } = parseUnit(unit);
  return { type: 'double', values: values.map((value) => value * factor + offset), units: dimensionIn(unit) };
}

function withDecimalPoint(text: string): string {
  const [doubtful] = AMBIGUOUS_COMMA.exec(text) ?? [];
  if (!doubtful) return text.replace(DECIMAL_COMMA, '$1.');
  const [whole, decimal] = [doubtful.replaceAll(',', ''), doubtful.replace(',', '.')];
  throw new ModelError(
    `the comma in ${doubtful} is unclear: write ${whole}${decimal.includes(',') ? '' : ` or ${decimal}`}`,
  );
}

/** The units of a vector's parts. Only a zero may go without, since `(200, 100 km)` is almost surely a slip. */
function sharedUnits(parts: readonly ParsedLiteral[]): Dimension | undefined {
  const shared = parts.find(({ units }) => units)?.units;
  if (!shared) return undefined;
  for (const { units, values } of parts) {
    if (units && !sameDimension(units, shared))
      throw new ModelError(`this vector mixes ${describeDimension(shared)} and ${describeDimension(units)}`);
    if (!units && values.some((value) => value !== 0))
      throw new ModelError('give each part its unit, or all one, as in (200, 100) km');
  }
  return shared;
}

const parseText = memoize((typed): ParsedLiteral => {
  const text = withDecimalPoint(typed.trim()).replace(/^\[(.*)\]/, '($1)');
  if (text === '') throw new ModelError('type a number');
  if (/^(true|false)$/i.test(text)) return { type: 'bool', values: [Number(text.toLowerCase() === 'true')] };
  if (/^int\(.*\)$/.test(text)) return { type: 'int', values: numbersIn(text.slice(3)).map(Math.trunc) };

  const parts = (splitVector(text) ?? splitVector(`(${text})`) ?? [text]).map(parseQuantity);
  if (parts.length === 0) throw new ModelError('type a number');
  return { type: 'double', values: parts.flatMap(({ values }) => values), units: sharedUnits(parts) };
});

/** What a typed value means. A number is a double unless it is written `int(2)`. */
export function parseLiteral(literal: Literal): ParsedLiteral {
  if (typeof literal === 'number') return { type: 'double', values: [literal] };
  const quantity = parseText(String(literal));
  return { ...quantity, values: [...quantity.values] };
}

/** A literal for any double. JSON has no NaN, infinities or negative zero. */
export function numberLiteral(value: number): Literal {
  if (Number.isFinite(value)) return Object.is(value, -0) ? '-0' : value;
  return Number.isNaN(value) ? 'nan' : value > 0 ? 'inf' : '-inf';
}
