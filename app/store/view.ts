import { create } from 'zustand';
import { shallow } from 'zustand/shallow';
import { nodesAlong } from '../../engine/web/graph.ts';
import type { FigureSubject } from '../../engine/web/inspect.ts';
import { currentModel, onOpening } from './document.ts';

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
  /** The node by which each of them was entered, and so whose values show. */
  uses: string[];
  /** The latest request to bring a node into view. */
  revealed?: { name: string; among?: readonly string[] };
  probe?: Probe;
  /** The output drawn without a figure node, by its node's path. */
  preview?: Omit<FigureSubject, 'preview'>;
  /** The open tab below the canvas. */
  drawer?: Drawer;
  /** The palette has given its room to a graph that needs it, whatever the preference is. */
  isPaletteAway?: boolean;
  /** The theme in force. */
  theme: 'light' | 'dark';
}

const OUTERMOST = { selection: [], groupPath: [], uses: [] };

/** Passing state: never saved, and never undone. */
export const useView = create<ViewState>(() => ({ ...OUTERMOST, theme: 'light' }));

/** What the paths of the nodes on the canvas start with: `use/` inside a group, and else nothing. */
export const insideOf = ({ uses }: ViewState): string => uses.map((use) => `${use}/`).join('');

/** The name by which the engine knows the values of a node on the canvas. */
export const usePath = (name: string): string => useView(insideOf) + name;

/** Keeps up a subscription that depends on a part of the view. `start` gives the way to stop it. */
export function watchView<Part>(select: (view: ViewState) => Part, start: (part: Part) => (() => void) | void): void {
  let stop = start(select(useView.getState()));
  useView.subscribe((view, before) => {
    if (shallow(select(view), select(before))) return;
    stop?.();
    stop = start(select(view));
  });
}

/** Goes back out until `depth` groups remain entered. */
export function leaveGroups(depth: number): void {
  useView.setState(({ groupPath, uses }) => ({
    groupPath: groupPath.slice(0, depth),
    uses: uses.slice(0, depth),
    selection: [],
  }));
}

/** Selects the node at a path and scrolls the canvas to it, or to all those that it is `among`. */
export function revealNode(path: string, among?: readonly string[]): void {
  const nodes = nodesAlong(currentModel(), path);
  const node = nodes.pop();
  if (!node) return;
  useView.setState({
    selection: [node.name],
    groupPath: nodes.map(({ settings }) => String(settings.group)),
    uses: nodes.map(({ name }) => name),
    revealed: { name: node.name, among },
  });
}

onOpening(() => useView.setState({ ...OUTERMOST, revealed: undefined, probe: undefined, preview: undefined }));
