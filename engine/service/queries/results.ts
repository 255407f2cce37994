import type { Model } from '../../base/model/types.ts';
import type { Task } from '../../compute/runtime/resource.ts';
import type { Session } from '../../graph/lowering/session.ts';
import { CheckpointFolder } from '../../io/checkpoints/folder.ts';
import { sourceOf } from '../../io/checkpoints/handle.ts';
import { modelOfFolder } from '../../io/checkpoints/model.ts';
import { SavedRun } from '../../io/checkpoints/saved-run.ts';
import type { FolderHandle } from '../../io/checkpoints/series.ts';
import { loadHdf5 } from '../../io/formats/hdf5/library.ts';
import { immediate } from './query.ts';

/** A model of its own for a folder of checkpoints. Nothing, if it is not to be `alone` and fills a variable of the open one. */
export async function modelForFolder(
  { lowering }: Session,
  { folder: handle, alone }: { folder: FolderHandle; alone: boolean },
): Promise<Task<Model | undefined>> {
  const folder = new CheckpointFolder(await sourceOf(handle), await loadHdf5());
  return immediate(!alone && new SavedRun(folder, lowering).filled.length > 0 ? undefined : modelOfFolder(folder));
}
