// A list that a loop fills with an item for each node or particle is a function of position, as an array would be.
import { ModelError } from '../../../base/model/problem.ts';
import { arrayOf, toArray } from './arrays.ts';
import { materialized, refuseVarying } from './columns.ts';
import type { Context } from './context.ts';
import { itemsOf } from './items.ts';
import { needsUnrolling } from './loop-carried.ts';
import { toNum } from './numbers.ts';
import { NdArray, type Domain, type LazyItems, type Num, type PyValue } from './values.ts';

/** The rows of an array of points, as the contents of a list. */
export function listedRows(ctx: Context, array: NdArray): LazyItems {
  let items: PyValue[] | undefined;
  return { array, items: () => (items ??= itemsOf(ctx, materialized(ctx, array))) };
}

/** `item` for each point of a domain. Refuses one that is known only when the points are taken one by one. */
export function rowsFrom(ctx: Context, item: PyValue, domain: Domain): LazyItems {
  const { buffer, cells, shape, over, at } = toArray(ctx, item);
  if (over || [domain.mask, ...cells].some((cell) => needsUnrolling(ctx, cell)))
    throw new ModelError('these items are not functions of position');
  // A point's own row is a view, and shows what is written later.
  const isView = buffer.place === domain.place;
  const rows = isView ? new NdArray(buffer, shape, domain, at) : arrayOf(buffer.type, [...cells], shape, domain);
  return listedRows(ctx, rows);
}

/** A list whose length a symbolic iteration changes. It can be added to, but what it holds depends on the iteration. */
export const varyingList = (ctx: Context): LazyItems => ({
  items: () => refuseVarying(ctx),
  with: () => varyingList(ctx),
});

/** A list that was empty before a loop over points, in its symbolic iteration. It gets `item` where `test` holds. */
export class PointListBuilder implements LazyItems {
  readonly test: Num;
  readonly item?: PyValue;
  readonly ctx: Context;

  constructor(ctx: Context, test = toNum(false), item?: PyValue) {
    this.ctx = ctx;
    this.test = test;
    this.item = item;
  }

  items(): never {
    return refuseVarying(this.ctx);
  }

  with(item: PyValue): LazyItems {
    return this.item === undefined ? new PointListBuilder(this.ctx, toNum(true), item) : this.items();
  }
}
