import './figures.css';
import { useMemo, useRef, type ReactNode } from 'react';
import { frame, DEFAULT_CAMERA, type StackPicture } from '../../engine/web/inspect.ts';
import type { Size } from '../../engine/web/model.ts';
import { useQuery } from '../store/use-query.ts';
import { useBox } from '../ui/use-box.ts';
import { flatLens, marksInSight, solidLens, USUAL_POSE } from './lens.ts';
import { paintLines } from './paint/lines.ts';
import { clipped, type Inks } from './paint/pen.ts';
import { plateOf } from './paint/stack.ts';
import { useIsMoving, useLook } from './state.ts';
import { usePainting, type Painting } from './use-painting.ts';

/** The marks alone, with no axes and no legend. */
function bare(picture: StackPicture, size: Size, inks: Inks): Painting['composition'] {
  const isFlat = picture.view === 'flat';
  const { width, height } = isFlat ? frame(picture.bounds, picture.exaggeration, size, DEFAULT_CAMERA) : size;
  const plot = {
    x: Math.round((size.width - width) / 2),
    y: Math.round((size.height - height) / 2),
    width: Math.round(width),
    height: Math.round(height),
  };
  const lens = isFlat ? flatLens(picture.window, picture.bounds, plot) : solidLens(picture, USUAL_POSE, plot, [2, 2]);
  const lines = marksInSight(picture, lens).flatMap((mark) =>
    mark.kind === 'lines' ? [{ ...mark, level: undefined }] : [],
  );
  return {
    plate: plateOf(picture, lens, plot, inks),
    paint(pen, paintPlate) {
      paintPlate();
      clipped(pen, plot, () => paintLines(pen, picture, lines, lens, plot));
    },
  };
}

/** A small live picture of a node's own field. It is asked for last, and waits while the hand moves. */
export function Thumbnail({ node }: { node: string }): ReactNode {
  const [box, canvas] = [useRef<HTMLDivElement>(null), useRef<HTMLCanvasElement>(null)];
  const { size, isInView } = useBox(box);
  const look = useLook();
  const isMoving = useIsMoving();
  const viewing = size && { ...size, ratio: look.ratio, camera: DEFAULT_CAMERA, conversions: [] };
  const { result, problem, busy } = useQuery(
    'picture',
    viewing && isInView && !isMoving ? { subject: { node, preview: true }, viewing, isDraft: true } : undefined,
    'background',
  );
  const painting = useMemo(
    () =>
      size && result?.kind === 'stack' ? { ...size, ...look, composition: bare(result, size, look.inks) } : undefined,
    [result, size, look],
  );
  const { isCurrent } = usePainting(canvas, painting, false);
  return (
    <div
      className="thumbnail"
      ref={box}
      role="img"
      aria-label={`Thumbnail of ${node}`}
      aria-busy={!size || busy || !isCurrent}
    >
      <canvas ref={canvas} hidden={problem !== undefined} />
    </div>
  );
}
