import type { ReactNode } from 'react';

/** A node's formula as typeset mathematics, and its equation from its help. Load it lazily. */
export function TypesetFormula(_: { node: string }): ReactNode {
  return null;
}
