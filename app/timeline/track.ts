import type { Steps } from '../../engine/web/queries.ts';

/** 10, 20, 50, 100 and so on: an open end moves seldom. */
function roundAbove(number: number): number {
  const power = 10 ** Math.floor(Math.log10(Math.max(number, 10)));
  return power * ([1, 2, 5].find((times) => times * power > number) ?? 10);
}

/** The step at the right end of the track: the run's last, or else a round number that is still ahead. */
export function trackEnd({ loop, furthest, isOver, failure }: Steps): number {
  if (isOver && !failure) return Math.max(1, furthest.number);
  const { steps = Infinity, until } = loop ?? {};
  const byTime = until !== undefined && furthest.time > 0 ? (furthest.number * until) / furthest.time : undefined;
  if (byTime !== undefined) return Math.min(steps, roundAbove(byTime));
  return steps < Infinity ? Math.max(1, steps) : roundAbove(Math.max(99, 1.1 * furthest.number));
}

/** Where a move from one step towards another ends. A folder has no steps between its own. */
export function stepTowards({ folder, kept }: Steps, from: number, to: number): number {
  if (!folder) return to;
  return (to > from ? kept.find((step) => step >= to) : kept.findLast((step) => step <= to)) ?? from;
}

export const nearestKept = ({ kept }: Steps, step: number): number =>
  kept.reduce((best, each) => (Math.abs(each - step) < Math.abs(best - step) ? each : best), kept.at(0) ?? 0);
