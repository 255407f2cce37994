import { useLayoutEffect, useRef, useState, type RefObject } from 'react';
import { paintFigure, type PaintOptions } from './paint/figure.ts';
import type { Layout } from './paint/layout.ts';
import { useWebGl } from './webgl/status.ts';

export interface Painting extends PaintOptions {
  layout: Pick<Layout, 'glLayer' | 'paint'>;
}

/** Keeps a canvas painted. While one painting is under way, only the newest of those that follow waits its turn. */
export function usePainting(
  canvas: RefObject<HTMLCanvasElement | null>,
  painting: Painting | undefined,
  isPaused: boolean,
): { isCurrent: boolean; lacksWebGl: boolean } {
  const restorations = useWebGl((state) => state.restorations);
  const [done, setDone] = useState<{ painting: Painting; isWhole: boolean; restorations: number }>();
  const queue = useRef(Promise.resolve());
  const isCurrent = painting === undefined || (done?.painting === painting && done.restorations === restorations);
  const isWanted = !isCurrent && !isPaused;

  // An ordinary effect would wait for the next frame.
  useLayoutEffect(() => {
    const target = canvas.current;
    if (!target || !painting || !isWanted) return undefined;
    let isNewest = true;
    const paint = async (): Promise<void> => {
      if (!isNewest) return;
      const isWhole = await paintFigure(target, painting.layout, painting);
      Object.assign(target.style, { width: `${painting.width}px`, height: `${painting.height}px` });
      setDone({ painting, isWhole, restorations });
    };
    queue.current = queue.current.then(paint).catch(reportError);
    return () => void (isNewest = false);
  }, [canvas, painting, isWanted, restorations]);

  return { isCurrent, lacksWebGl: painting !== undefined && done?.isWhole === false };
}
