import type { PointerEvent } from 'react';
import type { Box } from '../../engine/web/model.ts';

/** Pixels from a plot area's top left corner. */
export type Pixel = [x: number, y: number];

export function pixelIn(element: Element, { clientX, clientY }: Pick<PointerEvent, 'clientX' | 'clientY'>): Pixel {
  const { left, top } = element.getBoundingClientRect();
  return [clientX - left, clientY - top];
}

export const styleOf = ({ x, y, width, height }: Box): Record<string, number> => ({ left: x, top: y, width, height });
