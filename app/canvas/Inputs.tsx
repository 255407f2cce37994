import { ChevronDown, ChevronUp, Plus, X } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { addRow, capabilitiesOf, inputLinesOf, setInput, type NodeSocket } from '../../engine/web/graph.ts';
import { isWire, type ModelNode } from '../../engine/web/model.ts';
import { RowShare } from '../insight/RowShare.tsx';
import { editGraph, editNode } from '../store/graph.ts';
import { InputLine, severityAt, type InputsProps } from './InputLine.tsx';
import { Row } from './Row.tsx';
import { RowTable } from './RowTable.tsx';
import { SettingLine } from './SettingLine.tsx';
import { Socket } from './Socket.tsx';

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

/** A node's settings and inputs. */
export function Inputs(props: InputsProps): ReactNode {
  const { node, layout, problems, isSelected } = props;
  const [isUnfolded, setUnfolded] = useState(false);
  const hasRows = layout.definition?.rowInputs !== undefined;
  const showsShares = capabilitiesOf(node).branches !== undefined;
  const lines = inputLinesOf(layout);
  const shown = lines.filter((each) => isUnfolded || !layout.folded.includes(each.name) || severityAt(problems, each));
  const line = (socket: NodeSocket, share?: string): ReactNode => (
    <InputLine key={socket.name} {...props} socket={socket}>
      {showsShares && share && <RowShare node={node.name} row={share} />}
    </InputLine>
  );
  const Chevron = isUnfolded ? ChevronUp : ChevronDown;
  return (
    <>
      {layout.settings.map((each) => {
        const beside = layout.inputs.find((socket) => socket.name === each.name && !lines.includes(socket));
        return <SettingLine key={each.name} {...props} {...each} beside={beside} />;
      })}
      {shown.filter(({ row, afterRows }) => !row && !afterRows).map((socket) => line(socket))}
      {layout.columns && <RowTable {...props} />}
      {hasRows &&
        !layout.columns &&
        node.rows?.map((row, place) => (
          <Row key={row} node={node.name} row={row} place={place} isTabStop={isSelected}>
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
