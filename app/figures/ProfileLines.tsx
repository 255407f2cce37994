import type { PointerEvent, ReactNode } from 'react';
import { capabilitiesOf } from '../../engine/web/graph.ts';
import { isWire } from '../../engine/web/model.ts';
import type { ProfileLine } from '../../engine/web/queries.ts';
import type { Projection } from '../insight/projection.ts';
import { useDocument } from '../store/document.ts';
import { useQuery } from '../store/use-query.ts';
import { followEditingDrag } from '../ui/follow-drag.ts';
import { lengthsLiteral, setEnd } from './edits.ts';
import { pointAt, type Scene } from './gestures.ts';
import { pixelIn, type Pixel } from './pixels.ts';

const ENDS = ['from', 'to'] as const;

function Stroke({ ends }: { ends: readonly Pixel[] }): ReactNode {
  const points = ends.join(' ');
  return (
    <>
      <polyline className="shape-halo" points={points} />
      <polyline className="shape-outline" strokeDasharray="5 3" points={points} />
    </>
  );
}

function Line({ line, scene, projection }: { line: ProfileLine; scene: Scene; projection: Projection }): ReactNode {
  const inputs = useDocument(({ model }) => model.nodes.find(({ name }) => name === line.node)?.inputs);
  const pixels = ENDS.map((end) => projection.toScreen(line[end]));
  const free = ENDS.filter((end) => !isWire(inputs?.[end]));

  function drag(down: PointerEvent<SVGElement>, ends: readonly (typeof ENDS)[number][]): void {
    if (down.button !== 0) return;
    down.stopPropagation();
    const svg = down.currentTarget.ownerSVGElement as SVGSVGElement;
    const [startX, startY] = pixelIn(svg, down);
    followEditingDrag(down, (_, event) => {
      const [x, y] = pixelIn(svg, event);
      // An end that stays is written down too, in case it was only a default.
      for (const end of free) {
        const [endX, endY] = pixels[ENDS.indexOf(end)];
        const point = ends.includes(end)
          ? pointAt(scene, [endX + x - startX, endY + y - startY])
          : inputs?.[end] === undefined && line[end];
        if (point) setEnd(line.node, end, lengthsLiteral(point, scene.picture.units));
      }
    });
  }

  const [cx, cy] = [0, 1].map((axis) => (pixels[0][axis] + pixels[1][axis]) / 2);
  return (
    <g role="group" aria-label={`Line of ${line.node}`}>
      <Stroke ends={pixels} />
      {free.length === 2 && (
        <rect
          className="shape-handle is-midpoint profile-middle"
          x={cx - 3.5}
          y={cy - 3.5}
          width={7}
          height={7}
          onPointerDown={(event) => drag(event, ENDS)}
          aria-description={`Drag to move the line of ${line.node}`}
        />
      )}
      {free.map((end) => {
        const [x, y] = pixels[ENDS.indexOf(end)];
        const { width, height } = scene.layout.plot;
        if (x < -1 || y < -1 || x > width + 1 || y > height + 1) return null;
        return (
          <circle
            key={end}
            className="shape-handle"
            cx={x}
            cy={y}
            r={4.5}
            onPointerDown={(event) => drag(event, [end])}
            aria-description={`${line.node}: ${end}`}
          />
        );
      })}
    </g>
  );
}

/** The lines of the profiles through a flat figure's meshes, and the one that is being drawn. */
export function ProfileLines({
  scene,
  projection,
  sketch,
}: {
  scene: Scene;
  projection: Projection;
  sketch?: readonly Pixel[];
}): ReactNode {
  const hasProfiles = useDocument(({ model }) =>
    model.nodes.some((node) => capabilitiesOf(node).handles?.kind === 'line'),
  );
  const { result = [] } = useQuery('profileLines', hasProfiles ? null : undefined, 'immediate');
  return (
    <svg className="shape-handles profile-lines">
      {result
        .filter(({ mesh }) => scene.picture.meshes.includes(mesh))
        .map((line) => (
          <Line key={line.node} {...{ line, scene, projection }} />
        ))}
      {sketch && <Stroke ends={sketch} />}
    </svg>
  );
}
