import { create } from 'zustand';
import type { Model } from '../../engine/web/model.ts';
import { useDocument } from '../store/document.ts';
import { notify } from '../ui/Notices.tsx';
import { tryStorage } from './local.ts';
import { acquireLock, releaseLock, type Slot } from './lock.ts';
import { savedModels } from './saved-models.ts';

const THIS_TAB = 'lithograph.document';
const DURING_GESTURE_MS = 300;

function newSlot(): Slot {
  const id = crypto.getRandomValues(new Uint32Array(3)).join('-');
  return { id, isEdited: false, lock: acquireLock(id) };
}

export const useSlot = create<Slot>(newSlot);

/** The model that this tab had before it was reloaded. */
export const lastOpenHere = (): string | undefined => tryStorage(() => sessionStorage.getItem(THIS_TAB)) ?? undefined;

function changeSlot({ title }: Model, next: Slot): void {
  const { isEdited, lock } = useSlot.getState();
  savedModels.flush();
  if (isEdited) notify(`"${title || 'Untitled'}" is kept under File, Recent models.`);
  void lock.then(releaseLock);
  useSlot.setState(next);
}

/** Saves every change from now on. Each model that is opened gets a slot of its own, so it overwrites nothing. */
export function startAutosave(): void {
  useDocument.subscribe(({ model, opened, restored, beforeGesture }, before) => {
    if (opened !== before.opened) changeSlot(before.model, restored?.slot ?? newSlot());
    else if (model === before.model) return;
    else if (!useSlot.getState().isEdited) useSlot.setState({ isEdited: true });
    const savedAt = opened === before.opened ? undefined : restored?.savedAt;
    savedModels.save(model, useSlot.getState(), beforeGesture ? DURING_GESTURE_MS : 0, savedAt);
    tryStorage(() => sessionStorage.setItem(THIS_TAB, useSlot.getState().id));
  });
  addEventListener('beforeunload', (event) => {
    // Leaving a field commits what was typed in it.
    if (document.activeElement instanceof HTMLElement) document.activeElement.blur();
    if (!savedModels.rescue()) event.preventDefault();
  });
  addEventListener('pagehide', () => savedModels.rescue());
  document.addEventListener('visibilitychange', () => savedModels.rescue());
}
