import type * as H5 from 'h5wasm';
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
