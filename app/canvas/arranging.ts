import { boundsOf, estimateSize, freeSpot, isFrame, loadLayout, moveBy, nodesIn } from '../../engine/web/graph.ts';
import type { Box, ModelNode, Point } from '../../engine/web/model.ts';
import { openStep } from '../store/document.ts';
import { currentGraph, editGraph } from '../store/graph.ts';
import { drawnBoxes, withFramed } from './flow.ts';
import { selectedNames } from './selecting.ts';
import { useCanvas } from './state.ts';
import { bringIntoView, fitView } from './viewport.ts';

/** Lays out the selection where it stands, or else the whole graph. */
export async function tidy(): Promise<void> {
  const { layOut } = await loadLayout();
  const { model, nodes: all } = currentGraph();
  const isPart = selectedNames().length > 1;
  const chosen = isPart ? nodesIn(currentGraph(), withFramed(selectedNames())) : all;
  const drawn = drawnBoxes();
  const sizeOf = (node: ModelNode): Box => {
    const box = drawn.get(node.name) as Box;
    return { ...box, height: Math.max(box.height, estimateSize(node, model).height) };
  };
  const placed = layOut(chosen, model, sizeOf);
  const { x, y } = boundsOf(chosen.map(sizeOf));
  const { width, height } = boundsOf(placed.map((node) => ({ ...sizeOf(node), ...node.position })));
  const names = new Set(chosen.map(({ name }) => name));
  const corner = freeSpot({ model, nodes: all.filter(({ name }) => !names.has(name)) }, { x, y, width, height });
  moveBy(placed, corner.x, corner.y);
  editGraph((graph) =>
    nodesIn(graph, [...names]).forEach((node, i) => {
      Object.assign(node.position, placed[i].position);
      if (isFrame(node)) Object.assign(node.settings, placed[i].settings);
    }),
  );
  if (!isPart) fitView();
}

export function nudge({ x, y }: Point): void {
  const { nudging } = useCanvas.getState();
  const step = nudging?.selection === selectedNames() ? nudging.step : openStep();
  useCanvas.setState({ nudging: { step, selection: selectedNames() } });
  const names = withFramed(selectedNames());
  step.extend(() => editGraph((graph) => moveBy(nodesIn(graph, names), x, y)));
  bringIntoView(selectedNames());
}
