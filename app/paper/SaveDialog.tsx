import './paper.css';
import { useEffect, useRef, useState, type ReactNode } from 'react';
import { create } from 'zustand';
import { shownPictures, useFigures } from '../figures/state.ts';
import { currentModel, onOpening } from '../store/document.ts';
import { playOrPause, usePlayhead, useShowing, useSolver } from '../timeline/state.ts';
import { Button } from '../ui/Button.tsx';
import { Dialog } from '../ui/Dialog.tsx';
import { closeDialog } from '../ui/DialogHost.tsx';
import { download } from '../ui/download.ts';
import { notifyError } from '../ui/Notices.tsx';
import { csvOf } from './csv.ts';
import { fileOf, LIMITS, sheetOptions, useFormat } from './format.ts';
import { Amount, Flag, FormatFields } from './FormatFields.tsx';
import { FONTS } from './formats/font.ts';
import { framesWriter, type SavedFile } from './formats/frames.ts';
import { PAPER_FONT } from './formats/vector.ts';
import { usualColumns } from './grid.ts';
import { movieOf } from './movie.ts';
import { PanelFields } from './PanelFields.tsx';
import type { NamedFigure } from './sheet.ts';
import { SINGLE, type Study } from './study.ts';
import { useNamedFigures, useSheet } from './use-sheet.ts';

/** In CSS pixels: the most that it can have, and how many a millimetre gets until then. */
const PREVIEW = { width: 640, scale: 5 };
/** A movie is laid out as if it were this many millimetres wide. */
const MOVIE_LAYOUT_WIDTH = 180;

/** The titles that the user has typed, by the figures' names. */
const useTitles = create<Partial<Record<string, string>>>(() => ({}));
onOpening(() => useTitles.setState({}, true));

/** What a reader of the figure would be misled by. */
function useCaution(): string | undefined {
  const isAsModelled = useShowing(({ isFullSize, folder }) => isFullSize || folder !== undefined);
  return useSolver(({ preview, stopped, isOutdated }) => {
    if (stopped && isOutdated) return 'The solve was stopped, so what needs it is out of date.';
    return !isAsModelled && preview?.changes.length
      ? `This is the coarser preview: ${preview.changes.join('; ')}.`
      : undefined;
  });
}

function firstWorthSaving(figures: readonly NamedFigure[], count: number): string[] {
  const names = figures.map(({ name }) => name);
  const filled = names.filter((name) => !shownPictures.get(name)?.blank);
  return (filled.length > 0 ? filled : names).slice(0, count);
}

interface SaveDialogProps {
  /** The figures to start with. */
  names?: readonly string[];
  study?: Study;
  isMovie?: boolean;
}

export function SaveDialog({ names, study = SINGLE, isMovie: startsAsMovie = false }: SaveDialogProps): ReactNode {
  const all = useNamedFigures();
  const [chosen, setChosen] = useState(() => names ?? firstWorthSaving(all, startsAsMovie ? 1 : 2));
  const [isMovie, setIsMovie] = useState(startsAsMovie);
  const [own, setOwn] = useState<{ columns?: number; height?: number; lastStep?: number }>({});
  const [doing, setDoing] = useState<string>();
  const [hasFonts, setHasFonts] = useState(false);
  const [format, titles, caution] = [useFormat(), useTitles(), useCaution()];
  const steps = useSolver((status) => status.steps);
  const screenRatio = useFigures(({ ratio }) => ratio);
  const canvas = useRef<HTMLCanvasElement>(null);
  const closing = useRef(new AbortController());

  useEffect(() => {
    if (usePlayhead.getState().isPlaying) playOrPause();
    FONTS.then(() => setHasFonts(true), notifyError);
    const controller = (closing.current = new AbortController());
    return () => controller.abort();
  }, []);

  const figures = chosen.flatMap((name) =>
    all.filter((each) => each.name === name).map((each) => ({ ...each, title: titles[name] })),
  );
  const printed = isMovie ? { ...format, width: MOVIE_LAYOUT_WIDTH } : format;
  const sized = sheetOptions(printed, 1, isMovie ? undefined : own.height);
  const columns = usualColumns(
    chosen.map((name) => shownPictures.get(name)),
    study.cases.length,
    sized.width,
  );
  const options = {
    ...sized,
    columns: own.columns ?? columns,
    ...(isMovie && { ratio: format.movieWidth / sized.width, isTransparent: false }),
  };
  const request = { figures, study, options, font: PAPER_FONT };
  const previewWidth = Math.min(PREVIEW.width, Math.round(PREVIEW.scale * printed.width));
  const previewRatio = (screenRatio * previewWidth) / options.width;
  const { sheet, problems, isBusy } = useSheet(
    canvas,
    hasFonts && !doing ? { ...request, options: { ...options, ratio: previewRatio } } : undefined,
  );
  const pictures = sheet?.panels.map(({ picture }) => picture) ?? [];
  const usualLastStep = steps?.furthest.number || (steps?.loop?.steps ?? 50);

  function save(make: () => Promise<SavedFile>): void {
    const { signal } = closing.current;
    setDoing('Drawing');
    make()
      .then(({ suffix, contents }) => {
        if (signal.aborted) return;
        download(
          study.constant ?? (figures.length === 1 ? figures[0].subject.node : currentModel().title),
          suffix,
          contents,
        );
        closeDialog();
      })
      .catch((error: unknown) => signal.aborted || notifyError(error))
      .finally(() => setDoing(undefined));
  }

  const film = (writerFor: Parameters<typeof movieOf>[1]['writerFor']) => (): Promise<SavedFile> =>
    movieOf(request, {
      lastStep: own.lastStep ?? usualLastStep,
      writerFor,
      signal: closing.current.signal,
      onProgress: setDoing,
    });
  const [only] = pictures.length === 1 && !study.constant ? pictures : [];
  const makers: Record<string, () => Promise<SavedFile>> = isMovie
    ? {
        frames: film(framesWriter),
        movie: film(async (frames) => (await import('./formats/video.ts')).videoWriter(frames, format.frameRate)),
      }
    : {
        ...(only?.kind === 'profile' && { CSV: async () => ({ suffix: 'csv', contents: await csvOf(only) }) }),
        PNG: () => fileOf('png', request, format),
        SVG: () => fileOf('svg', request, format),
        PDF: () => fileOf('pdf', request, format),
      };
  const shape = sheet && pictures.length > 0 ? sheet.height / sheet.width : undefined;
  const size =
    shape &&
    (isMovie
      ? `${format.movieWidth} × ${2 * Math.ceil((format.movieWidth * shape) / 2)} pixels`
      : `${format.width} × ${Math.round(format.width * shape)} mm`);
  const actions = (
    <>
      <span className="paper-status muted numeric" role="status">
        {doing ? `${doing}…` : size}
      </span>
      {Object.entries(makers).map(([kind, make], i, { length }) => (
        <Button
          key={kind}
          look={i === length - 1 ? 'primary' : undefined}
          disabled={doing !== undefined || !shape}
          onClick={() => save(make)}
        >
          Save {kind}
        </Button>
      ))}
    </>
  );

  return (
    <Dialog title={isMovie ? 'Save a movie' : 'Save figures'} width={1020} actions={actions}>
      <div className="paper">
        <div className="paper-preview" tabIndex={0} role="group" aria-label="Preview" aria-busy={isBusy}>
          {[caution, ...problems].map(
            (words) =>
              words && (
                <p key={words} role="alert">
                  {words}
                </p>
              ),
          )}
          <canvas
            ref={canvas}
            role="img"
            aria-label={`Preview. ${sheet?.description ?? ''}`}
            hidden={!shape}
            style={{ width: previewWidth }}
            data-background={format.background}
          />
          {chosen.length === 0 && <div className="empty">Choose a figure for each panel.</div>}
        </div>
        <fieldset className="paper-options" disabled={doing !== undefined}>
          {steps?.loop && (
            <div className="paper-kind" role="group" aria-label="What to save">
              {[false, true].map((each) => (
                <Button
                  key={String(each)}
                  look="quiet"
                  aria-pressed={each === isMovie}
                  onClick={() => setIsMovie(each)}
                >
                  {each ? 'Movie' : 'Figure'}
                </Button>
              ))}
            </div>
          )}
          <div className="paper-fields">
            <FormatFields isMovie={isMovie}>
              {isMovie ? (
                <Amount
                  key="last"
                  label="Last step"
                  value={own.lastStep ?? usualLastStep}
                  limits={[1, 1e6]}
                  isWhole
                  onChange={(lastStep) => setOwn({ ...own, lastStep })}
                />
              ) : (
                <Amount
                  label="Height (mm)"
                  value={own.height}
                  limits={LIMITS.height}
                  placeholder="auto"
                  onChange={(height) => setOwn({ ...own, height })}
                  onClear={() => setOwn({ ...own, height: undefined })}
                />
              )}
            </FormatFields>
            {pictures.length > 1 && (
              <>
                <Amount
                  label="Columns"
                  value={options.columns}
                  limits={[1, 6]}
                  isWhole
                  onChange={(count) => setOwn({ ...own, columns: count })}
                />
                <Flag label="Letter the panels" name="showsLetters" />
              </>
            )}
            {steps?.loop && <Flag label="Show the time" name="showsTime" />}
            {[...shownPictures.values()].some(({ kind }) => kind === 'profile') && (
              <Flag label="Show the lines of profiles" name="showsLines" />
            )}
            {steps && <Flag label="Show the boundary conditions" name="showsConditions" />}
          </div>
          <h3>Panels, in the order chosen</h3>
          {all.map(({ name, subject }) => {
            const figure = figures.find((each) => each.name === name);
            const picture = shownPictures.get(name);
            const isTitledByValue = study.constant !== undefined && !(picture && 'panels' in picture);
            return (
              <div key={name} className="paper-panel">
                <label className="paper-flag">
                  <input
                    type="checkbox"
                    checked={figure !== undefined}
                    onChange={() => setChosen(figure ? chosen.filter((other) => other !== name) : [...chosen, name])}
                  />
                  <span className="truncated">{name}</span>
                </label>
                {figure && (
                  <PanelFields
                    {...{ figure, picture }}
                    usualTitle={isTitledByValue ? '' : picture?.title || subject.node}
                    onTitle={(title) => useTitles.setState({ [name]: title })}
                  />
                )}
              </div>
            );
          })}
        </fieldset>
      </div>
    </Dialog>
  );
}
