import type { Call, Term } from '../../base/model/types.ts';
import type { Operator } from '../../base/syntax/operators.ts';
import type { Printed } from '../../base/syntax/printed.ts';

/** What a node sees while it is printed, as a formula or in TeX. */
export interface LayoutContext {
  call: Call;
  /** Whether it is in an exponent, where a stacked fraction is too small to read. */
  isRaised: boolean;
  term(term: Term): Printed;
  socket(name: string, isRaised?: boolean): Printed;
  /** The text of a socket or of what is printed, in brackets unless it binds at least as tightly as `lowest`. */
  text(part: string | Printed, lowest?: number): string;
  /** Its arguments, in brackets and between commas. */
  list(): string;
  /** An operator between its two arguments, or those of another call. */
  infix(operator: Operator, call?: Call): Printed;
}

/** Text needs no brackets around it. With nothing, a node is printed as its operator, or else as a function. */
export type Layout = (context: LayoutContext) => Printed | string | undefined;

/** How a type of node is printed, where that is not as its operator or as a function. */
export interface Layouts {
  inFormula?: Layout;
  /** Text is its name as a function, such as `\min`. */
  inTex?: Layout | string;
  /** A formula may give it any number of arguments, which it takes two at a time. */
  isVariadic?: boolean;
}

/** A sign before the `value` socket, which is in brackets unless it binds at least as tightly as `lowest`. */
export const prefixed =
  (sign: string, precedence: number, lowest = precedence): Layout =>
  ({ text }) => ({ text: sign + text('value', lowest), precedence });

/** Signs on both sides of the `value` socket. */
export const enclosed =
  (before: string, after: string): Layout =>
  ({ text }) =>
    before + text('value') + after;

/** The `value` socket of a variable, and where it is kept. */
export const atEach =
  (place: string): Layout =>
  ({ text }) => ({ text: `${text('value')} \\quad \\text{at each ${place}}`, precedence: 0 });
