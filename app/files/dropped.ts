import { createElement } from 'react';
import { baseName, isScriptName, mainScripts, suffixOf } from '../../engine/web/files.ts';
import { emptyModel, ModelError } from '../../engine/web/model.ts';
import { isFirstExample } from '../storage/start.ts';
import { openModel } from '../store/document.ts';
import { engine } from '../store/engine.ts';
import { showDialog } from '../ui/DialogHost.tsx';
import { lazyComponent } from '../ui/lazy.ts';
import { notifyError } from '../ui/Notices.tsx';
import { applyAddition } from './add.ts';
import { withContents } from './folders.ts';
import { withBusyNotice, completeImport, openFiles } from './open.ts';

const TableDialog = lazyComponent('TableDialog', () => import('./TableDialog.tsx'));

const ScriptDialog = lazyComponent('ScriptDialog', () => import('./ScriptDialog.tsx'));

/** More than one time step's, of which each would get a figure. */
const MOST_IN_FOLDER = 24;

/** A checkpoint's descriptions for ParaView, which add nothing to its HDF5 files. */
const COMPANIONS = ['xdmf', 'xmf'];

const isHdf5 = async (file: File): Promise<boolean> =>
  ['h5', 'hdf5'].includes(suffixOf(file.name)) ||
  (await file
    .slice(1, 4)
    .text()
    .catch(() => '')) === 'HDF';

async function openScripts(scripts: File[], files: File[]): Promise<void> {
  const texts = scripts.map(async (file) => ({ path: file.name, text: await file.text().catch(() => '') }));
  const paths = scripts.length > 1 ? mainScripts(await Promise.all(texts)) : [scripts[0].name];
  function open(path: string): Promise<void> {
    const main = scripts.find(({ name }) => name === path) as File;
    return openFiles(
      main,
      files.filter((file) => file !== main),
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
  if (useful.length > MOST_IN_FOLDER)
    throw new ModelError(`${folder} holds ${useful.length} data files and no script: drop those of one time step`);
  const loose = files.filter((file) => !inFolders.includes(file));
  return [...loose, ...useful.map((file) => new File([file], baseName(file.name)))];
}

/** Does the right thing with files and folders that were dropped, pasted or chosen. */
export async function openDropped(given: File[], folders: FileSystemDirectoryEntry[]): Promise<void> {
  const files = await withBusyNotice('Looking through the folder', withContents(given, folders));
  if (files.length === 0) throw new ModelError('that folder is empty');
  if (await completeImport(files)) return;
  const scripts = files.filter(({ name }) => isScriptName(name));
  if (scripts.length > 0) return openScripts(scripts, files);

  const useful = usefulIn(files);
  const models = useful.filter(({ name }) => suffixOf(name) === 'json');
  const others = useful.filter((file) => !models.includes(file));
  if (models.length > 0) await openFiles(models.toSorted((a, b) => b.size - a.size)[0], []);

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
