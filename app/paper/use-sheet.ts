import { useEffect, useMemo, useRef, useState, type RefObject } from 'react';
import { useShallow } from 'zustand/shallow';
import { previewName, shownFigures } from '../figures/edits.ts';
import { useAppearance, useFigures } from '../figures/state.ts';
import { useDocument } from '../store/document.ts';
import { useView } from '../store/view.ts';
import { useShowing } from '../timeline/state.ts';
import { paintOn } from './formats/png.ts';
import { drawSheet, type NamedFigure, type Sheet, type SheetOptions } from './sheet.ts';
import { isSettled, settled, versionOf, watch, type Study } from './study.ts';

/** The figures on the page, with the preview first. */
export function useNamedFigures(): NamedFigure[] {
  const names = useDocument(useShallow(({ model }) => shownFigures(model)));
  const preview = useView((view) => view.preview);
  return useMemo(
    () => [
      ...(preview ? [{ name: previewName(preview.node), subject: { ...preview, preview: true } }] : []),
      ...names.map((name) => ({ name, subject: { node: name } })),
    ],
    [names, preview],
  );
}

export interface SheetRequest {
  figures: readonly NamedFigure[];
  study: Study;
  options: SheetOptions;
  font?: string;
}

interface Painted {
  sheet?: Sheet;
  problems: string[];
  isBusy: boolean;
  /** Resolves once the canvas is up to date. */
  redraw(): Promise<void>;
}

/** Keeps a canvas painted with a sheet. Changes that come while one is being drawn wait, and only the newest counts. */
export function useSheet(canvas: RefObject<HTMLCanvasElement | null>, request: SheetRequest | undefined): Painted {
  const [state, setState] = useState<Omit<Painted, 'redraw'>>({ problems: [], isBusy: true });
  const [look, poses] = [useAppearance(), useFigures((figures) => figures.poses)];
  const holdsRanges = useShowing((showing) => showing.holdsRanges);
  const [study, text] = [request?.study, JSON.stringify(request && { ...request, study: undefined })];
  const wanted = useRef<SheetRequest>(undefined);

  const [redraw] = useState(() => {
    let drawn: { request: SheetRequest; version: string } | undefined;
    let running: Promise<void> | undefined;
    const isDue = (next: SheetRequest): boolean =>
      drawn?.request !== next || drawn.version !== versionOf(next.study) || !isSettled(next.study);

    async function run(): Promise<void> {
      setState((before) => ({ ...before, isBusy: true }));
      for (let next = wanted.current; next && isDue(next); next = wanted.current) {
        await settled(next.study);
        if (next !== wanted.current) continue;
        drawn = { request: next, version: versionOf(next.study) };
        try {
          const sheet = await drawSheet(next.figures, next.study, next.options);
          if (canvas.current) paintOn(canvas.current, sheet, next.options.ratio, next.font);
          setState({ sheet, problems: sheet.problems, isBusy: true });
        } catch (error) {
          setState({ problems: [(error as Error).message], isBusy: true });
        }
      }
      running = undefined;
      setState((before) => ({ ...before, isBusy: false }));
    }

    return (): Promise<void> =>
      running ?? (wanted.current && isDue(wanted.current) ? (running = run()) : Promise.resolve());
  });

  useEffect(() => {
    if (!study) return undefined;
    wanted.current = { ...(JSON.parse(text) as SheetRequest), study };
    void redraw();
    // The stores change one after another, and should all have done so first.
    const stop = watch(study, () => queueMicrotask(() => void redraw()));
    return () => {
      stop();
      wanted.current = undefined;
    };
  }, [study, text, look, poses, holdsRanges, redraw]);

  return { ...state, redraw };
}
