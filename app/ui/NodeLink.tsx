import type { ReactNode } from 'react';
import { nameInPath } from '../../engine/web/graph.ts';
import { revealNode } from '../store/view.ts';

/** The name of the node at a path, which goes to it. */
export function NodeLink({ path }: { path: string }): ReactNode {
  return (
    <button
      type="button"
      className="node-link truncated"
      aria-description={`Go to ${path}`}
      onClick={() => revealNode(path)}
    >
      {nameInPath(path)}
    </button>
  );
}
