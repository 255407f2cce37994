import './insight.css';
import type { ReactNode } from 'react';
import { create } from 'zustand';
import type { ResultOf } from '../../engine/web/queries.ts';
import { engine } from '../store/engine.ts';
import { insideOf, usePath, watchView } from '../store/view.ts';
import { useProbed } from './probe.ts';

const useShares = create<Partial<ResultOf<'shares'>>>(() => ({}));

watchView(insideOf, (inside) =>
  engine.subscribe('shares', inside, 'background', ({ answer }) => {
    useShares.setState(answer.status === 'done' ? answer.result : {}, true);
  }),
);

/** Rounding never hides that a row fires somewhere, or that it does not fire everywhere. */
function percentage(share: number): string {
  if (share > 0 && share < 0.01) return '<1%';
  return share > 0.99 && share < 1 ? '>99%' : `${Math.round(100 * share)}%`;
}

/** On a row of a Conditional or a Map (or its `otherwise`): its share of the points, lit if the probe took it. */
export function RowShare({ node, row }: { node: string; row: string }): ReactNode {
  const path = usePath(node);
  const share = useShares((shares) => shares[path]?.[row]);
  const isTaken = useProbed((nodes) => nodes[path]?.taken && nodes[path].taken === row);
  if (share === undefined) return null;
  const neverFires = share === 0 && row !== 'otherwise';
  return (
    <span
      className={`row-share numeric ${neverFires ? 'never-fires' : ''}`}
      data-taken={isTaken}
      aria-description={neverFires ? 'No point takes this row' : `${percentage(share)} of the points take this row`}
    >
      {percentage(share)}
    </span>
  );
}
