import type { Session } from '../graph/session.ts';
import { rowShares } from '../insight/branches.ts';
import { findCause } from '../insight/cause.ts';
import { probe, type Spot } from '../insight/probe.ts';
import { resultsOf } from '../insight/results.ts';
import { rowsOf, type RowsRequest } from '../insight/rows.ts';
import { statistics, volumeIntegral } from '../insight/statistics.ts';
import { atOnce } from './query.ts';

interface AtSpot {
  root: string;
  spot: Spot;
}

// oxlint-disable typescript/explicit-function-return-type -- Each only hands on its arguments.
export const insightQueries = {
  probe: (session: Session, { root, spot }: AtSpot) => probe(session, root, spot),
  cause: (session: Session, { root, spot }: AtSpot) => findCause(session, root, spot),
  shares: ({ lowering }: Session, _: null) => rowShares(lowering),
  results: ({ lowering }: Session, node: string) => resultsOf(lowering, node),
  statistics: ({ lowering }: Session, node: string) => statistics(lowering, node),
  integral: ({ lowering }: Session, node: string) => volumeIntegral(lowering, node),
  rows: ({ lowering }: Session, request: RowsRequest) => rowsOf(lowering, request),
  /** Answers once the work that was asked for before it is done. */
  caughtUp: (_session: Session, _: null) => atOnce(null),
};
