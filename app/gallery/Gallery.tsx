import type { ReactNode } from 'react';

/** The dialog of examples. */
export function Gallery(): ReactNode {
  return null;
}
