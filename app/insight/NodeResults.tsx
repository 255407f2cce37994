import type { ReactNode } from 'react';

/** At the foot of a node: its result if it needs no input, and else its value at the probe. */
export function NodeResults(_: { node: string }): ReactNode {
  return null;
}
