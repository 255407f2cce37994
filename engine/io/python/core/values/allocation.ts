// What a symbolic iteration may do to a list or an array depends on whether the real iterations would share it:
// on whether it was allocated before the loop.

let clock = 0;

export const tick = (): number => ++clock;

/** A list, or the numbers behind an array. */
export class Allocation {
  allocatedAt = tick();
  /** It is a copy that stands for one of two others, by position. What is written to it does not reach them. */
  isMerged = false;

  mergedFrom(a: Allocation, b: Allocation): this {
    this.allocatedAt = Math.min(a.allocatedAt, b.allocatedAt);
    this.isMerged = true;
    return this;
  }
}
