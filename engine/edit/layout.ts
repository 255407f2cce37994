import { graphlib, layout } from '@dagrejs/dagre';
import { isWire, type Model, type ModelNode } from '../model/types.ts';
import { socketsOf } from '../nodes/catalogue.ts';

export interface Size {
  width: number;
  height: number;
}

/** How large the canvas draws a node, for a layout made where nothing can be measured. */
export function estimateSize(node: ModelNode, model: Model): Size {
  const { inputs, outputs } = socketsOf(node, model);
  return { width: 200, height: 60 + 24 * (inputs.length + outputs.length) };
}

/** The same nodes, placed so that wires run left to right and nothing overlaps. */
export function layOut(
  nodes: readonly ModelNode[],
  model: Model,
  sizeOf = (node: ModelNode): Size => estimateSize(node, model),
): ModelNode[] {
  const graph = new graphlib.Graph()
    .setGraph({ rankdir: 'LR', nodesep: 20, ranksep: 48 })
    .setDefaultEdgeLabel(() => ({}));
  for (const node of nodes) graph.setNode(node.name, sizeOf(node));
  for (const node of nodes) {
    for (const input of Object.values(node.inputs))
      if (isWire(input) && graph.hasNode(input.from)) graph.setEdge(input.from, node.name);
  }
  layout(graph);
  return nodes.map((node) => {
    const { x, y, width, height } = graph.node(node.name);
    return { ...node, position: { x: Math.round(x - width / 2), y: Math.round(y - height / 2) } };
  });
}
