import { isCall, type Call, type Input, type Term } from '../../base/model/types.ts';
import { formulaOperatorOf } from '../../base/syntax/operators.ts';
import { atom, bracketed, infix, type Notation, type Printed } from '../../base/syntax/printed.ts';
import { type ModelContext } from '../declaration/context.ts';
import type { Layout, LayoutContext } from '../declaration/layouts.ts';
import { socketsIn } from '../nodes/catalogue.ts';

/** What formulae and TeX differ in, beyond their operators. */
export interface Language extends Notation {
  /** A wire, a literal or an empty socket. */
  input(input: Input | undefined, print: (term: Term) => Printed): Printed;
  /** A call's arguments, its node's own layout, and what precedes the arguments of a function. */
  describe(call: Call): { args: (Term | undefined)[]; layout?: Layout; name: string };
}

/** A term with only the brackets that it needs: each call by its node's layout, its operator, or as a function. */
export function printTerm(term: Term | undefined, language: Language, model: ModelContext, isRaised = false): Printed {
  const print = (inner?: Term, raised = isRaised): Printed => printTerm(inner, language, model, raised);
  if (!isCall(term)) return language.input(term, print);
  const { args, layout, name } = language.describe(term);
  const usual = (socket: string): Term | undefined =>
    socketsIn(term, model).inputs.find((one) => one.name === socket)?.default;
  const context: LayoutContext = {
    call: term,
    isRaised,
    term: print,
    socket: (socket, raised) => print(term.inputs?.[socket] ?? usual(socket), raised),
    text: (part, lowest = 0) => bracketed(typeof part === 'string' ? context.socket(part) : part, lowest, language),
    list: () => language.brackets(args.map((arg) => print(arg).text).join(', ')),
    infix(operator, call) {
      const [a, b] = call ? language.describe(call).args : args;
      return infix(print(a), operator, print(b), language);
    },
  };
  const operator = formulaOperatorOf(term.type);
  const printed = layout?.(context) ?? (operator ? context.infix(operator) : name + context.list());
  return typeof printed === 'string' ? atom(printed) : printed;
}
