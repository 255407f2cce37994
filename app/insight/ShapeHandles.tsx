import type { ReactNode } from 'react';

/** Between a 2D figure's domain and CSS pixels from its plot area's top left corner. */
export interface Projection {
  toScreen(point: readonly number[]): [number, number];
  toDomain(x: number, y: number): [number, number];
}

/** Handles for the selected shape, laid over a 2D figure's plot area. */
export function ShapeHandles(_: { projection: Projection }): ReactNode {
  return null;
}
