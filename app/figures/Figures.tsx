import './figures.css';
import { useEffect, useMemo, type ReactNode } from 'react';
import { useShallow } from 'zustand/react/shallow';
import { useDocument } from '../store/document.ts';
import { useView } from '../store/view.ts';
import { shownFigures } from './edits.ts';
import { FigureCard } from './FigureCard.tsx';

function NodeFigure({ name }: { name: string }): ReactNode {
  return <FigureCard name={name} subject={useMemo(() => ({ node: name }), [name])} />;
}

function Preview({ node, output }: { node: string; output?: string }): ReactNode {
  const exists = useDocument(({ model }) => model.nodes.some(({ name }) => name === node));
  const subject = useMemo(() => ({ node, output, preview: true }), [node, output]);
  useEffect(() => {
    if (!exists) useView.setState({ preview: undefined });
  }, [exists]);
  return exists && <FigureCard name={`Preview of ${node}`} subject={subject} />;
}

/** The model's figures and the preview. It fills its parent. */
export function Figures(): ReactNode {
  const names = useDocument(useShallow(({ model }) => shownFigures(model)));
  const opened = useDocument((state) => state.opened);
  const preview = useView((state) => state.preview);
  return (
    <section className="figures" aria-label="Figures" key={opened}>
      {preview && <Preview key={`${preview.node} ${preview.output}`} {...preview} />}
      {names.map((name) => (
        <NodeFigure key={name} name={name} />
      ))}
      {names.length === 0 && !preview && (
        <p className="figures-empty muted">
          No figures yet. Wire a function to a Surface or a Points node, or preview any node from its menu.
        </p>
      )}
    </section>
  );
}
