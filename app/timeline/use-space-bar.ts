import { useEffect } from 'react';
import { playOrPause } from './state.ts';

const HAS_USE_FOR_SPACE =
  'input, textarea, select, button, summary, [contenteditable="true"], [role="dialog"], [role="menu"], [role="button"]';

/** A tap of the space bar plays or pauses. It counts on release, since Space with a drag pans the canvas. */
export function useSpaceBar(): void {
  useEffect(() => {
    let isTap = false;
    const listening = new AbortController();
    const options = { signal: listening.signal, capture: true };
    function press({ key, repeat, target }: KeyboardEvent): void {
      if (!repeat) isTap = key === ' ' && !(target instanceof Element && target.closest(HAS_USE_FOR_SPACE));
    }
    addEventListener('keydown', press, options);
    addEventListener('pointerdown', () => (isTap = false), options);
    addEventListener('keyup', ({ key }) => key === ' ' && isTap && playOrPause(), options);
    return () => listening.abort();
  }, []);
}
