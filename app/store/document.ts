import { produce } from 'immer';
import { create } from 'zustand';
import { makeRoomForGrowth } from '../../engine/web/graph.ts';
import { emptyModel, type Model, type Source } from '../../engine/web/model.ts';
import type { Slot } from '../storage/lock.ts';
import type { Pause } from '../worker/pause.ts';

const MOST_UNDO_STEPS = 1000;

interface DocumentState {
  model: Model;
  /** Counts the models opened in this page. Edits keep it. */
  opened: number;
  /** For a model from the autosave. */
  restored?: {
    /** The slot that it came from. */
    from?: string;
    /** The slot that it goes on in. A copy has none yet. */
    slot?: Slot;
    /** The date to keep until it is edited, if it was opened unasked. */
    savedAt?: number;
    /** Why it must not be evaluated yet. */
    pause?: Pause;
  };
  /** Versions share all that an edit left alone, so keeping them whole costs little. */
  past: Model[];
  future: Model[];
  /** While a drag or a sweep lasts, the model from before it. */
  beforeGesture?: Model;
}

/** What is saved, with its history. Selection, cameras and results live elsewhere. */
export const useDocument = create<DocumentState>(() => ({ model: emptyModel(), opened: 0, past: [], future: [] }));

export const currentModel = (): Model => useDocument.getState().model;

export function openModel(model: Model, restored?: DocumentState['restored']): void {
  const opened = useDocument.getState().opened + 1;
  useDocument.setState({ model, opened, restored, past: [], future: [] }, true);
}

/** Calls `listener` whenever another model is opened. Gives the way to stop. */
export const onOpening = (listener: () => void): (() => void) =>
  useDocument.subscribe(({ opened }, before) => opened !== before.opened && listener());

/** Changes the model, as one undo step or as part of the gesture under way. A node that grows moves its neighbours. */
export function edit(change: (draft: Model) => void): void {
  const { model, past, beforeGesture } = useDocument.getState();
  const changed = produce(model, (draft: Model) => void change(draft));
  if (changed === model) return;
  const next = produce(changed, (draft: Model) => makeRoomForGrowth(draft, model, changed));
  const continuesGesture = beforeGesture !== undefined && beforeGesture !== model;
  useDocument.setState({
    model: next,
    future: [],
    past: continuesGesture ? past : [...past.slice(1 - MOST_UNDO_STEPS), model],
  });
}

/**
 * Gives the model another version of its script, and with it the `next` model as one undo step. The whole history gets
 * that version, since undoing cannot change the file.
 */
export function withSource(source: Source, next?: Model): void {
  const { model, past, future } = useDocument.getState();
  const rebased = (version: Model): Model => ({ ...version, source });
  useDocument.setState({
    model: rebased(next ?? model),
    past: (next ? [...past.slice(1 - MOST_UNDO_STEPS), model] : past).map(rebased),
    future: next ? [] : future.map(rebased),
  });
}

/** Until `endGesture`, edits are one undo step, and figures may draw coarsely. */
export function beginGesture(): void {
  useDocument.setState(({ model, beforeGesture }) => ({ beforeGesture: beforeGesture ?? model }));
}

export function endGesture(): void {
  useDocument.setState({ beforeGesture: undefined });
}

/** An undo step that stays open, as while a field is typed in. Any other change closes it. */
export interface OpenStep {
  /** Makes the edits of `action` part of the step. */
  extend(action: () => void): void;
  /** Takes the step back without trace, and says whether there was anything to take back. */
  cancel(): boolean;
}

export function openStep(): OpenStep {
  let before: DocumentState | undefined;
  let latest: DocumentState | undefined;
  const isOpen = (): boolean => latest?.model === currentModel() && latest.future === useDocument.getState().future;
  return {
    extend(action) {
      const start = useDocument.getState();
      const continues = isOpen();
      action();
      if (currentModel() === start.model) return;
      if (continues) useDocument.setState({ past: start.past });
      else before = start;
      latest = useDocument.getState();
    },
    cancel() {
      if (!before || !isOpen()) return false;
      useDocument.setState({ model: before.model, past: before.past, future: before.future });
      return true;
    },
  };
}

export function undo(): void {
  const { model, past, future } = useDocument.getState();
  const previous = past.at(-1);
  if (previous)
    useDocument.setState({
      model: previous,
      past: past.slice(0, -1),
      future: [model, ...future],
      beforeGesture: undefined,
    });
}

export function redo(): void {
  const { model, past, future } = useDocument.getState();
  const [next, ...later] = future;
  if (next) useDocument.setState({ model: next, past: [...past, model], future: later, beforeGesture: undefined });
}
