// The kernels of the multifrontal method. A front's factor is a triangle of tiles and then a rectangle, and its update
// (its Schur complement) is a triangle. Its pivots' rows are padded to a whole tile.
import type { Builder, Pointer } from '../wasm/builder.ts';
import { defineKernel, type Arguments } from '../wasm/kernel.ts';
import {
  add,
  and,
  div,
  eq,
  le,
  lt,
  mul,
  not,
  or,
  select,
  shiftRight,
  sub,
  type Operand,
  type Value,
} from '../wasm/values.ts';
import { eliminate, invertTile, substituteBackwards, substituteForwards, subtractProduct, TILE } from './tiles.ts';

/** `factors` and `updates` say where in `numbers` each front's are. `work` has room for a front's part of a vector. */
const FRONTS = { numbers: 'f64', nodes: 'i32', nodeStarts: 'i32', pivots: 'i32', factors: 'i32' } as const;

const tilesFor = (rows: Operand): Value => shiftRight(add(rows, 3), 2);
const triangle = (tiles: Operand): Operand => mul(tiles, add(tiles, 1), TILE / 2);

class Front {
  readonly nodes: Pointer;
  readonly count: Operand;
  readonly pivots: Operand;
  readonly pivotTiles: Operand;
  readonly borderTiles: Operand;
  readonly tiles: Operand;
  /** Its first row of the border. */
  readonly split: Operand;
  readonly factor: Operand;
  readonly #size: number;

  constructor(k: Builder, args: Arguments<typeof FRONTS>, index: Operand, size: number) {
    this.nodes = args.nodes.from(args.nodeStarts.at(index));
    this.count = k.keep(sub(args.nodeStarts.at(add(index, 1)), args.nodeStarts.at(index)));
    this.pivots = k.let(args.pivots.at(index));
    this.pivotTiles = k.let(tilesFor(mul(this.pivots, size)));
    this.borderTiles = k.let(tilesFor(mul(sub(this.count, this.pivots), size)));
    this.tiles = k.keep(add(this.pivotTiles, this.borderTiles));
    this.split = k.keep(mul(this.pivotTiles, 4));
    this.factor = k.let(args.factors.at(index));
    this.#size = size;
  }

  /** The first row of the node in a place. */
  rowOf(place: Operand): Operand {
    const border = add(this.split, mul(sub(place, this.pivots), this.#size));
    return select(lt(place, this.pivots), mul(place, this.#size), border);
  }

  /** Where a row of tiles of its factor begins. */
  tileRow(row: Operand): Operand {
    const inRectangle = add(triangle(this.pivotTiles), mul(this.pivotTiles, sub(row, this.pivotTiles), TILE));
    return add(this.factor, select(lt(row, this.pivotTiles), triangle(row), inRectangle));
  }

  /** Where a row's column 0 is in the factor, and would be in the update. Columns are four numbers apart. */
  startsOf(row: Operand, update: Operand): Operand[] {
    const [tile, within] = [shiftRight(row, 2), and(row, 3)];
    const inUpdate = sub(add(update, triangle(sub(tile, this.pivotTiles)), within), mul(this.split, 4));
    return [add(this.tileRow(tile), within), inUpdate];
  }
}

const FACTORISATION = {
  ...FRONTS,
  updates: 'i32',
  firstHalves: 'i32',
  places: 'i32',
  elements: 'i32',
  elementStarts: 'i32',
  elementPlaces: 'i32',
  /** The front of each row of tiles, and each front's first such row. */
  owners: 'i32',
  firstRows: 'i32',
  /** Room for a number for each row of a front. */
  targets: 'i32',
  matrices: 'f64',
  isFixed: 'u8',
} as const;

type Factorisation = Arguments<typeof FACTORISATION>;

function addElement(
  k: Builder,
  args: Factorisation,
  front: Front,
  update: Operand,
  listed: Value,
  [count, size]: number[],
): void {
  const width = count * size;
  const [rows, starts] = [k.scratch('i32', width), k.scratch('i32', 2 * width)];
  k.for(0, count, (node) => {
    const place = k.let(args.elementPlaces.at(add(mul(listed, count), node)));
    const [first, isFixed] = [k.keep(front.rowOf(place)), args.isFixed.from(mul(front.nodes.at(place), size))];
    for (let i = 0; i < size; i++) {
      const own = add(mul(node, size), i);
      rows.set(own, select(isFixed.at(i), -1, add(first, i)));
      front.startsOf(k.keep(add(first, i)), update).forEach((start, part) => starts.set(add(mul(own, 2), part), start));
    }
  });
  const matrix = args.matrices.from(mul(args.elements.at(listed), (width * (width + 1)) / 2));
  k.for(0, width, (i) => {
    const row = k.let(rows.at(i));
    k.for(0, add(i, 1), (j) => {
      const other = k.let(rows.at(j));
      k.if(le(0, or(row, other)), () => {
        const isAbove = k.let(lt(row, other));
        const column = k.let(select(isAbove, row, other));
        const start = starts.at(add(mul(select(isAbove, j, i), 2), le(front.split, column)));
        const entry = args.numbers.from(add(start, mul(column, 4)));
        entry.add(0, matrix.at(j));
        // A periodic element can have a node twice.
        k.if(and(eq(row, other), lt(j, i)), () => entry.add(0, matrix.at(j)));
      });
    });
    matrix.advance(add(i, 1));
  });
}

/** With two unknowns a node, rows go in pairs. What that adds above the diagonal is never read. */
function addUpdate(k: Builder, args: Factorisation, front: Front, update: Operand, half: Operand, size: number): void {
  const { targets, numbers } = args;
  const lanes = size === 2 ? 2 : 1;
  const [width, early] = [k.let(0, 'i32'), k.let(0, 'i32')];
  k.for(add(args.nodeStarts.at(half), args.pivots.at(half)), args.nodeStarts.at(add(half, 1)), (node) => {
    const row = k.keep(front.rowOf(k.let(args.places.at(node))));
    for (let i = 0; i < size; i++) targets.set(add(width, i), mul(add(row, i), 4));
    width.set(add(width, size));
    early.set(select(lt(row, front.split), width, early));
  });
  const eachRow = (i: Value): void => {
    const source = numbers.from(add(args.updates.at(half), triangle(shiftRight(i, 2)), and(i, 3)));
    const [column, end] = [targets.from(0), k.keep(add(i, lanes))];
    front.startsOf(k.let(shiftRight(targets.at(i), 2)), update).forEach((start, part) => {
      const [row, last] = [numbers.from(start), targets.from(part === 0 ? select(lt(early, end), early, end) : end)];
      k.while(column.isBefore(last), () => {
        const entry = row.from(column.at(0));
        for (let j = 0; j < lanes; j++) entry.add(4 * j, lanes === 2 ? source.vectorAt(4 * j) : source.at(0));
        source.advance(4 * lanes);
        column.advance(lanes);
      });
    });
  };
  k.for(0, width, eachRow, lanes);
}

/** Makes a front the sum of its elements' matrices, or of its halves' updates. */
function assemble(k: Builder, args: Factorisation, front: Front, update: Operand, index: Value, shape: number[]): void {
  const [, size] = shape;
  args.numbers.from(front.factor).clear(sub(front.tileRow(front.tiles), front.factor));
  args.numbers.from(update).clear(triangle(front.borderTiles));
  // Rows that only fill up the last tile, and those of fixed unknowns, are rows of the identity.
  k.for(0, front.split, (row) => {
    const isFree = k.let(lt(row, mul(front.pivots, size)));
    const place = k.let(div(row, size));
    k.if(isFree, () => isFree.set(not(args.isFixed.at(add(mul(sub(front.nodes.at(place), place), size), row)))));
    k.if(not(isFree), () => args.numbers.set(add(front.startsOf(row, update)[0], mul(row, 4)), 1));
  });
  k.for(args.elementStarts.at(index), args.elementStarts.at(add(index, 1)), (listed) =>
    addElement(k, args, front, update, listed, shape),
  );
  k.for(0, select(lt(args.firstHalves.at(index), 0), 0, 2), (which) =>
    addUpdate(k, args, front, update, k.let(select(which, sub(index, 1), args.firstHalves.at(index))), size),
  );
}

/** Works through the rows of tiles of all the fronts. Its variant is an element's count of nodes, and a node's of unknowns. */
export const factorisation = defineKernel(FACTORISATION, (k, args, shape: number[]) =>
  k.for(args.from, args.to, (step) => {
    const index = k.let(args.owners.at(step));
    const front = new Front(k, args, index, shape[1]);
    const [row, update] = [k.keep(sub(step, args.firstRows.at(index))), k.let(args.updates.at(index))];
    k.if(not(row), () => assemble(k, args, front, update, index, shape));
    const { pivotTiles } = front;
    const own = args.numbers.from(front.tileRow(row));
    const isPivot = k.let(lt(row, pivotTiles));
    eliminate(k, own, args.numbers.from(front.factor), select(isPivot, row, pivotTiles));
    k.if(isPivot, () => {
      const diagonal = own.from(mul(row, TILE));
      subtractProduct(k, diagonal, own, own, row);
      invertTile(k, diagonal);
    });
    k.if(not(isPivot), () => {
      const tile = args.numbers.from(add(update, triangle(sub(row, pivotTiles))));
      const other = args.numbers.from(front.tileRow(pivotTiles));
      k.for(pivotTiles, add(row, 1), () => {
        subtractProduct(k, tile, own, other, pivotTiles);
        tile.advance(TILE);
        other.advance(mul(pivotTiles, TILE));
      });
    });
  }),
);

const SUBSTITUTION = { ...FRONTS, count: 'int', vector: 'f64', work: 'f64' } as const;

/** Works through the fronts, from the last if it goes backwards. */
export const substitution = defineKernel(SUBSTITUTION, (k, args, [size, isForwards]: [number, boolean]) =>
  k.for(args.from, args.to, (step) => {
    const front = new Front(k, args, isForwards ? step : k.keep(sub(sub(args.count, 1), step)), size);
    const eachNode = (count: Operand, visit: (inFront: Pointer, inVector: Pointer, i: number) => void): void =>
      k.for(0, count, (place) => {
        const [inFront, inVector] = [
          args.work.from(front.rowOf(place)),
          args.vector.from(mul(front.nodes.at(place), size)),
        ];
        for (let i = 0; i < size; i++) visit(inFront, inVector, i);
      });
    for (const tiles of [front.pivotTiles, front.tiles])
      k.if(lt(0, tiles), () => args.work.from(mul(sub(tiles, 1), 4)).clear(4));
    eachNode(front.count, (inFront, inVector, i) => inFront.set(i, inVector.at(i)));
    const substitute = isForwards ? substituteForwards : substituteBackwards;
    substitute(
      k,
      args.numbers.from(isForwards ? front.factor : front.tileRow(front.tiles)),
      args.work,
      front.pivotTiles,
      front.tiles,
    );
    eachNode(isForwards ? front.count : front.pivots, (inFront, inVector, i) => inVector.set(i, inFront.at(i)));
  }),
);
