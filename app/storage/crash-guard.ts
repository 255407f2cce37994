import * as v from 'valibot';
import { useDocument } from '../store/document.ts';
import { useEngine } from '../store/engine.ts';
import { useSlot } from './autosave.ts';
import { tryStorage } from './local.ts';

// A page that is killed cannot say so. So a mark is left in storage while a model is being drawn or computed, and
// taken away afterwards: one that is still there when the model is next opened means that the page did not survive.

const MARK = 'lithograph.unfinished.';
const SETTLE_MS = 250;

const schema = v.object({
  deaths: v.number(),
  node: v.optional(v.string()) /** Why it was paused, if it was. */,
  cause: v.optional(v.picklist(['died', 'hung', 'page', 'user'])),
});
type Mark = v.InferOutput<typeof schema>;

/** How many times in a row the page has died with this model unfinished, and at which node. */
export const markOf = (id: string): Mark | undefined =>
  tryStorage(() => v.parse(schema, JSON.parse(localStorage.getItem(MARK + id) ?? '')));

const write = (id: string, text: string | undefined): void =>
  tryStorage(() => (text ? localStorage.setItem(MARK + id, text) : localStorage.removeItem(MARK + id)));

/** A model is unsettled from any change until the worker has rested a while. Opened paused, it has died once already. */
type Phase = { name: 'settled' } | { name: 'unsettled'; hasDied: boolean; timer?: number };

export function startCrashGuard(): void {
  let phase: Phase = { name: 'settled' };
  /** The worker goes on reporting while the page is torn down, and a hidden page may be closed with no event at all. */
  let isAway = document.hidden;
  let written: { id: string; text?: string } | undefined;

  function enter(next: Phase): void {
    if (phase.name === 'unsettled') clearTimeout(phase.timer);
    phase = next;
    const { pause, progress } = useEngine.getState();
    const { id } = useSlot.getState();
    const isAtRisk = next.name === 'unsettled' && !isAway;
    const mark: Mark = {
      deaths: isAtRisk && next.hasDied ? 2 : 1,
      node: pause?.node ?? progress?.node,
      cause: pause?.cause,
    };
    const text = pause || isAtRisk ? JSON.stringify(mark) : undefined;
    if (written && written.id !== id) write(written.id, undefined);
    if (written?.id !== id || written.text !== text) write(id, text);
    written = { id, text };
  }

  const settle = (): void => enter({ name: 'settled' });

  function unsettle(hasDied = phase.name === 'unsettled' && phase.hasDied): void {
    const timer = useEngine.getState().isWorking ? undefined : window.setTimeout(settle, SETTLE_MS);
    enter({ name: 'unsettled', hasDied, timer });
  }

  useDocument.subscribe(({ model, opened, restored }, before) => {
    if (opened !== before.opened) unsettle(restored?.pause !== undefined);
    else if (model !== before.model) unsettle();
  });
  useEngine.subscribe(() => unsettle());

  function setAway(now: boolean): void {
    isAway = now;
    unsettle();
  }
  addEventListener('pagehide', () => setAway(true));
  addEventListener('pageshow', () => setAway(document.hidden));
  document.addEventListener('visibilitychange', () => setAway(document.hidden));
}
