import { useEffect, useMemo, useRef, useState, type ReactNode } from 'react';
import type { FigureSubject } from '../../engine/web/inspect.ts';
import { useReported } from '../store/report.ts';
import { useView } from '../store/view.ts';
import { ProblemMessage } from '../ui/fields/ProblemMessage.tsx';
import { lazyComponent } from '../ui/lazy.ts';
import { useBox } from '../ui/use-box.ts';
import { BlankNotice } from './BlankNotice.tsx';
import { HistogramOverlay, HistoryOverlay, ProfileOverlay } from './ChartOverlays.tsx';
import { FigureHeader } from './FigureHeader.tsx';
import { layOutFigure } from './paint/figure.ts';
import { styleOf } from './pixels.ts';
import { StackOverlay } from './StackOverlay.tsx';
import { poseKey, useFigures, useIsMoving, useAppearance } from './state.ts';
import { usePainting } from './use-painting.ts';
import { usePicture } from './use-picture.ts';
import { WallButtons } from './WallButtons.tsx';
import { useWebGl } from './webgl/status.ts';

const SliceControl = lazyComponent('SliceControl', () => import('./SliceControl.tsx'));

const NO_PICTURE = {
  missing:
    'There is no picture because this browser offers no WebGL 2. Turn on graphics acceleration in its settings, and reload. Everything else works, and the pointer still reads values.',
  lost: 'The browser took away the graphics context. The picture will return in a moment.',
};

function useMaximised(name: string): boolean {
  const isMaximised = useFigures(({ maximised }) => maximised === name);
  useEffect(() => {
    if (!isMaximised) return undefined;
    const restore = (): void =>
      useFigures.setState(({ maximised }) => (maximised === name ? { maximised: undefined } : {}));
    const onKeyDown = (event: KeyboardEvent): void => {
      if (event.key !== 'Escape' || event.defaultPrevented) return;
      event.preventDefault();
      restore();
    };
    document.body.addEventListener('keydown', onKeyDown);
    return () => {
      document.body.removeEventListener('keydown', onKeyDown);
      // Its node can be undone away while it fills the window.
      restore();
    };
  }, [isMaximised, name]);
  return isMaximised;
}

export function FigureCard({ name, subject }: { name: string; subject: FigureSubject }): ReactNode {
  const [body, canvas] = [useRef<HTMLDivElement>(null), useRef<HTMLCanvasElement>(null)];
  const { size, isInView } = useBox(body);
  const isMaximised = useMaximised(name);
  const isCovered = useFigures(({ maximised }) => maximised !== undefined && maximised !== name);
  const isSeen = isInView && !isCovered;
  const { picture, problem, pose, busy, isStale } = usePicture(subject, name, size, isSeen);
  const look = useAppearance();
  const isMoving = useIsMoving();
  const isDraft = isMoving && picture?.kind === 'stack' && picture.view !== 'flat';
  const painting = useMemo(
    () =>
      picture &&
      size && { ...size, ...look, isDraft, layout: layOutFigure(picture, { x: 0, y: 0, ...size }, pose, look.theme) },
    [picture, size, look, pose, isDraft],
  );
  const { isCurrent, lacksWebGl } = usePainting(canvas, painting, isMoving && !isSeen);
  const status = useWebGl((state) => state.status);
  const [isDrawingLine, setIsDrawingLine] = useState(false);
  const isSelected = useView(
    ({ selection, groupPath }) => groupPath.length === 0 && selection.length === 1 && selection[0] === subject.node,
  );
  // A preview's failures are not the model's, and nor are those of a state that it has left.
  useReported(subject.preview || isStale ? undefined : picture?.problems);

  useEffect(() => {
    if (subject.preview || isSelected) body.current?.parentElement?.scrollIntoView({ block: 'nearest' });
  }, [body, subject.preview, isSelected]);

  const layout = painting?.layout;
  const bar = layout?.bar;
  return (
    <figure
      className="figure"
      aria-label={name}
      aria-busy={busy || !isCurrent}
      data-stale={isStale ? (isMoving ? 'moving' : 'still') : undefined}
      data-maximised={isMaximised || undefined}
    >
      <FigureHeader {...{ name, subject, picture, isStale, isMaximised, isDrawingLine, setIsDrawingLine }} />
      <div className="figure-body" ref={body}>
        <canvas ref={canvas} role="img" aria-label={layout?.description} hidden={!picture} />
        {picture?.kind === 'stack' && layout && 'transform' in layout && (
          <StackOverlay
            {...{ subject, picture, layout, isDrawingLine, setIsDrawingLine }}
            poseKey={poseKey(name, picture)}
          />
        )}
        {layout && 'bands' in layout && <WallButtons bands={layout.bands} />}
        {picture?.kind === 'profile' && layout && (
          <ProfileOverlay node={subject.node} picture={picture} plot={layout.plot} />
        )}
        {picture?.kind === 'history' && layout && !picture.blank && (
          <HistoryOverlay picture={picture} plot={layout.plot} />
        )}
        {picture?.kind === 'histogram' && layout && <HistogramOverlay picture={picture} plot={layout.plot} />}
        {bar && <div className="figure-bar" style={styleOf(bar)} />}
        {picture?.blank && layout && !isStale && (
          <BlankNotice node={subject.node} picture={picture} blank={picture.blank} plot={layout.plot} />
        )}
        {problem && (
          <div className="figure-message">
            <ProblemMessage problem={problem} goesTo={problem.path ?? (problem.node || subject.node)} />
          </div>
        )}
        {lacksWebGl && status !== 'ready' && <p className="figure-no-picture">{NO_PICTURE[status]}</p>}
      </div>
      {picture?.kind === 'stack' && picture.view === 'box' && <SliceControl {...{ subject, picture }} />}
    </figure>
  );
}
