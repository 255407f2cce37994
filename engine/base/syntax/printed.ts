import { PRECEDENCE } from './parser.ts';

/** An expression's text, and how tightly its outermost operator binds. */
export interface Printed {
  text: string;
  precedence: number;
}

export const atom = (text: string): Printed => ({ text, precedence: PRECEDENCE.atom });

/** Its text, in brackets unless it binds at least as tightly as `lowest`. */
export const bracketed = ({ text, precedence }: Printed, lowest: number): string =>
  precedence < lowest ? `(${text})` : text;

/** Text that reads back as exactly this number: `0.25`, `1300`, `1e6`, `-inf`. */
export function numberText(value: number): string {
  if (Number.isNaN(value)) return 'nan';
  if (value < 0 || Object.is(value, -0)) return `-${numberText(-value)}`;
  if (value === Infinity) return 'inf';
  const [plain, scientific] = [String(value), value.toExponential()].map((text) => text.replace('e+', 'e'));
  return /0000$|^0\.000/.test(plain) && scientific.length < plain.length ? scientific : plain;
}
