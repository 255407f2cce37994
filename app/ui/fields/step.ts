const NUMBER =
  /(?<![\p{L}\d.^]|\*\*|\^-|\*\*-)(?<sign>(?<=(?:^|[(,])\s*)[-−])?(?<whole>\d+|(?=\.\d))(?:\.(?<fraction>\d*))?(?:e(?<exponent>[-−+]?\d+))?/giu;
const DECIMAL_COMMA = /^(\s*[-+−]?\d+),(?=\d[^,]*$)/;

interface Step {
  /** How many steps, and which way. */
  count: number;
  /** Where in the text: the nearest number is the one that changes. */
  at?: number;
  /** Steps suit the number's size, as for a drag, rather than its last digit. */
  proportional?: boolean;
  /** Steps are a tenth as large. */
  fine?: boolean;
}

/** 9e20, 1e21, 2e21: counts through the mantissas of each power of ten, and never reaches zero. */
function stepScientific(mantissa: number, exponent: number, decimals: number, count: number): string {
  const one = 10 ** decimals;
  const place = Math.round(mantissa * one) - one + count;
  const carried = Math.floor(place / (9 * one));
  return `${((place - carried * 9 * one + one) / one).toFixed(decimals)}e${exponent + carried}`;
}

/** The text with one of its numbers stepped up or down. Its units, brackets and other numbers stay as typed. */
export function stepText(typed: string, { count, at = 0, proportional, fine }: Step): string {
  const text = typed.replace(DECIMAL_COMMA, '$1.');
  const distance = ({ index, 0: found }: RegExpExecArray): number => Math.max(index - at, at - index - found.length, 0);
  const [match] = [...text.matchAll(NUMBER)].toSorted((a, b) => distance(a) - distance(b));
  if (!match || count === 0) return typed;

  const { sign, whole, fraction = '', exponent } = match.groups as Record<string, string | undefined>;
  const size = Number(`${whole}.${fraction}0`);
  let stepped: string;
  if (exponent && size >= 1 && size < 10) {
    const decimals = Math.min(14, Math.max(fraction.length, Number(proportional ?? 0)) + Number(fine ?? 0));
    const power = Number(exponent.replace('−', '-'));
    stepped = (sign ?? '') + stepScientific(size, power, decimals, sign ? -count : count);
  } else {
    const suited = size > 0 ? Math.floor(Math.log10(size)) - 1 : -fraction.length;
    // A whole number stays whole, since it may be a count or an index.
    const power = (proportional ? (fraction ? suited : Math.max(0, suited)) : -fraction.length) - Number(fine ?? 0);
    const decimals = Math.min(100, Math.max(fraction.length, -power));
    const value = ((sign ? -size : size) + count * 10 ** power).toFixed(decimals);
    stepped = value.replace(/^-(?=[0.]*$)/, '') + (exponent ? `e${exponent}` : '');
  }
  return text.slice(0, match.index) + stepped + text.slice(match.index + match[0].length);
}
