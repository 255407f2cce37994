import type { ReactNode } from 'react';
import { applyFix, nameInPath } from '../../../engine/web/graph.ts';
import type { Fix, Problem } from '../../../engine/web/model.ts';
import { addFlowCommand } from '../../flow/commands.ts';
import { Location } from '../../insight/Location.tsx';
import { edit } from '../../store/document.ts';
import { currentGraph } from '../../store/graph.ts';
import { revealNode } from '../../store/view.ts';
import { useResizesPreview, useShowing } from '../../timeline/state.ts';
import { Button } from '../Button.tsx';
import { runCommand } from '../command.ts';
import { asSentence } from '../format.ts';
import { notifyRefusal } from '../Notices.tsx';
import './fields.css';

/** A fix may add nodes, wherever there is room for them, so the canvas shows them. */
function mend(fix: Fix): void {
  if (fix.command) return void runCommand(addFlowCommand);
  const known = currentGraph().nodes.length;
  try {
    edit((draft) => applyFix(draft, fix));
  } catch (error) {
    notifyRefusal(error);
  }
  const added = currentGraph().nodes.slice(known);
  if (added.length > 0)
    revealNode(
      fix.node,
      added.map(({ name }) => name),
    );
}

/** What is wrong, where in the domain, and a button for each fix. Another `goesTo` the node at a path. */
export function ProblemMessage({ problem, goesTo }: { problem: Problem; goesTo?: string }): ReactNode {
  const { severity, message, point, withoutPoint = message, fixes = [] } = problem;
  const resizesPreview = useResizesPreview();
  const actions = [
    ...fixes.filter((fix) => !resizesPreview(fix)).map((fix) => ({ label: fix.label, run: () => mend(fix) })),
    ...(fixes.some(resizesPreview)
      ? [{ label: 'Use the full size', run: () => useShowing.setState({ isFullSize: true }) }]
      : []),
    ...(goesTo ? [{ label: `Go to ${nameInPath(goesTo)}`, run: () => revealNode(goesTo) }] : []),
  ];
  return (
    <div className={`problem-message ${severity}`}>
      <p>
        {asSentence(withoutPoint)}
        {point && point.length > 0 && (
          <>
            {' '}
            First at <Location point={point} />.
          </>
        )}
      </p>
      {actions.length > 0 && (
        <div className="problem-fixes">
          {actions.map(({ label, run }) => (
            <Button
              key={label}
              onClick={(event) => {
                event.stopPropagation();
                run();
              }}
            >
              {label}
            </Button>
          ))}
        </div>
      )}
    </div>
  );
}
