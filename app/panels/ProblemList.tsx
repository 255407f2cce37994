import './problems.css';
import { CircleX, Crosshair, TriangleAlert } from 'lucide-react';
import type { ReactNode } from 'react';
import { counted, type Problem } from '../../engine/web/model.ts';
import { showPoint } from '../insight/probe.ts';
import { revealNode } from '../store/view.ts';
import { Button } from '../ui/Button.tsx';
import { ProblemMessage } from '../ui/fields/ProblemMessage.tsx';
import { NodeLink } from '../ui/NodeLink.tsx';

const MOST_LISTED = 200;

function Row({ problem, namesNode }: { problem: Problem; namesNode: boolean }): ReactNode {
  const { severity, point, path: node = problem.node } = problem;
  const Icon = severity === 'error' ? CircleX : TriangleAlert;
  const canJump = namesNode && node !== '';
  return (
    // The whole row is a target for the pointer; the button in it serves the keyboard.
    <li className={severity} onClick={() => canJump && getSelection()?.isCollapsed && revealNode(node)}>
      <Icon size={14} role="img" aria-label={severity} />
      {canJump && <NodeLink path={node} />}
      <ProblemMessage problem={problem} goesTo={namesNode ? undefined : problem.path} />
      {point && point.length > 0 && (
        <Button
          className="small"
          aria-description="Put the probe on the first such point"
          onClick={() => showPoint(problem)}
        >
          <Crosshair size={12} aria-hidden /> Show point
        </Button>
      )}
    </li>
  );
}

interface ProblemListProps {
  problems: readonly Problem[];
  /** Whether each problem names its node, and jumps to it. */
  namesNodes?: boolean;
}

export function ProblemList({ problems, namesNodes = false }: ProblemListProps): ReactNode {
  return (
    <ul className={namesNodes ? 'problem-list of-model' : 'problem-list of-node'}>
      {problems.slice(0, MOST_LISTED).map((problem) => (
        <Row key={`${problem.path ?? problem.node}:${problem.message}`} problem={problem} namesNode={namesNodes} />
      ))}
      {problems.length > MOST_LISTED && <li>And {counted(problems.length - MOST_LISTED, 'more problem')}.</li>}
    </ul>
  );
}
