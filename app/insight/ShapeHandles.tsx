import './shapes.css';
import { useEffect, useState, type KeyboardEvent, type MouseEvent, type PointerEvent, type ReactNode } from 'react';
import type { Literal, Model, ModelNode } from '../../engine/model/types.ts';
import { beginGesture, currentModel, edit, endGesture, useDocument } from '../store/document.ts';
import { useView } from '../store/view.ts';
import { notify } from '../ui/Notices.tsx';
import { addCorner, cancelDrawing, finishDrawing, useDrawing } from './drawing.ts';
import { editableShape, type EditableShape, type Handle, type Point, type Target } from './shapes.ts';

/** Between a 2D figure's domain and CSS pixels from its plot area's top left corner. */
export interface Projection {
  toScreen(point: readonly number[]): [number, number];
  toDomain(x: number, y: number): [number, number];
}

const ARROWS: Partial<Record<string, Point>> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, -1],
  ArrowDown: [0, 1],
};
const CLOSING_PIXELS = 8;

function targetAt(projection: Projection, x: number, y: number): Target {
  const [point, next] = [projection.toDomain(x, y), projection.toDomain(x + 1, y + 1)];
  return { point, pixel: Math.min(Math.abs(next[0] - point[0]), Math.abs(next[1] - point[1])) };
}

function targetUnder(
  projection: Projection,
  within: Element,
  { clientX, clientY }: Pick<MouseEvent, 'clientX' | 'clientY'>,
): Target {
  const { left, top } = (within.closest('svg') as SVGSVGElement).getBoundingClientRect();
  return targetAt(projection, clientX - left, clientY - top);
}

const pathOf = (projection: Projection, points: readonly Point[]): string =>
  points.map((point) => projection.toScreen(point)).join(' ');

function setVertices(name: string, vertices: Literal[][]): void {
  edit(({ nodes }) => ((nodes.find((node) => node.name === name) as ModelNode).settings.vertices = vertices));
}

const shapeNamed = (model: Model, name: string): EditableShape | undefined => {
  const node = model.nodes.find((other) => other.name === name);
  return node && editableShape(model, node);
};

function Shape({ name, projection }: { name: string; projection: Projection }): ReactNode {
  const shape = shapeNamed(
    useDocument(({ model }) => model),
    name,
  );
  if (!shape) return null;
  const { outline, handles, vertices } = shape;

  function drag(down: PointerEvent<SVGElement>, grab: () => Handle | undefined): void {
    down.stopPropagation();
    if (down.button !== 0) return;
    const svg = down.currentTarget.ownerSVGElement as SVGSVGElement;
    const listening = new AbortController();
    const release = (): void => {
      listening.abort();
      endGesture();
    };
    beginGesture();
    const handle = grab();
    window.addEventListener(
      'pointermove',
      (event) => edit((draft) => handle?.move(draft, targetUnder(projection, svg, event))),
      listening,
    );
    window.addEventListener('pointerup', release, listening);
    window.addEventListener('pointercancel', release, listening);
  }

  function removeVertex(i: number): void {
    if (vertices && vertices.length <= 3) notify('A polygon needs at least three corners.');
    else if (vertices) setVertices(name, vertices.toSpliced(i, 1));
  }

  function insertVertex(i: number, [x, y]: Point): Handle | undefined {
    setVertices(name, vertices?.toSpliced(i + 1, 0, vertices[i]) ?? []);
    const handle = shapeNamed(currentModel(), name)?.handles[i + 1];
    edit((draft) => handle?.move(draft, targetAt(projection, x, y)));
    return handle;
  }

  function onKeyDown(event: KeyboardEvent, i: number): void {
    const step = ARROWS[event.key]?.map((pixels) => pixels * (event.shiftKey ? 10 : 2));
    const [x, y] = projection.toScreen(handles[i].point);
    if (step) edit((draft) => handles[i].move(draft, targetAt(projection, x + step[0], y + step[1])));
    else if (event.key === 'Delete' || event.key === 'Backspace') removeVertex(i);
    else return;
    event.preventDefault();
    event.stopPropagation();
  }

  return (
    <g role="group" aria-label={`Handles of ${name}`}>
      <polygon className="shape-halo" points={pathOf(projection, outline)} />
      <polygon className="shape-outline" points={pathOf(projection, outline)} />
      {vertices?.map((_, i) => {
        const [[ax, ay], [bx, by]] = [outline[i], outline[(i + 1) % outline.length]].map(projection.toScreen);
        const [cx, cy] = [(ax + bx) / 2, (ay + by) / 2];
        if (Math.hypot(bx - ax, by - ay) < 28) return null;
        return (
          <circle
            key={i}
            className="shape-handle is-midpoint"
            {...{ cx, cy }}
            r={3.5}
            onPointerDown={(event) => drag(event, () => insertVertex(i, [cx, cy]))}
          >
            <title>Drag to add a vertex</title>
          </circle>
        );
      })}
      {handles.map((handle, i) => {
        const [cx, cy] = projection.toScreen(handle.point);
        return (
          <circle
            key={i}
            className="shape-handle"
            {...{ cx, cy }}
            r={5}
            role="button"
            tabIndex={0}
            aria-label={handle.label}
            onPointerDown={(event) => drag(event, () => handle)}
            onDoubleClick={(event) => {
              event.stopPropagation();
              removeVertex(i);
            }}
            onKeyDown={(event) => onKeyDown(event, i)}
          >
            <title>{vertices ? `${handle.label}: double-click to remove` : handle.label}</title>
          </circle>
        );
      })}
    </g>
  );
}

function Drawing({ corners, projection }: { corners: readonly Target[]; projection: Projection }): ReactNode {
  const [pointer, setPointer] = useState<Point>();

  useEffect(() => {
    const listening = new AbortController();
    const onKeyDown = (event: globalThis.KeyboardEvent): void => {
      if (event.key !== 'Enter' && event.key !== 'Escape') return;
      // Every figure listens, and one is enough.
      event.stopImmediatePropagation();
      event.preventDefault();
      (event.key === 'Enter' ? finishDrawing : cancelDrawing)();
    };
    window.addEventListener('keydown', onKeyDown, { capture: true, signal: listening.signal });
    return () => listening.abort();
  }, []);

  function onPointerDown(event: PointerEvent<SVGElement>): void {
    event.stopPropagation();
    const target = targetUnder(projection, event.currentTarget, event);
    const [x, y] = projection.toScreen(target.point);
    const isOn = (corner?: Target): boolean => {
      const [cx, cy] = corner ? projection.toScreen(corner.point) : [Infinity, Infinity];
      return Math.hypot(cx - x, cy - y) < CLOSING_PIXELS;
    };
    if (isOn(corners[0]) || isOn(corners.at(-1))) finishDrawing();
    else addCorner(target);
  }

  const path = pathOf(projection, [...corners.map(({ point }) => point), ...(pointer ? [pointer] : [])]);
  return (
    <g
      onPointerDown={onPointerDown}
      onPointerMove={(event) => setPointer(targetUnder(projection, event.currentTarget, event).point)}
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

/** Handles for the selected shapes, laid over a 2D figure's plot area. */
export function ShapeHandles({ projection }: { projection: Projection }): ReactNode {
  const selection = useView(({ selection: names, groupPath }) =>
    groupPath.length === 0 && names.length <= 12 ? names : undefined,
  );
  const corners = useDrawing((state) => state.corners);
  return (
    <svg className="shape-handles">
      {corners ? (
        <Drawing corners={corners} projection={projection} />
      ) : (
        selection?.map((name) => <Shape key={name} name={name} projection={projection} />)
      )}
    </svg>
  );
}
