import { nodesIn } from '../../engine/web/graph.ts';
import type { Box, ModelNode, Point } from '../../engine/web/model.ts';
import { currentGraph } from '../store/graph.ts';
import { useView } from '../store/view.ts';
import { drawnBoxes } from './flow.ts';
import { useCanvas } from './state.ts';
import { zoomToEdit, bringIntoView, surface } from './viewport.ts';

export const selectedNames = (): string[] => useView.getState().selection;
export const selectedNodes = (): ModelNode[] => nodesIn(currentGraph(), selectedNames());
export const onlySelected = (): ModelNode | undefined =>
  selectedNames().length === 1 ? selectedNodes()[0] : undefined;

export function select(selection: string[]): void {
  useView.setState({ selection });
  useCanvas.setState({ selectedWire: undefined });
}

/** When what had the focus goes, the keyboard should not have to start again from the top of the page. */
export const focusCanvas = (): void => surface.element?.focus({ preventScroll: true });

/** Selects a node, and gives it the focus. */
export function goTo(name: string, inField = false): void {
  useView.setState({ selection: [name] });
  if (inField) zoomToEdit(name);
  else bringIntoView([name]);
  useCanvas.setState({ focus: { name, inField } });
}

/** Selects new nodes, and shows them. */
export function selectAndShow(names: string[]): void {
  if (names.length === 1) return goTo(names[0]);
  select(names);
  bringIntoView(names);
  focusCanvas();
}

/** Goes to the nearest node in a direction, or with nothing selected to the first. */
export function goTowards(direction: Point, extendsSelection: boolean): void {
  const boxes = drawnBoxes();
  const from = boxes.get(selectedNames().at(-1) ?? '');
  const costOf = ({ x, y }: Box): number => {
    if (!from) return x;
    const [dx, dy] = [x - from.x, y - from.y];
    const ahead = dx * direction.x + dy * direction.y;
    return ahead > 20 ? ahead + 2 * Math.abs(dx * direction.y + dy * direction.x) : Infinity;
  };
  const [nearest] = [...boxes]
    .filter(([, box]) => costOf(box) < Infinity)
    .toSorted(([, a], [, b]) => costOf(a) - costOf(b));
  if (!nearest) return;
  const [name] = nearest;
  const kept = extendsSelection ? selectedNames().filter((other) => other !== name) : [];
  goTo(name);
  select([...kept, name]);
}
