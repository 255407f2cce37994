import { useEffect, useState, type RefObject } from 'react';
import type { Size } from '../../engine/web/model.ts';

/** An element's size, once it has one, and whether any of it is on screen. */
export function useBox(element: RefObject<HTMLElement | null>): { size?: Size; isInView: boolean } {
  const [size, setSize] = useState<Size>();
  const [isInView, setIsInView] = useState(true);
  useEffect(() => {
    const target = element.current as HTMLElement;
    const resizes = new ResizeObserver(() => {
      const [width, height] = [target.clientWidth, target.clientHeight];
      if (width > 0 && height > 0)
        setSize((before) => (before?.width === width && before.height === height ? before : { width, height }));
    });
    const crossings = new IntersectionObserver((entries) => setIsInView(entries[entries.length - 1].isIntersecting));
    for (const observer of [resizes, crossings]) observer.observe(target);
    return () => [resizes, crossings].forEach((observer) => observer.disconnect());
  }, [element]);
  return { size, isInView };
}
