import './shapes.css';
import type { KeyboardEvent, PointerEvent, ReactNode } from 'react';
import type { Literal } from '../../engine/web/model.ts';
import type { Pixel } from '../figures/pixels.ts';
import { currentModel, edit, useDocument } from '../store/document.ts';
import { editSetting } from '../store/graph.ts';
import { useReport } from '../store/report.ts';
import { usePath, useView } from '../store/view.ts';
import { followEditingDrag } from '../ui/follow-drag.ts';
import { ARROW_DIRECTIONS } from '../ui/keys.ts';
import { notify } from '../ui/Notices.tsx';
import { useDrawing } from './drawing.ts';
import type { Handle } from './handle.ts';
import { PolygonDraft } from './PolygonDraft.tsx';
import { pathOf, targetAt, type Projection } from './projection.ts';
import { editableShape } from './shapes.ts';
import { HANDLE_GAP, distance, spread } from './spread.ts';

/** In pixels. A shorter edge has no handle in its middle. */
const SHORTEST_EDGE = 28;
const MOST_SHAPES = 12;

function Shape({ name, projection }: { name: string; projection: Projection }): ReactNode {
  const path = usePath(name);
  const model = useDocument((state) => state.model);
  // Corners that are wired are known from the report.
  const reports = useReport(({ nodes }) => nodes);
  const shape = editableShape(model, path, reports);
  if (!shape) return null;
  const { outline, handles, vertices } = shape;

  const corners = outline.map(projection.toScreen);
  const points = handles.map(({ point }) => projection.toScreen(point));
  const places = spread(points);
  const move = (handle: Handle | undefined, to: Pixel): void =>
    edit((draft) => handle?.move(draft, targetAt(projection, to)));

  /** The point moves as the pointer does, for its handle may stand a little way off. */
  function drag(down: PointerEvent, [x, y]: Pixel, grab: () => Handle | undefined): void {
    down.stopPropagation();
    if (down.button !== 0) return;
    let handle: Handle | undefined;
    followEditingDrag(down, (to) => move((handle ??= grab()), [x + to.x - down.clientX, y + to.y - down.clientY]));
  }

  const setVertices = (rows: Literal[][]): void => editSetting(name, 'vertices', rows);

  function removeVertex(i: number): void {
    if (vertices && vertices.length <= 3) notify('A polygon needs at least three corners.');
    else if (vertices) setVertices(vertices.toSpliced(i, 1));
  }

  function insertVertex(i: number): Handle | undefined {
    setVertices(vertices?.toSpliced(i + 1, 0, vertices[i]) ?? []);
    return editableShape(currentModel(), path, reports)?.handles[i + 1];
  }

  /** The middles of the edges that are clear of every other handle. */
  const middles: { edge: number; at: Pixel }[] = [];
  for (const [edge, from] of vertices ? corners.entries() : []) {
    const to = corners[(edge + 1) % corners.length];
    const at: Pixel = [(from[0] + to[0]) / 2, (from[1] + to[1]) / 2];
    const isClear = (): boolean =>
      [...places, ...middles.map((other) => other.at)].every((other) => distance(at, other) >= HANDLE_GAP);
    if (distance(from, to) >= SHORTEST_EDGE && isClear()) middles.push({ edge, at });
  }

  function onKeyDown(event: KeyboardEvent, i: number): void {
    const direction = ARROW_DIRECTIONS[event.key];
    const [[x, y], pixels] = [points[i], event.shiftKey ? 10 : 2];
    if (direction) move(handles[i], [x + pixels * direction.x, y + pixels * direction.y]);
    else if (event.key === 'Delete' || event.key === 'Backspace') removeVertex(i);
    else return;
    event.preventDefault();
    event.stopPropagation();
  }

  return (
    <g role="group" aria-label={`Handles of ${name}`}>
      <polygon className="shape-halo" points={pathOf(projection, outline)} />
      <polygon className="shape-outline" points={pathOf(projection, outline)} />
      {middles.map(({ edge, at }) => (
        <circle
          key={edge}
          className="shape-handle is-midpoint"
          cx={at[0]}
          cy={at[1]}
          r={3.5}
          onPointerDown={(event) => drag(event, at, () => insertVertex(edge))}
          aria-description="Drag to add a vertex"
        />
      ))}
      <path className="shape-leash" d={points.map((point, i) => `M${point.join()}L${places[i].join()}`).join('')} />
      {handles.map((handle, i) => {
        const [cx, cy] = places[i];
        return (
          <circle
            key={i}
            className="shape-handle"
            {...{ cx, cy }}
            r={4.5}
            role="button"
            tabIndex={0}
            aria-label={handle.label}
            onPointerDown={(event) => drag(event, points[i], () => handle)}
            onDoubleClick={(event) => {
              event.stopPropagation();
              removeVertex(i);
            }}
            onKeyDown={(event) => onKeyDown(event, i)}
            aria-description={vertices ? `${handle.label}: double-click to remove` : handle.label}
          />
        );
      })}
    </g>
  );
}

/** Handles for the selected shapes, laid over a 2D figure's plot area. */
export function ShapeHandles({ projection }: { projection: Projection }): ReactNode {
  const selection = useView(({ selection: names }) => (names.length <= MOST_SHAPES ? names : undefined));
  const corners = useDrawing((state) => state.corners);
  return (
    <svg className="shape-handles">
      {corners ? (
        <PolygonDraft corners={corners} projection={projection} />
      ) : (
        selection?.map((name) => <Shape key={name} name={name} projection={projection} />)
      )}
    </svg>
  );
}
