import type { ReactNode } from 'react';
import { capabilitiesOf, nodesAlong } from '../../engine/web/graph.ts';
import type { Picture } from '../../engine/web/inspect.ts';
import type { Json } from '../../engine/web/model.ts';
import { changeFigure } from '../figures/edits.ts';
import { useDocument } from '../store/document.ts';
import { TextField } from '../ui/fields/TextFields.tsx';
import type { NamedFigure } from './sheet.ts';

interface PanelFieldsProps {
  figure: NamedFigure;
  picture?: Picture;
  /** What it is called if the user says nothing. */
  usualTitle: string;
  onTitle(title: string): void;
}

const AXIS_LABELS = { horizontalLabel: 'Horizontal axis', verticalLabel: 'Vertical axis' } as const;

/** A panel's title, which is for the file alone, and its axes, which are settings of its node. */
export function PanelFields({
  figure: { name, subject, title },
  picture,
  usualTitle,
  onTitle,
}: PanelFieldsProps): ReactNode {
  const node = useDocument(({ model }) => nodesAlong(model, subject.node).at(-1));
  const settings = subject.settings ?? node?.settings ?? {};
  const change = (changes: Record<string, Json>): void => changeFigure(subject, subject.node, changes);
  const hasSettings = node && !node.bypass && !capabilitiesOf(node).subgraph;
  return (
    <div className="paper-fields" role="group" aria-label={name}>
      <label>
        Title
        <input className="field" value={title ?? usualTitle} onChange={({ target }) => onTitle(target.value)} />
      </label>
      {hasSettings &&
        Object.entries(AXIS_LABELS).map(([key, label]) => (
          <label key={key}>
            {label}
            <TextField
              label={label}
              value={String(settings[key] ?? '')}
              placeholder="auto"
              onChange={(text) => change({ [key]: text })}
            />
          </label>
        ))}
      {hasSettings && picture?.kind === 'stack' && (
        <label className="paper-flag">
          <input
            type="checkbox"
            checked={Boolean(settings.depth ?? picture.depthFrom !== undefined)}
            onChange={({ target }) => change({ depth: target.checked })}
          />
          Vertical as depth
        </label>
      )}
    </div>
  );
}
