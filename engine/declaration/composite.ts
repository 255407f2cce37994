import type { AnyContext } from './checks.ts';
import type { Expansion } from './definition.ts';
import type { Fn } from './values.ts';

/** The expansion of a node that checks its own units: it states what each output is, and nothing inside it warns. */
export interface MarkedExpansion extends Expansion {
  marks?: Record<string, Pick<Fn, 'units' | 'categories'>>;
}

/** The `expand` of a node that is one formula over its own sockets. */
export const asFormula =
  (text: string) =>
  (context: AnyContext): Expansion => ({ outputs: { value: context.formula(text) } });
