import { create } from 'zustand';
import type { Model } from '../../engine/web/model.ts';
import { openModel, useDocument } from '../store/document.ts';
import { notify } from '../ui/Notices.tsx';
import { claim, release } from './claim.ts';
import { attempt } from './local.ts';
import { rescue, shelve } from './shelf.ts';

const THIS_TAB = 'lithograph.document';
const DURING_GESTURE_MS = 300;
const LONGEST_WAIT_MS = 1000;

/** The open model's place on the shelf. */
interface Slot {
  id: string;
  isEdited: boolean;
  claimed: ReturnType<typeof claim>;
}

function newSlot(): Slot {
  const id = crypto.getRandomValues(new Uint32Array(3)).join('-');
  return { id, isEdited: false, claimed: claim(id) };
}

export const useSlot = create<Slot>(newSlot);

let nextSlot: Slot | undefined;
let unsaved: Model | undefined;
let lastSaveMs = 0;
let timer: ReturnType<typeof setTimeout> | undefined;

export function saveNow(): void {
  clearTimeout(timer);
  timer = undefined;
  const { id, isEdited } = useSlot.getState();
  if (!unsaved) return;
  const start = performance.now();
  shelve(unsaved, id, isEdited);
  lastSaveMs = performance.now() - start;
  unsaved = undefined;
}

/** The model that this tab had before it was reloaded. */
export const lastOpenHere = (): string | undefined => attempt(() => sessionStorage.getItem(THIS_TAB)) ?? undefined;

/** Opens a model that is saved in a slot of the shelf that this tab has claimed. */
export function openInSlot(model: Model, slot: Slot): void {
  nextSlot = slot;
  openModel(model);
}

function leaveSlot({ title }: Model): void {
  saveNow();
  if (useSlot.getState().isEdited) notify(`"${title || 'Untitled'}" is kept under File, Recent models.`);
  void useSlot.getState().claimed.then(release);
  useSlot.setState(nextSlot ?? newSlot());
  nextSlot = undefined;
}

function saveBeforeLeaving(): boolean {
  saveNow();
  return rescue();
}

/** Saves every change from now on. Each model that is opened gets a slot of its own, so it overwrites nothing. */
export function startAutosave(): void {
  useDocument.subscribe(({ model, opened, beforeGesture }, before) => {
    if (opened !== before.opened) leaveSlot(before.model);
    else if (model === before.model) return;
    else if (!useSlot.getState().isEdited) useSlot.setState({ isEdited: true });
    unsaved = model;
    // A model of thousands of nodes is slow to write, so it waits for the next few edits too.
    const wait = Math.max(beforeGesture ? DURING_GESTURE_MS : 0, 20 * lastSaveMs);
    timer ??= setTimeout(saveNow, Math.min(wait, LONGEST_WAIT_MS));
    attempt(() => sessionStorage.setItem(THIS_TAB, useSlot.getState().id));
  });
  addEventListener('beforeunload', (event) => {
    // Leaving a field commits what was typed in it.
    if (document.activeElement instanceof HTMLElement) document.activeElement.blur();
    if (!saveBeforeLeaving()) event.preventDefault();
  });
  addEventListener('pagehide', saveBeforeLeaving);
  document.addEventListener('visibilitychange', saveBeforeLeaving);
}
