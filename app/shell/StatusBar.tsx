import type { ReactNode } from 'react';
import { capabilitiesOf } from '../../engine/web/graph.ts';
import { counted } from '../../engine/web/model.ts';
import { useDocument } from '../store/document.ts';
import { engine, useEngine } from '../store/engine.ts';
import { useReport } from '../store/report.ts';
import { useView, type Drawer } from '../store/view.ts';
import { Button } from '../ui/Button.tsx';
import { formatDuration } from '../ui/format.ts';
import { DRAWERS, toggleDrawer } from './commands.ts';

function ProblemCount(): ReactNode {
  const problems = useReport((report) => report.problems);
  return problems.length > 0 && <span className={`count ${problems[0].severity}`}>{problems.length}</span>;
}

export function Tab({
  isSelected,
  ...props
}: {
  isSelected: boolean;
  onClick(): void;
  children: ReactNode;
}): ReactNode {
  return <button type="button" role="tab" aria-selected={isSelected} {...props} />;
}

export function DrawerTab({ name }: { name: Drawer }): ReactNode {
  const isSelected = useView(({ drawer }) => drawer === name);
  return (
    <Tab isSelected={isSelected} onClick={() => toggleDrawer(name)}>
      {DRAWERS[name]} {name === 'problems' && <ProblemCount />}
    </Tab>
  );
}

export function Progress(): ReactNode {
  const progress = useEngine((status) => status.progress);
  if (!progress) return null;
  const label = progress.doing ?? `Computing ${progress.node ?? ''}`;
  return (
    <div className="progress">
      <span>{label}</span>
      <progress aria-label={label} value={progress.fraction} />
      <Button className="small" onClick={() => engine.pause()}>
        Stop
      </Button>
    </div>
  );
}

function Counts(): ReactNode {
  const nodes = useDocument(({ model }) => model.nodes.filter((node) => !capabilitiesOf(node).annotation).length);
  const selected = useView(({ selection }) => selection.length);
  return <span>{selected > 1 ? `${selected} selected` : counted(nodes, 'node')}</span>;
}

/** The size of the model's first mesh and of its first swarm, which are what a figure's time depends on. */
function Sizes(): ReactNode {
  const sizes = useReport(({ nodes }) => {
    const outputs = Object.values(nodes).flatMap((node) => Object.values(node?.outputs ?? {}));
    const wordsFor = (wanted: string): string | undefined =>
      outputs.find(({ kind, words }) => kind === wanted && /\d/.test(words))?.words;
    return [wordsFor('mesh'), wordsFor('swarm')].flatMap((words) => words?.replace(/^an? /, '') ?? []).join(', ');
  });
  return sizes && <span>{sizes}</span>;
}

function EvaluationTime(): ReactNode {
  const ms = useEngine((status) => status.ms);
  const isWorking = useEngine((status) => status.isWorking);
  return (
    <span className="evaluation-time" aria-description="Time taken to evaluate the last change" aria-busy={isWorking}>
      {ms !== undefined && formatDuration(ms)}
    </span>
  );
}

export function StatusBar(): ReactNode {
  return (
    <footer className="status-bar">
      <div className="tabs" role="tablist" aria-label="Drawer">
        {(Object.keys(DRAWERS) as Drawer[]).map((name) => (
          <DrawerTab key={name} name={name} />
        ))}
      </div>
      <div className="status numeric">
        <Progress />
        <Counts />
        <Sizes />
        <EvaluationTime />
      </div>
    </footer>
  );
}
