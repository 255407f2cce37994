/** The page that a reload replaces may take a moment to let go. */
const TIMEOUT_MS = 400;

/** One that was granted is the function that gives it up. */
type Lock = (() => void) | 'taken' | 'unknown';

/** Where the open model is autosaved. */
export interface Slot {
  id: string;
  isEdited: boolean;
  lock: Promise<Lock>;
}

export function releaseLock(lock: Lock): void {
  if (typeof lock === 'function') lock();
}

/**
 * Makes this tab the only one that may write a model, until it releases it, closes or crashes. Gives `taken` if another
 * tab has it, and `unknown` where the browser has no locks, as on a plain HTTP host.
 */
export function acquireLock(id: string): Promise<Lock> {
  return new Promise((resolve) => {
    if (!navigator.locks) return resolve('unknown');
    const signal = AbortSignal.timeout(TIMEOUT_MS);
    navigator.locks
      .request(`lithograph.${id}`, { signal }, () => new Promise<void>((giveUp) => resolve(giveUp)))
      .catch(() => resolve(signal.aborted ? 'taken' : 'unknown'));
  });
}
