import { ModelError, parseModel, type Model } from '../../engine/web/model.ts';
import { openModel } from '../store/document.ts';
import { notify, notifyError } from '../ui/Notices.tsx';
import { useSlot } from './autosave.ts';
import { markOf } from './crash-guard.ts';
import { acquireLock, releaseLock } from './lock.ts';
import type { ModelRecord } from './record.ts';
import { savedModels } from './saved-models.ts';

export async function fetchExample(name: string): Promise<Model> {
  const response = await fetch(`examples/${encodeURIComponent(name)}.json`).catch(() => {
    throw new ModelError(`the example "${name}" could not be fetched; is Lithograph's server still running?`);
  });
  // A static server may answer for a missing file with its index page.
  if (!response.ok || response.headers.get('content-type')?.includes('html'))
    throw new ModelError(`there is no example named "${name}"`);
  return parseModel(await response.text());
}

/** Opens an example as a new document, or says why it cannot. */
export const openExample = (name: string): Promise<void> => fetchExample(name).then(openModel, notifyError);

/**
 * Opens an autosaved model. While another tab has it, this one gets a copy. One that a visit opens by itself keeps its
 * date, so that a tab which was only reloaded does not come before the latest edit.
 */
export async function reopen(listed: ModelRecord, { isUnasked = false } = {}): Promise<void> {
  const { id } = listed;
  if (id === useSlot.getState().id) return;
  const lock = await acquireLock(id);
  // Whoever had it may have saved it again since it was listed.
  const record = (await savedModels.list()).find((other) => other.id === id) ?? listed;
  const model = await savedModels.load(record).catch((error: unknown) => {
    releaseLock(lock);
    throw error;
  });
  const mark = lock === 'taken' ? undefined : markOf(id);
  const slot = typeof lock === 'function' ? { id, isEdited: record.isEdited, lock: Promise.resolve(lock) } : undefined;
  // A copy is a moment older than its original.
  const savedAt = isUnasked ? record.savedAt - Number(!slot) : undefined;
  openModel(model, { from: id, slot, savedAt, pause: mark && { cause: mark.cause ?? 'page', node: mark.node } });
  if (lock === 'taken' && record.isEdited)
    notify('This model is open in another tab, so this tab has a copy of its own.');
}

/** The models worth listing, the most recent first: an unedited one is left out if it is empty or a repeat. */
export async function recentModels(): Promise<ModelRecord[]> {
  savedModels.flush();
  const records = await savedModels.list();
  const isRepeat = (record: ModelRecord, index: number): boolean =>
    records.some((other, place) => other.text === record.text && (other.isEdited || place < index));
  return records.filter(
    (record, index) =>
      record.isEdited || record.id === useSlot.getState().id || (record.nodeCount > 0 && !isRepeat(record, index)),
  );
}

/** Deletes an autosaved model, with the unedited repeats that it stood for in the list. */
export async function deleteModel({ id, title, text }: ModelRecord): Promise<void> {
  const lock = await acquireLock(id);
  if (lock === 'taken') throw new ModelError(`"${title}" is open in another tab; close it there first`);
  const repeats = (await savedModels.list())
    .filter((other) => !other.isEdited && other.text === text)
    .map((other) => other.id);
  await savedModels.delete([id, ...repeats].filter((other) => other !== useSlot.getState().id));
  releaseLock(lock);
}
