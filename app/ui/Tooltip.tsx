import { useEffect, useState, type ReactNode } from 'react';
import { createPortal } from 'react-dom';
import type { Point } from '../../engine/web/model.ts';

/** Below and right of a point of the screen, or on its other side near an edge. */
export function Tooltip({ at, text, isError }: { at: Point; text: string; isError?: boolean }): ReactNode {
  const across = at.x < innerWidth - 280 ? { left: at.x + 12 } : { right: Math.max(4, innerWidth - at.x) };
  const down = at.y < innerHeight - 120 ? { top: at.y + 16 } : { bottom: innerHeight - at.y + 8 };
  return createPortal(
    <div role="tooltip" className={isError ? 'tooltip is-error' : 'tooltip'} style={{ ...across, ...down }}>
      {text}
    </div>,
    document.body,
  );
}

/** Shows what a screen reader says of the element under the pointer: its `aria-description`, or an icon's label. */
export function HoverTooltip(): ReactNode {
  const [shown, setShown] = useState<{ at: Point; text: string }>();

  useEffect(() => {
    const listening = new AbortController();
    const options = { signal: listening.signal, capture: true, passive: true };
    let last: Element | null;
    // Not on `pointerover`, which also comes when the graph moves beneath a still pointer.
    function onMove({ target, buttons, clientX: x, clientY: y }: PointerEvent): void {
      const under = (target as Element).closest?.('[aria-description], .icon[aria-label]');
      if (under === last) return;
      last = under;
      const text = under?.getAttribute('aria-description') ?? under?.getAttribute('aria-label');
      setShown(text && buttons === 0 ? { at: { x, y }, text } : undefined);
    }
    addEventListener('pointermove', onMove, options);
    document.documentElement.addEventListener('pointerleave', onMove, listening);
    for (const type of ['pointerdown', 'keydown', 'wheel']) addEventListener(type, () => setShown(undefined), options);
    return () => listening.abort();
  }, []);

  return shown && <Tooltip {...shown} />;
}
