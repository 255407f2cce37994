// The parts of NumPy that load and save: tables of text, and its own `.npy` and `.npz` files.
import { unzipSync } from 'fflate';
import { tryOrUndefined } from '../../../base/model/problem.ts';
import { inFile } from '../../formats/naming.ts';
import { isNpy, readArray } from '../../formats/npy.ts';
import { arrayFrom, arrayOf, copyOf, unwrapped } from '../core/arrays.ts';
import { LimitExceeded } from '../core/budget.ts';
import type { Context } from '../core/context.ts';
import { Namespace, Native, native, NO_OP, type Members } from '../core/natives.ts';
import { list, NdArray, PyError, textOf, tuple, type PyValue } from '../core/values.ts';
import { pathOf, written } from './files.ts';
import { genfromtxt, loadtxt, savetxt } from './text-tables.ts';

function arrayIn(ctx: Context, bytes: Uint8Array, path: string): NdArray {
  const { shape, type, values } = inFile(path, () => readArray(bytes));
  ctx.budget.allocate(values.length);
  return arrayOf(type.startsWith('f') ? 'float' : type.startsWith('b') ? 'bool' : 'int', Array.from(values), shape);
}

/** The files in a `.npz`, of which only the one that is `wanted` is unpacked. */
function unpacked(
  ctx: Context,
  bytes: Uint8Array,
  path: string,
  wanted?: string,
): { names: string[]; file?: Uint8Array } {
  const names: string[] = [];
  function filter({ name, originalSize }: { name: string; originalSize: number }): boolean {
    names.push(name.replace(/\.npy$/, ''));
    if (names.at(-1) === wanted) ctx.budget.allocate(originalSize / 8);
    return names.at(-1) === wanted;
  }
  try {
    return { names, file: Object.values(unzipSync(bytes, { filter }))[0] };
  } catch (error) {
    if (error instanceof LimitExceeded) throw error;
    throw new PyError('OSError', `${path} is not a NumPy file, or is damaged`);
  }
}

/** What `np.load` makes of a `.npz` file. */
function archive(path: string, names: string[], arrayCalled: (name: string) => PyValue): PyValue {
  function item(key: PyValue): PyValue {
    if (!names.includes(textOf(key))) throw new PyError('KeyError', `${path} has no array called ${textOf(key)}`);
    return arrayCalled(textOf(key));
  }
  const members = {
    files: () => list([...names]),
    keys: native('', () => list([...names])),
    items: native('', () => list(names.map((name) => tuple([name, item(name)])))),
    close: NO_OP,
  };
  return Object.assign(new Namespace('NpzFile', members), { item, iterate: () => names });
}

function load(ctx: Context, path: string): PyValue {
  const bytes = ctx.files.read<Uint8Array | NdArray | Map<string, NdArray>>(
    path,
    ({ arrays }) => arrays,
    (files, full) => files.bytes(full),
  );
  if (bytes instanceof NdArray) return unwrapped(copyOf(ctx, bytes));
  if (bytes instanceof Map)
    return archive(path, [...bytes.keys()], (name) => unwrapped(copyOf(ctx, bytes.get(name) as NdArray)));
  if (isNpy(bytes)) return unwrapped(arrayIn(ctx, bytes, path));
  return archive(path, unpacked(ctx, bytes, path).names, (name) =>
    unwrapped(arrayIn(ctx, unpacked(ctx, bytes, path, name).file as Uint8Array, path)),
  );
}

export function fileMembers(ctx: Context): Members {
  const snapshot = (value: PyValue): NdArray => copyOf(ctx, arrayFrom(ctx, value));
  function keep(file: PyValue, suffix: string, contents: () => NdArray | Map<string, NdArray>): PyValue {
    const path = tryOrUndefined(() => pathOf(file));
    return written(ctx, path && !path.endsWith(suffix) ? path + suffix : file, () => ({ arrays: contents() }));
  }
  const saveSeveral = new Native(({ positional: [file = null, ...unnamed], named }) => {
    const arrays = [...unnamed.map((value, i) => [`arr_${i}`, value] as const), ...named];
    return keep(file, '.npz', () => new Map(arrays.map(([name, value]) => [name, snapshot(value)])));
  });
  return {
    loadtxt: loadtxt(ctx),
    genfromtxt: genfromtxt(ctx),
    load: native('file mmap_mode allow_pickle encoding', (file) => load(ctx, pathOf(file))),
    save: native('file arr **', (file, value) => keep(file, '.npy', () => snapshot(value))),
    savez: saveSeveral,
    savez_compressed: saveSeveral,
    savetxt: savetxt(ctx),
  };
}
