import type { ReactNode } from 'react';
import { useDocument } from '../store/document.ts';
import { useEngine } from '../store/engine.ts';
import { useReport } from '../store/report.ts';
import { useView, type Drawer } from '../store/view.ts';
import { counted, formatDuration } from '../ui/format.ts';
import { DRAWERS, toggleDrawer } from './commands.ts';

function ProblemCount(): ReactNode {
  const problems = useReport((report) => report.problems);
  return problems.length > 0 && <span className={`count ${problems[0].severity}`}>{problems.length}</span>;
}

export function DrawerTabs(): ReactNode {
  const open = useView(({ drawer }) => drawer);
  return (
    <div className="tabs" role="tablist" aria-label="Drawer">
      {(Object.keys(DRAWERS) as Drawer[]).map((name) => (
        <button key={name} type="button" role="tab" aria-selected={name === open} onClick={() => toggleDrawer(name)}>
          {DRAWERS[name]} {name === 'problems' && <ProblemCount />}
        </button>
      ))}
    </div>
  );
}

export function Progress(): ReactNode {
  const progress = useEngine((engine) => engine.progress);
  if (!progress) return null;
  return (
    <label className="progress">
      Computing {progress.node}
      <progress value={progress.fraction} />
    </label>
  );
}

function Counts(): ReactNode {
  const nodes = useDocument(({ model }) => model.nodes.length);
  const selected = useView(({ selection }) => selection.length);
  return <span>{selected > 1 ? `${selected} selected` : counted(nodes, 'node')}</span>;
}

function EvaluationTime(): ReactNode {
  const ms = useEngine((engine) => engine.ms);
  return ms !== undefined && <span title="Time taken to evaluate the last change">{formatDuration(ms)}</span>;
}

export function StatusBar(): ReactNode {
  return (
    <footer className="status-bar">
      <DrawerTabs />
      <div className="status numeric">
        <Progress />
        <Counts />
        <EvaluationTime />
      </div>
    </footer>
  );
}
