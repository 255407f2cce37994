import { useEffect, useState, type ReactNode } from 'react';
import type { Point } from '../../engine/web/model.ts';
import { currentGraph } from '../store/graph.ts';
import { asSentence } from '../ui/format.ts';
import { socketAt } from './ports.ts';
import { isFar, pointOf } from './viewport.ts';
import { useAim, type Aim } from './wire-drag.ts';

/** Why the wire in the hand cannot go where it points. From afar, where labels are small, which socket that is. */
function wordsFor({ target, refusal }: Aim): string | undefined {
  if (refusal) return asSentence(refusal);
  return target && isFar() ? `${socketAt(currentGraph(), target)?.label} of ${target.node}` : undefined;
}

/** Beside the pointer: the `data-words` of what it rests on, or a word on the wire in the hand. */
export function Tip(): ReactNode {
  const [hovered, setHovered] = useState<{ at: Point; words: string }>();
  const aim = useAim((state) => state.aim);

  useEffect(() => {
    const listening = new AbortController();
    let last: Element | null;
    // Not on `pointerover`, which also comes when the graph moves beneath a still pointer.
    const onMove = (event: PointerEvent): void => {
      const under = (event.target as Element).closest?.('[data-words]');
      if (under === last) return;
      last = under;
      const words = under?.getAttribute('data-words');
      setHovered(words && event.buttons === 0 ? { at: pointOf(event), words } : undefined);
    };
    addEventListener('pointermove', onMove, listening);
    for (const type of ['pointerdown', 'keydown', 'wheel'])
      addEventListener(type, () => setHovered(undefined), { signal: listening.signal, capture: true });
    return () => listening.abort();
  }, []);

  const tip = aim ? { at: aim.at, words: wordsFor(aim) } : hovered;
  if (!tip?.words) return null;
  return (
    <div
      role="tooltip"
      className={aim?.refusal ? 'canvas-tip refused' : 'canvas-tip'}
      style={{ left: Math.min(tip.at.x + 12, innerWidth - 270), top: Math.min(tip.at.y + 16, innerHeight - 90) }}
    >
      {tip.words}
    </div>
  );
}
