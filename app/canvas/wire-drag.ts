import type { PointerEvent } from 'react';
import { create } from 'zustand';
import { connect, connectRefusal, setInput, sourceOf, type InputSocket, type Link } from '../../engine/web/graph.ts';
import { isWire, type Point } from '../../engine/web/model.ts';
import { currentGraph, editGraph, indexOf } from '../store/graph.ts';
import { useView } from '../store/view.ts';
import { followDrag } from '../ui/follow-drag.ts';
import { notifyRefusal } from '../ui/Notices.tsx';
import { connectionOf, likeliestPort, otherSide, portsThatFit } from './ports.ts';
import { inletKey, portKey, useCanvas, type Port } from './state.ts';
import { isOnCanvas, panBy, pointOf, screenBox, surface } from './viewport.ts';
import { portPosition } from './wire-shape.ts';

/** In pixels of the screen. */
const SNAP = 18;
const EDGE = 20;

interface WireDrag {
  /** The end that stays. */
  port: Port;
  /** The wire that was picked up, if it is not a new one. */
  lifted?: InputSocket;
  /** Keys of the ports that fit. */
  fitting: Set<string>;
}

export interface WireAim {
  at: Point;
  target?: Port;
  refusal?: string;
}

/** The wire in the hand, and where it points. They are apart because every socket watches the first. */
export const useWireDrag = create<{ drag?: WireDrag }>(() => ({}));
export const useAim = create<{ aim?: WireAim }>(() => ({}));

/** The nearest socket within reach, or else the likeliest one of the node under the pointer. */
function portNear(at: Point, { port }: WireDrag): Port | undefined {
  const side = otherSide(port);
  const cardAt = (dx: number): HTMLElement | null | undefined =>
    document.elementFromPoint(at.x + dx, at.y)?.closest<HTMLElement>('.react-flow__node-card');
  const card = cardAt(0) ?? cardAt(side === 'inputs' ? SNAP : -SNAP);
  const node = indexOf(currentGraph()).get(card?.dataset.id ?? '');
  if (!card || !node) return undefined;
  // The whole of a socket's line counts as the socket, and in a table the whole of its cell.
  const level = [...card.querySelectorAll<HTMLElement>(`.socket.${side}`)].filter(({ parentElement }) => {
    const { top, bottom } = (parentElement as HTMLElement).getBoundingClientRect();
    return at.y >= top && at.y < bottom;
  });
  const socket = level.findLast((each) => each.getBoundingClientRect().left <= at.x) ?? level.at(0);
  if (socket) return { node: node.name, socket: socket.dataset.handleid as string, side };
  return likeliestPort(currentGraph(), node, port) ?? { node: node.name, socket: '', side };
}

function aimAt(at: Point, drag: WireDrag): WireAim {
  const target = portNear(at, drag);
  if (!target) return { at };
  const refusal = target.socket
    ? connectRefusal(currentGraph(), ...connectionOf(drag.port, target))
    : `${target.node} has no ${target.side}`;
  return { at, target, refusal };
}

function drop({ port, lifted }: WireDrag, { at, target, refusal }: WireAim): void {
  if (refusal) {
    // Letting go where it started is a change of mind.
    if (target?.node !== port.node || Math.abs((portPosition(port, 'screen')?.x ?? 0) - at.x) > SNAP)
      notifyRefusal(refusal);
  } else if (target) {
    const [wire, inlet] = connectionOf(port, target);
    editGraph((graph) => {
      if (lifted && inletKey(lifted) !== inletKey(inlet)) setInput(graph, lifted);
      connect(graph, wire, inlet);
    });
  } else if (lifted) editGraph((graph) => setInput(graph, lifted));
  else useCanvas.setState({ overlay: { kind: 'add', at, port, isPlaced: true } });
}

/** Scrolls for as long as a wire is held at the edge of the canvas. */
function scrollAtEdges(): void {
  const at = useAim.getState().aim?.at;
  const { drag } = useWireDrag.getState();
  if (!drag) return;
  const { left, right, top, bottom } = screenBox();
  const push = (value: number, low: number, high: number): number =>
    Math.min(12, Math.max(0, low + EDGE - value) / 2) - Math.min(12, Math.max(0, value - high + EDGE) / 2);
  const [x, y] = at ? [push(at.x, left, right), push(at.y, top, bottom)] : [0, 0];
  if (at && (x || y)) {
    panBy(x, y);
    useAim.setState({ aim: aimAt(at, drag) });
  }
  requestAnimationFrame(scrollAtEdges);
}

function dragWire(event: PointerEvent, port: Port, lifted: InputSocket | undefined, click: () => void): void {
  if (event.button !== 0) return;
  let drag: WireDrag;
  followDrag(event, {
    click,
    start() {
      drag = { port, lifted, fitting: new Set(portsThatFit(currentGraph(), port).map(portKey)) };
      useWireDrag.setState({ drag });
      scrollAtEdges();
    },
    move: (at) => useAim.setState({ aim: aimAt(at, drag) }),
    end(at) {
      const aim = at && isOnCanvas(at) && aimAt(at, drag);
      useWireDrag.setState({ drag: undefined });
      useAim.setState({ aim: undefined });
      if (aim) drop(drag, aim);
    },
  });
}

function outputOf({ wire }: Link): Port {
  return { node: wire.from, socket: sourceOf(currentGraph(), wire)?.name ?? wire.output ?? '', side: 'outputs' };
}

/** Lists what a socket could be wired to, which is how the keyboard wires. */
export function chooseWire(port: Port): void {
  const at = portPosition(port, 'screen') ?? surface.pointer ?? { x: 0, y: 0 };
  useCanvas.setState({ overlay: { kind: 'add', at: { x: at.x + 12, y: at.y }, port, listsSockets: true } });
}

/** Dragging from a socket draws a new wire, or picks up the one that goes into it. */
export function pressSocket(event: PointerEvent, port: Port): void {
  const index = indexOf(currentGraph());
  const wire = port.side === 'inputs' ? index.get(port.node)?.inputs[port.socket] : undefined;
  const link = isWire(wire) && index.has(wire.from) ? { ...port, wire } : undefined;
  dragWire(event, link ? outputOf(link) : port, link, () => chooseWire(port));
}

export function selectWire({ node, socket }: InputSocket): void {
  useView.setState({ selection: [] });
  useCanvas.setState({ selectedWire: { node, socket } });
}

/** Dragging a wire picks up its nearer end. */
export function pressWire(event: PointerEvent, link: Link): void {
  if (event.pointerType === 'touch') return;
  const at = pointOf(event);
  const ends: Port[] = [outputOf(link), { node: link.node, socket: link.socket, side: 'inputs' }];
  const [toSource, toTarget] = ends.map((port) => {
    const { x, y } = portPosition(port, 'screen') ?? at;
    return Math.hypot(x - at.x, y - at.y);
  });
  dragWire(event, ends[toSource < toTarget ? 1 : 0], link, () => selectWire(link));
}
