import { useLayoutEffect, useRef, useState, type RefObject } from 'react';
import { paintFigure, type PaintOptions } from './paint/figure.ts';
import type { Layout } from './paint/layout.ts';
import { useWebGl } from './webgl/status.ts';

export interface Painting extends PaintOptions {
  layout: Pick<Layout, 'glLayer' | 'paint'>;
}

type Job = () => Promise<void>;

/** Keeps a canvas painted. While one painting is under way, only the newest of those that follow waits its turn. */
export function usePainting(
  canvas: RefObject<HTMLCanvasElement | null>,
  painting: Painting | undefined,
  isPaused: boolean,
): { isCurrent: boolean; lacksWebGl: boolean } {
  const restorations = useWebGl((state) => state.restorations);
  const [done, setDone] = useState<{ painting: Painting; isWhole: boolean; restorations: number }>();
  const work = useRef<{ isBusy: boolean; next?: Job }>({ isBusy: false });
  const isCurrent = painting === undefined || (done?.painting === painting && done.restorations === restorations);
  const isWanted = !isCurrent && !isPaused;

  // An ordinary effect would wait for the next frame.
  useLayoutEffect(() => {
    const [target, turn] = [canvas.current, work.current];
    if (!target || !painting || !isWanted) return;
    turn.next = async () => {
      const isWhole = await paintFigure(target, painting.layout, painting);
      Object.assign(target.style, { width: `${painting.width}px`, height: `${painting.height}px` });
      setDone({ painting, isWhole, restorations });
    };
    if (turn.isBusy) return;
    turn.isBusy = true;
    void (async () => {
      try {
        for (let job = turn.next as Job | undefined; job; job = turn.next) {
          turn.next = undefined;
          await job();
        }
      } finally {
        turn.isBusy = false;
      }
    })();
  }, [canvas, painting, isWanted, restorations]);

  return { isCurrent, lacksWebGl: painting !== undefined && done?.isWhole === false };
}
