import type { Position } from '../syntax/tree.ts';
import type { Skipped } from '../types.ts';

const MOST_REPORTS = 2000;

/** A reason keeps the first place that it is given. */
export const placed = (reason: string, place: string): string =>
  /line \d+\)$/.test(reason) ? reason : `${reason} (${place})`;

/** The statements that were passed over, or the warnings. */
export class Reports {
  readonly #entries = new Map<string, Skipped>();

  get mark(): number {
    return this.#entries.size;
  }

  /** A statement has one report for each `topic`: the first. */
  add({ inside, ...at }: Position, reason: string, topic = ''): void {
    const key = `${at.cell}:${at.line}:${topic}`;
    if (!this.#entries.has(key) && this.mark < MOST_REPORTS)
      this.#entries.set(key, { ...at, reason: inside ? placed(reason, inside) : reason });
  }

  /** Takes back what was reported since `mark`, about a reading that is itself taken back. */
  undo(mark: number): void {
    for (const key of mark < this.mark ? [...this.#entries.keys()].slice(mark) : []) this.#entries.delete(key);
  }

  inOrder(): Skipped[] {
    return [...this.#entries.values()].toSorted((a, b) => (a.cell ?? 0) - (b.cell ?? 0) || a.line - b.line);
  }
}
