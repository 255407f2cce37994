import { Eye } from 'lucide-react';
import type { ReactNode } from 'react';
import type { NodeSocket } from '../../engine/web/graph.ts';
import { useNodeReport } from '../store/report.ts';
import { usePath, useView } from '../store/view.ts';
import { togglePreview } from './actions.ts';
import { socketTypeOf } from './socket-type.ts';
import { Socket } from './Socket.tsx';

interface NodePart {
  node: string;
  isTabStop: boolean;
}

export function PreviewButton({ node, output, isTabStop }: NodePart & { output?: NodeSocket }): ReactNode {
  const path = usePath(node);
  const isOn = useView(({ preview }) => preview?.node === path && preview.output === output?.name);
  return (
    <button
      type="button"
      className="card-button preview nodrag"
      aria-label={`Preview ${output?.label ?? node}`}
      aria-pressed={isOn}
      aria-description="Preview (P)"
      tabIndex={isTabStop ? 0 : -1}
      onClick={() => togglePreview(node, output?.name)}
    >
      <Eye size={12} aria-hidden />
    </button>
  );
}

export function Output({ node, socket, isTabStop }: NodePart & { socket: NodeSocket }): ReactNode {
  const summary = useNodeReport(node)?.outputs[socket.name];
  return (
    <Socket
      port={{ node, socket: socket.name, side: 'outputs' }}
      label={socket.label}
      socketType={socketTypeOf(socket.kind, summary)}
      help={socket.help}
      isWired
      isTabStop={isTabStop}
    />
  );
}

interface OutputLinesProps extends NodePart {
  outputs: readonly NodeSocket[];
  /** The header previews this one. */
  first?: NodeSocket;
  /** Outputs that wires leave by, though the node has no such thing. */
  strays: readonly string[];
}

export function OutputLines({ node, outputs, first, strays, isTabStop }: OutputLinesProps): ReactNode {
  return (
    <>
      {outputs.map((socket) => (
        <div key={socket.name} className="card-line output">
          {socket !== first && socket.kind === 'function' && (
            <PreviewButton node={node} output={socket} isTabStop={isTabStop} />
          )}
          <span className="card-label">{socket.label}</span>
          <Output node={node} socket={socket} isTabStop={isTabStop} />
        </div>
      ))}
      {strays.map((name) => (
        <div key={name} className="card-line output stray">
          <span className="card-label">{name || 'value'}</span>
          <Socket
            port={{ node, socket: name, side: 'outputs' }}
            label={name || 'value'}
            socketType={{ look: 'function', words: 'an output that this node is not known to have' }}
            isWired
            isTabStop={false}
          />
        </div>
      ))}
    </>
  );
}
