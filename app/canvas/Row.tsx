import { GripVertical, X } from 'lucide-react';
import type { KeyboardEvent, PointerEvent, ReactNode } from 'react';
import { flushSync } from 'react-dom';
import { moveRow, removeRow } from '../../engine/web/graph.ts';
import { editNode } from '../store/graph.ts';
import { followEditingDrag } from '../ui/follow-drag.ts';
import { goTo } from './selecting.ts';

interface RowProps {
  node: string;
  row: string;
  place: number;
  isTabStop: boolean;
  children: ReactNode;
}

/** The lines of one row, with a grip to move it by and a button to remove it. */
export function Row({ node, row, place, isTabStop, children }: RowProps): ReactNode {
  const moveTo = (to: number): void => editNode(node, (draft) => moveRow(draft, row, to));

  function onPointerDown(event: PointerEvent<HTMLElement>): void {
    const rows = event.currentTarget.closest('.card-body')?.querySelectorAll('.card-row') ?? [];
    const bottoms = [...rows].slice(0, -1).map((each) => each.getBoundingClientRect().bottom);
    followEditingDrag(event, ({ y }) => moveTo(bottoms.filter((bottom) => bottom < y).length));
  }

  function onKeyDown(event: KeyboardEvent<HTMLElement>): void {
    const direction = { ArrowUp: -1, ArrowDown: 1 }[event.key];
    if (!direction) return;
    event.preventDefault();
    const grip = event.currentTarget;
    // An element that moves in the page loses the focus.
    flushSync(() => moveTo(place + direction));
    grip.focus({ preventScroll: true });
  }

  function remove(): void {
    editNode(node, (draft) => removeRow(draft, row));
    goTo(node);
  }

  const common = { type: 'button', className: 'card-button', tabIndex: isTabStop ? 0 : -1 } as const;
  return (
    <div className="card-row">
      {children}
      <div className="row-tools nodrag">
        <button
          {...common}
          aria-label={`Move row ${place + 1}`}
          aria-description="Drag to reorder, or press ↑ and ↓"
          onPointerDown={onPointerDown}
          onKeyDown={onKeyDown}
        >
          <GripVertical size={12} aria-hidden />
        </button>
        <button {...common} aria-label={`Remove row ${place + 1}`} aria-description="Remove this row" onClick={remove}>
          <X size={12} aria-hidden />
        </button>
      </div>
    </div>
  );
}
