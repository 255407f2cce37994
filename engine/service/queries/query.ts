import type { OnProgress, Resource, Task } from '../../compute/runtime/resource.ts';
import type { Session } from '../../graph/lowering/session.ts';

/**
 * A question that the page puts to the worker. Its arguments and its result are plain data. One that gives a resource
 * is not built, sent or drawn again while its key stays the same. A promise lets it load its code on demand.
 * `onProgress` is for what it does before it gives its work.
 */
export type Query<Args, Result> = (
  session: Session,
  args: Args,
  onProgress: OnProgress,
) => QueryWork<Result> | Promise<QueryWork<Result>>;

export type QueryWork<Result> = Task<Result> | Resource<Result>;

/** The work of a query that needs no time. */
export function* immediate<Result>(result: Result): Task<Result> {
  yield { fraction: 1 };
  return result;
}
