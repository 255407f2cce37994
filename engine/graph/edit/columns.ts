// Places connected graphs in columns, so that their wires run left to right.
import { graphlib, layout } from '@dagrejs/dagre';
import { dependenciesFirst } from '../../base/util/order.ts';
import type { Box } from '../../base/util/plane.ts';
import { boundsOf, GAP } from './boxes.ts';

/** Dagre recurses, and makes a node for each column that a wire crosses. Past this many in all, it takes seconds. */
const MOST_FOR_DAGRE = 600;
const TALLEST_COLUMN = 6000;
const WIDEST_BAND = 16_000;

export interface Wired extends Box {
  /** What feeds it, from its top socket down. */
  sources: Set<Wired>;
}

/** Each block's column: as far right as its consumers allow. */
function columnsOf(blocks: readonly Wired[]): Map<Wired, number> {
  const order = dependenciesFirst(blocks, ({ sources }) => [...sources]);
  const columns = new Map<Wired, number>();
  for (const block of order)
    columns.set(
      block,
      [...block.sources].reduce((most, source) => Math.max(most, (columns.get(source) ?? -1) + 1), 0),
    );
  const latest = new Map<Wired, number>();
  for (const block of order.toReversed()) {
    const column = Math.max(columns.get(block) as number, latest.get(block) ?? 0);
    columns.set(block, column);
    for (const source of block.sources) latest.set(source, Math.min(latest.get(source) ?? Infinity, column - 1));
  }
  return columns;
}

/** In linear time. Tall columns wrap, and so does a long row of them. */
function placePlainly(columns: Map<Wired, number>): void {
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

const heightOf = (column: readonly Wired[]): number => column.reduce((sum, { height }) => sum + height + GAP.y, -GAP.y);

/** Stacks a column within a height, with each block's middle as near to where it is wanted as the others allow. */
function stack(wanted: readonly [Wired, number][], height: number): void {
  const sorted = wanted.toSorted((a, b) => a[1] - b[1]);
  const slack = height - heightOf(sorted.map(([block]) => block));
  let top = 0;
  const shifts = sorted.map(([block, middle]) => {
    block.y = top;
    top += block.height + GAP.y;
    return Math.max(0, Math.min(slack, middle - block.height / 2 - block.y));
  });
  // No block may shift less than one above it. Where two disagree, they meet half way.
  sorted.forEach(([block], i) => (block.y += (Math.max(...shifts.slice(0, i + 1)) + Math.min(...shifts.slice(i))) / 2));
}

/**
 * Dagre knows nothing of sockets, and its lane for every long wire spreads a graph thinly. This keeps the graph as low
 * as its tallest column, and puts each block level with the sockets that it feeds. Columns come from the right.
 */
function closeUp(columns: readonly Wired[][]): void {
  const whole = boundsOf(columns.flat());
  const height = Math.max(...columns.map(heightOf));
  const fed = new Map<Wired, number[]>();
  function levelOf(block: Wired): number {
    const levels = fed.get(block) ?? [((block.y + block.height / 2 - whole.y) * height) / whole.height];
    return levels.reduce((sum, level) => sum + level) / levels.length;
  }
  for (const column of columns) {
    stack(
      column.map((block) => [block, levelOf(block)]),
      height,
    );
    for (const { y, height: tall, sources } of column)
      [...sources].forEach((source, i) =>
        fed.set(source, [...(fed.get(source) ?? []), y + (tall * (i + 1)) / (sources.size + 1)]),
      );
  }
}

function placeWithDagre(blocks: readonly Wired[]): void {
  const graph = new graphlib.Graph()
    .setGraph({ rankdir: 'LR', nodesep: GAP.y, edgesep: 8, ranksep: GAP.x })
    .setDefaultEdgeLabel(() => ({}));
  const ids = new Map(blocks.map((block, i) => [block, `n${i}`]));
  for (const [{ width, height }, id] of ids) graph.setNode(id, { width, height });
  for (const [{ sources }, id] of ids) for (const source of sources) graph.setEdge(ids.get(source) as string, id);
  layout(graph);
  const columns = new Map<number, Wired[]>();
  for (const [block, id] of ids) {
    const { x, y } = graph.node(id);
    block.y = y - block.height / 2;
    columns.set(x, [...(columns.get(x) ?? []), block]);
  }
  for (const [middle, column] of columns) {
    const x = middle - Math.max(...column.map(({ width }) => width)) / 2;
    for (const block of column) block.x = x;
  }
  closeUp([...columns].toSorted(([a], [b]) => b - a).map(([, column]) => column));
}

/** Places each island from its own origin. */
export function placeInColumns(islands: readonly (readonly Wired[])[]): void {
  let allowance = MOST_FOR_DAGRE;
  for (const blocks of islands) {
    const columns = columnsOf(blocks);
    let work = blocks.length;
    for (const [{ sources }, column] of columns)
      for (const source of sources) work += Math.abs(column - (columns.get(source) as number));
    if (blocks.length === 1 || work > allowance) placePlainly(columns);
    else {
      allowance -= work;
      placeWithDagre(blocks);
    }
  }
}
