import type { Viewport } from '@xyflow/react';
import { onOpening, useDocument } from '../store/document.ts';
import { useView } from '../store/view.ts';
import { openingSection, showSection } from './sections.ts';
import { useCanvas } from './state.ts';
import {
  centreOn,
  currentViewport,
  fitView,
  needsPaletteRoom,
  noteOverflow,
  setViewport,
  showTogether,
} from './viewport.ts';

/** Moves the view when a model opens, a group is entered or left, or a node is revealed. Gives the way to stop. */
export function followView(element: HTMLElement): () => void {
  /** The view of each graph that encloses the one shown. */
  const outerViews: Viewport[] = [];
  /** The view that a model opened with. While it stands, it follows the size of the canvas. */
  let opening: { view: string; model: unknown } | undefined;

  function fitLegibly(): void {
    useCanvas.setState({ overflows: false });
    const section = openingSection();
    if (section) {
      noteOverflow();
      showSection(section);
    } else fitView(undefined, { mustBeLegible: true });
    opening = { view: JSON.stringify(currentViewport()), model: useDocument.getState().model };
  }

  function open(): void {
    useView.setState({ isPaletteAway: needsPaletteRoom() });
    fitLegibly();
  }

  const resizing = new ResizeObserver(() => {
    if (opening?.view === JSON.stringify(currentViewport()) && opening.model === useDocument.getState().model)
      fitLegibly();
  });

  const stops = [
    onOpening(open),
    useView.subscribe(({ groupPath: { length: depth }, revealed }, before) => {
      if (depth > before.groupPath.length) {
        outerViews.length = before.groupPath.length;
        outerViews.push(currentViewport());
        fitLegibly();
      } else if (depth < before.groupPath.length && outerViews[depth]) setViewport(outerViews[depth]);
      else if (depth < before.groupPath.length) fitLegibly();
      if (!revealed || revealed === before.revealed) return;
      if (revealed.among) showTogether([revealed.name, ...revealed.among]);
      else centreOn(revealed.name);
    }),
    () => resizing.disconnect(),
  ];

  open();
  resizing.observe(element);
  return () => stops.forEach((stop) => stop());
}
