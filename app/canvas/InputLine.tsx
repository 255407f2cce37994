import type { ReactNode } from 'react';
import { capabilitiesOf, sourceLabel, type CardLayout, type NodeSocket } from '../../engine/web/graph.ts';
import { isWire, type ModelNode, type Problem } from '../../engine/web/model.ts';
import { SocketField, socketLabel } from '../ui/fields/NodeFields.tsx';
import { useFlow } from './flow.ts';
import { socketTypeOf, useWireType } from './socket-type.ts';
import { Socket } from './Socket.tsx';
import { inletKey } from './state.ts';

export interface InputsProps {
  node: ModelNode;
  layout: CardLayout;
  problems: readonly Problem[];
  isSelected: boolean;
}

type InputProps = Pick<InputsProps, 'node' | 'isSelected'> & { socket: NodeSocket };

export function Input({ node, socket, isSelected }: InputProps): ReactNode {
  const input = node.inputs[socket.name];
  const socketType = useWireType(isWire(input) ? input : undefined) ?? socketTypeOf(socket.kind);
  if (capabilitiesOf(node).port === 'inputs') return null;
  return (
    <Socket
      port={{ node: node.name, socket: socket.name, side: 'inputs' }}
      label={socketLabel(node, socket)}
      socketType={socketType}
      help={socket.help}
      isWired={isWire(input)}
      isTabStop={isSelected}
    />
  );
}

/** What a socket holds. A wire that is not drawn shows as a tag, and a drawn one need not repeat the socket's `label`. */
export function InputField({ node, socket, label }: Omit<InputProps, 'isSelected'> & { label?: string }): ReactNode {
  const input = node.inputs[socket.name];
  const wire = isWire(input) ? input : undefined;
  const look = useWireType(wire)?.look;
  const isTag = useFlow(({ tags }) => tags.has(inletKey({ node: node.name, socket: socket.name })));
  const isRepeat = wire !== undefined && wire.from === label;
  if (wire && isTag)
    return (
      <div className={isRepeat ? 'card-field as-label' : 'card-field'}>
        <span className="socket-source tag" data-look={look} aria-description={`Wired from ${sourceLabel(wire)}`}>
          {isRepeat ? label : sourceLabel(wire)}
        </span>
      </div>
    );
  if (isRepeat) return null;
  return (
    <div className={wire || socket.kind !== 'function' ? 'card-field' : 'card-field nodrag'}>
      <SocketField node={node} socket={socket} />
    </div>
  );
}

export const severityAt = (problems: readonly Problem[], { name }: NodeSocket): string =>
  problems.find(({ socket }) => socket === name)?.severity ?? '';

/** A socket with its label and its field. `children` stand between those two. */
export function InputLine({
  children,
  ...props
}: InputsProps & { socket: NodeSocket; children?: ReactNode }): ReactNode {
  const { node, socket, problems } = props;
  return (
    <div className={`card-line ${severityAt(problems, socket)}`}>
      <Input {...props} />
      <span className="card-label">{socket.label}</span>
      {children}
      <InputField node={node} socket={socket} label={socket.label} />
    </div>
  );
}
