import type { ReactNode } from 'react';

/** A node's range of values, for the inspector. */
export function NodeStatistics(_: { node: string }): ReactNode {
  return null;
}
