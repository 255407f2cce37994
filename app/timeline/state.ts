import { create } from 'zustand';
import { useShallow } from 'zustand/shallow';
import type { FolderHandle } from '../../engine/web/files.ts';
import type { Fix } from '../../engine/web/model.ts';
import type { Frame, Showing } from '../../engine/web/queries.ts';
import { currentModel, useDocument } from '../store/document.ts';
import { engine, useEngine } from '../store/engine.ts';
import { report } from '../store/report.ts';
// oxlint-disable-next-line import/default -- Vite makes this export.
import replayerUrl from '../worker/replayer.ts?worker&url';
import { SolverClient } from '../worker/solver-client.ts';
// oxlint-disable-next-line import/default -- Vite makes this export.
import solverUrl from '../worker/solver.ts?worker&url';
import { Playhead } from './playhead.ts';

/** How the open model's steps are looked at. It is never saved, and never undone. */
export const useShowing = create<Showing & { holdsRanges?: boolean; folder?: FolderHandle }>(() => ({}));

export const newSolver = (): SolverClient =>
  new SolverClient(
    (name) => new Worker(useShowing.getState().folder ? replayerUrl : solverUrl, { type: 'module', name }),
  );

export const solver = newSolver();
export const useSolver = solver.useStatus;

async function show(frame: Frame): Promise<void> {
  engine.show(frame);
  await engine.caughtUp();
}

const playhead = new Playhead(solver, show);
export const usePlayhead = playhead.useState;
export const useIsPlaying = (): boolean => usePlayhead(({ isPlaying }) => isPlaying);

export const keepPace = (companion: Playhead['companion']): void => void (playhead.companion = companion);

/** Moves the playhead, which is to ask for the solved state. */
function wake(): void {
  useShowing.setState({ isBeforeSolve: false });
  solver.resume();
}

export function goTo(step: number): void {
  wake();
  playhead.goTo(step);
}

export function playOrPause(): void {
  if (usePlayhead.getState().isPlaying) return playhead.pause();
  wake();
  playhead.play();
}

export function showBeforeSolve(isBeforeSolve: boolean): void {
  if (isBeforeSolve) playhead.pause();
  useShowing.setState({ isBeforeSolve });
}

/** Takes the model's steps from a folder of checkpoints, or with none from the solver again. */
export function showResults(folder: FolderHandle | undefined): void {
  useShowing.setState({ folder, isBeforeSolve: false });
}

/** Whether a fix sets a size that the preview has coarsened. It is worked out from that, and would spoil the full size. */
export function useResizesPreview(): (fix: Fix) => boolean {
  const isFullSize = useShowing((showing) => showing.isFullSize);
  const sockets = useSolver(
    useShallow(({ preview }) => preview?.changes.map(({ node, socket }) => `${node}.${socket}`) ?? []),
  );
  return ({ node, inputs = {} }) =>
    !isFullSize && Object.keys(inputs).some((socket) => sockets.includes(`${node}.${socket}`));
}

export function stopSolving(): void {
  solver.stop();
  playhead.pause();
}

/** A model that paused the engine may be the solver's undoing too. */
function updateSolver(): void {
  const { isFullSize, folder } = useShowing.getState();
  solver.update(useEngine.getState().pause ? undefined : currentModel(), isFullSize, folder);
}

useDocument.subscribe(({ model, opened }, before) => {
  if (opened !== before.opened) {
    solver.update(undefined);
    useShowing.setState({}, true);
  }
  if (model !== before.model) updateSolver();
});

useShowing.subscribe(({ isFullSize, isBeforeSolve, folder }, before) => {
  // The address names a served folder for as long as that is open, so that a reload shows it again.
  if (folder !== before.folder) {
    const query = folder && 'address' in folder ? `?results=${folder.address.split('/').at(-1)}` : '';
    history.replaceState(null, '', location.pathname + query);
  }
  engine.setShowing({ isFullSize, isBeforeSolve, hasResults: folder !== undefined });
  updateSolver();
});

useEngine.subscribe(({ pause, restarts }, before) => {
  if (pause !== before.pause) updateSolver();
  if (restarts !== before.restarts) playhead.reload();
});

useSolver.subscribe(({ steps, isOutdated, stopped }, before) => {
  // The last run's frame must not stand in for a model that comes to solve something again.
  if (!steps && !isOutdated && (before.steps || before.isOutdated)) engine.show(undefined);
  const own = isOutdated && stopped ? [] : (steps?.problems ?? []);
  report('solver', stopped?.problem ? [stopped.problem, ...own] : own);
});
