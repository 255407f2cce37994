/** The page that a reload replaces may take a moment to let go. */
const PATIENCE_MS = 400;

/** One that was granted is the function that gives it up. */
type Claim = (() => void) | 'taken' | 'unknown';

export function release(claimed: Claim): void {
  if (typeof claimed === 'function') claimed();
}

/**
 * Makes this tab the only one that may write a model, until it releases it, closes or crashes. Gives `taken` if another
 * tab has it, and `unknown` where the browser has no locks, as on a plain HTTP host.
 */
export function claim(id: string): Promise<Claim> {
  return new Promise((resolve) => {
    if (!navigator.locks) return resolve('unknown');
    const signal = AbortSignal.timeout(PATIENCE_MS);
    navigator.locks
      .request(`lithograph.${id}`, { signal }, () => new Promise<void>((giveUp) => resolve(giveUp)))
      .catch(() => resolve(signal.aborted ? 'taken' : 'unknown'));
  });
}
