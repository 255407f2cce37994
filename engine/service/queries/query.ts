import type { OnProgress, Resource, Task } from '../../compute/runtime/resource.ts';
import type { Session } from '../../graph/lowering/session.ts';
import type { Histories } from '../../inspect/figures/time-series.ts';

/**
 * A question that the page puts to the worker. Its arguments and its result are plain data. One that gives a resource
 * is not built, sent or drawn again while its key stays the same. A promise lets it load its code on demand.
 * `onProgress` is for what it does before it gives its work.
 */
export interface Query<Args, Result> {
  (
    session: Session,
    args: Args,
    onProgress: OnProgress,
    histories?: Histories,
  ): QueryWork<Result> | Promise<QueryWork<Result>>;
  /** The document, when left out. */
  scope?: Scope;
}

/**
 * Which form of the model a query is put to: the `document` as it is saved; the `set-up` at the size of the preview;
 * that at the step which is `shown`; or for an `export`, the full size at that step.
 */
export type Scope = 'document' | 'set-up' | 'shown' | 'export';

export function inScope<Queries extends Record<string, Query<never, unknown>>>(
  scope: Scope,
  queries: Queries,
): Queries {
  for (const query of Object.values(queries)) query.scope = scope;
  return queries;
}

export type QueryWork<Result> = Task<Result> | Resource<Result>;

/** The work of a query that needs no time. */
export function* immediate<Result>(result: Result): Task<Result> {
  yield { fraction: 1 };
  return result;
}
