import { ViewportPortal, type EdgeProps } from '@xyflow/react';
import type { ReactNode } from 'react';
import type { Link } from '../../engine/web/graph.ts';
import { asSentence } from '../ui/format.ts';
import { useCarried } from './carried.ts';
import type { FlowEdge } from './flow.ts';
import { inletKey, useCanvas } from './state.ts';
import { surface } from './viewport.ts';
import { pressWire, useAim, useHeld } from './wire-drag.ts';
import { portPosition, wirePath } from './wire-shape.ts';

/** React Flow ends a wire at the edge of a handle, which is wider than the socket drawn in it. */
const HANDLE_RADIUS = 9;

export function Wire({ id, data, sourceX, sourceY, targetX, targetY }: EdgeProps<FlowEdge>): ReactNode {
  const link = data?.link as Link;
  const carried = useCarried(link.wire);
  const isLifted = useHeld(({ held }) => held?.lifted !== undefined && inletKey(held.lifted) === id);
  const isMarked = useCanvas(({ selectedWire, splicing }) =>
    [selectedWire, splicing].some((inlet) => inlet && inletKey(inlet) === id),
  );
  if (isLifted) return null;
  const path = wirePath({ x: sourceX - HANDLE_RADIUS, y: sourceY }, { x: targetX + HANDLE_RADIUS, y: targetY });
  return (
    <g
      className={`wire ${data?.weight}${carried?.onParticles ? ' on-particles' : ''}${isMarked ? ' marked' : ''}`}
      data-look={carried?.look ?? 'stray'}
      data-words={`${link.wire.from} → ${link.node}. ${asSentence(carried?.words ?? 'its output is not known')}`}
      onPointerDown={(event) => pressWire(event, link)}
    >
      <path className="wire-reach" d={path} />
      <path className="wire-line" d={path} />
    </g>
  );
}

/** The wire in the hand. */
export function HeldWire(): ReactNode {
  const port = useHeld(({ held }) => held?.port);
  const aim = useAim((state) => state.aim);
  const fixed = port && portPosition(port);
  const loose =
    aim && ((aim.target && !aim.refusal && portPosition(aim.target)) || surface.flow?.screenToFlowPosition(aim.at));
  if (!port || !fixed || !loose) return null;
  return (
    <ViewportPortal>
      <svg className={aim?.refusal ? 'held-wire refused' : 'held-wire'} aria-hidden>
        <path d={port.side === 'outputs' ? wirePath(fixed, loose) : wirePath(loose, fixed)} />
        <circle cx={loose.x} cy={loose.y} r={4} />
      </svg>
    </ViewportPortal>
  );
}
