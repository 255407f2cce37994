import './figures.css';
import { useEffect, useMemo, useRef, useState, type ReactNode } from 'react';
import { useShallow } from 'zustand/shallow';
import { nodesAlong } from '../../engine/web/graph.ts';
import type { FigureSubject } from '../../engine/web/inspect.ts';
import type { Size } from '../../engine/web/model.ts';
import { useDocument } from '../store/document.ts';
import { useView } from '../store/view.ts';
import { Button } from '../ui/Button.tsx';
import { useBox } from '../ui/use-box.ts';
import { previewName, shownFigures } from './edits.ts';
import { FigureCard } from './FigureCard.tsx';
import { useFigures } from './state.ts';

/** In pixels: the least that a figure can be read in, and the row of their names. */
const LEAST = { width: 320, height: 172 };
const NAMES_HEIGHT = 26;

function NodeFigure({ name }: { name: string }): ReactNode {
  return <FigureCard name={name} subject={useMemo(() => ({ node: name }), [name])} />;
}

function Preview({ node, output, settings }: FigureSubject): ReactNode {
  const exists = useDocument(({ model }) => nodesAlong(model, node).length > 0);
  const subject = useMemo(() => ({ node, output, settings, preview: true }), [node, output, settings]);
  useEffect(() => {
    if (!exists) useView.setState({ preview: undefined });
  }, [exists]);
  return exists && <FigureCard name={previewName(node)} subject={subject} />;
}

/** A grid of whole figures. Those that it has no room for are a scroll away. */
function gridFor(count: number, { width, height }: Size): { columns: number; rows: number } {
  const columns = Math.max(1, Math.min(count, Math.floor(width / LEAST.width)));
  const wanted = Math.max(1, Math.ceil(count / columns));
  const rows = wanted * LEAST.height <= height ? wanted : Math.floor((height - NAMES_HEIGHT) / LEAST.height);
  return { columns, rows: Math.max(1, rows) };
}

interface NamesProps {
  names: readonly string[];
  /** The places of the figures in view. */
  from: number;
  to: number;
  show(place: number): void;
}

function Names({ names, from, to, show }: NamesProps): ReactNode {
  const row = useRef<HTMLDivElement>(null);
  // The name on either side of those in view stays in sight, so that every one can be reached.
  useEffect(() => {
    const buttons = [...(row.current?.children ?? [])].slice(Math.max(0, from - 1), to + 1);
    for (const button of [buttons.at(0), buttons.at(-1)]) button?.scrollIntoView({ block: 'nearest' });
  }, [from, to]);
  const titles = useDocument(
    useShallow(({ model }) => names.map((name) => String(nodesAlong(model, name).at(-1)?.settings.title ?? ''))),
  );
  return (
    <nav className="figure-names" aria-label="All figures" style={{ height: NAMES_HEIGHT }}>
      <div ref={row}>
        {names.map((name, place) => (
          <Button
            key={place}
            look="quiet"
            className="small"
            aria-label={`Show ${name}`}
            aria-current={place >= from && place < to}
            onClick={() => show(place)}
          >
            <span>{titles[place] || name.replace(/_figure$/, '')}</span>
          </Button>
        ))}
      </div>
      <span className="muted numeric">
        {to - from} of {names.length}
      </span>
    </nav>
  );
}

/** The model's figures and the preview. It fills its parent. */
export function Figures(): ReactNode {
  const names = useDocument(useShallow(({ model }) => shownFigures(model)));
  const opened = useDocument((state) => state.opened);
  const preview = useView((state) => state.preview);
  const [frame, list] = [useRef<HTMLDivElement>(null), useRef<HTMLElement>(null)];
  const { size } = useBox(frame);
  const [scrolled, setScrolled] = useState({ opened, row: 0 });
  const all = preview ? ['Preview', ...names] : names;
  const { columns, rows } = gridFor(all.length, size ?? LEAST);
  const first = scrolled.opened === opened ? scrolled.row * columns : 0;
  return (
    <div className="figures-frame" ref={frame}>
      {size && (
        <section
          className="figures"
          aria-label="Figures"
          key={opened}
          ref={list}
          style={{ gridTemplateColumns: `repeat(${columns}, 1fr)`, gridAutoRows: `${100 / rows}%` }}
          onScroll={({ currentTarget: { scrollTop, clientHeight }, timeStamp }) => {
            useFigures.setState({ scrolledAt: timeStamp });
            setScrolled({ opened, row: Math.round((rows * scrollTop) / clientHeight) });
          }}
        >
          {preview && <Preview key={`${preview.node} ${preview.output}`} {...preview} />}
          {names.map((name) => (
            <NodeFigure key={name} name={name} />
          ))}
          {all.length === 0 && (
            <div className="empty">
              <strong>No figures yet</strong>Click the eye on a node to see it, or wire it to a Surface.
            </div>
          )}
        </section>
      )}
      {size && all.length > rows * columns && (
        <Names
          names={all}
          from={first}
          to={Math.min(all.length, first + rows * columns)}
          show={(place) => list.current?.children[place].scrollIntoView({ block: 'nearest' })}
        />
      )}
    </div>
  );
}
