import './annotations.css';
import type { NodeProps } from '@xyflow/react';
import { useState, type CSSProperties, type PointerEvent, type ReactNode } from 'react';
import { estimateSize, isFrame } from '../../engine/web/graph.ts';
import type { ModelNode, Size } from '../../engine/web/model.ts';
import { currentModel } from '../store/document.ts';
import { editNode, editSetting, useNode } from '../store/graph.ts';
import { TextArea, TextField } from '../ui/fields/TextFields.tsx';
import { followDrag } from '../ui/follow-drag.ts';
import type { FlowNode } from './flow.ts';
import { focusFirstField, useFocusRequest } from './use-focus.ts';
import { centreOn, currentViewport, isFar, useIsFar } from './viewport.ts';

const LEAST = { width: 80, height: 60 };
/** For fitting a frame's label to its width: in pixels, and as a share of the font's size. */
const [LABEL_MARGINS, LETTER_WIDTH] = [38, 0.58];

/** A node's size, and the corner that changes it. The model hears of it when the drag ends. */
function useResizing(node: ModelNode | undefined): [Size, ReactNode] {
  const [dragged, setDragged] = useState<Size>();
  const size = node ? estimateSize(node, currentModel()) : LEAST;

  function onPointerDown(down: PointerEvent): void {
    const sizeAt = ({ x, y }: { x: number; y: number }): Size => ({
      width: Math.max(LEAST.width, Math.round(size.width + (x - down.clientX) / currentViewport().zoom)),
      height: Math.max(LEAST.height, Math.round(size.height + (y - down.clientY) / currentViewport().zoom)),
    });
    followDrag(down, {
      move: (point) => setDragged(sizeAt(point)),
      end(point) {
        setDragged(undefined);
        if (!point || !node) return;
        const { width, height } = sizeAt(point);
        editNode(node.name, ({ settings }) => Object.assign(settings, isFrame(node) ? { width, height } : { width }));
      },
    });
  }

  return [dragged ?? size, <div key="corner" className="resize-corner nodrag" onPointerDown={onPointerDown} />];
}

const textIn = (node: ModelNode, name: string): string =>
  typeof node.settings[name] === 'string' ? node.settings[name] : '';

/** Its text takes the pointer only once it has the focus, so that the rest of the time it can be dragged. */
function EditableText({
  node,
  className,
  children,
}: {
  node: string;
  className: string;
  children: ReactNode;
}): ReactNode {
  const [isWriting, setWriting] = useState(false);
  return (
    <div
      className={`writing ${className}${isWriting ? ' nodrag' : ''}`}
      onFocus={() => setWriting(true)}
      onBlur={() => setWriting(false)}
      onDoubleClick={({ currentTarget }) => isWriting || (isFar() ? centreOn(node) : focusFirstField(currentTarget))}
      aria-description={useIsFar() ? 'Double-click to zoom in' : undefined}
    >
      {children}
    </div>
  );
}

export function Frame({ id }: NodeProps<FlowNode>): ReactNode {
  const node = useNode(id);
  const root = useFocusRequest(id);
  const [size, corner] = useResizing(node);
  if (!node) return null;
  const setLabel = (label: string): void => editSetting(id, 'label', label);
  const largestLabel = (size.width - LABEL_MARGINS) / (LETTER_WIDTH * (textIn(node, 'label').length || 5));
  return (
    <div ref={root} className="frame" style={{ ...size, '--largest-label': `${largestLabel}px` } as CSSProperties}>
      <EditableText node={id} className="frame-label">
        <TextField label="Label" placeholder="Frame" value={textIn(node, 'label')} onChange={setLabel} />
      </EditableText>
      {corner}
    </div>
  );
}

export function Note({ id }: NodeProps<FlowNode>): ReactNode {
  const node = useNode(id);
  const root = useFocusRequest(id);
  const [{ width, height }, corner] = useResizing(node);
  if (!node) return null;
  const setText = (text: string): void => editSetting(id, 'text', text);
  return (
    <div ref={root} className="note" style={{ width, '--height': `${height}px` } as CSSProperties}>
      <EditableText node={id} className="note-text">
        <TextArea label="Text" placeholder="Write a note" value={textIn(node, 'text')} onChange={setText} />
      </EditableText>
      {corner}
    </div>
  );
}
