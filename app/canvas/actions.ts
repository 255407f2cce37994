// What the commands do to the selection.
import {
  addFrame,
  boundsOf,
  capabilitiesOf,
  copyNodes,
  definitionOf,
  freeSpot,
  GAP,
  groupOf,
  likeliestInput,
  linksInto,
  loadCollapse,
  loadExpand,
  makeGroup,
  nodesIn,
  pasteNodes,
  removeNodes,
  setInput,
  socketsOf,
  ungroup,
  type NodeSocket,
} from '../../engine/web/graph.ts';
import type { Box, ModelNode } from '../../engine/web/model.ts';
import { currentModel } from '../store/document.ts';
import { currentGraph, editGraph } from '../store/graph.ts';
import { insideOf, leaveGroups, useView } from '../store/view.ts';
import { drawnBoxes, withFramed } from './flow.ts';
import { focusCanvas, goTo, onlySelected, selectAndShow, select, selectedNames, selectedNodes } from './selecting.ts';
import { useCanvas, type Port } from './state.ts';
import { zoomToEdit, bringIntoView } from './viewport.ts';
import { chooseWire } from './wire-drag.ts';

function boxesOf(names: readonly string[]): Box[] {
  const boxes = drawnBoxes();
  return names.flatMap((name) => boxes.get(name) ?? []);
}

export function deleteSelection({ heal = false } = {}): void {
  const { selectedWire } = useCanvas.getState();
  const names = selectedNames();
  editGraph((graph) => (selectedWire ? setInput(graph, selectedWire) : removeNodes(graph, names, { heal })));
  focusCanvas();
}

export function disconnectSelection(): void {
  const names = new Set(selectedNames());
  editGraph((graph) => {
    for (const link of linksInto(graph.nodes))
      if (names.has(link.node) !== names.has(link.wire.from)) setInput(graph, link);
  });
}

export function duplicate(): void {
  const names = withFramed(selectedNames());
  const clip = copyNodes(currentGraph(), names);
  const bounds = boundsOf(boxesOf(names));
  selectAndShow(
    editGraph((graph) => pasteNodes(graph, clip, freeSpot(graph, { ...bounds, y: bounds.y + bounds.height + GAP.y }))),
  );
}

export function toggleBypass(): void {
  const isOn = selectedNodes().some(({ bypass }) => bypass);
  editGraph((graph) => {
    for (const node of nodesIn(graph, selectedNames())) {
      if (isOn) delete node.bypass;
      else if (socketsOf(node, graph.model).outputs.length > 0) node.bypass = true;
    }
  });
}

/** A figure is on show already. */
export const canPreview = ([first]: readonly NodeSocket[]): boolean => first !== undefined && first.kind !== 'figure';

export function togglePreview(name: string, output?: string): void {
  const node = insideOf(useView.getState()) + name;
  useView.setState(({ preview }) => ({
    preview: preview?.node === node && preview.output === output ? undefined : { node, output },
  }));
}

export function startRenaming({ name, type }: ModelNode): void {
  if (capabilitiesOf({ type }).annotation) return goTo(name, true);
  select([name]);
  zoomToEdit(name);
  useCanvas.setState({ renaming: name });
}

/** The socket that wiring a node by keyboard starts from. */
export function defaultPort(node: ModelNode | undefined, side: Port['side']): Port | undefined {
  if (!node) return undefined;
  const graph = currentGraph();
  const socket =
    (side === 'inputs' && likeliestInput(graph, node, 'function')) || socketsOf(node, graph.model)[side].at(0);
  return socket && { node: node.name, socket: socket.name, side };
}

export function wireSelected(side: Port['side']): void {
  const port = defaultPort(onlySelected(), side);
  if (!port) return;
  bringIntoView([port.node]);
  chooseWire(port);
}

export function frameSelection(): void {
  const boxes = boxesOf(selectedNames());
  goTo(
    editGraph((graph) => addFrame(graph, boxes).name),
    true,
  );
}

export function groupSelection(): void {
  const names = withFramed(selectedNames());
  goTo(editGraph((graph) => makeGroup(graph, names)));
}

export function ungroupSelection(): void {
  const uses = selectedNodes().filter((node) => groupOf(node, currentModel()));
  selectAndShow(editGraph((graph) => uses.flatMap(({ name }) => ungroup(graph, name))));
}

export function enterGroup(use: ModelNode): void {
  const group = groupOf(use, currentModel());
  if (group)
    useView.setState(({ groupPath, uses }) => ({
      groupPath: [...groupPath, group.name],
      uses: [...uses, use.name],
      selection: [],
    }));
  focusCanvas();
}

export function goOutTo(depth: number): void {
  leaveGroups(depth);
  focusCanvas();
}

/** A group has a command of its own. */
export const expandable = (): string[] =>
  selectedNodes().flatMap(({ name, type }) =>
    !capabilitiesOf({ type }).subgraph && definitionOf(type)?.expand ? [name] : [],
  );

export async function expand(): Promise<void> {
  const { expandNode } = await loadExpand();
  const names = expandable();
  selectAndShow(editGraph((graph) => names.flatMap((name) => expandNode(graph, name))));
}

export async function collapse(): Promise<void> {
  const { collapseNodes } = await loadCollapse();
  selectAndShow(editGraph((graph) => collapseNodes(graph, selectedNames())));
}
