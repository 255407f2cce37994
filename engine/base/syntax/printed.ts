import { operandPrecedences, PRECEDENCE, type Operator } from './operators.ts';

/** An expression's text, and how tightly its outermost operator binds. */
export interface Printed {
  text: string;
  precedence: number;
}

export const atom = (text: string): Printed => ({ text, precedence: PRECEDENCE.atom });

/** All that the languages which are printed differ in, where they have an operator between two values. */
export interface Notation {
  brackets(text: string): string;
  between(operator: Operator): string;
}

export const PYTHON: Notation = {
  brackets: (text) => `(${text})`,
  between: ({ symbol, precedence }) => (precedence === PRECEDENCE.power ? symbol : ` ${symbol} `),
};

/** Its text, in brackets unless it binds at least as tightly as `lowest`. */
export const bracketed = ({ text, precedence }: Printed, lowest: number, notation = PYTHON): string =>
  precedence < lowest ? notation.brackets(text) : text;

/** Two expressions and an operator, with only the brackets that they need. */
export function infix(a: Printed, operator: Operator, b: Printed, notation = PYTHON): Printed {
  const [left, right] = operandPrecedences(operator);
  const text = bracketed(a, left, notation) + notation.between(operator) + bracketed(b, right, notation);
  return { text, precedence: operator.precedence };
}

/** Python's `a if p else b if q else c`, which has one value more than it has tests. */
export function ifElse(tests: readonly Printed[], values: readonly Printed[]): Printed {
  const rows = tests.map(
    (test, i) => `${bracketed(values[i], PRECEDENCE.or)} if ${bracketed(test, PRECEDENCE.or)} else `,
  );
  return { text: rows.join('') + values[tests.length].text, precedence: PRECEDENCE.if };
}

/** A number's text, which binds less tightly if it has a sign. */
export const signed = (text: string): Printed => ({
  text,
  precedence: PRECEDENCE[text.startsWith('-') ? 'sign' : 'atom'],
});

/** Text that reads back as exactly this number: `0.25`, `1300`, `1e6`, `-inf`. */
export function numberText(value: number): string {
  if (Number.isNaN(value)) return 'nan';
  if (value < 0 || Object.is(value, -0)) return `-${numberText(-value)}`;
  if (value === Infinity) return 'inf';
  const [plain, scientific] = [String(value), value.toExponential()].map((text) => text.replace('e+', 'e'));
  return /0000$|^0\.000/.test(plain) && scientific.length < plain.length ? scientific : plain;
}
