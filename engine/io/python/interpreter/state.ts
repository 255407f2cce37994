import { Budget } from '../core/budget.ts';
import type { SceneContext } from '../core/context.ts';
import { ControlFlow } from '../core/control-flow.ts';
import { Diagnostics } from '../core/diagnostics.ts';
import { Evaluator } from '../core/evaluator.ts';
import { FileSystem, NO_FILES } from '../core/files.ts';
import { LostLinks } from '../core/links.ts';
import { Scene, type Phase } from '../core/scene.ts';
import { callsIn, type Operand, type Sym } from '../core/terms.ts';
import { Timeline } from '../core/timeline.ts';
import { UndoLog } from '../core/undo-log.ts';
import { Unknown } from '../core/values.ts';

/** The parts of one reading of a script. Only the interpreter sees them whole. */
export class ReaderState implements SceneContext {
  readonly budget = new Budget();
  readonly undoLog = new UndoLog();
  readonly flow = new ControlFlow(this.budget);
  readonly phase: Phase = { isSolved: false, timeLoops: 0 };
  readonly diagnostics = new Diagnostics(this.phase);
  readonly links = new LostLinks(() => (this.phase.timeLoops ? undefined : (this.flow.loopAt ?? this.diagnostics.at)));
  readonly evaluator = new Evaluator((steps) => this.budget.spend(steps));
  readonly scene: Scene = new Scene(this);
  readonly timeline: Timeline = new Timeline(this);
  readonly files: FileSystem;
  readonly outlines = [];
  readonly invalidated = new WeakMap<object, Unknown>();
  readonly unknownScales = new Map<string, Unknown>();
  isPython2 = false;
  hasUnits = false;

  constructor(given = NO_FILES) {
    this.files = new FileSystem(given, this);
  }

  /** Starts a top-level statement. */
  startStatement(): void {
    this.undoLog.forget();
    this.diagnostics.doubts.length = 0;
    this.flow.statements++;
    this.budget.startTopLevel();
  }

  /** Starts a statement that is in no loop. */
  renew(): void {
    this.flow.unrolled.clear();
    this.budget.renew();
  }

  callsIn(term: Operand): Sym[] {
    const calls = callsIn(term);
    this.budget.spend(5 * calls.length);
    return calls;
  }

  checkpoint(): () => void {
    const [changed, skipped] = [this.undoLog.mark, this.diagnostics.skipped.mark];
    const doubts = this.diagnostics.doubts.length;
    return () => {
      this.diagnostics.doubts.splice(doubts);
      this.undoLog.undo(changed);
      this.diagnostics.skipped.undo(skipped);
    };
  }

  /** Reads something again, with no report and no change in how what follows is read. */
  quietly(read: () => void): void {
    const [{ isMuted }, unrolled] = [this.diagnostics, new Map(this.flow.unrolled)];
    this.diagnostics.isMuted = true;
    try {
      read();
    } finally {
      this.diagnostics.isMuted = isMuted;
      this.flow.unrolled = unrolled;
    }
  }
}
