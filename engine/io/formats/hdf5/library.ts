import type * as H5 from 'h5wasm';
import { ModelError } from '../../../base/model/problem.ts';
import { decodeBase64 } from '../../../base/util/base64.ts';

export type Hdf5Library = typeof H5 & { FS: NonNullable<typeof H5.FS> };

/** The HDF5 library is 4 MB, so it is fetched only when a file needs it. It lacks h5py's own compression, LZF. */
export async function loadHdf5(): Promise<Hdf5Library> {
  const [library, lzf] = await Promise.all([
    import('h5wasm'),
    import('h5wasm-plugins/plugins/libH5Zlzf.so?url&inline'),
  ]);
  const module = await library.ready;
  // Otherwise it prints its errors, and carries on with nonsense.
  module.activate_throwing_error_handler();
  const [plugins] = module.get_plugin_search_paths();
  module.FS.mkdirTree(plugins);
  module.FS.writeFile(`${plugins}/libH5Zlzf.so`, decodeBase64(lzf.default.split(',')[1]) as Uint8Array);
  return library as Hdf5Library;
}

/** Does some work with a path in the library's own file system, which lives in memory. */
export function withScratchFile<T>({ FS }: Hdf5Library, work: (path: string) => T): T {
  const path = `/scratch-${Math.random()}.h5`;
  try {
    return work(path);
  } finally {
    if (FS.readdir('/').includes(path.slice(1))) FS.unlink(path);
  }
}

/** A file of which any part can be read. */
export interface ByteRanges {
  size: number;
  read(start: number, end: number): Uint8Array;
}

/** The library asks for a file's description in many small reads, nearly all of them from its start. */
const HEAD_BYTES = 2 ** 14;

/** Does some work with a path at which the library finds a file, of which only what it asks for is read. */
export function withMountedFile<T>(
  library: Hdf5Library,
  bytes: ByteRanges,
  work: (path: string, head: Uint8Array) => T,
): T {
  const head = bytes.read(0, Math.min(bytes.size, HEAD_BYTES));
  let failure: unknown;
  // An exception must not unwind the library, and it takes a short read for zeros, so the failure waits for its end.
  function read(_: unknown, heap: Int8Array, offset: number, length: number, start: number): number {
    const end = Math.min(bytes.size, start + length);
    if (end <= start || failure) return 0;
    try {
      const part = end <= head.length ? head.subarray(start, end) : bytes.read(start, end);
      if (part.length !== end - start) throw new ModelError('it changed while it was being read');
      new Uint8Array(heap.buffer).set(part, heap.byteOffset + offset);
      return part.length;
    } catch (error) {
      failure = error;
      return 0;
    }
  }
  return withScratchFile(library, (path) => {
    library.FS.writeFile(path, '');
    const { node } = library.FS.lookupPath(path, {}) as unknown as { node: { stream_ops: object } };
    Object.assign(node, { usedBytes: bytes.size, stream_ops: { ...node.stream_ops, read } });
    try {
      const result = work(path, head);
      if (!failure) return result;
    } catch (error) {
      failure ??= error;
    }
    throw failure;
  });
}
