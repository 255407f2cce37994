// Import this on demand in the page: dagre is large.
import { graphlib, layout } from '@dagrejs/dagre';
import { dependenciesFirst } from '../model/order.ts';
import type { Model, ModelNode } from '../model/types.ts';
import { socketsOf } from '../nodes/catalogue.ts';
import { boundsOf, FRAME_MARGIN, GAP, isFramed, type Box } from './boxes.ts';
import { linksInto, type Link } from './graph.ts';
import { estimateSize, type Size } from './size.ts';

export { estimateSize, type Size };

/** Dagre recurses, and makes a node for each column that a wire crosses. Past this many in all, it takes seconds. */
const MOST_FOR_DAGRE = 600;
const TALLEST_COLUMN = 6000;
const WIDEST_BAND = 16_000;

/** A node to be placed, relative to its frame. A frame's size follows from its contents. */
interface Block extends Box {
  node: ModelNode;
  frame?: Block;
  contents: Block[];
  /** The blocks beside it that feed it, from its top socket down. */
  sources: Set<Block>;
}

/** Each block's column: as far right as its consumers allow. */
function columnsOf(blocks: readonly Block[]): Map<Block, number> {
  const order = dependenciesFirst(blocks, ({ sources }) => [...sources]);
  const columns = new Map<Block, number>();
  for (const block of order)
    columns.set(
      block,
      [...block.sources].reduce((most, source) => Math.max(most, (columns.get(source) ?? -1) + 1), 0),
    );
  const latest = new Map<Block, number>();
  for (const block of order.toReversed()) {
    const column = Math.max(columns.get(block) as number, latest.get(block) ?? 0);
    columns.set(block, column);
    for (const source of block.sources) latest.set(source, Math.min(latest.get(source) ?? Infinity, column - 1));
  }
  return columns;
}

/** In linear time. Tall columns wrap, and so does a long row of them. */
function placeInColumns(columns: Map<Block, number>): void {
  let [x, y, top, right, bottom, current] = [0, 0, 0, 0, 0, 0];
  for (const [block, column] of [...columns].toSorted((a, b) => a[1] - b[1])) {
    if (column !== current || y - top > TALLEST_COLUMN) {
      if (right > WIDEST_BAND) [right, top] = [-GAP.x, bottom + 4 * GAP.y];
      [x, y, current] = [right + GAP.x, top, column];
    }
    Object.assign(block, { x, y });
    y += block.height + GAP.y;
    [right, bottom] = [Math.max(right, x + block.width), Math.max(bottom, y)];
  }
}

/** Dagre knows nothing of sockets. Neighbours that feed the same nodes are put in the order of theirs. */
function followSockets(column: readonly Block[], blocks: readonly Block[]): void {
  const runs: { consumers: Block[]; members: Block[] }[] = [];
  for (const block of column.toSorted((a, b) => a.y - b.y)) {
    const consumers = blocks.filter(({ sources }) => sources.has(block));
    const run = runs.at(-1);
    const shared = run?.consumers.filter((consumer) => consumers.includes(consumer)) ?? [];
    if (run && shared.length > 0) Object.assign(run, { consumers: shared }).members.push(block);
    else runs.push({ consumers, members: [block] });
  }
  for (const { consumers, members } of runs.filter((run) => run.members.length > 1)) {
    const order = [...consumers[0].sources];
    const gaps = members.map(({ y, height }, i) => (members[i + 1]?.y ?? 0) - y - height);
    members
      .toSorted((a, b) => order.indexOf(a) - order.indexOf(b))
      .reduce((y, block, i) => Object.assign(block, { y }).y + block.height + gaps[i], members[0].y);
  }
}

function placeWithDagre(blocks: readonly Block[]): void {
  const graph = new graphlib.Graph()
    .setGraph({ rankdir: 'LR', nodesep: GAP.y, edgesep: 8, ranksep: GAP.x })
    .setDefaultEdgeLabel(() => ({}));
  for (const { node, width, height } of blocks) graph.setNode(node.name, { width, height });
  for (const { node, sources } of blocks) for (const source of sources) graph.setEdge(source.node.name, node.name);
  layout(graph);
  const columns = new Map<number, Block[]>();
  for (const block of blocks) {
    const { x, y } = graph.node(block.node.name);
    block.y = y - block.height / 2;
    columns.set(x, [...(columns.get(x) ?? []), block]);
  }
  for (const [middle, column] of columns) {
    const x = middle - Math.max(...column.map(({ width }) => width)) / 2;
    for (const block of column) block.x = x;
    followSockets(column, blocks);
  }
}

/** Places blocks from the origin, with notes in a row along the top, and gives the size of the whole. */
function arrange(blocks: readonly Block[]): Size {
  const notes = blocks.filter(({ node }) => node.type === 'note');
  const wired = blocks.filter(({ node }) => node.type !== 'note');
  const columns = columnsOf(wired);
  let work = wired.length;
  for (const [{ sources }, column] of columns)
    for (const source of sources) work += Math.abs(column - (columns.get(source) as number));
  if (work > MOST_FOR_DAGRE) placeInColumns(columns);
  else placeWithDagre(wired);

  notes.reduce((x, note) => Object.assign(note, { x, y: 0 }).x + note.width + GAP.y, 0);
  const top = notes.length > 0 ? boundsOf(notes).height + 2 * GAP.y : 0;
  const { x, y } = boundsOf(wired);
  for (const block of wired) Object.assign(block, { x: block.x - x, y: block.y - y + top });
  return boundsOf(blocks);
}

function linksInOrder(node: ModelNode, model: Model): Link[] {
  const links = linksInto([node]);
  const sockets = links.length > 1 ? socketsOf(node, model).inputs.map(({ name }) => name) : [];
  return links.toSorted((a, b) => sockets.indexOf(a.socket) - sockets.indexOf(b.socket));
}

const framesAround = (block: Block): Block[] => (block.frame ? [...framesAround(block.frame), block] : [block]);

/** The same nodes, placed so that wires run left to right and nothing overlaps. Frames keep what they hold. */
export function layOut(
  nodes: readonly ModelNode[],
  model: Model,
  sizeOf = (node: ModelNode): Size => estimateSize(node, model),
): ModelNode[] {
  const blocks = nodes.map((node): Block => ({
    ...node.position,
    ...sizeOf(node),
    node,
    contents: [],
    sources: new Set(),
  }));
  const byName = new Map(blocks.map((block) => [block.node.name, block]));
  const innermostFirst = blocks.filter(({ node }) => node.type === 'frame').toSorted((a, b) => a.width - b.width);
  for (const block of blocks) {
    block.frame = innermostFirst.find((frame) => isFramed(block, frame));
    block.frame?.contents.push(block);
  }
  for (const { node, wire } of nodes.flatMap((each) => linksInOrder(each, model))) {
    const source = byName.get(wire.from);
    if (!source || source.node.type === 'note') continue;
    // A wire between frames pulls on the frames.
    const [from, to] = [framesAround(source), framesAround(byName.get(node) as Block)];
    const level = from.findIndex((block, i) => block !== to[i]);
    to[level]?.sources.add(from[level]);
  }

  const { side, top } = FRAME_MARGIN;
  for (const frame of innermostFirst.filter(({ contents }) => contents.length > 0)) {
    const { width, height } = arrange(frame.contents);
    Object.assign(frame, { width: Math.ceil(width + 2 * side), height: Math.ceil(height + top + side) });
  }
  arrange(blocks.filter(({ frame }) => !frame));

  return blocks.map((block) => {
    const { node, width, height } = block;
    const path = framesAround(block);
    const position = {
      x: Math.round(path.reduce((sum, { x }) => sum + x + side, -side)),
      y: Math.round(path.reduce((sum, { y }) => sum + y + top, -top)),
    };
    return { ...node, position, ...(node.type === 'frame' && { settings: { ...node.settings, width, height } }) };
  });
}
