import { ModelError, parseModel, type Model } from '../../engine/web/model.ts';
import { openModel } from '../store/document.ts';
import { pauseNextModel } from '../store/engine.ts';
import { notify, notifyError } from '../ui/Notices.tsx';
import { openInSlot, saveNow, useSlot } from './autosave.ts';
import { claim, release } from './claim.ts';
import { markOf } from './crash-guard.ts';
import type { ModelRecord } from './record.ts';
import { discard, modelOf, shelved } from './shelf.ts';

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

/** Opens an autosaved model. While another tab has it, this one gets a copy. */
export async function reopen(listed: ModelRecord): Promise<void> {
  const { id } = listed;
  if (id === useSlot.getState().id) return;
  const claimed = await claim(id);
  // Whoever had it may have saved it again since it was listed.
  const record = (await shelved()).find((other) => other.id === id) ?? listed;
  const model = await modelOf(record).catch((error: unknown) => {
    release(claimed);
    throw error;
  });
  const mark = claimed === 'taken' ? undefined : markOf(id);
  if (mark) pauseNextModel({ cause: 'page', node: mark.node });
  if (typeof claimed === 'function')
    return openInSlot(model, { id, isEdited: record.isEdited, claimed: Promise.resolve(claimed) });
  openModel(model);
  if (claimed === 'taken' && record.isEdited)
    notify('This model is open in another tab, so this tab has a copy of its own.');
}

/** The models worth listing, the most recent first: an unedited one is left out if it is empty or a repeat. */
export async function recentModels(): Promise<ModelRecord[]> {
  saveNow();
  const records = await shelved();
  const isRepeat = (record: ModelRecord, index: number): boolean =>
    records.some((other, place) => other.text === record.text && (other.isEdited || place < index));
  return records.filter(
    (record, index) =>
      record.isEdited || record.id === useSlot.getState().id || (record.nodeCount > 0 && !isRepeat(record, index)),
  );
}

/** Deletes an autosaved model, with the unedited repeats that it stood for in the list. */
export async function deleteModel({ id, title, text }: ModelRecord): Promise<void> {
  const claimed = await claim(id);
  if (claimed === 'taken') throw new ModelError(`"${title}" is open in another tab; close it there first`);
  const repeats = (await shelved()).filter((other) => !other.isEdited && other.text === text).map((other) => other.id);
  await discard([id, ...repeats].filter((other) => other !== useSlot.getState().id));
  release(claimed);
}
