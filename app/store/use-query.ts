import { useEffect, useState } from 'react';
import type { Problem } from '../../engine/web/model.ts';
import type { ArgsOf, Priority, QueryName, ResultOf } from '../../engine/web/queries.ts';
import { engine, useEngine } from './engine.ts';

export interface QueryState<Result> {
  /** The latest result. It stays while a newer one is worked out, and goes when the query fails. */
  result?: Result;
  problem?: Problem;
  /** The worker's time for the latest result. */
  ms?: number;
  /** It needs a solve that has not finished, so it is for the last solve, or for none. */
  isStale?: boolean;
  /** The answer is for an older model or other arguments, or there is none yet. */
  busy: boolean;
}

type Answered<Result> = Omit<QueryState<Result>, 'busy'> & { version?: number; question?: string };

/** A query's answer, kept up to date with the model. Arguments are JSON, compared by value; `undefined` asks nothing. */
export function useQuery<Name extends QueryName>(
  query: Name,
  args: ArgsOf<Name> | undefined,
  priority: Priority = 'visible',
): QueryState<ResultOf<Name>> {
  const question = JSON.stringify(args) as string | undefined;
  const [answered, setAnswered] = useState<Answered<ResultOf<Name>>>({});
  const isCurrent = useEngine(({ version }) => version === answered.version);

  useEffect(() => {
    if (question === undefined) return undefined;
    return engine.subscribe(
      query,
      JSON.parse(question) as ArgsOf<Name>,
      priority,
      ({ answer, version, ms, isStale }) => {
        if (answer.status === 'unchanged') setAnswered((before) => ({ ...before, version, question, isStale }));
        else if (answer.status === 'failed') setAnswered({ problem: answer.problem, version, question, isStale });
        else setAnswered({ result: answer.result, ms, version, question, isStale });
      },
    );
  }, [query, question, priority]);

  if (question === undefined) return { busy: false };
  return {
    result: answered.result,
    problem: answered.problem,
    ms: answered.ms,
    isStale: answered.isStale,
    busy: !isCurrent || answered.question !== question || answered.isStale === true,
  };
}
