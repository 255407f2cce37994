import { awaitsFile, baseName, isScriptName, stemOf, suffixOf, type Imported } from '../../engine/web/files.ts';
import { capabilitiesOf } from '../../engine/web/graph.ts';
import { ModelError, unknownFieldsNotice } from '../../engine/web/model.ts';
import { handles, useScript } from '../script/state.ts';
import { currentModel, openModel } from '../store/document.ts';
import { engine } from '../store/engine.ts';
import { useView } from '../store/view.ts';
import { asSentence } from '../ui/format.ts';
import { dismiss, notify, notifyError } from '../ui/Notices.tsx';
import { keepImport, lastImport, outlineOf, type LastImport } from './last-import.ts';

function show(
  { model, ...report }: Imported & Pick<LastImport, 'name' | 'files'>,
  isImport: boolean,
  unused: File[] = [],
): void {
  openModel(model);
  const unknown = unknownFieldsNotice(model);
  if (unknown) notify(asSentence(unknown), { isError: true });
  if (!isImport) return;
  // A banner tells of storage that fails.
  keepImport({ ...report, outline: outlineOf(model) }, unused).catch(() => undefined);
  if (report.skipped.length + report.warnings.length > 0) useView.setState({ drawer: 'import' });
  else notify(`Read all of ${report.name}.`);
}

const SLOW_MS = 500;

/** Says that work is under way, if it takes long enough to wonder. */
export async function withBusyNotice<T>(doing: string, work: Promise<T>): Promise<T> {
  const timer = setTimeout(() => notify(`${doing}…`, { stays: true }), SLOW_MS);
  return work.finally(() => {
    clearTimeout(timer);
    dismiss(`${doing}…`);
  });
}

/** Opens a model, or a script with the files that it loads, as a new document. Gives the files that it did not load. */
export async function openFiles(main: File, beside: File[]): Promise<File[]> {
  const name = baseName(main.name);
  const { unread, ...imported } = await withBusyNotice(`Reading ${name}`, engine.ask('openFiles', { main, beside }));
  const isImport = isScriptName(main.name);
  if (isImport && imported.model.nodes.length === 0) {
    const [first] = imported.skipped;
    const reason = first ? `line ${first.line}: ${first.reason}` : 'it defines no numbers, meshes or functions';
    throw new ModelError(`there is nothing to show in ${name}: ${reason}`);
  }
  const unused = beside.filter((file) => unread.includes(file.name));
  const handle = isImport ? await handles.get(main) : undefined;
  show({ ...imported, name, files: { main, beside } }, isImport, unused);
  if (handle?.kind === 'file') useScript.setState({ handle: handle as FileSystemFileHandle });
  return unused;
}

/** A module is asked for by its file's stem, or by a folder that it is in. */
const namesOf = (path: string): string[] =>
  suffixOf(path) === 'py' ? [stemOf(path), ...path.split('/').slice(0, -1)] : [baseName(path)];

const isAwaited = (name: string): boolean =>
  currentModel().nodes.some((node) => capabilitiesOf(node).isMissing?.(node) && awaitsFile(node, name));

/**
 * Reads the last script again if it lacked one of these files, and gives those that it did not load. If that would
 * undo an edit, or the script is no longer at hand, it gives nothing and says what can be done.
 */
export async function completeImport(dropped: File[]): Promise<File[] | undefined> {
  const { files, skipped = [], outline } = (await lastImport()) ?? {};
  // With the script among them, they are a new drop.
  if (dropped.some(({ name }) => (files ? baseName(name) === baseName(files.main.name) : isScriptName(name))))
    return undefined;
  const lacked = skipped.flatMap(({ code, file }) =>
    file ? (code === 'missing-module' ? file.split('.') : baseName(file)) : [],
  );
  const wanted = dropped.find(({ name }) => namesOf(name).some((each) => lacked.includes(each) || isAwaited(each)));
  if (!wanted) return undefined;
  const readAgain = files && (() => openFiles(files.main, [...files.beside, ...dropped]));
  if (readAgain && outline === outlineOf(currentModel()))
    return (await readAgain()).filter((file) => dropped.includes(file));
  // An HDF5 file fills its placeholder with no script.
  if (['h5', 'hdf5'].includes(suffixOf(wanted.name))) return undefined;
  const lack = `This model's script lacked ${baseName(wanted.name)}`;
  if (!readAgain) {
    notify(`${lack}. To fill in its placeholders, drop the script and the file together.`, { stays: true });
    return undefined;
  }
  notify(
    `${lack}. Reading it again makes a new model without your edits, and keeps this one under File, Recent models.`,
    {
      stays: true,
      action: { label: 'Read it again', run: () => void readAgain().catch(notifyError) },
    },
  );
  return [];
}

/** Opens the model that the command line serves beside the page. */
export async function openServedModel(address: string): Promise<void> {
  // Anyone can write a link, so it may name only a file beside the page.
  const response = /^[\w-]+\.json$/.test(address) ? await fetch(address) : undefined;
  if (!response?.ok) throw new ModelError(`no model is served as ${address}`);
  const { model } = await engine.ask('openFiles', { main: new File([await response.blob()], address), beside: [] });
  const reportAddress = response.headers.get('Import-Report');
  const report = reportAddress ? ((await (await fetch(reportAddress)).json()) as Omit<Imported, 'model'>) : undefined;
  show({ skipped: [], warnings: [], ...report, model, name: model.source?.name ?? model.title }, report !== undefined);
}
