import { Plus, Unlink, X } from 'lucide-react';
import type { ReactNode } from 'react';
import {
  addRow,
  definitionOf,
  removeRow,
  setInput,
  socketsOf,
  type NodeReport,
  type NodeSocket,
} from '../../engine/web/graph.ts';
import { isWire, type ModelNode } from '../../engine/web/model.ts';
import { ValueWithUnit } from '../insight/ValueWithUnit.tsx';
import { editGraph, editNode, useGraph } from '../store/graph.ts';
import { Button, IconButton } from '../ui/Button.tsx';
import { RowSettings, SocketField, socketLabel, followedIn } from '../ui/fields/NodeFields.tsx';
import { Property } from './Property.tsx';

function Input({ node, socket, opensRow }: { node: ModelNode; socket: NodeSocket; opensRow: boolean }): ReactNode {
  const label = socketLabel(node, socket);
  const { row } = socket;
  const follows = followedIn(node, socket);
  const hasHeading = row && definitionOf(node.type)?.rowSettings;
  return (
    <>
      {hasHeading && opensRow && (
        <div className="row-heading">
          <RowSettings node={node} row={row} />
        </div>
      )}
      <Property label={hasHeading ? socket.label : label} help={socket.help}>
        <SocketField node={node} socket={socket} />
        {follows && <span className="follows-note">follows {follows}</span>}
        {isWire(node.inputs[socket.name]) && (
          <IconButton
            icon={Unlink}
            label={`Disconnect ${label}`}
            onClick={() => editGraph((graph) => setInput(graph, { node: node.name, socket: socket.name }))}
          />
        )}
        {row && opensRow && (
          <IconButton
            icon={X}
            label={`Remove the row of ${label}`}
            onClick={() => editNode(node.name, (draft) => removeRow(draft, row))}
          />
        )}
        {row && !opensRow && <span className="icon-space" />}
      </Property>
    </>
  );
}

export function Inputs({ node }: { node: ModelNode }): ReactNode {
  const { inputs } = socketsOf(node, useGraph().model);
  const { rowInputs, addRowLabel = 'Add row' } = definitionOf(node.type) ?? {};
  return (
    <>
      {inputs.map((socket, index) => (
        <Input key={socket.name} node={node} socket={socket} opensRow={socket.row !== inputs[index - 1]?.row} />
      ))}
      {rowInputs && (
        <Property label="">
          <Button className="small" onClick={() => editNode(node.name, addRow)}>
            <Plus size={12} aria-hidden /> {addRowLabel}
          </Button>
        </Property>
      )}
    </>
  );
}

/** What each output that is in use carries. */
export function Outputs({ node, report }: { node: ModelNode; report?: NodeReport }): ReactNode {
  const { outputs } = socketsOf(node, useGraph().model);
  return outputs.map(({ name, label, help }) => {
    const summary = report?.outputs[name];
    if (!summary || summary.kind === 'figure') return null;
    return (
      <Property key={name} label={label} help={help}>
        <span className="property-text">
          {summary.constant && (
            <>
              <ValueWithUnit values={summary.constant} type={summary.type} units={summary.units} digits={9} />
              {', '}
            </>
          )}
          {summary.words}
          {summary.onParticles && ', on particles only'}
        </span>
      </Property>
    );
  });
}
