// A list that a loop fills with an item for each node or particle is a function of position, as an array would be.
import { ModelError } from '../../../base/model/problem.ts';
import { arrayOf, toArray } from './arrays.ts';
import { refuseVarying, materialized } from './columns.ts';
import type { Context } from './context.ts';
import { itemsOf } from './items.ts';
import { needsUnrolling } from './loop-carried.ts';
import { toNum } from './numbers.ts';
import { NdArray, LazyItems, type Domain, type Num, type PyValue } from './values.ts';

class ListedRows extends LazyItems {
  readonly array: NdArray;
  readonly #ctx: Context;
  #items?: PyValue[];

  constructor(ctx: Context, array: NdArray) {
    super();
    this.#ctx = ctx;
    this.array = array;
  }

  items(): PyValue[] {
    return (this.#items ??= itemsOf(this.#ctx, materialized(this.#ctx, this.array)));
  }
}

/** The rows of an array of points, as the contents of a list. */
export const listedRows = (ctx: Context, array: NdArray): LazyItems => new ListedRows(ctx, array);

/** `item` for each point of a domain. Refuses one that is known only when the points are taken one by one. */
export function rowsFrom(ctx: Context, item: PyValue, domain: Domain): LazyItems {
  const { buffer, cells, shape, over, at } = toArray(ctx, item);
  if (over || [domain.mask, ...cells].some((cell) => needsUnrolling(ctx, cell)))
    throw new ModelError('these items are not functions of position');
  // A point's own row is a view, and shows what is written later.
  const isView = buffer.place === domain.place;
  return listedRows(
    ctx,
    isView ? new NdArray(buffer, shape, domain, at) : arrayOf(buffer.type, [...cells], shape, domain),
  );
}

/** A list whose length a walk over points changes. It can be added to, but what it holds depends on the turn. */
export class VaryingList extends LazyItems {
  readonly array = undefined;
  readonly #ctx: Context;

  constructor(ctx: Context) {
    super();
    this.#ctx = ctx;
  }

  items(): never {
    return refuseVarying(this.#ctx);
  }

  override with(): LazyItems {
    return this;
  }
}

/** A list that was empty before a walk over points, during that walk. It gets `item` where `test` holds. */
export class PointListBuilder extends LazyItems {
  readonly array = undefined;
  readonly test: Num;
  readonly item?: PyValue;
  readonly ctx: Context;

  constructor(ctx: Context, test = toNum(false), item?: PyValue) {
    super();
    this.ctx = ctx;
    this.test = test;
    this.item = item;
  }

  items(): never {
    return refuseVarying(this.ctx);
  }

  override with(item: PyValue): LazyItems {
    return this.item === undefined ? new PointListBuilder(this.ctx, toNum(true), item) : this.items();
  }
}
