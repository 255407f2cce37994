import type { ReactNode } from 'react';

/** The script for the current graph. Load it lazily. */
export function PythonPane(): ReactNode {
  return null;
}
