import type { ReactNode } from 'react';

/** What the last import skipped, and what it warned of. */
export function ImportReport(): ReactNode {
  return null;
}
