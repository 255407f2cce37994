import type { Point } from '../../engine/web/model.ts';
import { beginGesture, endGesture, openStep } from '../store/document.ts';

/** A press that moves less than this is a click. */
const SLACK = 4;

type Press = Pick<PointerEvent, 'clientX' | 'clientY'> & { pointerId?: number };

interface Drag {
  start?(): void;
  move(point: Point, event: PointerEvent): void;
  /** With no point, it was cancelled. */
  end?(point?: Point): void;
  click?(): void;
}

/** Follows a press until it is released. Escape cancels it. */
export function followDrag(down: Press, { start, move, end, click }: Drag): void {
  const listening = new AbortController();
  const options = { signal: listening.signal, capture: true };
  let hasMoved = false;

  function finish(point?: Point): void {
    listening.abort();
    if (hasMoved) end?.(point);
    else if (point) click?.();
  }

  function onMove(event: PointerEvent): void {
    const { clientX: x, clientY: y } = event;
    if (!hasMoved && Math.hypot(x - down.clientX, y - down.clientY) < SLACK) return;
    if (!hasMoved) start?.();
    hasMoved = true;
    move({ x, y }, event);
  }

  function onKey(event: KeyboardEvent): void {
    if (event.key !== 'Escape') return;
    event.preventDefault();
    finish();
  }

  // A second finger has a drag of its own.
  const isOwn = ({ pointerId }: PointerEvent): boolean => pointerId === (down.pointerId ?? pointerId);
  addEventListener('pointermove', (event) => isOwn(event) && onMove(event), options);
  addEventListener('pointerup', (event) => isOwn(event) && finish({ x: event.clientX, y: event.clientY }), options);
  addEventListener('pointercancel', (event) => isOwn(event) && finish(), options);
  addEventListener('keydown', onKey, options);
}

/** Follows a drag that edits the model, as one undo step. Escape takes it back. */
export function followEditingDrag(down: Press, change: Drag['move'], click?: () => void): void {
  const step = openStep();
  followDrag(down, {
    start: beginGesture,
    move: (point, event) => step.extend(() => change(point, event)),
    end(point) {
      if (!point) step.cancel();
      endGesture();
    },
    click,
  });
}
