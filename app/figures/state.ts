import { useMemo } from 'react';
import { create } from 'zustand';
import type { Picture } from '../../engine/web/inspect.ts';
import { useDocument } from '../store/document.ts';
import { useView } from '../store/view.ts';
import { useIsPlaying } from '../timeline/state.ts';
import { useUnitChoices } from '../units/display.ts';
import { DEFAULT_POSE, type Pose } from './camera.ts';
import { THEMES, type Theme } from './paint/pen.ts';

/** How long the hand must stay still before figures refine. */
const REST_MS = 120;

interface FiguresState {
  poses: Partial<Record<string, Pose>>;
  /** Runs while a number or a camera is being dragged, and has moved just now. */
  restTimer?: number;
  /** When the list of figures last scrolled. */
  scrolledAt: number;
  /** The name of the figure that fills the window. */
  maximised?: string;
  /** Device pixels to a CSS pixel. */
  ratio: number;
  /** Counts the fonts that have arrived, which change how wide text is. */
  fonts: number;
}

export const useFigures = create<FiguresState>(() => ({
  poses: {},
  scrolledAt: -Infinity,
  ratio: devicePixelRatio,
  fonts: 0,
}));

/** The picture that each figure on the page shows, by its name. */
export const shownPictures = new Map<string, Picture>();

/** Whether pictures are changing too fast to be refined. */
export function useIsMoving(): boolean {
  const isPlaying = useIsPlaying();
  return useFigures(({ restTimer }) => restTimer !== undefined) || isPlaying;
}

function setMoving(isMoving: boolean): void {
  clearTimeout(useFigures.getState().restTimer);
  useFigures.setState({ restTimer: isMoving ? window.setTimeout(() => setMoving(false), REST_MS) : undefined });
}

useDocument.subscribe(({ model, beforeGesture, opened }, before) => {
  if (opened !== before.opened) useFigures.setState({ poses: {}, maximised: undefined });
  if (!beforeGesture || model !== before.model) setMoving(beforeGesture !== undefined);
});

useView.subscribe(({ revealed }, before) => {
  if (revealed !== before.revealed) useFigures.setState({ maximised: undefined });
});

function followRatio(): void {
  useFigures.setState({ ratio: devicePixelRatio });
  matchMedia(`(resolution: ${devicePixelRatio}dppx)`).addEventListener('change', followRatio, { once: true });
}
followRatio();
document.fonts.addEventListener('loadingdone', () => useFigures.setState(({ fonts }) => ({ fonts: fonts + 1 })));

/** Figures with one key have one camera. Flat and solid figures never share theirs. */
export const poseKey = (name: string, picture: Picture | undefined): string =>
  picture?.kind === 'stack' ? `${picture.view === 'flat' ? 'flat' : 'solid'} ${picture.sharesCamera ? '' : name}` : '';

export const poseOf = (key: string, { poses } = useFigures.getState()): Pose => poses[key] ?? DEFAULT_POSE;

export function setPose(key: string, pose: Pose | undefined): void {
  setMoving(pose !== undefined);
  useFigures.setState(({ poses }) => ({ poses: { ...poses, [key]: pose } }));
}

interface Appearance {
  theme: Theme;
  ratio: number;
}

/** It changes its identity whenever the same picture would be painted differently. */
export function useAppearance(): Appearance {
  const theme = THEMES[useView((state) => state.theme)];
  const ratio = useFigures((state) => state.ratio);
  const fonts = useFigures((state) => state.fonts);
  const choices = useUnitChoices();
  const scaling = useDocument(({ model }) => model.scaling);
  return useMemo(() => ({ theme, ratio, fonts, choices, scaling }), [theme, ratio, fonts, choices, scaling]);
}
