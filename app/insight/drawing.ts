import { create } from 'zustand';
import { addNode, capabilitiesOf } from '../../engine/web/graph.ts';
import { currentModel, onOpening } from '../store/document.ts';
import { editGraph } from '../store/graph.ts';
import { insideOf, revealNode, useView } from '../store/view.ts';
import { notify } from '../ui/Notices.tsx';
import { displayUnit } from '../units/display.ts';
import { lengthLiteral, lengthUnitsOf, type Target } from './handle.ts';

/** The corners clicked so far, while a polygon is being drawn on a figure. */
export const useDrawing = create<{ corners?: Target[] }>(() => ({}));

export function startDrawing(): void {
  useDrawing.setState({ corners: [] });
  notify('Click the corners on a figure. Enter or a click on the first corner finishes, and Escape cancels.');
}

export const cancelDrawing = (): void => useDrawing.setState({ corners: undefined });

onOpening(cancelDrawing);

export const addCorner = (corner: Target): void =>
  useDrawing.setState(({ corners = [] }) => ({ corners: [...corners, corner] }));

/** The selected polygon takes the new outline; with none selected, it becomes a new node. */
export function finishDrawing(): void {
  const { corners = [] } = useDrawing.getState();
  if (corners.length < 3) return notify('A polygon needs at least three corners.');
  const model = currentModel();
  const unit = displayUnit(lengthUnitsOf(model)).label;
  const vertices = corners.map(({ point, pixel }) => point.map((length) => lengthLiteral(length, pixel, unit, model)));
  const [selected] = useView.getState().selection;

  const name = editGraph((graph) => {
    const node =
      graph.nodes.find((other) => other.name === selected && capabilitiesOf(other).handles?.kind === 'polygon') ??
      addNode(graph, { type: 'polygon' });
    node.settings.vertices = vertices;
    delete node.inputs.corners;
    return node.name;
  });
  cancelDrawing();
  revealNode(insideOf(useView.getState()) + name);
}
