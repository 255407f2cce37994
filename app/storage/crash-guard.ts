import * as v from 'valibot';
import { useDocument } from '../store/document.ts';
import { useEngine } from '../store/engine.ts';
import { useSlot } from './autosave.ts';
import { attempt } from './local.ts';

// A page that is killed cannot say so. So a mark is left in storage while a model is being drawn or computed, and
// taken away afterwards: one that is still there when the model is next opened means that the page did not survive.

const MARK = 'lithograph.unfinished.';
const SETTLE_MS = 250;

const schema = v.object({ deaths: v.number(), node: v.optional(v.string()) });
type Mark = v.InferOutput<typeof schema>;

/** How many times in a row the page has died with this model unfinished, and at which node. */
export const markOf = (id: string): Mark | undefined =>
  attempt(() => v.parse(schema, JSON.parse(localStorage.getItem(MARK + id) ?? '')));

let written: { id: string; text?: string } | undefined;
let isSettled = true;
let isOpeningPaused = false;
let timer: ReturnType<typeof setTimeout> | undefined;

function write(id: string, mark: Mark | undefined): void {
  const text = mark && JSON.stringify(mark);
  if (written?.id === id && written.text === text) return;
  written = { id, text };
  attempt(() => (text ? localStorage.setItem(MARK + id, text) : localStorage.removeItem(MARK + id)));
}

function update(): void {
  const { pause, progress } = useEngine.getState();
  const { id } = useSlot.getState();
  const mark = { deaths: isOpeningPaused ? 2 : 1, node: pause?.node ?? progress?.node };
  if (written && written.id !== id) write(written.id, undefined);
  write(id, pause || !isSettled ? mark : undefined);
}

function settle(): void {
  isSettled = true;
  isOpeningPaused = false;
  update();
}

function unsettle(): void {
  isSettled = false;
  update();
  clearTimeout(timer);
  if (!useEngine.getState().isWorking) timer = setTimeout(settle, SETTLE_MS);
}

export function startCrashGuard(): void {
  useDocument.subscribe(({ model, opened }, before) => {
    if (opened !== before.opened) isOpeningPaused = Boolean(useEngine.getState().pause);
    if (model !== before.model) unsettle();
  });
  useEngine.subscribe(unsettle);
  addEventListener('pagehide', settle);
}
