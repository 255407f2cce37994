import { PyObject } from '../core/values.ts';
import type { Fn } from './function.ts';

/** A function that a solver was given, which is a part of the model whether or not a name holds it. */
export class SolverInput extends PyObject {
  readonly typeName = 'solver input';
  readonly role: string;
  readonly fn: Fn;

  constructor(role: string, fn: Fn) {
    super();
    this.role = role;
    this.fn = fn;
  }
}
