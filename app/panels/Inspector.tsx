import type { ReactNode } from 'react';
import { NodeStatistics } from '../insight/NodeStatistics.tsx';
import { useView } from '../store/view.ts';
import { lazyComponent } from '../ui/lazy.ts';

const TypesetFormula = lazyComponent('TypesetFormula', () => import('../python/TypesetFormula.tsx'));

export function Inspector(): ReactNode {
  const node = useView(({ selection }) => selection.at(-1));
  if (!node) return null;
  return (
    <section aria-label="Inspector">
      <TypesetFormula node={node} />
      <NodeStatistics node={node} />
    </section>
  );
}
