import { ChevronDown, ChevronUp, Plus, X } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { addRow, capabilitiesOf, setInput, type CardLayout, type NodeSocket } from '../../engine/web/graph.ts';
import { isWire, type ModelNode, type Problem } from '../../engine/web/model.ts';
import { RowShare } from '../insight/RowShare.tsx';
import { editGraph, editNode } from '../store/graph.ts';
import { RowSettings, SocketField, socketLabel } from '../ui/fields/NodeFields.tsx';
import { Row } from './Row.tsx';
import { NodeSetting } from './SettingLine.tsx';
import { socketTypeOf, useWireType } from './socket-type.ts';
import { Socket } from './Socket.tsx';

interface InputsProps {
  node: ModelNode;
  layout: CardLayout;
  problems: readonly Problem[];
  isSelected: boolean;
}

function InputLine({
  node,
  layout,
  problems,
  isSelected,
  socket,
  share,
}: InputsProps & { socket: NodeSocket; share?: string }): ReactNode {
  const input = node.inputs[socket.name];
  const wire = isWire(input) ? input : undefined;
  const socketType = useWireType(wire) ?? socketTypeOf(socket.kind);
  const severity = problems.find((problem) => problem.socket === socket.name)?.severity;
  return (
    <div className={severity ? `card-line ${severity}` : 'card-line'}>
      {capabilitiesOf(node).port !== 'inputs' && (
        <Socket
          port={{ node: node.name, socket: socket.name, side: 'inputs' }}
          label={socketLabel(node, socket)}
          socketType={socketType}
          help={socket.help}
          isWired={wire !== undefined}
          isTabStop={isSelected}
        />
      )}
      {layout.isOneLine ? (
        <NodeSetting node={node.name} {...layout.settings[0]} />
      ) : (
        <span className="card-label">{socket.label}</span>
      )}
      {share && <RowShare node={node.name} row={share} />}
      <div className={wire || socket.kind !== 'function' ? 'card-field' : 'card-field nodrag'}>
        {wire?.from !== socket.label && <SocketField node={node} socket={socket} />}
      </div>
    </div>
  );
}

/** An input with no socket: a name that has left a formula, or any input of an unknown type of node. */
function StrayLine({ node, name }: { node: ModelNode; name: string }): ReactNode {
  const input = node.inputs[name];
  const port = { node: node.name, socket: name, side: 'inputs' } as const;
  const words = 'this node is not known to have such a socket; it is kept in case it comes back';
  return (
    <div className="card-line stray">
      <Socket port={port} label={name} socketType={{ look: 'function', words }} isWired isTabStop={false} />
      <span className="card-label">{name}</span>
      <div className="card-field">
        <span className="socket-source">{isWire(input) ? input.from : String(input)}</span>
      </div>
      <button
        type="button"
        className="card-button nodrag"
        aria-label={`Remove ${name}`}
        onClick={() => editGraph((graph) => setInput(graph, port))}
      >
        <X size={12} aria-hidden />
      </button>
    </div>
  );
}

export function Inputs(props: InputsProps): ReactNode {
  const { node, layout, isSelected } = props;
  const [isUnfolded, setUnfolded] = useState(false);
  const hasRows = layout.definition?.rowInputs !== undefined;
  const showsShares = capabilitiesOf(node).branches !== undefined;
  const shown = layout.inputs.filter(({ name }) => isUnfolded || !layout.folded.includes(name));
  const line = (socket: NodeSocket, share?: string): ReactNode => (
    <InputLine key={socket.name} {...props} socket={socket} share={showsShares ? share : undefined} />
  );
  const Chevron = isUnfolded ? ChevronUp : ChevronDown;
  return (
    <>
      {shown.filter(({ row, afterRows }) => !row && !afterRows).map((socket) => line(socket))}
      {hasRows &&
        node.rows?.map((row, place) => (
          <Row key={row} node={node.name} row={row} place={place} isTabStop={isSelected}>
            {layout.definition?.rowSettings && (
              <div className="card-line heading nodrag">
                <RowSettings node={node} row={row} />
              </div>
            )}
            {shown.filter((socket) => socket.row === row).map((socket, i) => line(socket, i === 0 ? row : undefined))}
          </Row>
        ))}
      {shown.filter(({ row, afterRows }) => !row && afterRows).map((socket) => line(socket, socket.name))}
      {layout.strays.map((name) => (
        <StrayLine key={name} node={node} name={name} />
      ))}
      {(hasRows || layout.folded.length > 0) && (
        <div className="card-line tools">
          {hasRows && (
            <button type="button" className="card-button nodrag" onClick={() => editNode(node.name, addRow)}>
              <Plus size={11} aria-hidden /> {layout.definition?.addRowLabel ?? 'Add row'}
            </button>
          )}
          {layout.folded.length > 0 && (
            <button
              type="button"
              className="card-button nodrag"
              aria-expanded={isUnfolded}
              onClick={() => setUnfolded(!isUnfolded)}
            >
              <Chevron size={11} aria-hidden /> {isUnfolded ? 'Fewer' : `${layout.folded.length} more`}
            </button>
          )}
        </div>
      )}
    </>
  );
}
