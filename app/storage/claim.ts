/** The page that a reload replaces may take a moment to let go. */
const PATIENCE_MS = 400;

/** Gives up a claim. */
export type Release = () => void;

/**
 * Makes this tab the only one that may write a model, until it releases it, closes or crashes. Gives `taken` if another
 * tab has it, and `unknown` where the browser has no locks, as on a plain HTTP host.
 */
export function claim(id: string): Promise<Release | 'taken' | 'unknown'> {
  return new Promise((resolve) => {
    if (!navigator.locks) return resolve('unknown');
    const signal = AbortSignal.timeout(PATIENCE_MS);
    navigator.locks
      .request(`lithograph.${id}`, { signal }, () => new Promise<void>((release) => resolve(release)))
      .catch(() => resolve(signal.aborted ? 'taken' : 'unknown'));
  });
}
