import { Handle, Position } from '@xyflow/react';
import type { KeyboardEvent, ReactNode } from 'react';
import { setInput } from '../../engine/web/graph.ts';
import { editGraph } from '../store/graph.ts';
import { asSentence } from '../ui/format.ts';
import type { SocketType } from './socket-type.ts';
import { portKey, type Port } from './state.ts';
import { chooseWire, pressSocket, useWireDrag } from './wire-drag.ts';

interface SocketProps {
  port: Port;
  label: string;
  socketType: SocketType;
  isWired: boolean;
  /** Tab stops at the sockets of selected nodes only. */
  isTabStop: boolean;
  help?: string;
}

/** React Flow's handle marks where wires end. The wiring itself is in wire-drag.ts. */
export function Socket({ port, label, socketType, isWired, isTabStop, help }: SocketProps): ReactNode {
  const fit = useWireDrag(({ drag }) => drag && (drag.fitting.has(portKey(port)) ? 'yes' : 'no'));
  const isInput = port.side === 'inputs';
  const words = isInput && !isWired ? `takes ${socketType.words}` : socketType.words;

  function onKeyDown(event: KeyboardEvent): void {
    if (event.key === 'Enter' || event.key === ' ') chooseWire(port);
    else if (event.key !== 'Delete' && event.key !== 'Backspace') return;
    else if (isInput && isWired) editGraph((graph) => setInput(graph, port));
    event.preventDefault();
  }

  return (
    <Handle
      id={port.socket}
      type={isInput ? 'target' : 'source'}
      position={isInput ? Position.Left : Position.Right}
      isConnectable={false}
      isConnectableStart={false}
      className={`socket ${port.side}${isInput && !isWired ? ' hollow' : ''}`}
      role="button"
      tabIndex={isTabStop ? 0 : -1}
      aria-label={`${isInput ? 'Input' : 'Output'} ${label}: ${words}`}
      data-look={socketType.look}
      data-fits={fit}
      aria-description={[asSentence(words), help].filter(Boolean).join(' ')}
      onPointerDown={(event) => pressSocket(event, port)}
      onKeyDown={onKeyDown}
    />
  );
}
