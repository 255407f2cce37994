import type { Session } from '../../graph/lowering/session.ts';
import { rowShares } from '../../inspect/diagnostics/branches.ts';
import { findCause } from '../../inspect/diagnostics/cause.ts';
import type { ProbePoint } from '../../inspect/diagnostics/default-place.ts';
import { sessionFor } from '../../inspect/diagnostics/inside.ts';
import { currentSpot, probe } from '../../inspect/diagnostics/probe.ts';
import { resultsOf } from '../../inspect/diagnostics/results.ts';
import { rowsOf, type RowsRequest } from '../../inspect/diagnostics/rows.ts';
import { statistics, volumeIntegral } from '../../inspect/diagnostics/statistics.ts';
import { unfilledVariable } from '../../inspect/diagnostics/unfilled.ts';
import { immediate } from './query.ts';

interface AtSpot {
  root: string;
  spot: ProbePoint;
}

// Nodes go by their paths. `inside` is the start of those in the group that has been entered, such as `use/`.
// oxlint-disable typescript/explicit-function-return-type -- Each only hands on its arguments.
export const diagnosticQueries = {
  probe: (session: Session, { root, spot, inside }: AtSpot & { inside: string }) =>
    probe(sessionFor(session, inside || root), root, spot),
  spot: (session: Session, { root, spot }: AtSpot) => currentSpot(sessionFor(session, root), spot),
  cause: (session: Session, { root, spot }: AtSpot) => findCause(session, root, spot),
  unfilled: (session: Session, node: string) => immediate(unfilledVariable(sessionFor(session, node).lowering, node)),
  shares: (session: Session, inside: string) => rowShares(sessionFor(session, inside).lowering),
  results: (session: Session, node: string) => resultsOf(sessionFor(session, node).lowering, node),
  statistics: (session: Session, node: string) => statistics(sessionFor(session, node).lowering, node),
  integral: (session: Session, node: string) => volumeIntegral(sessionFor(session, node).lowering, node),
  rows: (session: Session, request: RowsRequest) => rowsOf(sessionFor(session, request.node).lowering, request),
};
