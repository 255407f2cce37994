import type { ReactNode } from 'react';

/** Sliders for the pinned constants; nothing when there are none. */
export function Parameters(): ReactNode {
  return null;
}
