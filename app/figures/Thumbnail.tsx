import './figures.css';
import { useMemo, useRef, type ReactNode } from 'react';
import { frame, DEFAULT_CAMERA, type StackPicture } from '../../engine/web/inspect.ts';
import type { Size } from '../../engine/web/model.ts';
import { useQuery } from '../store/use-query.ts';
import { useIsPlaying } from '../timeline/state.ts';
import { useBox } from '../ui/use-box.ts';
import { flatTransform, marksInSight, solidTransform, DEFAULT_POSE } from './camera.ts';
import { paintLines } from './paint/lines.ts';
import { clipped, type Theme } from './paint/pen.ts';
import { glLayerOf } from './paint/stack.ts';
import { useIsMoving, useAppearance } from './state.ts';
import { usePainting, type Painting } from './use-painting.ts';

/** The marks alone, with no axes and no legend. */
function bare(picture: StackPicture, size: Size, theme: Theme): Painting['layout'] {
  const isFlat = picture.view === 'flat';
  const { width, height } = isFlat ? frame(picture.bounds, picture.exaggeration, size, DEFAULT_CAMERA) : size;
  const plot = {
    x: Math.round((size.width - width) / 2),
    y: Math.round((size.height - height) / 2),
    width: Math.round(width),
    height: Math.round(height),
  };
  const transform = isFlat
    ? flatTransform(picture.window, picture.bounds, plot)
    : solidTransform(picture, DEFAULT_POSE, plot, [2, 2]);
  const lines = marksInSight(picture, transform).flatMap((mark) =>
    mark.kind === 'lines' ? [{ ...mark, level: undefined }] : [],
  );
  return {
    glLayer: glLayerOf(picture, transform, plot, theme),
    paint(pen, paintGlLayer) {
      paintGlLayer();
      clipped(pen, plot, () => paintLines(pen, picture, lines, transform, plot));
    },
  };
}

/** A small live picture of a node's own field. It is asked for last, and waits while the hand moves. */
export function Thumbnail({ node }: { node: string }): ReactNode {
  const [box, canvas] = [useRef<HTMLDivElement>(null), useRef<HTMLCanvasElement>(null)];
  const { size, isInView } = useBox(box);
  const look = useAppearance();
  const isMoving = useIsMoving();
  const isPlaying = useIsPlaying();
  const viewing = size && { ...size, ratio: look.ratio, camera: DEFAULT_CAMERA, conversions: [] };
  const { result, problem, busy, isStale } = useQuery(
    'picture',
    viewing && isInView && !isMoving ? { subject: { node, preview: true }, viewing, isDraft: true } : undefined,
    'background',
  );
  const painting = useMemo(
    () => (size && result?.kind === 'stack' ? { ...size, ...look, layout: bare(result, size, look.theme) } : undefined),
    [result, size, look],
  );
  const { isCurrent } = usePainting(canvas, painting, false);
  return (
    <div
      className={isStale || isPlaying ? 'thumbnail is-stale' : 'thumbnail'}
      ref={box}
      role="img"
      aria-label={`Thumbnail of ${node}`}
      aria-busy={!size || busy || !isCurrent}
    >
      <canvas ref={canvas} hidden={problem !== undefined} />
    </div>
  );
}
