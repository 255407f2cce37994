import { dependenciesFirst } from '../../../base/util/order.ts';
import { fits } from '../../../graph/declaration/values.ts';
import { definitionOf, isVariable } from '../../../graph/nodes/catalogue.ts';
import { callsIn, isKind, isSym, sym, symsIn, withInputs, type Operand, type Sym } from './terms.ts';
// A function follows its variables, but a number that a script has taken from them is of one moment: a reading.
import { Unknown } from './values.ts';

export type Reading = Sym & { kind: 'reading' };

/** Whether it is a variable, a mesh, a swarm or an index set, whose inputs say only how it starts. */
export function isSetUp(call: Sym): boolean {
  const outputs = definitionOf(call.type)?.outputs;
  return isVariable(call) || (Array.isArray(outputs) && outputs.length > 0 && fits(outputs[0].kind, 'place'));
}

/** The calls that a term is worked out from, short of how variables and places start. */
export const currentCallsIn = (term: Operand): Sym[] => callsIn(term, (call) => !isSetUp(call));

/** The variables and places that some terms follow. */
export function followedBy(...terms: (Operand | undefined)[]): Set<Sym> {
  const sourcesOf = (call: Sym): Sym[] =>
    call.kind === 'reading'
      ? []
      : symsIn(call).filter((input) => !isSetUp(call) || (isSetUp(input) && !isVariable(input)));
  return new Set(dependenciesFirst(terms.filter(isSym), sourcesOf).filter(isSetUp));
}

/** Whether it is a number that only a solve or a time loop gives, and so is not computed while the script is read. */
export const isResult = (call: Sym): call is Reading => call.kind === 'reading' && call.isResult;

export const refuseResults = (): never =>
  new Unknown("it needs a solver's results as plain numbers, which are not computed", true).refuse();

export const hasResults = (term: Operand): boolean => currentCallsIn(term).some(isResult);

export const unknownIn = (term: Operand | undefined): (Sym & { kind: 'unknown' }) | undefined =>
  currentCallsIn(term ?? 0).find((call) => isKind(call, 'unknown'));

/** A term without the second names and the casts around it. */
export function unaliased(term: Operand): Operand {
  let core = term;
  while (isKind(core, 'alias', 'toDouble')) core = core.inputs.value;
  return core;
}

/** Likewise without its moment. */
export function bare(term: Operand): Operand {
  const core = unaliased(term);
  return isKind(core, 'reading') && core.follows.size > 0 ? bare(core.inputs.value) : core;
}

/** A copy of a term with some calls replaced. It does not look inside a call that `replacement` answers for. */
export function rewritten(term: Operand, replacement: (call: Sym) => Operand | undefined): Operand {
  const done = new Map<Operand, Operand>();
  const calls = callsIn(term, (call) => {
    const made = replacement(call) ?? (isSetUp(call) || call.kind === 'output' ? call : undefined);
    if (made !== undefined) done.set(call, made);
    return made === undefined;
  });
  for (const call of calls) {
    const isChanged = !done.has(call) && symsIn(call).some((input) => (done.get(input) ?? input) !== input);
    if (isChanged) done.set(call, withInputs(call, done));
  }
  return done.get(term) ?? term;
}

/** Makes a call into another, for all that use it. It keeps how it is to be shown. */
export function become(call: Sym, other: Sym): void {
  const { hint, isKept, note } = call;
  for (const key of Object.keys(call)) Reflect.deleteProperty(call, key);
  Object.assign(call, other, { hint: hint ?? other.hint, isKept, note });
}

export const readingOf = (value: Operand, moment: number, follows: Set<Sym>, isResult: boolean, place?: Sym): Reading =>
  sym('snapshot', { value }, { kind: 'reading', moment, follows, isResult, place }) as Reading;
