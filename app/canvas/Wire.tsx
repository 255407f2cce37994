import { ViewportPortal, type EdgeProps } from '@xyflow/react';
import type { ReactNode } from 'react';
import type { Link } from '../../engine/web/graph.ts';
import { currentGraph } from '../store/graph.ts';
import { asSentence } from '../ui/format.ts';
import { Tooltip } from '../ui/Tooltip.tsx';
import type { FlowEdge } from './flow.ts';
import { socketAt } from './ports.ts';
import { useWireType } from './socket-type.ts';
import { inletKey, useCanvas } from './state.ts';
import { isFar, surface } from './viewport.ts';
import { pressWire, useAim, useWireDrag } from './wire-drag.ts';
import { portPosition, wirePath } from './wire-shape.ts';

/** React Flow ends a wire at the edge of a handle, which is wider than the socket drawn in it. */
const HANDLE_RADIUS = 9;

export function Wire({ id, data, sourceX, sourceY, targetX, targetY }: EdgeProps<FlowEdge>): ReactNode {
  const link = data?.link as Link;
  const socketType = useWireType(link.wire);
  const isLifted = useWireDrag(({ drag }) => drag?.lifted !== undefined && inletKey(drag.lifted) === id);
  const isMarked = useCanvas(({ selectedWire, splicing }) =>
    [selectedWire, splicing].some((inlet) => inlet && inletKey(inlet) === id),
  );
  if (isLifted) return null;
  const path = wirePath({ x: sourceX - HANDLE_RADIUS, y: sourceY }, { x: targetX + HANDLE_RADIUS, y: targetY });
  return (
    <g
      className={`wire ${data?.weight}${socketType?.onParticles ? ' on-particles' : ''}${isMarked ? ' marked' : ''}`}
      data-look={socketType?.look ?? 'stray'}
      aria-description={`${link.wire.from} → ${link.node}. ${asSentence(socketType?.words ?? 'its output is not known')}`}
      onPointerDown={(event) => pressWire(event, link)}
    >
      <path className="wire-reach" d={path} />
      <path className="wire-line" d={path} />
    </g>
  );
}

/** The wire being dragged. It says why it cannot go where it points, or from afar which socket that is. */
export function DraggedWire(): ReactNode {
  const port = useWireDrag(({ drag }) => drag?.port);
  const aim = useAim((state) => state.aim);
  const fixed = port && portPosition(port);
  const loose =
    aim && ((aim.target && !aim.refusal && portPosition(aim.target)) || surface.flow?.screenToFlowPosition(aim.at));
  if (!port || !fixed || !loose) return null;
  const { at, target, refusal } = aim;
  const hint = refusal
    ? asSentence(refusal)
    : target && isFar() && `${socketAt(currentGraph(), target)?.label} of ${target.node}`;
  return (
    <ViewportPortal>
      <svg className={refusal ? 'dragged-wire refused' : 'dragged-wire'} aria-hidden>
        <path d={port.side === 'outputs' ? wirePath(fixed, loose) : wirePath(loose, fixed)} />
        <circle cx={loose.x} cy={loose.y} r={4} />
      </svg>
      {hint && <Tooltip at={at} text={hint} isError={Boolean(refusal)} />}
    </ViewportPortal>
  );
}
