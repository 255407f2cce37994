import {
  addNode,
  addNodeNear,
  boxOf,
  capabilitiesOf,
  connect,
  connectRefusal,
  freeSpot,
  GAP,
  nodeIn,
  type Graph,
  type Offer,
} from '../../engine/web/graph.ts';
import { toName, wiresInto, type Call, type ModelNode, type Point } from '../../engine/web/model.ts';
import { editGraph } from '../store/graph.ts';
import { useView } from '../store/view.ts';
import { connectionOf, likeliestPort, nameOf } from './ports.ts';
import { goTo } from './selecting.ts';
import type { Port } from './state.ts';
import { makeRoomForThumbnails } from './thumbnails.ts';
import { graphPosition } from './viewport.ts';

/** These are no use until something is typed in them. */
function wantsText({ call }: Offer): boolean {
  const { formula, literal, annotation } = capabilitiesOf(call);
  return Boolean(formula ?? literal ?? annotation) && !call.inputs && !call.settings;
}

/** `add` gives the name of the node that it adds. */
export function addAndGoTo(offer: Offer, add: (graph: Graph) => string): void {
  const name = editGraph((graph) => {
    const added = add(graph);
    makeRoomForThumbnails(graph);
    return added;
  });
  goTo(name, wantsText(offer));
}

/** Where the pointer holds a new node: by its header. */
export const byHeader = ({ x, y }: Point): Point => ({ x: x - 60, y: y - 14 });

/** Moves a new node beside another, or up to a point, on the side where its wire will run forwards. */
function seat(graph: Graph, node: ModelNode, port: Port, position?: Point): void {
  const [box, other] = [boxOf(node, graph.model), boxOf(nodeIn(graph, port.node), graph.model)];
  const edge = position?.x ?? (port.side === 'outputs' ? other.x + other.width + GAP.x : other.x - GAP.x);
  const wanted = {
    ...box,
    x: port.side === 'outputs' ? edge : edge - box.width,
    y: position ? position.y - 14 : other.y,
  };
  node.position = freeSpot({ ...graph, nodes: graph.nodes.filter(({ name }) => name !== node.name) }, wanted);
}

function addWired(graph: Graph, offer: Offer, port: Port, position?: Point): string {
  const text = toName(nameOf(port));
  const isBlank = capabilitiesOf(offer.call).formula?.(offer.call) === '' && port.side === 'outputs';
  const call: Call = isBlank ? { type: 'formula', settings: { text } } : offer.call;
  const node = addNode(graph, call, { x: 0, y: 0 }, offer.name);
  const isWiredAlready = port.side === 'outputs' && wiresInto(node).some(({ from }) => from === port.node);
  const other: Port | undefined =
    port.side === 'inputs' && call.output
      ? { node: node.name, socket: call.output, side: 'outputs' }
      : likeliestPort(graph, node, port);
  if (other && !isWiredAlready && !connectRefusal(graph, ...connectionOf(port, other)))
    connect(graph, ...connectionOf(port, other));
  // Its wire may have widened it.
  seat(graph, node, port, position);
  return node.name;
}

/** Adds a node near a position in the graph. With none, it goes beside its port, or the selection, or mid view. */
export function addOffer(offer: Offer, position?: Point, port?: Port): void {
  addAndGoTo(offer, (graph) => {
    if (port) return addWired(graph, offer, port, position);
    const last = useView.getState().selection.at(-1);
    const box = last === undefined ? undefined : boxOf(nodeIn(graph, last), graph.model);
    const beside = box ? { x: box.x + box.width + GAP.x, y: box.y } : byHeader(graphPosition());
    return addNodeNear(graph, offer.call, position ? byHeader(position) : beside, offer.name).name;
  });
}
