import { Download, Link2, Maximize2, Minimize2, Mountain, Pentagon, Pin, Ruler, Scan, X } from 'lucide-react';
import type { ReactNode } from 'react';
import { capabilitiesOf } from '../../engine/web/graph.ts';
import type { InvalidPoints, Picture, AxisLabel, FigureSubject } from '../../engine/web/inspect.ts';
import { formatCount } from '../../engine/web/model.ts';
import { cancelDrawing, startDrawing, useDrawing } from '../insight/drawing.ts';
import { findCause, probeAt } from '../insight/probe.ts';
import { saveFigures } from '../paper/commands.tsx';
import { useDocument } from '../store/document.ts';
import { revealNode, useView } from '../store/view.ts';
import { Button, IconButton } from '../ui/Button.tsx';
import { UnitPicker } from '../units/UnitPicker.tsx';
import { canProfile, changeSettings, keepPreview, setSharesCamera } from './edits.ts';
import { poseKey, setPose, useFigures } from './state.ts';

function FlawButton({ flaw, figure }: { flaw: InvalidPoints; figure?: string }): ReactNode {
  const { kind, count, among, colour, spot } = flaw;
  return (
    <Button
      look="quiet"
      className="figure-flaw numeric"
      aria-description={`${formatCount(count)} of ${formatCount(among)} points. ${kind === 'not positive' ? 'A log scale cannot show them. Probe one.' : 'Find the cause.'}`}
      onClick={() => {
        useFigures.setState({ maximised: undefined });
        if (kind === 'not positive') probeAt(figure, spot);
        else findCause(figure, spot);
      }}
    >
      <i style={{ background: colour }} />
      {formatCount(count)} {kind}
    </Button>
  );
}

function quantitiesOf(picture: Picture): AxisLabel[] {
  if (picture.kind === 'histogram') return [picture.axis];
  if (picture.kind !== 'stack') return [picture.along, ...picture.panels];
  return [
    { label: 'axes', units: picture.units },
    ...picture.legends,
    ...picture.contoured,
    ...(picture.arrowKey ? [picture.arrowKey] : []),
  ];
}

/** A choice of unit for each dimension in a picture. */
function Units({ picture }: { picture: Picture }): ReactNode {
  const dimensions = new Map(quantitiesOf(picture).map(({ units }) => [String(units), units]));
  return [...dimensions].map(([key, units]) => <UnitPicker key={key} dimension={units} />);
}

interface HeaderProps {
  name: string;
  subject: FigureSubject;
  picture?: Picture;
  isStale?: boolean;
  isMaximised: boolean;
  isDrawingLine: boolean;
  setIsDrawingLine(isDrawing: boolean): void;
}

export function FigureHeader({
  name,
  subject,
  picture,
  isStale,
  isMaximised,
  isDrawingLine,
  setIsDrawingLine,
}: HeaderProps): ReactNode {
  const { node, preview } = subject;
  const key = poseKey(name, picture);
  const hasMoved = useFigures(({ poses }) => poses[key] !== undefined);
  const isGroup = useDocument(({ model }) =>
    model.nodes.some((each) => each.name === node && capabilitiesOf(each).subgraph),
  );
  const stack = picture?.kind === 'stack' ? picture : undefined;
  const editable = preview || isGroup ? undefined : stack;
  const surface = editable?.view === 'box' ? undefined : editable?.surface;
  const isDrawingPolygon = useDrawing(({ corners }) => corners !== undefined);
  const notes = stack?.notes.join('; ');
  return (
    <figcaption>
      <button
        type="button"
        className="figure-title truncated"
        aria-description={`Go to ${node}`}
        onClick={() => revealNode(node)}
      >
        {(!preview && picture?.title) || name}
      </button>
      {isStale && (
        <span className="figure-stale" aria-description="It needs a solve that has not finished">
          Out of date
        </span>
      )}
      {picture?.invalid.map((flaw, i) => (
        <FlawButton key={i} flaw={flaw} figure={preview ? undefined : node} />
      ))}
      <span className="figure-note muted truncated" aria-description={notes}>
        {isDrawingLine ? 'Drag a line across the figure' : notes}
      </span>
      {hasMoved && <IconButton icon={Scan} label="Reset the view" onClick={() => setPose(key, undefined)} />}
      <span className="figure-tools">
        {stack?.view === 'flat' && (
          <IconButton
            icon={Pentagon}
            label="Draw a polygon"
            aria-pressed={isDrawingPolygon}
            onClick={isDrawingPolygon ? cancelDrawing : startDrawing}
          />
        )}
        {editable?.view === 'flat' && canProfile(node) && (
          <IconButton
            icon={Ruler}
            label="Draw a profile"
            aria-pressed={isDrawingLine}
            onClick={() => setIsDrawingLine(!isDrawingLine)}
          />
        )}
        {surface && (
          <IconButton
            icon={Mountain}
            label="Relief"
            aria-pressed={stack?.view === 'relief'}
            onClick={() => changeSettings(surface.node, { relief: stack?.view !== 'relief' })}
          />
        )}
        {editable && (
          <IconButton
            icon={Link2}
            label="Share the camera"
            aria-pressed={editable.sharesCamera}
            onClick={() => setSharesCamera(node, !editable.sharesCamera)}
          />
        )}
      </span>
      {picture && <Units picture={picture} />}
      {preview && picture && !node.includes('/') && (
        <IconButton icon={Pin} label="Keep as a node" onClick={() => keepPreview(subject)} />
      )}
      {picture && <IconButton icon={Download} label="Save the figure…" onClick={() => saveFigures([name])} />}
      <IconButton
        icon={isMaximised ? Minimize2 : Maximize2}
        label={isMaximised ? 'Restore' : 'Maximise'}
        onClick={() => useFigures.setState({ maximised: isMaximised ? undefined : name })}
      />
      {preview && (
        <IconButton icon={X} label="Close the preview" onClick={() => useView.setState({ preview: undefined })} />
      )}
    </figcaption>
  );
}
