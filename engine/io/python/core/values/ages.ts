// A walk over points stands for every turn of a loop, so what it may do to a list or an array depends on whether the
// turns share it: on whether it is older than the walk.

let clock = 0;

export const now = (): number => ++clock;

/** A list, or the numbers behind an array. */
export class Aged {
  born = now();
  /** It is a copy that stands for one of two others, by position. What is written to it does not reach them. */
  isStandIn = false;

  standFor(a: Aged, b: Aged): this {
    this.born = Math.min(a.born, b.born);
    this.isStandIn = true;
    return this;
  }
}
