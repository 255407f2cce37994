import type { Changes } from '../core/undo-log.ts';
import { PyError, type Num, type PyValue } from '../core/values.ts';
import type { Expression, Position, Statement } from '../syntax/tree.ts';
import type { ReaderState } from './state.ts';

/** Why a block ended early. */
export type Jump = 'break' | 'continue' | 'return' | undefined;

/** Where a function keeps what it returns. As a name in its scope, it is merged across branches like any other. */
export const RESULT = '<result>';

/** Unlike an entry or an attribute, a name that only one branch sets is of no use unless that branch was taken. */
export class Names extends Map<string, PyValue> {}

export class Scope {
  readonly names = new Names();
  readonly parent?: Scope;
  /** Names declared `global` or `nonlocal`, and the scopes that hold them. */
  readonly borrowed = new Map<string, Scope>();
  /** Names that were assigned outside any loop, with their comments. The others are scratch. */
  readonly settled = new Map<string, string | undefined>();
  /** Names that were last assigned after a solver. */
  readonly late = new Set<string>();

  constructor(parent?: Scope) {
    this.parent = parent;
  }

  get globals(): Scope {
    return this.parent?.globals ?? this;
  }

  holderOf(name: string): Scope | undefined {
    return this.borrowed.get(name) ?? (this.names.has(name) ? this : this.parent?.holderOf(name));
  }
}

/** A `return`, `break` or `continue` that happens only where `test` holds, and the state that it leaves. */
interface Exit {
  test: Num;
  changes: Changes;
}

/** The function, loop or iteration that a jump ends. */
export interface JumpTarget {
  jump: Jump;
  mark: number;
  /** How many of the frame's tests lie outside it. */
  outerTests: number;
  exits: Exit[];
  /** Where the jump would end the time loop, takes its test. */
  stop?: (test: Num) => void;
}

/** What every frame of one script shares. */
export interface Interpreter {
  readonly ctx: ReaderState;
  /** The scopes of functions that set up a model, whose names count as top-level ones. */
  readonly setUps: Map<object, Scope>;
  evaluate(frame: Frame, expression: Expression): PyValue;
  execute(frame: Frame, block: readonly Statement[]): Jump;
  builtin(name: string): PyValue | undefined;
  /** Nothing for a module that is not known. */
  module(path: string): PyValue | undefined;
}

/** One call of a function, or the top level of a file. */
export class Frame {
  readonly interpreter: Interpreter;
  readonly ctx: ReaderState;
  readonly scope: Scope;
  /** The file that its code is in, if that is not the script. */
  readonly #file?: string;
  /** The conditions of the branches that the statement is in, where those are not known. */
  readonly tests: Num[] = [];
  readonly jumpTargets: JumpTarget[] = [];
  loops = 0;
  /** What a generator has given so far. */
  yielded?: PyValue[];

  constructor(interpreter: Interpreter, scope: Scope, file?: string) {
    this.interpreter = interpreter;
    this.ctx = interpreter.ctx;
    this.scope = scope;
    this.#file = file;
  }

  inner(): Frame {
    return new Frame(this.interpreter, new Scope(this.scope), this.#file);
  }

  /** Whether it is the top level of another file, whose numbers are like the entries of a dictionary. */
  get isModule(): boolean {
    return this.#file !== undefined && !this.scope.parent;
  }

  /** A line of another file is reported at the script's own line that led to it. */
  placeOf(at: Position): Position {
    return this.#file ? { ...this.ctx.diagnostics.at, inside: `${this.#file}, line ${at.line}` } : at;
  }

  evaluate(expression: Expression): PyValue {
    return this.interpreter.evaluate(this, expression);
  }

  execute(block: readonly Statement[]): Jump {
    return this.interpreter.execute(this, block);
  }

  lookUp(name: string): PyValue | undefined {
    const held = this.scope.holderOf(name)?.names.get(name);
    return held === undefined ? this.interpreter.builtin(name) : held;
  }

  get(name: string): PyValue {
    const value = this.lookUp(name);
    if (value === undefined) throw new PyError('NameError', `${name} is not defined`);
    return value;
  }

  setName(name: string, value: PyValue | undefined): void {
    this.ctx.undoLog.set((this.scope.borrowed.get(name) ?? this.scope).names, name, value);
  }
}
