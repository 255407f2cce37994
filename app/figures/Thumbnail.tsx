import type { ReactNode } from 'react';

/** A small live picture of a node's own field. */
export function Thumbnail(_: { node: string }): ReactNode {
  return null;
}
