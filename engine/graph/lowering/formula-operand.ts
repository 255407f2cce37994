import { tryOrUndefined, type Problem } from '../../base/model/problem.ts';
import { isCall, isLiteral, isWire, type Input, type Term } from '../../base/model/types.ts';
import { type ModelContext } from '../declaration/context.ts';
// A mistake inside a Formula is shown, and mended, in the text that the user typed.
import { fitsInFormula, printFormula } from '../formula/print.ts';
import { formulaTerm } from '../formula/terms.ts';
import { isNamed, type Instance } from './instance.ts';

/** A part of a Formula's text. */
export interface Operand {
  formula: Instance;
  term: Term;
  before: string;
  text: string;
  after: string;
}

/** The Formula of the user's that holds a call directly. The steps of a built-in node are formulae too, but unseen. */
function formulaHolding({ scope: { outer } }: Instance): Instance | undefined {
  return outer?.hasCard && outer.definition?.formula ? outer : undefined;
}

/** A message about a call, with words after it that say where that is; and its column, in a Formula of the model. */
export function located(gist: string, instance: Instance): Pick<Problem, 'message' | 'innerMessage' | 'column'> {
  for (let part: Instance | undefined = instance; part && !part.isInModel; part = part.scope.outer) {
    const [formula, { column }] = [formulaHolding(part), part.call];
    if (formula && isNamed(formula.call) && column) {
      const message = `${gist} (column ${column})`;
      if (formula.isInModel) return { message, column };
      return { message: `${message} (in ${formula.call.name})`, innerMessage: message };
    }
    if (isNamed(part.call) && !part.scope.isQuiet)
      return { message: `${gist} (in ${part.call.name})`, innerMessage: gist };
  }
  return { message: gist };
}

/** The part of a Formula that feeds a socket, looking out through the nodes that the formula calls. */
export function operandOf(instance: Instance, socket: string): Operand | undefined {
  const { call, scope } = instance;
  const term = call.inputs?.[socket];
  const formula = formulaHolding(instance);
  if (!formula) {
    const isOuter = isWire(term) && !scope.nodes.has(term.from);
    return scope.outer && isOuter ? operandOf(scope.outer, term.from) : undefined;
  }
  const span = call.spans?.[Object.keys(call.inputs ?? {}).indexOf(socket)];
  if (!span || term === undefined) return undefined;
  const whole = String(formula.call.settings?.text);
  return { formula, term, before: whole.slice(0, span[0]), text: whole.slice(...span), after: whole.slice(span[1]) };
}

const isCollapsible = (term: Term): boolean =>
  !isCall(term) || (fitsInFormula(term) && Object.values(term.inputs ?? {}).every(isCollapsible));

/** What a formula says, whatever its spaces and brackets. */
const meaningOf = (text: string, context: ModelContext): string | undefined =>
  tryOrUndefined(() =>
    JSON.stringify(formulaTerm(text, context), (key, value: unknown) =>
      key === 'column' || key === 'spans' ? undefined : value,
    ),
  );

/** The Formula's text with an operand wrapped, and the rest as it was typed. Nothing if a formula cannot say that. */
export function withWrapped(
  operand: Operand,
  wrapper: (input: Input) => Term,
  context: ModelContext,
): string | undefined {
  const { term, before, text, after } = operand;
  const spellings = [text.replace(/^\((.*)\)$/, '$1'), text, `(${text})`];
  const wrapped = spellings.map((from) => wrapper(isLiteral(term) ? term : { from }));
  if (!isCollapsible(wrapped[0])) return undefined;
  const texts = wrapped.map(printFormula).flatMap((part) => [part, `(${part})`].map((one) => before + one + after));
  // The last has every bracket that it could need, and the first that means the same has no more than it does need.
  const meaning = meaningOf(texts[texts.length - 1], context);
  return meaning && texts.find((one) => meaningOf(one, context) === meaning);
}
