import { useEffect, useId } from 'react';
import { create } from 'zustand';
import type { NodeReport } from '../../engine/web/graph.ts';
import { distinctProblems, type Problem } from '../../engine/web/model.ts';
import { engine } from './engine.ts';
import { insideOf, usePath, watchView } from './view.ts';

interface ReportState {
  /** Every problem of the model, errors first. */
  problems: Problem[];
  /** By path. Entries keep their identity while they stay equal, so a node renders only when its own changes. */
  problemsByNode: Partial<Record<string, Problem[]>>;
  nodes: Partial<Record<string, NodeReport>>;
  bySource: Partial<Record<string, readonly Problem[]>>;
}

export const useReport = create<ReportState>(() => ({ problems: [], problemsByNode: {}, nodes: {}, bySource: {} }));

/** The report on a node of the canvas. */
export function useNodeReport(name: string | undefined): NodeReport | undefined {
  const path = usePath(name ?? '');
  return useReport(({ nodes }) => nodes[path]);
}

const NONE: readonly Problem[] = [];

/** The problems of a node of the canvas. */
export function useProblems(name: string): readonly Problem[] {
  const path = usePath(name);
  return useReport(({ problemsByNode }) => problemsByNode[path]) ?? NONE;
}

const isEqual = (a: unknown, b: unknown): boolean => JSON.stringify(a) === JSON.stringify(b);

function keepingEqual<T>(before: Partial<Record<string, T>>, next: Record<string, T>): Record<string, T> {
  return Object.fromEntries(
    Object.entries(next).map(([name, entry]) => [name, isEqual(before[name], entry) ? (before[name] as T) : entry]),
  );
}

/** Whether a problem was found by checking an entered group's nodes as if they were the model's. */
const isInner = ({ node }: Problem): boolean => node.includes('/');

/** A problem as each node on its path has it: the use of a group, any uses within that, and the node at fault. */
function alongPath({ path, ...problem }: Problem): Problem[] {
  if (!path) return [problem];
  const names = path.split('/');
  const uses = names.slice(1).map((_, depth) => ({ ...problem, node: names.slice(0, depth + 1).join('/'), path }));
  return [...uses, { ...problem, node: path, message: problem.innerMessage ?? problem.message }];
}

/** Replaces the problems that one source has found. */
export function report(source: string, found: readonly Problem[]): void {
  const { [source]: known = [], ...others } = useReport.getState().bySource;
  if (isEqual(known, found)) return;
  const bySource = found.length > 0 ? { ...others, [source]: found } : others;
  const all = Object.values(bySource)
    .flatMap((each) => each ?? [])
    .toSorted((a, b) => a.severity.localeCompare(b.severity));
  const problems = distinctProblems(all.filter((problem) => !isInner(problem)));
  const byNode: Record<string, Problem[]> = {};
  // The inner ones come first, since they know their sockets and columns.
  for (const problem of [...all.filter(isInner), ...problems.flatMap(alongPath)])
    (byNode[problem.node] ??= []).push(problem);
  for (const path of Object.keys(byNode)) byNode[path] = distinctProblems(byNode[path]);
  useReport.setState((before) => ({ problems, bySource, problemsByNode: keepingEqual(before.problemsByNode, byNode) }));
}

/** Adds problems that a component found while evaluating, for as long as it is shown. */
export function useReported(problems: readonly Problem[] | undefined): void {
  const source = useId();
  useEffect(() => report(source, problems ?? []), [source, problems]);
  useEffect(() => () => report(source, []), [source]);
}

watchView(insideOf, (inside) =>
  engine.subscribe('check', inside, 'immediate', ({ answer }) => {
    if (answer.status === 'failed') report('check', [answer.problem]);
    if (answer.status !== 'done') return;
    const { problems, nodes } = answer.result;
    useReport.setState((before) => ({ nodes: keepingEqual(before.nodes, nodes) }));
    report('check', problems);
  }),
);

for (const query of ['audit', 'nans'] as const) {
  engine.subscribe(query, null, 'background', ({ answer }) => {
    if (answer.status === 'failed') report(query, [answer.problem]);
    if (answer.status === 'done') report(query, answer.result);
  });
}
