import type { ReactNode } from 'react';

/** The graph. It fills its parent. */
export function Canvas(): ReactNode {
  return null;
}
