import { useEffect, useState, type ReactNode } from 'react';
import type { Point } from '../../engine/edit/boxes.ts';
import { asSentence } from '../ui/Notices.tsx';
import { pointOf } from './viewport.ts';
import { useAim } from './wire-drag.ts';

/** Beside the pointer: the `data-words` of what it rests on, or why the wire in the hand cannot go there. */
export function Tip(): ReactNode {
  const [hovered, setHovered] = useState<{ at: Point; words: string }>();
  const aim = useAim((state) => state.aim);

  useEffect(() => {
    const listening = new AbortController();
    const onOver = (event: PointerEvent): void => {
      const words = (event.target as Element).closest?.('[data-words]')?.getAttribute('data-words');
      setHovered(words && event.buttons === 0 ? { at: pointOf(event), words } : undefined);
    };
    addEventListener('pointerover', onOver, listening);
    for (const type of ['pointerdown', 'keydown', 'wheel'])
      addEventListener(type, () => setHovered(undefined), { signal: listening.signal, capture: true });
    return () => listening.abort();
  }, []);

  const tip = aim ? aim.refusal && { at: aim.at, words: asSentence(aim.refusal) } : hovered;
  if (!tip) return null;
  return (
    <div
      role="tooltip"
      className={aim ? 'canvas-tip refused' : 'canvas-tip'}
      style={{ left: Math.min(tip.at.x + 12, innerWidth - 270), top: Math.min(tip.at.y + 16, innerHeight - 90) }}
    >
      {tip.words}
    </div>
  );
}
