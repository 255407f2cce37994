import { useEffect, useState, type PointerEvent, type ReactNode } from 'react';
import { pixelIn, type Pixel } from '../figures/pixels.ts';
import { addCorner, cancelDrawing, finishDrawing } from './drawing.ts';
import type { Point, Target } from './handle.ts';
import { pathOf, targetAt, type Projection } from './projection.ts';
import { distance } from './spread.ts';

const CLOSING_PIXELS = 8;

const pixelOf = (event: PointerEvent<SVGElement>): Pixel =>
  pixelIn(event.currentTarget.ownerSVGElement as SVGSVGElement, event);

function onKeyDown(event: KeyboardEvent): void {
  if (event.key !== 'Enter' && event.key !== 'Escape') return;
  // Every figure listens, and one is enough.
  event.stopImmediatePropagation();
  event.preventDefault();
  (event.key === 'Enter' ? finishDrawing : cancelDrawing)();
}

/** The polygon that is being drawn, on a sheet that takes the clicks. */
export function PolygonDraft({
  corners,
  projection,
}: {
  corners: readonly Target[];
  projection: Projection;
}): ReactNode {
  const [pointer, setPointer] = useState<Point>();

  useEffect(() => {
    const listening = new AbortController();
    addEventListener('keydown', (event) => onKeyDown(event), { capture: true, signal: listening.signal });
    return () => listening.abort();
  }, []);

  function onPointerDown(event: PointerEvent<SVGElement>): void {
    event.stopPropagation();
    const pixel = pixelOf(event);
    const isOn = (corner?: Target): boolean =>
      corner !== undefined && distance(projection.toScreen(corner.point), pixel) < CLOSING_PIXELS;
    if (isOn(corners.at(0)) || isOn(corners.at(-1))) finishDrawing();
    else addCorner(targetAt(projection, pixel));
  }

  const path = pathOf(projection, [...corners.map(({ point }) => point), ...(pointer ? [pointer] : [])]);
  return (
    <g
      onPointerDown={onPointerDown}
      onPointerMove={(event) => setPointer(projection.toDomain(...pixelOf(event)))}
      onPointerLeave={() => setPointer(undefined)}
    >
      <rect className="shape-sheet" width="100%" height="100%" />
      <polygon className="shape-halo" points={path} />
      <polygon className="shape-outline" points={path} />
      {corners.map(({ point }, i) => {
        const [cx, cy] = projection.toScreen(point);
        return <circle key={i} className="shape-handle" {...{ cx, cy }} r={i === 0 ? 5 : 3.5} />;
      })}
    </g>
  );
}
