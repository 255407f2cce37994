import { useState, type CSSProperties, type ReactNode } from 'react';
import type { Steps } from '../../engine/web/queries.ts';
import { goTo, playOrPause, usePlayhead } from './state.ts';
import { nearestKept, stepTowards, trackEnd } from './track.ts';

/** The track: how far the run has come, a mark for each kept step, and the playhead. */
export function Scrubber({ steps }: { steps: Steps }): ReactNode {
  const target = usePlayhead((state) => state.target);
  /** Where the pointer holds it. A drag shows the nearest kept steps, and computes a step only where it ends. */
  const [held, setHeld] = useState<number>();
  const end = trackEnd(steps);
  const value = Math.min(held ?? target, end);

  function move(step: number): void {
    if (held !== undefined) setHeld(step);
    goTo(held === undefined ? stepTowards(steps, target, step) : nearestKept(steps, step));
  }

  function release(): void {
    if (held !== undefined && !steps.folder) goTo(held);
    setHeld(undefined);
  }

  return (
    <div
      className="scrubber"
      style={{ '--computed': steps.furthest.number / end, '--at': value / end } as CSSProperties}
    >
      <div className="scrubber-track" data-failed={steps.failure ? '' : undefined}>
        <svg
          viewBox={`0 0 ${end} 1`}
          preserveAspectRatio="none"
          role="img"
          aria-label={`${steps.kept.length} steps are kept`}
        >
          <path d={steps.kept.map((step) => `M${step} 0v1`).join('')} />
        </svg>
      </div>
      <input
        type="range"
        aria-label="Step"
        aria-description={
          steps.folder ? 'The marks are the saved steps.' : 'The marks are kept steps. Any other is computed again.'
        }
        min={0}
        max={end}
        value={value}
        onPointerDown={() => setHeld(target)}
        onPointerUp={release}
        onPointerCancel={release}
        onChange={(event) => move(event.target.valueAsNumber)}
        onKeyDown={({ key, repeat }) => key === ' ' && !repeat && playOrPause()}
      />
    </div>
  );
}
