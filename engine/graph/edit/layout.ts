import type { Model, ModelNode } from '../../base/model/types.ts';
// Import this on demand in the page: dagre is large.
import { dependenciesFirst } from '../../base/util/order.ts';
import type { Size } from '../../base/util/plane.ts';
import { socketsOf } from '../lowering/sockets.ts';
import { capabilitiesOf, isFrame } from '../nodes/catalogue.ts';
import { boundsOf, FRAME_GAP, FRAME_MARGIN, frameSize, GAP, isFramed } from './boxes.ts';
import { placeInColumns, type Wired } from './columns.ts';
import { linksInto, type Link } from './graph.ts';
import { pack } from './pack.ts';
import { estimateSize } from './size.ts';

const isNote = (node: ModelNode): boolean => capabilitiesOf(node).annotation?.encloses === false;

/** A node to be placed, relative to its frame. A frame's size follows from its contents. */
interface Block extends Wired {
  node: ModelNode;
  frame?: Block;
  contents: Block[];
}

/** The sets of blocks that wires join. */
function islandsOf(blocks: readonly Wired[]): Wired[][] {
  const neighbours = new Map(blocks.map((block) => [block, [...block.sources]]));
  for (const block of blocks) for (const source of block.sources) neighbours.get(source)?.push(block);
  const islands = new Map<Wired, Wired[]>();
  for (const block of blocks) {
    const island = islands.get(block) ?? [];
    if (island.length === 0)
      for (const other of dependenciesFirst([block], (each) => neighbours.get(each) ?? [])) islands.set(other, island);
    island.push(block);
  }
  return [...new Set(islands.values())];
}

/** Places blocks from the origin, with notes in a row along the top, and gives the size of the whole. */
function arrange(blocks: readonly Block[]): Size {
  const notes = blocks.filter(({ node }) => isNote(node));
  notes.reduce((x, note) => Object.assign(note, { x, y: 0 }).x + note.width + GAP.y, 0);
  const top = notes.length > 0 ? boundsOf(notes).height + 2 * GAP.y : 0;

  const wired = blocks.filter(({ node }) => !isNote(node));
  // A graph that is all frames reads like a page, whichever way the wires between them run.
  const isPage = wired.every(({ node }) => isFrame(node));
  if (isPage) for (const { sources } of wired) sources.clear();
  const islands = islandsOf(wired);
  placeInColumns(islands);
  const bounds = islands.map(boundsOf);
  pack(bounds, isPage ? FRAME_GAP : GAP).forEach(({ x, y }, i) => {
    for (const block of islands[i])
      Object.assign(block, { x: block.x - bounds[i].x + x, y: block.y - bounds[i].y + y + top });
  });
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
  const innermostFirst = blocks.filter(({ node }) => isFrame(node)).toSorted((a, b) => a.width - b.width);
  for (const block of blocks) {
    block.frame = innermostFirst.find((frame) => isFramed(block, frame));
    block.frame?.contents.push(block);
  }
  for (const { node, wire } of nodes.flatMap((each) => linksInOrder(each, model))) {
    const source = byName.get(wire.from);
    if (!source || isNote(source.node)) continue;
    // A wire between frames pulls on the frames.
    const [from, to] = [framesAround(source), framesAround(byName.get(node) as Block)];
    const level = from.findIndex((block, i) => block !== to[i]);
    to[level]?.sources.add(from[level]);
  }

  for (const frame of innermostFirst.filter(({ contents }) => contents.length > 0))
    Object.assign(frame, frameSize(arrange(frame.contents), String(frame.node.settings.label ?? '')));
  arrange(blocks.filter(({ frame }) => !frame));

  const { side, top } = FRAME_MARGIN;
  return blocks.map((block) => {
    const { node, width, height } = block;
    const path = framesAround(block);
    const position = {
      x: Math.round(path.reduce((sum, { x }) => sum + x + side, -side)),
      y: Math.round(path.reduce((sum, { y }) => sum + y + top, -top)),
    };
    return { ...node, position, ...(isFrame(node) && { settings: { ...node.settings, width, height } }) };
  });
}
