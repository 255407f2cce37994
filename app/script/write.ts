// Where a patched script goes.
import { stemOf, suffixOf } from '../../engine/web/files.ts';
import { ModelError, type Source } from '../../engine/web/model.ts';
import type { ShownPatch } from '../../engine/web/queries.ts';
import { bytesOfSource, fingerprintOf, unfinishedIn } from '../../engine/web/script.ts';
import { currentModel, withSource } from '../store/document.ts';
import { download } from '../ui/download.ts';
import { catchUp, inTurn, scriptAddress, take } from './follow.ts';
import { useScript } from './state.ts';

type Bytes = Uint8Array<ArrayBuffer>;

/** Each of these is false, and writes nothing, if the file's fingerprint is not the expected one. */
async function writeToServer(key: string, bytes: Bytes, expected: string): Promise<boolean> {
  const response = await fetch(scriptAddress(key), {
    method: 'PUT',
    body: bytes,
    headers: { 'If-Match': `"${expected}"` },
  });
  if (!response.ok && response.status !== 412) throw new ModelError(await response.text());
  return response.ok;
}

async function writeToHandle(handle: FileSystemFileHandle, bytes: Bytes, expected: string): Promise<boolean> {
  // This may wait for the user's leave. The file is untouched until the stream is closed, so it is compared last.
  const stream = await handle.createWritable();
  try {
    await stream.write(bytes);
    const isUnchanged = fingerprintOf(new Uint8Array(await (await handle.getFile()).arrayBuffer())) === expected;
    await (isUnchanged ? stream.close() : stream.abort());
    return isUnchanged;
  } catch (error) {
    await stream.abort().catch(() => undefined);
    throw error;
  }
}

/** Writes over the script that the patch was made from. */
export async function writePatch(source: Source, { saved, patched }: ShownPatch): Promise<void> {
  const { key, handle } = useScript.getState();
  const [bytes, expected] = [bytesOfSource(saved), fingerprintOf(bytesOfSource(source))];
  const isWritten = await inTurn(async (isStillOpen) => {
    const isDone = await (handle ? writeToHandle(handle, bytes, expected) : writeToServer(key ?? '', bytes, expected));
    if (!isDone || !isStillOpen()) return isDone;
    withSource(saved);
    // The server sends a reading of its own. The page's may have lacked a file.
    if (handle && !unfinishedIn(patched.model.source as Source, currentModel().source as Source)) take(patched);
    return true;
  });
  if (isWritten) return;
  if (handle) await catchUp(handle);
  throw new ModelError(`${source.name} has changed on disk, so nothing was written. Look over the changes again`);
}

export const downloadPatch = ({ saved }: ShownPatch): void =>
  download(stemOf(saved.name), suffixOf(saved.name) === 'ipynb' ? 'ipynb' : 'py', bytesOfSource(saved));

const picking = window as { showOpenFilePicker?(): Promise<FileSystemFileHandle[]> };

export const CAN_CHOOSE_FILE = picking.showOpenFilePicker !== undefined;

/** Asks where the script is. A file that was opened from the menu, or before a reload, came with no leave to write. */
export async function chooseFile({ name }: Source): Promise<void> {
  // It is refused if the user cancels.
  const [handle] = (await picking.showOpenFilePicker?.().catch(() => undefined)) ?? [];
  if (handle && handle.name !== name)
    throw new ModelError(`this model was read from ${name}, and not from ${handle.name}`);
  if (handle) useScript.setState({ handle });
}
