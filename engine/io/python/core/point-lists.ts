// A list that a loop fills with an item for each node or particle is a function of position, as an array would be.
import { ModelError } from '../../../base/model/problem.ts';
import { arrayOf, toArray } from './arrays.ts';
import { needsCounting } from './carried.ts';
import { refuseMany, spelledOut } from './columns.ts';
import { itemsOf } from './items.ts';
import { toNum } from './numbers.ts';
import type { Run } from './run.ts';
import { NdArray, Unspelt, type Domain, type Num, type Value } from './values.ts';

class ListedRows extends Unspelt {
  readonly array: NdArray;
  readonly #run: Run;
  #items?: Value[];

  constructor(run: Run, array: NdArray) {
    super();
    this.#run = run;
    this.array = array;
  }

  items(): Value[] {
    return (this.#items ??= itemsOf(this.#run, spelledOut(this.#run, this.array)));
  }
}

/** The rows of an array of points, as the contents of a list. */
export const listedRows = (run: Run, array: NdArray): Unspelt => new ListedRows(run, array);

/** `item` for each point of a domain. Refuses one that is known only when the points are taken one by one. */
export function rowsFrom(run: Run, item: Value, domain: Domain): Unspelt {
  const { buffer, cells, shape, over, at } = toArray(run, item);
  if (over || [domain.mask, ...cells].some((cell) => needsCounting(run, cell)))
    throw new ModelError('these items are not functions of position');
  // A point's own row is a view, and shows what is written later.
  const isView = buffer.place === domain.place;
  return listedRows(
    run,
    isView ? new NdArray(buffer, shape, domain, at) : arrayOf(buffer.type, [...cells], shape, domain),
  );
}

/** A list whose length a walk over points changes. It can be added to, but what it holds depends on the turn. */
export class Resized extends Unspelt {
  readonly array = undefined;
  readonly #run: Run;

  constructor(run: Run) {
    super();
    this.#run = run;
  }

  items(): never {
    return refuseMany(this.#run);
  }

  override with(): Unspelt {
    return this;
  }
}

/** A list that was empty before a walk over points, during that walk. It gets `item` where `test` holds. */
export class Filling extends Unspelt {
  readonly array = undefined;
  readonly test: Num;
  readonly item?: Value;
  readonly run: Run;

  constructor(run: Run, test = toNum(false), item?: Value) {
    super();
    this.run = run;
    this.test = test;
    this.item = item;
  }

  items(): never {
    return refuseMany(this.run);
  }

  override with(item: Value): Unspelt {
    return this.item === undefined ? new Filling(this.run, toNum(true), item) : this.items();
  }
}
