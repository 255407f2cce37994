import type * as H5 from 'h5wasm';

export type Hdf5Library = typeof H5 & { FS: NonNullable<typeof H5.FS> };

/** The HDF5 library is 4 MB, so it is fetched only when a file needs it. */
export async function loadHdf5(): Promise<Hdf5Library> {
  const library = await import('h5wasm');
  // Otherwise it prints its errors, and carries on with nonsense.
  (await library.ready).activate_throwing_error_handler();
  return library as Hdf5Library;
}

let lastNumber = 0;

/** Does some work with a path in the library's own file system, which lives in memory. */
export function withScratchFile<T>({ FS }: Hdf5Library, work: (path: string) => T): T {
  const path = `/scratch-${++lastNumber}.h5`;
  try {
    return work(path);
  } finally {
    if (FS.readdir('/').includes(path.slice(1))) FS.unlink(path);
  }
}
