// What code that is not read could have changed is not known afterwards.
import { tryOrUndefined } from '../../../base/model/problem.ts';
import type { Context } from './context.ts';
import { cursorOf } from './items.ts';
import { Namespace } from './natives.ts';
import { overwrite } from './operators.ts';
import { Dict, NdArray, Num, PyObject, Seq, Transposed, Unknown, type Arguments, type PyValue } from './values.ts';

function contentsOf(value: PyValue): PyValue[] {
  if (value instanceof Seq)
    return (
      value.concrete ?? (value.lazy?.array ? [value.lazy.array] : (tryOrUndefined(() => value.lazy?.items()) ?? []))
    );
  if (value instanceof Dict) return [...value.values.values()];
  if (value instanceof Transposed) return [value.array];
  return (value instanceof PyObject && value.contents?.()) || [];
}

/** Some values, and all that can be changed through them. */
export function reachedFrom(values: readonly PyValue[]): Set<PyValue> {
  const reached = new Set(values);
  for (const value of reached)
    for (const inner of contentsOf(value))
      if (inner && typeof inner === 'object' && !(inner instanceof Num)) reached.add(inner);
  return reached;
}

export function invalidateEntries(ctx: Context, entries: Map<string, PyValue>, unknown: Unknown): void {
  for (const key of entries.keys()) ctx.undoLog.set(entries, key, unknown.derived());
}

/** From now on, any expression that gives this object gives an unknown. */
export const invalidateWhole = (ctx: Context, value: object, unknown: Unknown): void =>
  ctx.undoLog.set(ctx.invalidated, value, unknown.derived());

/** Forgets what a value itself holds, if that can be changed. */
export function invalidate(ctx: Context, value: PyValue | undefined, unknown: Unknown): void {
  const cursor = value ? cursorOf(value) : undefined;
  // What cannot be written, such as a mesh's coordinates, stays as it is.
  tryOrUndefined(() => {
    if (cursor) ctx.undoLog.set(cursor, 0, unknown);
    else if (value instanceof NdArray || value instanceof Transposed) overwrite(ctx, value, unknown.derived());
    else if (value instanceof Seq && value.type !== 'tuple') ctx.undoLog.set(value, 0, unknown.derived());
    else if (value instanceof Unknown) invalidateEntries(ctx, value.stored, unknown);
    else if (value instanceof PyObject) value.escapeTo?.(unknown.derived());
    else if (value instanceof Dict) {
      invalidateEntries(ctx, value.values, unknown);
      invalidateWhole(ctx, value, unknown);
    }
  });
}

/** Likewise for all that can be changed through some values. */
export function invalidateAll(ctx: Context, values: readonly PyValue[], unknown: Unknown): void {
  for (const value of reachedFrom(values)) {
    ctx.budget.spend(1);
    invalidate(ctx, value, unknown);
  }
}

export const argumentValues = ({ positional, named }: Arguments): PyValue[] => [...positional, ...named.values()];

const isCode = (value: PyValue): boolean =>
  value instanceof Unknown ||
  value instanceof Namespace ||
  (value instanceof PyObject &&
    (Boolean(value.call) || (value.isScripted === true && !value.contents) || /method|property/.test(value.typeName)));

/** Forgets what the names of a module or a class hold. Its modules, functions and classes are taken to stay. */
export function invalidateData(ctx: Context, names: Map<string, PyValue>, unknown: Unknown): void {
  for (const [name, value] of names)
    if (!isCode(value) && !name.startsWith('__')) ctx.undoLog.set(names, name, unknown.derived());
}
