import { constant, load, type Expr } from '../../compute/compile/expression.ts';
import type { ArrayResource } from '../../compute/runtime/resource.ts';
import type { AnyContext } from '../declaration/checks.ts';

/** A computed row of numbers, as a function that needs no input. */
export function resultParts(context: AnyContext, result: ArrayResource, size: number): Expr[] {
  context.audit(result);
  return Array.from({ length: size }, (_, i) => load(result, constant(i)));
}
