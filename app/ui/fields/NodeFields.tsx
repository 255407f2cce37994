// Fields that edit a node of the graph on the canvas.
import type { ReactNode } from 'react';
import {
  capabilitiesOf,
  definitionOf,
  firstSource,
  followedBy,
  groupRenameRefusal,
  renameGroup,
  renameRefusal,
  setInput,
  sourceLabel,
  type NodeSocket,
} from '../../../engine/web/graph.ts';
import {
  EMPTY,
  inRow,
  isCall,
  isLiteral,
  isWire,
  type Input,
  type Literal,
  type ModelNode,
} from '../../../engine/web/model.ts';
import { currentModel, edit, useDocument } from '../../store/document.ts';
import { currentGraph, editGraph, editSetting, rename } from '../../store/graph.ts';
import { NumberField } from './NumberField.tsx';
import { SettingField } from './SettingField.tsx';
import { NameEntry } from './TextFields.tsx';

export function NameField({ node, onDone }: { node: string; onDone?(): void }): ReactNode {
  return (
    <NameEntry
      label="Name"
      value={node}
      refusal={(wanted) => renameRefusal(currentGraph(), node, wanted)}
      onChange={(wanted) => rename(node, wanted)}
      onDone={onDone}
    />
  );
}

/** The name of the group that a node is a use of. All its uses follow. */
export function GroupNameField({ group }: { group: string }): ReactNode {
  return (
    <NameEntry
      label="Group"
      value={group}
      refusal={(wanted) => groupRenameRefusal(currentModel(), group, wanted)}
      onChange={(wanted) => edit((draft) => renameGroup(draft, group, wanted))}
    />
  );
}

/** A socket's label, with the number of its row. */
export const socketLabel = ({ rows }: ModelNode, { label, row }: NodeSocket): string =>
  row && rows ? `${label} ${rows.indexOf(row) + 1}` : label;

/** The settings that head a row, such as a material's name and colour. */
export function RowSettings({ node, row }: { node: ModelNode; row: string }): ReactNode {
  const place = node.rows?.indexOf(row) ?? 0;
  const settings = definitionOf(node.type)?.rowSettings?.(place, String(node.settings[inRow('name', row)] ?? ''));
  return Object.entries(settings ?? {}).map(([name, setting]) => (
    <SettingField
      key={name}
      setting={{ ...setting, label: `${setting.label} ${place + 1}` }}
      value={node.settings[inRow(name, row)]}
      onChange={(value) => editSetting(node.name, inRow(name, row), value)}
    />
  ));
}

function FirstSource({ socket }: { socket: NodeSocket }): ReactNode {
  const name = useDocument(({ model }) => (socket.optional ? undefined : firstSource(model, socket.kind)?.name));
  if (!name) return <span className="socket-source implied">–</span>;
  return (
    <span className="socket-source implied" aria-description={`Unwired, so it is the model's first: ${name}`}>
      {name}
    </span>
  );
}

/** What an empty socket means. */
function placeholderOf(
  node: ModelNode,
  { default: usual, optional, label, row, countsRows }: NodeSocket,
): string | undefined {
  if (isCall(usual)) {
    const { givesPosition } = capabilitiesOf(usual);
    const meaning = givesPosition ? (usual.output ?? 'position') : definitionOf(usual.type)?.title.toLowerCase();
    return meaning && meaning !== label ? meaning : givesPosition ? 'coordinate' : 'auto';
  }
  if (countsRows && row) return String(node.rows?.indexOf(row));
  if (usual !== undefined) return isLiteral(usual) ? String(usual) : 'auto';
  return optional ? '–' : undefined;
}

/** Where only a vector will do, the comma of `64,32` is not a decimal one. */
const withBrackets = (value: Literal): Literal =>
  typeof value === 'string' ? value.replace(/^([-−]?\d+),(\d[\d.e]*)(?=\s|$)/, '($1, $2)') : value;

const isImplied = ({ inputs }: ModelNode, socket: NodeSocket): boolean =>
  inputs[socket.name] === undefined && isLiteral(socket.default);

/** What the number in a socket follows, while nothing is typed there. */
export const followedIn = (node: ModelNode, socket: NodeSocket): string | undefined =>
  isImplied(node, socket) ? followedBy(node, socket, currentModel()) : undefined;

/** What a socket holds: a number to edit, the source of its wire, or the mesh or swarm that it falls back on. */
export function SocketField({ node, socket }: { node: ModelNode; socket: NodeSocket }): ReactNode {
  const input = node.inputs[socket.name] as Input | undefined;
  if (isWire(input)) return <span className="socket-source">{sourceLabel(input)}</span>;
  if (socket.kind !== 'function' && input === undefined) return <FirstSource socket={socket} />;
  const takesVector = socket.isVector || String(socket.default).startsWith('(');
  const set = (value?: Input): void =>
    editGraph((graph) => setInput(graph, { node: node.name, socket: socket.name }, value));
  return (
    <NumberField
      label={socketLabel(node, socket)}
      value={input ?? (isLiteral(socket.default) ? socket.default : undefined)}
      placeholder={input === EMPTY ? 'empty' : (socket.placeholder ?? placeholderOf(node, socket))}
      implied={isImplied(node, socket) ? { follows: followedIn(node, socket) } : undefined}
      onChange={(value) => set(takesVector ? withBrackets(value) : value)}
      onClear={() => set()}
    />
  );
}
