import { asReason, placed, reasonOf, routine, type Reason } from '../reasons.ts';
import type { Position } from '../syntax/tree.ts';
import type { Skipped } from '../types.ts';
import type { Phase } from './scene.ts';
import { Unknown, UnknownValueError, type PyValue } from './values.ts';

const MOST_REPORTS = 2000;

/** The statements that were passed over, or the warnings. */
class Reports {
  readonly #entries = new Map<string, Skipped>();

  get mark(): number {
    return this.#entries.size;
  }

  /** A statement has one report for each `topic`: the first. */
  add({ inside, ...at }: Position, reason: Reason, topic = ''): void {
    const key = `${at.cell}:${at.line}:${topic}`;
    const { code, text, file } = inside ? placed(reason, inside) : reason;
    if (!this.#entries.has(key) && this.mark < MOST_REPORTS)
      this.#entries.set(key, { ...at, code, reason: text, ...(file && { file }) });
  }

  /** Takes back what was reported since `mark`, about a reading that is itself taken back. */
  undo(mark: number): void {
    for (const key of mark < this.mark ? [...this.#entries.keys()].slice(mark) : []) this.#entries.delete(key);
  }

  inOrder(): Skipped[] {
    return [...this.#entries.values()].toSorted((a, b) => (a.cell ?? 0) - (b.cell ?? 0) || a.line - b.line);
  }
}

/** What the import's report will say. */
export class Diagnostics {
  readonly skipped = new Reports();
  readonly warnings = new Reports();
  /** The statement that is being read. */
  at: Position = { line: 1 };
  isMuted = false;
  readonly #phase: Phase;

  constructor(phase: Phase) {
    this.#phase = phase;
  }

  /** A statement is reported once, with its first reason. */
  skip(reason: Reason, at = this.at): void {
    const isLate = this.#phase.timeLoops > 0 && reason.code !== 'passed-over';
    const late = isLate && routine('this follows the time loop, and', `: ${reason.text}`);
    if (!this.isMuted) this.skipped.add(at, { ...reason, ...late });
  }

  warn(text: string, at = this.at, code: Reason['code'] = 'suspect'): void {
    if (!this.isMuted) this.warnings.add(at, { code, text }, text);
  }

  /** Reports why a value is not known, and gives what stands for it. */
  unknown(why: string | Reason): Unknown {
    const reason = asReason(why);
    this.skip(reason);
    const { cell, line, inside } = this.at;
    return new Unknown(placed(reason, inside ?? `${cell ? `cell ${cell}, ` : ''}line ${line}`));
  }

  /** Likewise for an error. */
  failed(error: unknown): Unknown {
    if (!(error instanceof UnknownValueError)) return this.unknown(reasonOf(error));
    const { isInert, reason } = error.unknown;
    this.skip(isInert ? reason : { ...reason, text: `it needs a value that is not known: ${reason.text}` });
    return error.unknown.derived();
  }

  /** The result of `read`, or an unknown in its place. */
  attempt<T extends PyValue | object>(read: () => T): T | Unknown {
    try {
      return read();
    } catch (error) {
      return this.failed(error);
    }
  }
}
