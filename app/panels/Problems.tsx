import type { ReactNode } from 'react';
import { useReport } from '../store/report.ts';
import { revealNode } from '../store/view.ts';

export function Problems(): ReactNode {
  const problems = useReport((report) => report.problems);
  if (problems.length === 0) return <p className="empty">No problems.</p>;
  return (
    <ul aria-label="Problems">
      {problems.map(({ node, message }) => (
        <li key={node + message}>
          <button onClick={() => revealNode(node)}>{node}</button> {message}
        </li>
      ))}
    </ul>
  );
}
