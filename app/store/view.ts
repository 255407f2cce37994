import { create } from 'zustand';
import { useDocument } from './document.ts';

/** A point picked in a figure. */
export interface Probe {
  point: number[];
  /** The figure node that it was picked in; absent for the preview. */
  figure?: string;
  /** Set when it is a particle: the swarm's node, and the particle's index. */
  particle?: { swarm: string; index: number };
}

export type Drawer = 'problems' | 'python' | 'data' | 'import';

interface ViewState {
  /** Names of nodes in the graph on the canvas. */
  selection: string[];
  /** The groups that have been entered, outermost first. The canvas shows the last, or else the model. */
  groupPath: string[];
  /** The latest request to bring a node into view. */
  revealed?: { name: string; among?: readonly string[] };
  probe?: Probe;
  /** The output drawn without a figure node. */
  preview?: { node: string; output?: string };
  /** The open tab below the canvas. */
  drawer?: Drawer;
  /** The theme in force. */
  theme: 'light' | 'dark';
}

/** Passing state: never saved, and never undone. */
export const useView = create<ViewState>(() => ({ selection: [], groupPath: [], theme: 'light' }));

/** Selects one of the model's nodes and scrolls the canvas to it, or to all those that it is `among`. */
export function revealNode(name: string, among?: readonly string[]): void {
  useView.setState({ selection: [name], groupPath: [], revealed: { name, among } });
}

useDocument.subscribe(({ opened }, before) => {
  if (opened !== before.opened)
    useView.setState({ selection: [], groupPath: [], revealed: undefined, probe: undefined, preview: undefined });
});
