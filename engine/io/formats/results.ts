import { AXES } from '../../base/model/names.ts';
import type { DataBlock } from '../../base/model/types.ts';
import type { NumberType } from '../../base/syntax/literal.ts';
import type { Dimension } from '../../base/units/dimension.ts';
import type { Place, Shape } from '../../graph/declaration/values.ts';

/** What a file says of some of its numbers. */
export interface StatedUnit {
  /** A unit, such as `km`, or for scaled numbers their scale, such as `× 100 km`. */
  label: string;
  /** From the engine's numbers. Absent if they are left scaled. */
  convert?: (value: number) => number;
}

/** A function's values: `size` numbers for each point. */
export interface Field {
  name: string;
  type: NumberType;
  shape?: Shape;
  size: number;
  values: Float64Array;
  units?: Dimension;
  unit?: StatedUnit;
  /** Not 0 for the points that failed, whose values mean nothing. */
  failed?: Uint32Array;
}

/** What is written to a file: some functions at the same points. */
export interface Results {
  count: number;
  /** Coordinates in each position; 0 where there is no input. */
  dimension: number;
  positions: Float64Array;
  /** That of `positions`. The mesh's own numbers are always scaled. */
  lengthUnit?: StatedUnit;
  fields: Field[];
  /** The mesh, index set or swarm whose points these are. */
  place?: Place;
  /** On a mesh or its submesh, the positions of the mesh's own nodes. */
  vertices?: Float64Array;
  /** One more dataset for an HDF5 file, which Underworld passes over. */
  extra?: { name: string; columns: number; values: Float64Array | Int32Array };
}

/** Files are written in pieces, because a whole one may be more than a string can hold. */
export type Chunk = string | ArrayBufferView;

export const bytesOf = ({ buffer, byteOffset, byteLength }: ArrayBufferView): Uint8Array =>
  new Uint8Array(buffer, byteOffset, byteLength);

export const asWritable = (chunk: Chunk): string | Uint8Array => (typeof chunk === 'string' ? chunk : bytesOf(chunk));

export const withUnit = (name: string, unit?: StatedUnit): string => (unit ? `${name} (${unit.label})` : name);

export const columnNames = ({ name, size }: Field): string[] =>
  size === 1 ? [name] : Array.from({ length: size }, (_, i) => `${name}_${i}`);

/** The positions as a field for each axis, under names that no other field has. */
export function axisNames({ dimension, fields, lengthUnit }: Results): string[] {
  const axes = AXES.slice(0, dimension);
  const prefix = fields.some(({ name }) => axes.includes(name)) ? 'position_' : '';
  return axes.map((axis) => withUnit(prefix + axis, lengthUnit));
}

/** Some of the mesh's own coordinates, in the unit of the positions. */
export const asPositions = (scaled: Float64Array, { lengthUnit }: Results): Float64Array =>
  lengthUnit?.convert ? scaled.map(lengthUnit.convert) : scaled;

export function commonType({ fields }: Results): NumberType {
  return (['double', 'int', 'bool'] as const).find((type) => fields.some((field) => field.type === type)) ?? 'double';
}

/** Every field in one array, for formats that hold only one. With no fields, the positions. */
export function interleave({ count, fields, dimension, positions }: Results): Pick<DataBlock, 'columns' | 'values'> {
  if (fields.length === 0) return { columns: dimension, values: positions };
  const columns = fields.reduce((sum, { size }) => sum + size, 0);
  if (fields.length === 1) return { columns, values: fields[0].values };
  const joined = new Float64Array(count * columns);
  let first = 0;
  for (const { size, values } of fields) {
    for (let i = 0; i < values.length; i++) joined[Math.floor(i / size) * columns + first + (i % size)] = values[i];
    first += size;
  }
  return { columns, values: joined };
}

const ROWS_IN_A_CHUNK = 4096;

/** The text of `count` rows, some thousands at a time. */
export function* inChunks(count: number, row: (index: number) => string): Generator<string> {
  for (let from = 0; from < count; from += ROWS_IN_A_CHUNK) {
    let text = '';
    for (let i = from; i < Math.min(from + ROWS_IN_A_CHUNK, count); i++) text += row(i);
    yield text;
  }
}
