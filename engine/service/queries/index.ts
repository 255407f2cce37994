import type { Problem } from '../../base/model/problem.ts';
import type { ModelNode } from '../../base/model/types.ts';
import type { Task } from '../../compute/runtime/resource.ts';
import type { AddedFlow } from '../../graph/edit/flow/add-flow.ts';
import type { Roles } from '../../graph/edit/flow/fields.ts';
import { audit, check, type Report } from '../../graph/lowering/check.ts';
import type { Session } from '../../graph/lowering/session.ts';
import { sessionFor } from '../../inspect/diagnostics/inside.ts';
import { nanProblems } from '../../inspect/diagnostics/nan.ts';
import { diagnosticQueries } from './diagnostics.ts';
import { figureQueries } from './figure.ts';
import { fileQueries } from './file.ts';
import { pythonQueries } from './python.ts';
import { immediate, inScope, type QueryWork } from './query.ts';

const checks = {
  /** With the start of a path, such as `use/`, it also covers the nodes in there. */
  check: (session: Session, inside: string): Task<Report> => immediate(check(sessionFor(session, inside).lowering)),
  audit: ({ lowering }: Session, _: null): Task<Problem[]> => audit(lowering),
  nans: ({ lowering }: Session, _: null): Task<Problem[]> => nanProblems(lowering),
};

export const QUERIES = {
  ...inScope('set-up', checks),
  ...inScope('shown', figureQueries),
  ...inScope('shown', diagnosticQueries),
  /** The nodes come with the question, since the worker is not told when they move. */
  addFlow: async (
    { model }: Session,
    { nodes, roles }: { nodes: ModelNode[]; roles?: Roles },
  ): Promise<Task<AddedFlow>> =>
    (await import('../../graph/edit/flow/add-flow.ts')).addFlow({ ...model, nodes }, roles),
  ...pythonQueries,
  ...fileQueries,
};

export type QueryName = keyof typeof QUERIES;
export type ArgsOf<Name extends QueryName> = Parameters<(typeof QUERIES)[Name]>[1];
export type ResultOf<Name extends QueryName> =
  Awaited<ReturnType<(typeof QUERIES)[Name]>> extends QueryWork<infer Result> ? Result : never;
