import { ModelError } from '../../base/model/problem.ts';
import type { DataBlock } from '../../base/model/types.ts';
import { joinBytes } from '../../base/util/lists.ts';
import { productOf, stridesOf } from '../../compute/mesh/grid.ts';
import { bytesOf, commonType, interleave, type Chunk, type Results } from './results.ts';
import { startsWith } from './text.ts';

const MAGIC = [0x93, ...new TextEncoder().encode('NUMPY')];

export const isNpy = (bytes: Uint8Array): boolean => startsWith(bytes, MAGIC);

const READERS: Record<string, (view: DataView, at: number, little: boolean) => number> = {
  f8: (view, at, little) => view.getFloat64(at, little),
  f4: (view, at, little) => view.getFloat32(at, little),
  i8: (view, at, little) => Number(view.getBigInt64(at, little)),
  u8: (view, at, little) => Number(view.getBigUint64(at, little)),
  i4: (view, at, little) => view.getInt32(at, little),
  u4: (view, at, little) => view.getUint32(at, little),
  i2: (view, at, little) => view.getInt16(at, little),
  u2: (view, at, little) => view.getUint16(at, little),
  i1: (view, at) => view.getInt8(at),
  u1: (view, at) => view.getUint8(at),
  b1: (view, at) => view.getUint8(at),
};

/** A NumPy array of any shape, with its last axis fastest. `type` is NumPy's code, such as `f8`. */
export function readArray(bytes: Uint8Array): { shape: number[]; type: string; values: Float64Array } {
  const cutShort = new ModelError('it is a NumPy file, but it is damaged or cut short');
  if (bytes.length < 12) throw cutShort;
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  const start = bytes[6] === 1 ? 10 + view.getUint16(8, true) : 12 + view.getUint32(8, true);
  const header = new TextDecoder().decode(bytes.subarray(10, Math.min(start, 1 << 16)));
  const lengths = /'shape':\s*\(([\d\s,L]*)\)/.exec(header)?.[1];
  if (lengths === undefined) throw cutShort;
  const [, order, type = ''] = /'descr':\s*'([<>|=])([a-z]\d)'/.exec(header) ?? [];
  if (!Object.hasOwn(READERS, type)) throw new ModelError('it is a NumPy array, but not of plain numbers');
  const shape = (lengths.match(/\d+/g) ?? []).map(Number);
  const size = Number(type[1]);
  if (start + productOf(shape) * size > bytes.length) throw cutShort;

  const read = READERS[type];
  const values = new Float64Array(productOf(shape)).map((_, i) => read(view, start + i * size, order !== '>'));
  if (!/'fortran_order':\s*True/.test(header)) return { shape, type, values };
  const strides = stridesOf(shape);
  function storedAt(i: number): number {
    let place = 0;
    for (let axis = shape.length - 1, rest = i; axis >= 0; rest = Math.floor(rest / shape[axis--]))
      place += (rest % shape[axis]) * strides[axis];
    return place;
  }
  return { shape, type, values: values.map((_, i) => values[storedAt(i)]) };
}

/** A NumPy array of one or two dimensions, as a table. */
export function readNpy(bytes: Uint8Array, source: string): DataBlock {
  const { shape, values } = readArray(bytes);
  if (shape.length > 2) throw new ModelError(`its array has ${shape.length} dimensions, and a table has one or two`);
  if (values.length === 0) throw new ModelError('its array is empty');
  return { source, columns: shape[1] ?? 1, values };
}

const HEADER_BYTES = 128;

function headerOf(descr: string, rows: number, columns: number): Uint8Array {
  const fields = `{'descr': '${descr}', 'fortran_order': False, 'shape': (${rows}, ${columns}), }`;
  const text = new TextEncoder().encode(`${fields.padEnd(HEADER_BYTES - 11)}\n`);
  return Uint8Array.of(...MAGIC, 1, 0, text.length, 0, ...text);
}

/** One array with a row for each point, as Underworld's `evaluate` gives. */
export function writeNpy(results: Results): Chunk[] {
  const { columns, values } = interleave(results);
  const type = commonType(results);
  const descr = { double: '<f8', int: '<i8', bool: '|b1' }[type];
  const array = type === 'double' ? values : type === 'int' ? toInt64(values) : Uint8Array.from(values);
  return [headerOf(descr, results.count, columns), array];
}

/** A table of doubles as a whole file. */
export const npyBytes = (columns: number, values: Float64Array): Uint8Array =>
  joinBytes([headerOf('<f8', values.length / columns, columns), bytesOf(values)]);

function toInt64(values: Float64Array): BigInt64Array {
  const whole = new BigInt64Array(values.length);
  for (let i = 0; i < values.length; i++) whole[i] = Number.isFinite(values[i]) ? BigInt(Math.trunc(values[i])) : 0n;
  return whole;
}
