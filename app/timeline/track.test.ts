import { expect, test } from 'vitest';
import { trackEnd } from './track.ts';

test.each([
  [{ steps: 30 }, 4, false, 30],
  [{ steps: 30 }, 4, true, 4],
  [{}, 0, false, 100],
  [{}, 190, false, 500],
  [{ until: 16 }, 10, false, 200],
  [{ until: 16, steps: 120 }, 10, false, 120],
])('a run of %o at step %i, which is over: %s, has a track of %i steps', (loop, number, isOver, end) => {
  expect(trackEnd({ loop, furthest: { number, time: number / 10 }, isOver } as any)).toBe(end);
});
