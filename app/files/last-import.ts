import { create } from 'zustand';
import type { Imported } from '../../engine/web/files.ts';
import { serialiseModel, type Model } from '../../engine/web/model.ts';
import { useSlot } from '../storage/autosave.ts';
import { readImport, writeImport } from '../storage/database.ts';
import { onOpening, useDocument } from '../store/document.ts';

export interface LastImport extends Omit<Imported, 'model'> {
  name: string;
  /** The `outlineOf` the model that it gave. */
  outline: string;
  /** What was dropped, so that it can be read again with a file that it lacked. */
  files?: { main: File; beside: File[] };
}

/** Equal for models that differ only in where their nodes stand. */
export const outlineOf = (model: Model): string =>
  serialiseModel({
    ...model,
    data: {},
    source: undefined,
    nodes: model.nodes.map((node) => ({ ...node, position: { x: 0, y: 0 } })),
  });

/** The import that made the open document, if one did. */
export const useLastImport = create<{ last?: LastImport }>(() => ({}));

onOpening(() => useLastImport.setState({ last: undefined }));

const MOST_KEPT_BYTES = 100e6;

/** One that lacked a file is autosaved too, with the files that it read, so that it can be completed after a reload. */
export async function keepImport(last: LastImport, unused: readonly File[]): Promise<void> {
  useLastImport.setState({ last });
  const { id } = useSlot.getState();
  if (!last.files || !last.skipped.some(({ file }) => file)) return;
  const read = [last.files.main, ...last.files.beside.filter((file) => !unused.includes(file))];
  if (read.reduce((bytes, { size }) => bytes + size, 0) > MOST_KEPT_BYTES) return;
  // A file that is only a handle could not be read once it has changed on disk.
  const [main, ...beside] = await Promise.all(
    read.map(async (file) => new File([await file.arrayBuffer()], file.name)),
  );
  await writeImport(id, { ...last, files: { main, beside } });
}

/** The open document's import, fetched from the autosave if need be. */
export async function lastImport(): Promise<LastImport | undefined> {
  const { opened, restored } = useDocument.getState();
  if (!useLastImport.getState().last && restored?.from) {
    const last = await readImport<LastImport>(restored.from).catch(() => undefined);
    if (last && useDocument.getState().opened === opened) useLastImport.setState({ last });
  }
  return useLastImport.getState().last;
}
