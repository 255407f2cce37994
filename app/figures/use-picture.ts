import { useEffect, useState } from 'react';
import { DEFAULT_CAMERA, type Picture, type FigureSubject, type ViewOptions } from '../../engine/web/inspect.ts';
import type { Problem, Size } from '../../engine/web/model.ts';
import { useQuery } from '../store/use-query.ts';
import { useIsPlaying, useShowing } from '../timeline/state.ts';
import { displayUnit } from '../units/display.ts';
import type { Pose } from './camera.ts';
import { poseKey, poseOf, shownPictures, useFigures, useIsMoving } from './state.ts';

/** About what axes and legends take. The plot's exact size depends on the picture, so it cannot be part of the question. */
const SURROUND = { width: 70, height: 48 };

/** How to ask for a figure of some size, given its last picture. */
export function viewingOf(
  last: Picture | undefined,
  { width, height }: Size,
  { centre, zoom }: Pose,
  ratio: number,
): ViewOptions {
  const stack = last?.kind === 'stack' ? last : undefined;
  return {
    width: Math.max(width - SURROUND.width, 24),
    height: Math.max(height - SURROUND.height, 24),
    ratio,
    camera: stack?.view === 'flat' ? { centre, zoom } : DEFAULT_CAMERA,
    // A picture that is held has the spans that it was given, so they stay from one to the next.
    held: useShowing.getState().holdsRanges ? stack?.spans : undefined,
    conversions: (stack?.contoured ?? []).flatMap(({ units }) => {
      if (!units) return [];
      const { fromScaled } = displayUnit(units);
      return [{ units, factor: fromScaled(1) - fromScaled(0), offset: fromScaled(0) }];
    }),
  };
}

interface Shown {
  picture?: Picture;
  problem?: Problem;
  pose: Pose;
  /** A newer or a finer picture is on its way. */
  busy: boolean;
  /** It awaits a solve. */
  isStale?: boolean;
}

/** A draft follows every change at once. A figure that is in view is then refined, when the hand rests. */
export function usePicture(subject: FigureSubject, name: string, size: Size | undefined, isInView: boolean): Shown {
  const [last, setLast] = useState<Picture>();
  const [refined, setRefined] = useState<Picture>();
  const pose = useFigures((state) => poseOf(poseKey(name, last), state));
  const isMoving = useIsMoving();
  const ratio = useFigures((state) => state.ratio);
  const isPlaying = useIsPlaying();
  // `viewingOf` reads it.
  useShowing(({ holdsRanges }) => holdsRanges);
  const viewing = size && viewingOf(last, size, pose, ratio);

  const draft = useQuery(
    'picture',
    viewing && (isInView || !isPlaying) ? { subject, viewing, isDraft: true } : undefined,
    isInView ? 'visible' : 'background',
  );
  if (draft.result && draft.result !== last) setLast(draft.result);
  useEffect(() => {
    if (last) shownPictures.set(name, last);
    return () => void shownPictures.delete(name);
  }, [name, last]);
  const isRefined = refined !== undefined && refined.key === draft.result?.key;
  const isRough = isInView && draft.result?.kind === 'stack' && !draft.result.isFinal && !isRefined;
  const fine = useQuery(
    'picture',
    viewing && isRough && !isMoving && !draft.busy ? { subject, viewing, isDraft: false } : undefined,
    'refinement',
  );
  if (fine.result && !fine.busy && fine.result !== refined) setRefined(fine.result);

  const problem = draft.problem ?? (fine.busy ? undefined : fine.problem);
  return {
    picture: problem ? undefined : isRefined ? refined : draft.result,
    problem,
    pose,
    isStale: draft.isStale,
    busy: !size || draft.busy || (isRough && !problem),
  };
}
