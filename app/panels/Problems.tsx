import type { ReactNode } from 'react';
import { useReport } from '../store/report.ts';
import { ProblemList } from './ProblemList.tsx';

/** Every problem of the model. */
export function Problems(): ReactNode {
  const problems = useReport((report) => report.problems);
  if (problems.length > 0) return <ProblemList problems={problems} namesNodes />;
  return (
    <div className="empty">
      <strong>No problems</strong>A mistake shows here and on its node as soon as it is made.
    </div>
  );
}
