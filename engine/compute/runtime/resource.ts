/** How far a piece of work has come. Yielding one lets the runtime pause or abandon the work. */
export interface Progress {
  /** From 0 to 1. */
  fraction: number;
  /** Such as "Reading slab.h5", for work that is no node's. */
  doing?: string;
}

/** How work that cannot be paused, such as reading a file, tells how far it has come. */
export type OnProgress = (progress: Progress) => void;

/** Work that can be paused. It yields progress every few milliseconds, and asks for resources with `need`. */
export type Task<T> = Generator<Resource<unknown> | Progress, T, unknown>;

/** Something costly, described but not yet built. Equal keys promise equal contents, so it is built once. */
export interface Resource<T> {
  readonly key: string;
  /** The node to name in progress, or when the build fails. */
  readonly node?: string;
  /** It is cheap to make and seldom wanted twice, so it is never cached. */
  readonly transient?: boolean;
  build(): Task<T>;
}

/** Numbers, row after row. Whoever gets them from a resource must not change or transfer them. */
export type ArrayResource = Resource<Float64Array>;

export function* need<T>(resource: Resource<T>): Task<T> {
  return (yield resource) as T;
}

export function* needAll<T>(resources: readonly Resource<T>[]): Task<T[]> {
  const values: T[] = [];
  for (const resource of resources) values.push(yield* need(resource));
  return values;
}

/** A resource that is quick to make, or made already. */
export function quickResource<T>(key: string, make: () => T): Resource<T> {
  return {
    key,
    *build() {
      yield { fraction: 0 };
      return make();
    },
  };
}

/** One array of a resource that builds several together. */
export function memberOf<Name extends string>(
  resource: Resource<Record<NoInfer<Name>, Float64Array>>,
  name: Name,
): ArrayResource {
  return {
    key: `${resource.key}/${name}`,
    *build() {
      return (yield* need(resource))[name];
    },
  };
}

const SLICE_MS = 4;
const SHORTEST_SLICE = 64;
/** Work can turn from cheap to costly between slices, as when a branch begins, and one slice must still be brief. */
const LONGEST_SLICE = 2 ** 14;

/** Calls `work` over 0 to `count` in ranges of a few milliseconds each. Every range starts at a multiple of 64. */
export function* inSlices(count: number, work: (from: number, to: number) => void): Task<void> {
  let length = SHORTEST_SLICE;
  for (let from = 0, unbroken = 0; from < count;) {
    const to = Math.min(from + length, count);
    const start = performance.now();
    work(from, to);
    const elapsed = performance.now() - start;
    if (elapsed < SLICE_MS / 4 && length < LONGEST_SLICE) length *= 4;
    else if (elapsed > 2 * SLICE_MS && length > SHORTEST_SLICE) length /= 4;
    from = to;
    unbroken += elapsed;
    if (unbroken < SLICE_MS / 4 && to < count) continue;
    unbroken = 0;
    yield { fraction: to / count };
  }
}

/** A task whose progress says what it is doing. */
export function* doing<T>(what: string, task: Task<T>): Task<T> {
  for (let step = task.next(); ;) {
    if (step.done) return step.value;
    step = task.next(yield 'fraction' in step.value ? { ...step.value, doing: what } : step.value);
  }
}
