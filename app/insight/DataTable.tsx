import type { ReactNode } from 'react';

/** The selected function's values on a mesh or a swarm. */
export function DataTable(): ReactNode {
  return null;
}
