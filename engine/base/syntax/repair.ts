// Mathematics as it is written on paper or in other languages, in the spelling of formulae.
import { PYTHON_KEYWORDS } from '../model/names.ts';
import { tryOrUndefined } from '../model/problem.ts';
import { parseLiteral, splitUnit } from './literal.ts';
import { NAMED_NUMBERS } from './parser.ts';
import { tokenize, type Token } from './tokens.ts';

const HABITS: [RegExp, (found: string) => string][] = [
  [/\^/g, () => '**'],
  [/⁻?[⁰¹²³⁴-⁹]+/g, (raised) => `**${raised.normalize('NFKC').replace('−', '-')}`],
  [/\s*&&\s*/g, () => ' and '],
  [/\s*\|\|\s*/g, () => ' or '],
  [/!(?!=)\s*/g, () => 'not '],
  [/(?<![<>=!])=(?!=)/g, () => '=='],
  [/(?<=\d\s*)x(?=\s*\d)/g, () => '*'],
];

const isValue = ({ kind, text }: Token): boolean => kind !== 'symbol' && kind !== 'end' && !PYTHON_KEYWORDS.has(text);

const isSound = (text: string): boolean => tryOrUndefined(() => parseLiteral(text)) !== undefined;

/** Whether two neighbours are factors with no sign between them. */
function isProduct(left: Token, right: Token, next?: Token): boolean {
  if (!isValue(left) && left.text !== ')' && left.text !== ']') return false;
  // No function has a name of one letter.
  if (right.text === '(') return left.kind !== 'name' || left.text.length === 1 || NAMED_NUMBERS.has(left.text);
  if (left.kind !== 'number') return isValue(right);
  return right.kind === 'name' && isValue(right) && (next?.text === '(' || !isSound(`1 ${right.text}`));
}

/** A formula with the signs that it lacks, and Python's for those of other languages. It may still be wrong. */
export function formulaMeant(typed: string): string {
  const text = typed.replace(/("[^"]*"|'[^']*')|[^"']+/g, (part, quoted?: string) =>
    quoted ? part : HABITS.reduce((mended, [habit, python]) => mended.replace(habit, python), part),
  );
  const tokens = tokenize(text);
  return tokens.reduceRight(
    (mended, right, i) =>
      i > 0 && isProduct(tokens[i - 1], right, tokens[i + 1])
        ? `${mended.slice(0, tokens[i - 1].end)}*${mended.slice(right.column - 1)}`
        : mended,
    text,
  );
}

const NUMBER = String.raw`[-−]?[\d.]+(?:e[-+]?\d+)?`;
const LISTED = new RegExp(
  String.raw`^\(?(${NUMBER}(?:(?:\s*(?:[x×*;]|by)\s*|\s+)${NUMBER}){1,2})\)?(?:\s+(\D.*))?$`,
  'i',
);

/** `(64, 64)` for `64 x 64`, or for `64 64`. */
export function vectorMeant(typed: string): string | undefined {
  const [, numbers, unit] = LISTED.exec(typed.trim()) ?? [];
  return numbers && `(${numbers.match(new RegExp(NUMBER, 'gi'))?.join(', ')})${unit ? ` ${unit}` : ''}`;
}

/** A sound value that was likely meant by one that cannot be read. */
export function literalMeant(typed: string): string | undefined {
  const { number, unit } = splitUnit(typed);
  const candidates = [vectorMeant(typed), unit && `${formulaMeant(number)} ${unit}`, formulaMeant(typed)];
  return candidates.find((text) => text && text !== typed && isSound(text));
}
