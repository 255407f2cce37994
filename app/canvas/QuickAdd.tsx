import type { ReactNode } from 'react';
import {
  connect,
  definitionOf,
  offersFor,
  offersThatFit,
  search,
  socketsOf,
  suitedFirst,
  type Graph,
} from '../../engine/web/graph.ts';
import { isWire, type ModelNode } from '../../engine/web/model.ts';
import { editGraph, indexOf, useGraph } from '../store/graph.ts';
import { socketLabel } from '../ui/fields/NodeFields.tsx';
import { addOffer } from './adding.ts';
import type { Choice } from './ChoiceList.tsx';
import { Picker } from './Picker.tsx';
import { connectionOf, otherSide, portsThatFit, socketAt } from './ports.ts';
import { portKey, type Overlay, type Port } from './state.ts';
import { graphPosition } from './viewport.ts';

/** The sockets of other nodes that a port could be wired to: free ones first, and of those the newest. */
function socketChoices(graph: Graph, port: Port): Choice[] {
  const described = portsThatFit(graph, port).map((other) => {
    const node = indexOf(graph).get(other.node) as ModelNode;
    const sockets = socketsOf(node, graph.model)[other.side];
    const socket = sockets.find(({ name }) => name === other.socket);
    const isTaken = other.side === 'inputs' && isWire(node.inputs[other.socket]);
    const choice: Choice = {
      id: portKey(other),
      title: node.name,
      detail: socket && (other.side === 'inputs' || sockets.length > 1) ? socketLabel(node, socket) : undefined,
      tag: isTaken ? 'rewire' : 'wire',
      family: definitionOf(node.type)?.family,
      choose: () => editGraph((draft) => connect(draft, ...connectionOf(port, other))),
    };
    return { choice, order: Number(isTaken) - graph.nodes.indexOf(node) / graph.nodes.length };
  });
  return described.toSorted((a, b) => a.order - b.order).map(({ choice }) => choice);
}

export function QuickAdd({ at, port, listsSockets, isPlaced }: Extract<Overlay, { kind: 'add' }>): ReactNode {
  const graph = useGraph();
  const { kind, label = '' } = (port && socketAt(graph, port)) ?? {};
  const sockets = port && listsSockets ? socketChoices(graph, port) : [];

  function choicesFor(text: string): Choice[] {
    const found = offersFor(graph, text);
    const offers = port?.side === 'inputs' && !text.trim() ? suitedFirst(found, label) : found;
    const fitting = port && kind ? offersThatFit(graph, offers, otherSide(port), kind) : offers;
    const nodes = fitting.map((offer): Choice => {
      const { id, title, symbol, family, help } = offer;
      const choose = (): void => addOffer(offer, isPlaced ? graphPosition(at) : undefined, port);
      return { id, title, detail: symbol, tag: listsSockets ? 'new' : family, family, help, choose };
    });
    const textsOf = ({ title, detail = '' }: Choice): string[] => [
      `${title} ${detail}`.trim(),
      title,
      `${title}.${detail}`,
    ];
    const existing = search(sockets, text, textsOf);
    const isNamed = ({ title }: Choice): boolean =>
      title.toLowerCase().startsWith(text.trim().toLowerCase().split(/[ .]/)[0]);
    return [...existing.filter(isNamed), ...nodes, ...existing.filter((choice) => !isNamed(choice))];
  }

  const placeholder = listsSockets ? 'A node to wire, old or new' : 'A node, a number or a formula';
  return (
    <Picker at={at} label={listsSockets ? 'Wire to' : 'Add a node'} placeholder={placeholder} choicesFor={choicesFor} />
  );
}
