import type { OnProgress } from '../../compute/runtime/resource.ts';
import { loadHdf5, type Hdf5Library } from '../formats/hdf5/library.ts';
import { readHdf5, type CheckpointFile } from '../formats/hdf5/read.ts';
import { baseName, inFile, readProgress } from '../formats/naming.ts';
import { decodeText } from '../formats/text.ts';
import { readScript } from '../python/index.ts';
import type { Folder, Imported, SavedField, ScriptFiles } from '../python/types.ts';
import { sourceOf } from './source.ts';

export type { Folder };

/** How much of the text that a script loads is kept with it. */
const MOST_KEPT = 300_000;

/** Reads a script or a notebook, with the files that it loads. The model has it as its `source`. */
export async function importScript(
  name: string,
  contents: Uint8Array | string,
  folder: Folder,
  onProgress?: OnProgress,
): Promise<Imported> {
  let library: Hdf5Library | undefined;
  let wantsHdf5 = false;

  const standsFor = new Map<string, string>();

  /** A script that ran on a cluster names folders that are not here, though its files are. Each stands for one path. */
  function find(path: string): Uint8Array | undefined {
    const own = baseName(path);
    const exact = folder(path);
    if (exact || own === '__init__.py' || (standsFor.get(own) ?? path) !== path) return exact;
    standsFor.set(own, path);
    return folder(own);
  }

  function read<T>(path: string, reader: (bytes: Uint8Array, source: string) => T): T | undefined {
    const bytes = find(path);
    return bytes && inFile(path, () => reader(bytes, baseName(path)));
  }

  const kept = new Map<string, string>();
  function textOf(path: string): string | undefined {
    const text = read(path, decodeText);
    const others = [...kept.values()].reduce((sum, { length }) => sum + length, 0);
    if (text !== undefined && others + text.length <= MOST_KEPT) kept.set(path, text);
    return text;
  }

  const files: ScriptFiles = {
    bytes: find,
    text: textOf,
    kindOf: folder.kindOf ?? ((path) => (folder(path) ? 'file' : undefined)),
    list: folder.list,
    hdf5: (path) =>
      read(path, (bytes, source) => {
        wantsHdf5 = true;
        if (!library) return undefined;
        const { columns, values, units, element, mesh, meshFile } = readHdf5(
          library,
          bytes,
          source,
          readProgress(path, onProgress),
        );
        const linked = (): CheckpointFile | undefined =>
          meshFile
            ? read(
                `${path.slice(0, -source.length)}${meshFile}`,
                (own, name) => library && readHdf5(library, own, name),
              )
            : undefined;
        function described(): ReturnType<NonNullable<SavedField['mesh']>> {
          const own = mesh ? { mesh, element } : linked();
          return own?.mesh && { ...own.mesh, element: own.element };
        }
        return { source, columns, values, ...(units && { units }), mesh: described };
      }),
  };

  // Reading cannot wait for the library, so a script that proves to need it is read again.
  const script = { name, text: typeof contents === 'string' ? contents : decodeText(contents), files };
  let imported = readScript(script);
  if (wantsHdf5) {
    library = await loadHdf5();
    imported = readScript(script);
  }
  const source = sourceOf(name, contents, Object.fromEntries(kept), imported);
  return { ...imported, model: { ...imported.model, source } };
}
