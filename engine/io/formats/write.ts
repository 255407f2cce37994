import type { Chunk, Results } from './results.ts';

type Writer = (results: Results) => Iterable<Chunk>;

const WRITERS = {
  csv: async () => (await import('./csv.ts')).writeCsv,
  npy: async () => (await import('./npy.ts')).writeNpy,
  vtu: async () => (await import('./vtu.ts')).writeVtu,
  h5: async () => (await import('./hdf5/write.ts')).loadHdf5Writer(),
} satisfies Record<string, () => Promise<Writer>>;

/** Each is its files' suffix too. */
export type DataFormat = keyof typeof WRITERS;

export const loadWriter = (format: DataFormat): Promise<Writer> => WRITERS[format]();
