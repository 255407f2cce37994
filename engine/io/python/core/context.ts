import type { Budget } from './budget.ts';
import type { ControlFlow } from './control-flow.ts';
import type { Diagnostics } from './diagnostics.ts';
import type { Evaluator } from './evaluator.ts';
import type { FileSystem } from './files.ts';
import type { LostLinks } from './links.ts';
import type { Phase, Scene } from './scene.ts';
import type { Operand, Sym } from './terms.ts';
import type { Timeline } from './timeline.ts';
import type { UndoLog } from './undo-log.ts';
import { Unknown } from './values.ts';

/** What an operation on values, or a function of the library, may use of the reader. */
export interface Context {
  readonly budget: Pick<Budget, 'spend' | 'allocate' | 'allowFor'>;
  readonly diagnostics: Pick<Diagnostics, 'skip' | 'warn' | 'unknown' | 'attempt' | 'unanswered' | 'doubt'>;
  readonly flow: Readonly<Omit<ControlFlow, 'loopAt' | 'unrolled' | 'points'>> & Pick<ControlFlow, 'points'>;
  readonly undoLog: Pick<UndoLog, 'set' | 'mark' | 'since' | 'before' | 'undo'>;
  readonly links: Pick<LostLinks, 'lose' | 'excuse' | 'keep'>;
  readonly phase: Readonly<Phase>;
  readonly timeline: Timeline;
  readonly files: FileSystem;
  readonly evaluator: Evaluator;
  /** The objects that unread code may have changed, each with what stands for it from then on. */
  readonly invalidated: WeakMap<object, Unknown>;
  /** The base quantities, such as `[length]`, whose scales are not known. */
  readonly unknownScales: Map<string, Unknown>;
  readonly isPython2: boolean;
  /** Whether the script has used units. */
  hasUnits: boolean;
  /** The vertices of polygons that are linked to Constants, so that a name that holds the same ones can be their node. */
  readonly outlines: { terms: Operand[]; corners: Sym }[];
  /** Every call in a term, at a cost in proportion to their number. */
  callsIn(term: Operand): Sym[];
  /** Gives a function that takes back every change and every skipped statement from now on. */
  checkpoint(): () => void;
}

/** What the stand-ins for Underworld, and the making of the graph, may use. */
export interface SceneContext extends Context {
  readonly scene: Scene;
  readonly diagnostics: Diagnostics;
  readonly links: LostLinks;
}
