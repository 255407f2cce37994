import { create } from 'zustand';
import type { InputSocket, Offer } from '../../engine/web/graph.ts';
import type { Point } from '../../engine/web/model.ts';
import type { OpenStep } from '../store/document.ts';

/** A socket of a node, on either side. */
export interface Port extends InputSocket {
  side: 'inputs' | 'outputs';
}

export const inletKey = ({ node, socket }: InputSocket): string => `${node}:${socket}`;
export const portKey = (port: Port): string => `${port.side}:${inletKey(port)}`;

/** What floats above the canvas, at a point of the screen. */
export type Overlay = { at: Point } & (
  | { kind: 'add'; /** The new node is wired to this. */ port?: Port; listsSockets?: boolean; isPlaced?: boolean }
  | { kind: 'find' }
  | { kind: 'menu'; target: 'nodes' | 'wire' | 'canvas' }
);

/** What the pointer is doing, or last did. */
type Gesture =
  /** With Shift, a press keeps what was selected, and so does the box that it may go on to draw. */
  | { kind: 'press' | 'box'; kept: string[] }
  /** Windows asks for a menu only once the right button is released. */
  | { kind: 'right-press'; releasedAt: number }
  /** Frames carry nodes along, at these offsets from the node under the pointer. */
  | { kind: 'nodes'; leader: string; offsets: Map<string, Point> }
  /** A drag's own data cannot be read until it is dropped. */
  | { kind: 'palette'; offer: Offer };

interface CanvasState {
  gesture?: Gesture;
  overlay?: Overlay;
  /** A wire is known by the socket that it goes into. */
  selectedWire?: InputSocket;
  /** The wire that the node being dragged would be spliced into. */
  splicing?: InputSocket;
  renaming?: string;
  /** A node that is to take the focus once it is drawn, or to give it to its first field. */
  focus?: { name: string; inField?: boolean };
  /** While thumbnails show, the undo step that made room for them. */
  thumbnails?: OpenStep;
  /** A run of nudges of one selection is one undo step. */
  nudging?: { step: OpenStep; selection: string[] };
  /** What was last copied, for a browser that will not let a menu read the clipboard. */
  copied?: string;
  /** Which of the models that have been opened they came from. */
  copiedFrom?: number;
  wantsMinimap?: boolean;
  /** The graph was too large to show whole when it opened. */
  overflows?: boolean;
  /** The frame that the view is on. */
  section?: string;
}

/** Passing state that only the canvas needs. */
export const useCanvas = create<CanvasState>(() => ({}));

export const currentGesture = (): Gesture | undefined => useCanvas.getState().gesture;
export const setGesture = (gesture?: Gesture): void => useCanvas.setState({ gesture });

export const hasMinimap = ({ wantsMinimap, overflows }: CanvasState): boolean => wantsMinimap ?? overflows ?? false;
