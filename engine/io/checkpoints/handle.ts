// A folder of checkpoints as a page has it. Only a worker can read one, since a step's arrays are read without waiting.
import { ModelError } from '../../base/model/problem.ts';
import type { FolderSource } from './folder.ts';
import type { FolderHandle, ListedFile } from './series.ts';

/** Workers have this, and pages do not. */
declare const FileReaderSync: new () => { readAsArrayBuffer(file: Blob): ArrayBuffer };

function dropped(name: string, given: readonly File[]): FolderSource {
  const files = new Map(given.map((file) => [{ path: file.name, size: file.size, modified: file.lastModified }, file]));
  function read(file: ListedFile, start: number, end: number): Uint8Array {
    try {
      return new Uint8Array(new FileReaderSync().readAsArrayBuffer((files.get(file) as File).slice(start, end)));
    } catch {
      throw new ModelError('it has changed or moved since its folder was opened: open that again');
    }
  }
  return { name, files: [...files.keys()], read };
}

const GONE = 'the lithograph command that served it has stopped';

async function served(name: string, address: string): Promise<FolderSource> {
  function read({ path }: ListedFile, start: number, end: number): Uint8Array {
    const request = new XMLHttpRequest();
    request.open('GET', `${address}?${new URLSearchParams({ path, start: String(start), end: String(end) })}`, false);
    request.responseType = 'arraybuffer';
    try {
      request.send();
    } catch {
      throw new ModelError(GONE);
    }
    if (request.status === 200) return new Uint8Array(request.response as ArrayBuffer);
    throw new ModelError('it is no longer there');
  }
  const response = await fetch(address).catch(() => undefined);
  if (!response?.ok) throw new ModelError(`cannot list ${name}: ${response ? 'it is no longer there' : GONE}`);
  return { name, files: ((await response.json()) as Pick<FolderSource, 'files'>).files, read };
}

/** The folder as it is now. */
export const sourceOf = async (handle: FolderHandle): Promise<FolderSource> =>
  'files' in handle ? dropped(handle.name, handle.files) : served(handle.name, handle.address);
