import { CircleX, Grid2x2, TriangleAlert } from 'lucide-react';
import type { ReactNode } from 'react';
import { useShallow } from 'zustand/shallow';
import { counted, type Problem } from '../../engine/web/model.ts';
import { useReport } from '../store/report.ts';
import { Button } from '../ui/Button.tsx';
import { ProblemMessage } from '../ui/fields/ProblemMessage.tsx';
import { NodeLink } from '../ui/NodeLink.tsx';
import { useShowing, useSolver } from './state.ts';

function Notice({ problem }: { problem: Problem }): ReactNode {
  const { severity, node, path = node } = problem;
  const Icon = severity === 'error' ? CircleX : TriangleAlert;
  return (
    <div className={`run-notice ${severity}`} role={severity === 'error' ? 'alert' : 'status'}>
      <Icon size={14} aria-hidden />
      {path && <NodeLink path={path} />}
      <ProblemMessage problem={problem} />
    </div>
  );
}

/** Several are folded into one line, which still says what they have in common. */
function Folded({ problems, children }: { problems: readonly Problem[]; children: ReactNode }): ReactNode {
  const notices = problems.map((problem, i) => <Notice key={i} problem={problem} />);
  if (problems.length <= 1) return notices;
  return (
    <details className="left-out">
      <summary className="run-notice warning">
        <TriangleAlert size={14} aria-hidden />
        {children}
        <span className="node-link">List them</span>
      </summary>
      {notices}
    </details>
  );
}

function LeftOut(): ReactNode {
  const problems = useReport(useShallow((report) => report.problems.filter(({ code }) => code === 'left-out')));
  return (
    <Folded problems={problems}>
      The preview differs from the script: it leaves out {counted(problems.length, 'thing')}.
    </Folded>
  );
}

/** Says that the model is coarsened, or could be, or why it cannot be. */
export function SizeNotice(): ReactNode {
  const changes = useSolver(({ preview }) => preview?.changes.map(({ words }) => words).join(', and '));
  const refusal = useSolver(({ preview }) => preview?.refusal);
  const isFullSize = useShowing((showing) => showing.isFullSize);
  if (!changes && !refusal) return null;
  return (
    <div className="run-notice size">
      <Grid2x2 size={14} aria-hidden />
      <p>
        {refusal ? (
          `This model is slow to solve, and cannot be coarsened: ${refusal}.`
        ) : isFullSize ? (
          'This is the full size, which is slow to solve.'
        ) : (
          <>
            <strong>Coarser preview:</strong> {changes}. An export has the full size.
          </>
        )}
      </p>
      {changes && (
        <Button className="small" onClick={() => useShowing.setState({ isFullSize: !isFullSize })}>
          {isFullSize ? 'Use the coarser preview' : 'Use the full size'}
        </Button>
      )}
    </div>
  );
}

/** What went wrong in the solve or the run, and where the preview differs from the script. */
export function RunNotices(): ReactNode {
  const problems = useReport((report) => report.bySource.solver) ?? [];
  const hasResults = useShowing(({ folder }) => folder !== undefined);
  const unsaved = problems.filter(({ code }) => code === 'not-saved');
  return (
    <>
      {problems
        .filter((problem) => !unsaved.includes(problem))
        .map((problem, i) => (
          <Notice key={i} problem={problem} />
        ))}
      <Folded problems={unsaved}>
        The folder has no files for {unsaved.length} of the model’s variables and swarms.
      </Folded>
      {!hasResults && <LeftOut />}
    </>
  );
}
