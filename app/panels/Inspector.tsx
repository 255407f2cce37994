import './inspector.css';
import type { ReactNode } from 'react';
import { useNode } from '../store/graph.ts';
import { useView } from '../store/view.ts';
import { lazyComponent } from '../ui/lazy.ts';
import { ModelInspector } from './ModelInspector.tsx';

const NodeInspector = lazyComponent('NodeInspector', () => import('./NodeInspector.tsx'));

/** All about the node that was selected last, or else about the model. */
export function Inspector(): ReactNode {
  const node = useNode(useView(({ selection }) => selection.at(-1)));
  return (
    <section className="inspector" aria-label="Inspector">
      {node ? <NodeInspector node={node} /> : <ModelInspector />}
    </section>
  );
}
