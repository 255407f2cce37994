import { asReason, placed, reasonOf, routine, type Reason } from '../reasons.ts';
import type { Position } from '../syntax/tree.ts';
import type { Skipped } from '../types.ts';
import type { Phase } from './scene.ts';
import { PyError, Unknown, UnknownValueError, type PyValue } from './values.ts';

const MOST_REPORTS = 2000;

/** A statement in a loop may fail anew at each turn. */
const MOST_FOR_A_LINE = 8;

interface Report extends Skipped {
  /** The names that the statement leaves not known. */
  leaves?: Set<string>;
}

function withConsequence({ leaves, ...report }: Report): Skipped {
  if (!leaves?.size) return report;
  const names = new Intl.ListFormat('en-GB').format(leaves);
  return { ...report, reason: `${report.reason}, so ${names} ${leaves.size > 1 ? 'are' : 'is'} not known` };
}

/** The statements that were passed over, or the warnings. */
class Reports {
  readonly #entries = new Map<string, Report>();

  get mark(): number {
    return this.#entries.size;
  }

  /** A statement has one report for each cause. */
  add({ inside, part, ...at }: Position, reason: Reason): void {
    const { code, text, file } = inside ? placed(reason, inside) : reason;
    const report = { ...at, code, reason: text, ...(file && { file }) };
    const key = `${at.cell}:${at.line}:${part}:${inside}:${reason.cause ?? reason.text}`;
    const known = this.#entries.get(key);
    // A solver says what it would have filled only once it is run.
    if (known && code === 'passed-over' && text.length > known.reason.length) Object.assign(known, report);
    if (known || this.mark >= MOST_REPORTS) return;
    const earlier = [...this.#entries.values()].filter(({ cell, line }) => cell === at.cell && line === at.line);
    if (inside || earlier.length < MOST_FOR_A_LINE) this.#entries.set(key, report);
  }

  /** Says what the failures since `mark` have left not known, for those that do not say yet: all, or those of one `line`. */
  nameLosses(mark: number, names: () => string[], line?: number): void {
    const fresh = mark < this.mark ? [...this.#entries.values()].slice(mark) : [];
    for (const report of fresh)
      if (report.code !== 'passed-over' && !report.leaves?.size && (line ?? report.line) === report.line)
        report.leaves = new Set(names());
  }

  /** Takes back what was reported since `mark`, about a reading that is itself taken back. */
  undo(mark: number): void {
    for (const key of mark < this.mark ? [...this.#entries.keys()].slice(mark) : []) this.#entries.delete(key);
  }

  /** Likewise, and gives it. */
  take(mark: number): Skipped[] {
    const taken = [...this.#entries.values()].slice(mark).map(withConsequence);
    this.undo(mark);
    return taken;
  }

  inOrder(): Skipped[] {
    return [...this.#entries.values()]
      .map(withConsequence)
      .toSorted((a, b) => (a.cell ?? 0) - (b.cell ?? 0) || a.line - b.line);
  }
}

/** Something that may or may not have raised an error: one of `type`, if that much is known. */
export interface Doubt {
  unknown: Unknown;
  type?: string;
}

/** What the import's report will say. */
export class Diagnostics {
  readonly skipped = new Reports();
  readonly warnings = new Reports();
  /** The statement that is being read. */
  at: Position = { line: 1 };
  isMuted = false;
  /** Those that the `try` being read has yet to weigh. */
  readonly doubts: Doubt[] = [];
  readonly #phase: Phase;

  constructor(phase: Phase) {
    this.#phase = phase;
  }

  doubt(unknown: Unknown, type?: string): void {
    if (!unknown.isInert && !this.doubts.some((doubt) => doubt.type === type)) this.doubts.push({ unknown, type });
  }

  skip(reason: Reason, at = this.at): void {
    const isLate = this.#phase.timeLoops > 0 && reason.code !== 'passed-over';
    const late = isLate && routine('this follows the time loop, and', `: ${reason.text}`);
    if (!this.isMuted) this.skipped.add(at, { ...reason, ...late, cause: reason.cause ?? reason.text });
  }

  warn(text: string, at = this.at, code: Reason['code'] = 'suspect'): void {
    if (!this.isMuted) this.warnings.add(at, { code, text });
  }

  /** What stands for a value that is not known here, with no report: that waits until something needs it. */
  unanswered(why: string | Reason): Unknown {
    const { cell, line, inside } = this.at;
    return new Unknown(placed(asReason(why), inside ?? `${cell ? `cell ${cell}, ` : ''}line ${line}`));
  }

  /** Reports why a value is not known, and gives what stands for it. `raises` is the only error that it could hide. */
  unknown(why: string | Reason, raises?: string): Unknown {
    const unknown = this.unanswered(why);
    this.skip(asReason(why));
    this.doubt(unknown, raises);
    return unknown;
  }

  /** Likewise for an error. */
  failed(error: unknown): Unknown {
    if (!(error instanceof UnknownValueError)) {
      const isUndefined = error instanceof PyError && error.type === 'NameError';
      return Object.assign(this.unknown(reasonOf(error)), { isForeign: isUndefined });
    }
    const { isInert, reason } = error.unknown;
    const cause = reason.cause ?? reason.text;
    this.skip(isInert ? reason : { ...reason, cause, text: `it needs a value that is not known: ${reason.text}` });
    this.doubt(error.unknown);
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
