import type { Chunk, Results } from './results.ts';

const WRITERS = {
  csv: async () => (await import('./csv.ts')).writeCsv,
  npy: async () => (await import('./npy.ts')).writeNpy,
  vtu: async () => (await import('./vtu.ts')).writeVtu,
  h5: async () => (await import('./hdf5/write.ts')).writeHdf5,
};

/** Each is its files' suffix too. */
export type DataFormat = keyof typeof WRITERS;

export const writeData = async (format: DataFormat, results: Results): Promise<Iterable<Chunk>> =>
  (await WRITERS[format]())(results);
