import type { AnyContext } from './checks.ts';
import type { Expansion } from './definition.ts';

/** The `expand` of a node that is one formula over its own sockets. */
export const asFormula =
  (text: string) =>
  (context: AnyContext): Expansion => ({ outputs: { value: context.formula(text) } });
