// Python's values as the reader holds them, and what can be asked of any of them.
import { NdArray } from './values/array.ts';
import { Dict, Seq, Slice } from './values/collections.ts';
import { Num } from './values/number.ts';
import { PyError, PyObject } from './values/object.ts';
import { Unknown } from './values/unknown.ts';

export * from './values/allocation.ts';
export * from './values/array.ts';
export * from './values/collections.ts';
export * from './values/number.ts';
export * from './values/object.ts';
export * from './values/unknown.ts';

/** What a Python expression comes to. `null` is None. */
export type PyValue = null | boolean | string | Num | Seq | Dict | NdArray | Slice | PyObject;

export function typeNameOf(value: PyValue): string {
  if (value === null) return 'NoneType';
  if (typeof value !== 'object') return typeof value === 'string' ? 'str' : 'bool';
  if (value instanceof Num || value instanceof Seq) return value.type;
  if (value instanceof PyObject) return value.typeName;
  return value instanceof Dict ? 'dict' : value instanceof Slice ? 'slice' : 'ndarray';
}

/** Refuses a value that is not `wanted`, such as "a number". */
export function refuseValue(value: PyValue, wanted: string): never {
  if (value instanceof Unknown) value.refuse();
  throw new PyError('TypeError', `${wanted} is needed here, not ${typeNameOf(value)}`);
}

export const textOf = (value: PyValue): string => (typeof value === 'string' ? value : refuseValue(value, 'text'));

/** The array that something's items are the rows of, if there is one. */
export function rowsBehind(value: PyValue): NdArray | undefined {
  if (value instanceof Seq) return value.lazy?.array;
  const rows = value instanceof PyObject && value.hasRows ? value.iterate?.() : value;
  return rows instanceof NdArray ? rows : undefined;
}
