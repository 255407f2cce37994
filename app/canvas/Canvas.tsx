import '@xyflow/react/dist/base.css';
import './canvas.css';
import './card.css';
import './card-lines.css';
import './wires.css';
import { Background, ReactFlow, ReactFlowProvider, SelectionMode, useReactFlow } from '@xyflow/react';
import { useEffect, useRef, type CSSProperties, type ReactNode } from 'react';
import { createPortal } from 'react-dom';
import { Frame, Note } from './Annotations.tsx';
import { Card } from './Card.tsx';
import { Breadcrumb, EmptyHint, Overview, PaletteButton, ProbeLabel, ViewButtons } from './Chrome.tsx';
import { listenToClipboard } from './clipboard.ts';
import { canvasEvents, onWheel } from './events.ts';
import { FindNode } from './FindNode.tsx';
import { useFlow, type FlowEdge, type FlowNode } from './flow.ts';
import { followView } from './follow-view.ts';
import { Menu } from './Menu.tsx';
import * as drag from './node-drag.ts';
import { onPaletteDragOver, onPaletteDrop } from './palette-drag.ts';
import { QuickAdd } from './QuickAdd.tsx';
import { noteSection } from './sections.ts';
import { useCanvas } from './state.ts';
import { surface, useTextScale, ZOOM } from './viewport.ts';
import { DraggedWire, Wire } from './Wire.tsx';

const NODE_TYPES = { card: Card, frame: Frame, note: Note };
const EDGE_TYPES = { wire: Wire };
const MIDDLE_BUTTON = [1];
const ADDS_TO_SELECTION = ['Shift', 'Control', 'Meta'];
/** Above this many nodes, those out of sight are not in the page at all. */
const MOST_ALWAYS_DRAWN = 60;

const forgetWire = (): void => useCanvas.setState({ selectedWire: undefined });

const backdrop = (
  <>
    <Background gap={20} size={1.2} />
    <DraggedWire />
    <Overview />
  </>
);

function Flow(): ReactNode {
  const { nodes, edges } = useFlow();
  const textScale = useTextScale();
  return (
    <ReactFlow<FlowNode, FlowEdge>
      className={textScale ? 'far' : undefined}
      style={{ '--text-scale': textScale } as CSSProperties}
      aria-label="Graph"
      nodes={nodes}
      edges={edges}
      nodeTypes={NODE_TYPES}
      edgeTypes={EDGE_TYPES}
      onNodesChange={drag.onNodesChange}
      onNodeDragStart={drag.onNodeDragStart}
      onNodeDrag={drag.onNodeDrag}
      onNodeDragStop={drag.onNodeDragStop}
      onSelectionStart={drag.onSelectionStart}
      onSelectionEnd={drag.onSelectionEnd}
      onMoveEnd={noteSection}
      onPaneClick={forgetWire}
      minZoom={ZOOM.least}
      maxZoom={ZOOM.most}
      onlyRenderVisibleElements={nodes.length > MOST_ALWAYS_DRAWN}
      selectionOnDrag
      selectionMode={SelectionMode.Partial}
      panOnDrag={MIDDLE_BUTTON}
      multiSelectionKeyCode={ADDS_TO_SELECTION}
      selectionKeyCode={null}
      deleteKeyCode={null}
      zoomOnDoubleClick={false}
      zIndexMode="manual"
      nodesConnectable={false}
      connectOnClick={false}
      edgesFocusable={false}
      disableKeyboardA11y
    >
      {backdrop}
    </ReactFlow>
  );
}

function Overlays(): ReactNode {
  const overlay = useCanvas((state) => state.overlay);
  return createPortal(
    <>
      {overlay?.kind === 'add' && <QuickAdd {...overlay} />}
      {overlay?.kind === 'find' && <FindNode {...overlay} />}
      {overlay?.kind === 'menu' && <Menu {...overlay} />}
    </>,
    document.body,
  );
}

function Surface(): ReactNode {
  const flow = useReactFlow<FlowNode, FlowEdge>();
  const root = useRef<HTMLDivElement>(null);

  useEffect(() => {
    const element = root.current;
    if (!element || !flow.viewportInitialized) return undefined;
    Object.assign(surface, { flow, element });
    const listening = new AbortController();
    element.addEventListener('wheel', onWheel, { signal: listening.signal, capture: true, passive: false });
    listenToClipboard(listening.signal);
    listening.signal.addEventListener('abort', followView(element));
    return () => listening.abort();
  }, [flow]);

  return (
    <div
      ref={root}
      className="canvas"
      role="group"
      aria-label="Canvas"
      tabIndex={0}
      {...canvasEvents}
      onDragOver={onPaletteDragOver}
      onDrop={onPaletteDrop}
    >
      <Breadcrumb />
      <Flow />
      <EmptyHint />
      <PaletteButton />
      <ViewButtons />
      <ProbeLabel />
    </div>
  );
}

/** The graph. It fills its parent. */
export function Canvas(): ReactNode {
  return (
    <ReactFlowProvider>
      <Surface />
      <Overlays />
    </ReactFlowProvider>
  );
}
