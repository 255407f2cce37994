import './figures.css';
import { ChevronDown } from 'lucide-react';
import { useEffect, useMemo, useRef, useState, type ReactNode } from 'react';
import { useShallow } from 'zustand/react/shallow';
import { useDocument } from '../store/document.ts';
import { useView } from '../store/view.ts';
import { Button } from '../ui/Button.tsx';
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

/** The figures whose titles are below the bottom of the list. */
const figuresBelow = (list: Element): Element[] =>
  [...list.querySelectorAll('figure')].filter(
    (figure) => figure.getBoundingClientRect().top > list.getBoundingClientRect().bottom - 30,
  );

/** The model's figures and the preview. It fills its parent. */
export function Figures(): ReactNode {
  const names = useDocument(useShallow(({ model }) => shownFigures(model)));
  const opened = useDocument((state) => state.opened);
  const preview = useView((state) => state.preview);
  const list = useRef<HTMLElement>(null);
  const [below, setBelow] = useState(0);
  const count = names.length + Number(preview !== undefined);
  useEffect(() => {
    const observer = new ResizeObserver(([{ target }]) => setBelow(figuresBelow(target).length));
    observer.observe(list.current as Element);
    return () => observer.disconnect();
  }, [count, opened]);
  return (
    <div className="figures-frame">
      <section
        className="figures"
        aria-label="Figures"
        key={opened}
        ref={list}
        onScroll={({ currentTarget }) => setBelow(figuresBelow(currentTarget).length)}
      >
        {preview && <Preview key={`${preview.node} ${preview.output}`} {...preview} />}
        {names.map((name) => (
          <NodeFigure key={name} name={name} />
        ))}
        {count === 0 && (
          <p className="figures-empty muted">
            No figures yet. Wire a function to a Surface or a Points node, or preview any node from its menu.
          </p>
        )}
      </section>
      {below > 0 && (
        <Button
          title="Scroll to the next figure"
          onClick={() => figuresBelow(list.current as Element)[0]?.scrollIntoView({ block: 'nearest' })}
        >
          <ChevronDown size={13} aria-hidden />
          {below} more
        </Button>
      )}
    </div>
  );
}
