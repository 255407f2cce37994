import { createElement } from 'react';
import {
  baseName,
  isCheckpointName,
  isScriptName,
  mainScripts,
  MOST_IN_STEP,
  suffixOf,
  type FolderHandle,
} from '../../engine/web/files.ts';
import { counted, emptyModel, ModelError } from '../../engine/web/model.ts';
import { isFirstExample } from '../storage/start.ts';
import { openModel } from '../store/document.ts';
import { engine } from '../store/engine.ts';
import { showDialog } from '../ui/DialogHost.tsx';
import { lazyComponent } from '../ui/lazy.ts';
import { notify, notifyError } from '../ui/Notices.tsx';
import { applyAddition } from './add.ts';
import { withContents } from './folders.ts';
import { withBusyNotice, completeImport, openFiles } from './open.ts';
import { addResults, openResults, runAmong } from './results.ts';

const TableDialog = lazyComponent('TableDialog', () => import('./TableDialog.tsx'));

const ScriptDialog = lazyComponent('ScriptDialog', () => import('./ScriptDialog.tsx'));

/** A checkpoint's descriptions for ParaView, which add nothing to its HDF5 files. */
const COMPANIONS = ['xdmf', 'xmf'];

const isHdf5 = async (file: File): Promise<boolean> =>
  ['h5', 'hdf5'].includes(suffixOf(file.name)) ||
  (await file
    .slice(1, 4)
    .text()
    .catch(() => '')) === 'HDF';

/** What a user may have meant to be used. A folder also holds pictures, papers and other scripts. */
const DATA_SUFFIXES = ['json', 'h5', 'hdf5', 'npy', 'csv', 'tsv', 'dat', 'xyz'];

const MOST_NAMED = 3;

const isLoose = ({ name }: File): boolean => !name.includes('/');

/** Says which files were not used, and offers to take them as a drop of their own. */
function sayUnused(files: File[], why: string): void {
  const meant = files.filter((file) => isLoose(file) || DATA_SUFFIXES.includes(suffixOf(file.name)));
  if (meant.length === 0) return;
  const names = meant.slice(0, MOST_NAMED).map(({ name }) => baseName(name));
  const more = meant.length > MOST_NAMED ? ` and ${counted(meant.length - MOST_NAMED, 'more file')}` : '';
  const isDocument = meant.some(({ name }) => isScriptName(name) || suffixOf(name) === 'json');
  const label = `${isDocument ? 'Open' : 'Add'} ${meant.length === 1 ? 'it' : 'them'}`;
  const run = (): void => void openDropped(meant.map(withoutFolder), []).catch(notifyError);
  notify(`Not used, because ${why}: ${names.join(', ')}${more}.`, {
    action: meant.length <= MOST_IN_STEP ? { label, run } : undefined,
    stays: meant.some(isLoose),
  });
}

const withoutFolder = (file: File): File => new File([file], baseName(file.name));

/** Of the files that a script did not load, those of a run are its results. */
async function takeUnused(unused: File[], all: File[], why: string): Promise<void> {
  const run = runAmong(unused) && runAmong(all);
  sayUnused(
    unused.filter(({ name }) => !run || !isCheckpointName(name)),
    why,
  );
  if (run) await addResults(run);
}

/** A run's folder may hold its model, or JSON of another kind. */
async function openRun(run: FolderHandle, others: File[]): Promise<void> {
  const [model] = others.filter(({ name }) => suffixOf(name) === 'json').toSorted((a, b) => b.size - a.size);
  const opening = model && openFiles(model, []);
  const isOpen = await (model && isLoose(model) ? opening : opening?.catch(() => undefined));
  sayUnused(
    others.filter((file) => isLoose(file) && file !== model),
    'the other files are the steps of a run',
  );
  await (isOpen ? addResults(run) : openResults(run, await isFirstExample()));
}

async function openScripts(scripts: File[], files: File[]): Promise<void> {
  const texts = scripts.map(async (file) => ({ path: file.name, text: await file.text().catch(() => '') }));
  const paths = scripts.length > 1 ? mainScripts(await Promise.all(texts)) : [scripts[0].name];
  async function open(path: string): Promise<void> {
    const main = scripts.find(({ name }) => name === path) as File;
    const beside = files.filter((file) => file !== main);
    await takeUnused(
      await openFiles(main, beside),
      beside,
      `nothing that was read of ${baseName(path)} loads such a file`,
    );
  }
  if (paths.length === 1) return open(paths[0]);
  showDialog(createElement(ScriptDialog, { paths, onChoose: (path) => void open(path).catch(notifyError) }));
}

/** With no script to say what they are, a folder's files count only if they are a model or a checkpoint. */
function usefulIn(files: File[]): File[] {
  const inFolders = files.filter(({ name }) => name.includes('/'));
  if (inFolders.length === 0) return files;
  const [folder] = inFolders[0].name.split('/');
  const useful = inFolders.filter(({ name }) => ['json', 'h5', 'hdf5'].includes(suffixOf(name)));
  if (useful.length === 0) throw new ModelError(`${folder} holds no script, notebook, model or HDF5 file`);
  if (useful.length > MOST_IN_STEP)
    throw new ModelError(
      `${folder} holds ${useful.length} data files, with no script and no step in their names: drop those of one time step`,
    );
  const loose = files.filter((file) => !inFolders.includes(file));
  sayUnused(
    inFolders.filter((file) => !useful.includes(file)),
    'only models and HDF5 files are taken from a folder with no script',
  );
  return [...loose, ...useful.map(withoutFolder)];
}

/** Does the right thing with files and folders that were dropped, pasted or chosen. */
export async function openDropped(given: File[], folders: FileSystemDirectoryEntry[]): Promise<void> {
  const files = await withBusyNotice('Looking through the folder', withContents(given, folders));
  if (files.length === 0) throw new ModelError('that folder is empty');
  const left = await completeImport(files);
  if (left) return takeUnused(left, files, 'nothing that was read of the script loads such a file');
  const scripts = files.filter(({ name }) => isScriptName(name));
  if (scripts.length > 0) return openScripts(scripts, files);

  const run = runAmong(files);
  if (run)
    return openRun(
      run,
      files.filter(({ name }) => !isCheckpointName(name)),
    );

  const useful = usefulIn(files);
  const models = useful.filter(({ name }) => suffixOf(name) === 'json');
  const others = useful.filter((file) => !models.includes(file));
  const [model, ...rest] = models.toSorted((a, b) => b.size - a.size);
  if (model) sayUnused(await openFiles(model, rest), 'one model opens at a time');

  const kinds = await Promise.all(others.map(isHdf5));
  const checkpoint = others.filter((_, i) => kinds[i]);
  if (checkpoint.length > 0) {
    // It was not meant for the example that happens to be showing.
    if (await isFirstExample()) openModel({ ...emptyModel(), title: 'Checkpoint' });
    applyAddition(
      await withBusyNotice(
        `Reading ${checkpoint.map(({ name }) => name).join(', ')}`,
        engine.ask('dropCheckpoint', checkpoint),
      ),
    );
  }
  const isCompanion = ({ name }: File): boolean => checkpoint.length > 0 && COMPANIONS.includes(suffixOf(name));
  const tables = others.filter((file, i) => !kinds[i] && !isCompanion(file));
  if (tables.length > 0) showDialog(createElement(TableDialog, { files: tables, key: performance.now() }));
}
