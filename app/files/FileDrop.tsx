import type { ReactNode } from 'react';

/** Takes files dropped, and scripts pasted, anywhere on the page. Mount it once. */
export function FileDrop(): ReactNode {
  return null;
}
