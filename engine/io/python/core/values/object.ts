import { ModelError, type ProblemDetails } from '../../../../base/model/problem.ts';
import type { Operand } from '../terms.ts';
import type { PyValue } from '../values.ts';
import type { NdArray } from './array.ts';
import type { Cursor } from './collections.ts';
import type { Unknown } from './unknown.ts';

export interface Arguments {
  positional: PyValue[];
  named: Map<string, PyValue>;
}

/** Any other object. What it leaves out, or answers with `undefined`, it does not have. */
export abstract class PyObject {
  abstract readonly typeName: string;
  /** Its items come as an array. */
  readonly hasRows?: boolean;
  /** The script has made it, so it has no more than it is seen to have. */
  readonly isScripted?: boolean;
  /** Where it keeps what can be changed. */
  readonly slots?: object;
  /** If it gives each of its items only once. */
  cursor?: Cursor;
  attribute?(name: string): PyValue | undefined;
  setAttribute?(name: string, value: PyValue): void;
  call?(args: Arguments): PyValue;
  item?(key: PyValue): PyValue;
  setItem?(key: PyValue, value: PyValue): void;
  /** Its items, or an array that stands for them. */
  iterate?(): Iterable<PyValue> | NdArray;
  operate?(operator: string, other: PyValue, isReflected: boolean): PyValue | undefined;
  /** `operator` is `+`, `-`, `~` or `abs`. */
  unary?(operator: string): PyValue | undefined;
  /** Runs the body of a `with`. */
  within?<T>(body: (entered: PyValue) => T): T;
  length?(): PyValue | undefined;
  truth?(): boolean;
  /** What `copy.copy` makes of it, if it can be changed. */
  copy?(): PyValue;
  /** The number or the array that it can stand for. */
  numeric?(): PyValue;
  /** What `str()` makes of it. */
  text?(): string;
  /** Itself, with the attributes of an object of the script's own besides. */
  adoptedBy?(owner: PyObject): PyValue;
  /** It is being assigned to this name. */
  suggestName?(name: string): void;
  /** Code that is not read may have changed it. One that has this forgets whatever such code could change. */
  escapeTo?(unknown: Unknown): void;
  /** Makes what it will need in the time loop, which is about to be read. */
  beforeRun?(): void;
  /** The values that can be changed through it. */
  contents?(): PyValue[];
  /** What a call of it may change, which is not known if the call cannot be read. Without this, nothing. */
  changes?(args: Arguments): PyValue[];
  /** What it is in the graph, if anything. */
  sym?(): Operand | undefined;
}

/** A Python exception, which a script may catch. */
export class PyError extends ModelError {
  readonly type: string;

  constructor(type: string, message: string, details?: ProblemDetails) {
    super(message, details);
    this.type = type;
  }
}
