import { create } from 'zustand';
import type { Inlet } from '../../engine/web/graph.ts';
import type { Point } from '../../engine/web/model.ts';

/** A socket of a node, on either side. */
export interface Port extends Inlet {
  side: 'inputs' | 'outputs';
}

export const inletKey = ({ node, socket }: Inlet): string => `${node}:${socket}`;
export const portKey = (port: Port): string => `${port.side}:${inletKey(port)}`;

/** What floats above the canvas, at a point of the screen. */
export type Overlay = { at: Point } & (
  | { kind: 'add'; /** The new node is wired to this. */ port?: Port; listsSockets?: boolean; isPlaced?: boolean }
  | { kind: 'find' }
  | { kind: 'menu'; target: 'nodes' | 'wire' | 'canvas' }
);

interface CanvasState {
  overlay?: Overlay;
  /** A wire is known by the socket that it goes into. */
  selectedWire?: Inlet;
  /** The wire that the node being dragged would be spliced into. */
  splicing?: Inlet;
  renaming?: string;
  /** A node that is to take the focus once it is drawn, or to give it to its first field. */
  focus?: { name: string; inField?: boolean };
  hasThumbnails: boolean;
  wantsMinimap?: boolean;
  /** The graph was too large to show whole when it opened. */
  overflows?: boolean;
  /** The frame that the view is on. */
  section?: string;
}

/** Passing state that only the canvas needs. */
export const useCanvas = create<CanvasState>(() => ({ hasThumbnails: false }));

export const hasMinimap = ({ wantsMinimap, overflows }: CanvasState): boolean => wantsMinimap ?? overflows ?? false;
