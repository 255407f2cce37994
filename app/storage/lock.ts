/** The page that a reload replaces may take a moment to let go. */
const RETRY_MS = 400;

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

/** It has no time limit, which a busy page would run out of even where the lock is free. */
function tryLock(id: string): Promise<Lock> {
  return new Promise((resolve) => {
    if (!navigator.locks) return resolve('unknown');
    navigator.locks
      .request(`lithograph.${id}`, { ifAvailable: true }, (lock) =>
        lock ? new Promise<void>((giveUp) => resolve(giveUp)) : resolve('taken'),
      )
      .catch(() => resolve('unknown'));
  });
}

/**
 * Makes this tab the only one that may write a model, until it releases it, closes or crashes. Gives `taken` if another
 * tab has it, and `unknown` where the browser has no locks, as on a plain HTTP host.
 */
export async function acquireLock(id: string): Promise<Lock> {
  const lock = await tryLock(id);
  if (lock !== 'taken') return lock;
  await new Promise((resolve) => setTimeout(resolve, RETRY_MS));
  return tryLock(id);
}
