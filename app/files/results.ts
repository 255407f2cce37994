// Opening a folder of checkpoints as a run.
import { isCheckpointName, isRun, listingOf, type FolderHandle } from '../../engine/web/files.ts';
import { ModelError } from '../../engine/web/model.ts';
import { openModel } from '../store/document.ts';
import { engine } from '../store/engine.ts';
import { showResults } from '../timeline/state.ts';
import { notify, notifyError } from '../ui/Notices.tsx';
import { withBusyNotice } from './open.ts';

/** The checkpoints among some files, if they are those of a run. */
export function runAmong(all: File[]): FolderHandle | undefined {
  const files = all.filter(({ name }) => isCheckpointName(name));
  const [first = [], ...others] = files.map(({ name }) => name.split('/').slice(0, -1));
  const parted = first.findIndex((step, i) => others.some((other) => other[i] !== step));
  const shared = first.slice(0, parted < 0 ? undefined : parted);
  const inner = files.map((file) => new File([file], file.name.split('/').slice(shared.length).join('/')));
  const name = shared.at(-1) ?? 'the dropped files';
  try {
    const listing = listingOf(inner.map((file) => ({ path: file.name, size: 0, modified: 0 })));
    return isRun(listing) ? { name, files: inner } : undefined;
  } catch (error) {
    throw new ModelError(`cannot open ${name}: ${(error as Error).message}`);
  }
}

/** On the open model if it fills any of its variables, and otherwise as a model of its own. */
export async function openResults(folder: FolderHandle, alone = false): Promise<void> {
  const model = await withBusyNotice(`Looking through ${folder.name}`, engine.ask('modelForFolder', { folder, alone }));
  if (model) openModel(model);
  showResults(folder);
}

/** For a folder that came with the open model, which therefore stays. */
export async function addResults(folder: FolderHandle): Promise<void> {
  if (!(await engine.ask('modelForFolder', { folder, alone: false }))) return showResults(folder);
  notify(`The checkpoints in ${folder.name} match none of the model’s variables by name.`, {
    action: { label: 'Open them by themselves', run: () => void openResults(folder, true).catch(notifyError) },
  });
}

/** Shows the folder that the command line serves beside the page. */
export async function openServedResults(file: string): Promise<void> {
  // Anyone can write a link, so it may name only a file beside the page.
  const response = /^[\w-]+\.json$/.test(file) ? await fetch(file) : undefined;
  if (!response?.ok) throw new ModelError(`no folder of results is served as ${file}`);
  showResults({ name: ((await response.json()) as { name: string }).name, address: response.url });
}
