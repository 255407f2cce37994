import type { ReactNode } from 'react';

/** On a row of a Conditional or a Map (or its `otherwise`): its share of the points, lit if the probe took it. */
export function RowShare(_: { node: string; row: string }): ReactNode {
  return null;
}
