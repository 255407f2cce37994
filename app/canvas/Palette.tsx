import type { ReactNode } from 'react';

/** The searchable list of nodes to drag onto the canvas. It fills its parent. */
export function Palette(): ReactNode {
  return null;
}
