import type { EditorView } from '@codemirror/view';
import { Copy, Download, Save } from 'lucide-react';
import { useEffect, useEffectEvent, useMemo, useRef, type ReactNode } from 'react';
import { capabilitiesOf } from '../../engine/web/graph.ts';
import { counted } from '../../engine/web/model.ts';
import type { ShownScript } from '../../engine/web/queries.ts';
import { saveChangesCommand } from '../script/commands.ts';
import { Original } from '../script/Original.tsx';
import { useScript } from '../script/state.ts';
import { currentModel, useDocument } from '../store/document.ts';
import { useQuery } from '../store/use-query.ts';
import { revealNode, useView } from '../store/view.ts';
import { Button } from '../ui/Button.tsx';
import { runCommand } from '../ui/command.ts';
import { asSentence } from '../ui/format.ts';
import { NodeLink } from '../ui/NodeLink.tsx';
import { copyScript, saveNotebook, saveScript } from './commands.ts';
import { usePythonOptions, useWriteOptions } from './options.ts';
import './python.css';
import { createViewer, scrollToLines, showText, type LineRange } from './viewer.ts';

/** The lines of the selected nodes. Inside a group they are the lines of its uses, its definition among them. */
function useSelectedRuns({ lines }: ShownScript): { runs: LineRange[]; key: string } {
  const selection = useView((view) => view.selection);
  const group = useView(({ groupPath }) => groupPath[0]);
  return useMemo(() => {
    const uses = currentModel().nodes.filter((node) => capabilitiesOf(node).subgraph && node.settings.group === group);
    const names = group === undefined ? selection : uses.map(({ name }) => name);
    const runs = names.flatMap((name) => (Object.hasOwn(lines, name) ? lines[name] : []));
    return { runs: group === undefined ? runs : runs.toReversed(), key: runs.length > 0 ? names.join() : '' };
  }, [lines, selection, group]);
}

function Script({ script }: { script: ShownScript }): ReactNode {
  const host = useRef<HTMLDivElement>(null);
  const view = useRef<EditorView>(null);
  const { runs, key } = useSelectedRuns(script);

  const selectNodeAt = useEffectEvent((line: number) => {
    const [name] =
      Object.entries(script.lines).find(([, own]) => own.some(([first, last]) => first <= line && line <= last)) ?? [];
    if (name) revealNode(name);
  });
  const scrollToSelection = useEffectEvent(() => {
    const last = runs.at(-1);
    if (last && view.current) scrollToLines(view.current, last);
  });

  useEffect(() => {
    const made = (view.current = createViewer(host.current as HTMLElement, (line) => selectNodeAt(line)));
    return () => made.destroy();
  }, []);
  useEffect(() => showText(view.current as EditorView, script.text, runs), [script.text, runs]);
  // Only a new selection scrolls, so that an edit leaves the reader's place alone.
  useEffect(() => scrollToSelection(), [key]);
  return (
    <div className="python-script">
      {script.cautions.length > 0 && (
        <ul className="python-cautions" aria-label="Cautions">
          {script.cautions.map(({ nodes, message }) => (
            <li key={message}>
              {nodes.map((node) => (
                <NodeLink key={node} path={node} />
              ))}
              {message}
            </li>
          ))}
        </ul>
      )}
      <div ref={host} />
    </div>
  );
}

function Export({ choice }: { choice: ReactNode }): ReactNode {
  const options = useWriteOptions();
  const { result: script, problem, busy } = useQuery('script', options, 'background');
  const [firstLeftOut] = script?.leftOut ?? [];
  return (
    <div className="python-pane" aria-busy={busy}>
      {script ? <Script script={script} /> : <p className="empty">{problem && asSentence(problem.message)}</p>}
      <div className="python-tools">
        {choice}
        <select
          className="field"
          aria-label="Version of Underworld"
          value={options.target}
          onChange={({ target }) => usePythonOptions.setState({ target: target.value as typeof options.target })}
        >
          <option value="underworld2">Underworld 2</option>
          <option value="underworld3">Underworld 3</option>
        </select>
        <Button className="small" onClick={() => runCommand(copyScript)}>
          <Copy size={12} aria-hidden /> Copy
        </Button>
        <Button className="small" onClick={() => runCommand(saveScript)}>
          <Download size={12} aria-hidden /> Save .py
        </Button>
        <Button className="small" onClick={() => runCommand(saveNotebook)}>
          <Download size={12} aria-hidden /> Save .ipynb
        </Button>
        <label>
          <input
            type="checkbox"
            checked={options.figures}
            onChange={({ target }) => usePythonOptions.setState({ figures: target.checked })}
          />
          Include figures
        </label>
        {script && firstLeftOut && (
          <button type="button" className="node-link truncated" onClick={() => revealNode(firstLeftOut.node)}>
            {counted(script.leftOut.length, 'node')} left out
          </button>
        )}
        {script && script.files.length > 0 && (
          <span className="muted">Loads {counted(script.files.length, 'array')}, saved with it</span>
        )}
      </div>
    </div>
  );
}

/** The script for the current graph, or the one that it was read from. Load it lazily. */
export function PythonPane(): ReactNode {
  const source = useDocument(({ model }) => model.source);
  const showsOriginal = useScript((script) => script.showsOriginal ?? false);
  const choice = source && (
    <div className="python-choice" role="group" aria-label="Which script">
      {[true, false].map((isOriginal) => (
        <Button
          key={String(isOriginal)}
          look="quiet"
          className="small"
          aria-pressed={isOriginal === showsOriginal}
          onClick={() => useScript.setState({ showsOriginal: isOriginal })}
        >
          {isOriginal ? 'Original' : 'Export'}
        </Button>
      ))}
    </div>
  );
  if (!source || !showsOriginal) return <Export choice={choice} />;
  return (
    <div className="python-pane">
      <Original source={source} />
      <div className="python-tools">
        {choice}
        <Button className="small" onClick={() => runCommand(saveChangesCommand)}>
          <Save size={12} aria-hidden /> Save changes…
        </Button>
        <span className="muted">Click a line to select its node.</span>
      </div>
    </div>
  );
}
