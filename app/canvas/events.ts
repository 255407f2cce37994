import type { KeyboardEvent, MouseEvent, PointerEvent } from 'react';
// The canvas's own handlers of the pointer and the keyboard. Shortcuts that menus show are in commands.ts.
import { capabilitiesOf } from '../../engine/web/graph.ts';
import type { ModelNode, Point } from '../../engine/web/model.ts';
import { currentGraph, indexOf } from '../store/graph.ts';
import { followDrag } from '../ui/follow-drag.ts';
import { ARROW_DIRECTIONS } from '../ui/keys.ts';
import { enterGroup, startRenaming } from './actions.ts';
import { nudge } from './arranging.ts';
import { useFlow } from './flow.ts';
import { goTo, goTowards, select, selectedNames } from './selecting.ts';
import { currentGesture, setGesture, useCanvas } from './state.ts';
import { bringIntoView, centreOn, middleOfScreen, notePointer, panBy, pointOf, zoomBy } from './viewport.ts';
import { wheelReader } from './wheel.ts';
import { selectWire } from './wire-drag.ts';

const FIELDS = 'input, textarea, select';

const wrapperOf = (target: EventTarget): HTMLElement | null => (target as Element).closest('.react-flow__node');
const nodeOf = (target: EventTarget): ModelNode | undefined =>
  indexOf(currentGraph()).get(wrapperOf(target)?.dataset.id ?? '');
const isInGraph = (target: EventTarget): boolean => (target as Element).closest('.react-flow__pane') !== null;

function openMenu(element: Element, at: Point): void {
  const node = nodeOf(element);
  const id = element.closest('.react-flow__edge')?.getAttribute('data-id');
  const link = useFlow.getState().edges.find((edge) => edge.id === id)?.data?.link;
  if (node && !selectedNames().includes(node.name)) select([node.name]);
  if (link) selectWire(link);
  useCanvas.setState({ overlay: { kind: 'menu', at, target: node ? 'nodes' : link ? 'wire' : 'canvas' } });
}

function onPointerDownCapture(event: PointerEvent<HTMLElement>): void {
  const target = event.target as Element;
  if (!isInGraph(target)) return;
  if (event.isPrimary) setGesture({ kind: 'press', kept: event.shiftKey ? selectedNames() : [] });
  if (target.closest(FIELDS)) return;
  // Dragging stops the browser from moving the focus, and keys would go on to the last field used.
  if (!target.closest('button, .socket, .nodrag'))
    (wrapperOf(target) ?? event.currentTarget).focus({ preventScroll: true, focusVisible: false });
  getSelection()?.removeAllRanges();
  if (event.button !== 2) return;
  let last = pointOf(event);
  const setReleased = (releasedAt: number): void => setGesture({ kind: 'right-press', releasedAt });
  setReleased(Infinity);
  addEventListener('pointerup', ({ timeStamp }) => setReleased(timeStamp), { once: true, capture: true });
  followDrag(event, {
    click: () => openMenu(target, last),
    move(point) {
      panBy(point.x - last.x, point.y - last.y);
      last = point;
    },
  });
}

/** The right button opens the menu when it is released, since it also pans. This serves the keyboard and a long press. */
function onContextMenu(event: MouseEvent): void {
  const target = event.target as Element;
  if (target.closest(FIELDS)) return;
  event.preventDefault();
  const gesture = currentGesture();
  if (gesture?.kind === 'right-press' && event.timeStamp - gesture.releasedAt < 200) return;
  if (target.closest('.floating, [role="menu"]')) return;
  openMenu(target, event.clientX > 0 && target !== event.currentTarget ? pointOf(event) : middleOfScreen());
}

function onDoubleClick(event: MouseEvent): void {
  const target = event.target as Element;
  const node = nodeOf(target);
  if (target.matches('.react-flow__pane'))
    useCanvas.setState({ overlay: { kind: 'add', at: pointOf(event), isPlaced: true } });
  else if (!node || target.closest(`${FIELDS}, button, .socket`)) return;
  else if (capabilitiesOf(node).subgraph) enterGroup(node);
  else if (target.closest('.compact-card')) centreOn(node.name);
  else if (target.closest('.card-header')) startRenaming(node);
}

function onKeyDown(event: KeyboardEvent<HTMLElement>): void {
  const target = event.target as HTMLElement;
  const wrapper = wrapperOf(target);
  if (wrapper && target !== wrapper) {
    const endsEntry =
      event.key === 'Enter' && target.matches('input.field, .formula > textarea') && !target.matches('.name-field');
    if (!endsEntry && event.key !== 'Escape') return;
    event.preventDefault();
    return wrapper.focus({ preventScroll: true });
  }
  if (event.defaultPrevented || (!wrapper && target !== event.currentTarget) || event.ctrlKey || event.metaKey) return;
  const node = nodeOf(target);
  const direction = ARROW_DIRECTIONS[event.key];
  const distance = event.shiftKey ? 50 : 10;
  if (node && event.key === 'Enter' && !capabilitiesOf(node).subgraph) goTo(node.name, true);
  else if (!direction) return;
  else if (event.altKey) goTowards(direction, event.shiftKey);
  else if (selectedNames().length > 0) nudge({ x: direction.x * distance, y: direction.y * distance });
  else panBy(-6 * direction.x * distance, -6 * direction.y * distance);
  event.preventDefault();
}

/** Where Tab goes, the selection and the view follow. */
function onKeyUp({ key, target }: KeyboardEvent): void {
  const node = key === 'Tab' ? nodeOf(target) : undefined;
  if (!node) return;
  if (!selectedNames().includes(node.name)) select([node.name]);
  bringIntoView([node.name]);
}

const readWheel = wheelReader();

/** React's own wheel listeners are passive, so this one is added by hand. */
export function onWheel(event: WheelEvent): void {
  const list = (event.target as Element).closest('.nowheel');
  if (!isInGraph(event.target as Element) || (list && list.scrollHeight > list.clientHeight && !event.ctrlKey)) return;
  event.preventDefault();
  event.stopPropagation();
  const wanted = readWheel(event);
  if ('zoom' in wanted) zoomBy(wanted.zoom, pointOf(event));
  else panBy(wanted.x, wanted.y);
}

export const canvasEvents = {
  onPointerDownCapture,
  onPointerMove: (event: PointerEvent): void => notePointer(pointOf(event)),
  onPointerLeave: (): void => notePointer(),
  onContextMenu,
  onDoubleClick,
  onKeyDown,
  onKeyUp,
};
