import './outline.css';
import { useMemo, type ReactNode } from 'react';
import { framesOf, isFrame, socketsOf } from '../../engine/web/graph.ts';
import type { ModelNode } from '../../engine/web/model.ts';
import { indexOf, useGraph } from '../store/graph.ts';
import { useReport } from '../store/report.ts';
import { canPreview } from './actions.ts';
import { rememberedBox } from './flow.ts';
import { PreviewButton } from './Outputs.tsx';
import { showSection } from './sections.ts';
import { useCanvas } from './state.ts';

const keepInSight = (entry: HTMLElement | null): void => void entry?.scrollIntoView({ block: 'nearest' });

function Entries({ frames }: { frames: readonly ModelNode[] }): ReactNode {
  const graph = useGraph();
  const current = useCanvas(({ section }) => section);
  const problems = useReport((report) => report.problems);
  const homes = useMemo(() => framesOf(graph, rememberedBox), [graph]);
  return frames.map(({ name, settings }) => {
    const label = String(settings.label ?? '') || 'Frame';
    // A script's sections are named after the fields that they make.
    const field = indexOf(graph).get(label);
    const severity = problems.find(({ node }) => homes.get(node) === name)?.severity;
    return (
      <li key={name} ref={name === current ? keepInSight : undefined}>
        <button
          type="button"
          className="truncated"
          aria-current={name === current}
          aria-description={label}
          onClick={() => showSection(name)}
        >
          {label}
        </button>
        {severity && (
          <i className={severity} role="img" aria-label={`Has ${severity}s`} aria-description={`Has ${severity}s`} />
        )}
        {field && canPreview(socketsOf(field, graph.model).outputs) && <PreviewButton node={label} isTabStop />}
      </li>
    );
  });
}

/** A graph's frames, as its table of contents. */
export function Outline(): ReactNode {
  const frames = useGraph().nodes.filter(isFrame);
  if (frames.length < 2) return null;
  return (
    <details className="outline" open>
      <summary>In this model</summary>
      <ul aria-label="Frames">
        <Entries frames={frames} />
      </ul>
    </details>
  );
}
