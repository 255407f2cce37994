import { asModelError, ModelError } from '../../../../base/model/problem.ts';
import type { Operand } from '../terms.ts';
import type { Value } from '../values.ts';
import type { NdArray } from './array.ts';
import type { Cursor } from './collections.ts';
import type { Opaque } from './unknown.ts';

export interface Arguments {
  positional: Value[];
  named: Map<string, Value>;
}

/** Any other object. What it leaves out, or answers with `undefined`, it does not have. */
export abstract class PyObject {
  abstract readonly typeName: string;
  /** Its items come as an array. */
  readonly hasRows?: boolean;
  /** If it gives each of its items only once. */
  cursor?: Cursor;
  attribute?(name: string): Value | undefined;
  setAttribute?(name: string, value: Value): void;
  call?(args: Arguments): Value;
  item?(key: Value): Value;
  setItem?(key: Value, value: Value): void;
  /** Its items, or an array that stands for them. */
  iterate?(): Iterable<Value> | NdArray;
  operate?(operator: string, other: Value, isReflected: boolean): Value | undefined;
  /** `operator` is `+`, `-`, `~` or `abs`. */
  unary?(operator: string): Value | undefined;
  /** Runs the body of a `with`. */
  within?<T>(body: (entered: Value) => T): T;
  length?(): Value | undefined;
  truth?(): boolean;
  /** What `copy.copy` makes of it, if it can be changed. */
  copy?(): Value;
  /** The number or the array that it can stand for. */
  numeric?(): Value;
  /** What `str()` makes of it. */
  text?(): string;
  /** Itself, with the attributes of an object of the script's own besides. */
  adoptedBy?(owner: PyObject): Value;
  /** It is being assigned to this name. */
  suggestName?(name: string): void;
  /** It was handed to something unknown, which may have filled it in. */
  entrust?(unknown: Opaque): void;
  /** What it is in the graph, if anything. */
  sym?(): Operand | undefined;
}

/** A Python exception, which a script may catch. */
export class PyError extends ModelError {
  readonly type: string;

  constructor(type: string, message: string) {
    super(message);
    this.type = type;
  }
}

/** What `read` gives, or nothing if it meets a mistake or something unknown. */
export function unlessRefused<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch (error) {
    asModelError(error);
    return undefined;
  }
}
