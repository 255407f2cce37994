import { awaitsFile, baseName, isScriptName, stemOf, suffixOf, type Imported } from '../../engine/web/files.ts';
import { ModelError, unknownFieldsNotice } from '../../engine/web/model.ts';
import { currentModel, openModel } from '../store/document.ts';
import { engine } from '../store/engine.ts';
import { useView } from '../store/view.ts';
import { asSentence } from '../ui/format.ts';
import { dismiss, notify } from '../ui/Notices.tsx';
import { sameResults } from '../worker/same-results.ts';
import { useLastImport, type LastImport } from './last-import.ts';

function show(imported: LastImport, isImport: boolean): void {
  openModel(imported.model);
  const unknown = unknownFieldsNotice(imported.model);
  if (unknown) notify(asSentence(unknown), { isError: true });
  if (!isImport) return;
  useLastImport.setState({ last: imported });
  if (imported.skipped.length + imported.warnings.length > 0) useView.setState({ drawer: 'import' });
  else notify(`Read all of ${imported.name}.`);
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

/** Opens a model, or a script with the files that it loads, as a new document. */
export async function openFiles(main: File, beside: File[]): Promise<void> {
  const name = baseName(main.name);
  const imported = await withBusyNotice(`Reading ${name}`, engine.ask('openFiles', { main, beside }));
  const isImport = isScriptName(main.name);
  if (isImport && imported.model.nodes.length === 0) {
    const [first] = imported.skipped;
    const reason = first ? `line ${first.line}: ${first.reason}` : 'it defines no numbers, meshes or functions';
    throw new ModelError(`there is nothing to show in ${name}: ${reason}`);
  }
  show({ ...imported, name, files: { main, beside } }, isImport);
}

/** Reads the last script again if it lacked one of these files, unless that would undo an edit. */
export async function completeImport(dropped: File[]): Promise<boolean> {
  const { last } = useLastImport.getState();
  if (!last?.files || !sameResults(currentModel(), last.model)) return false;
  const { main, beside } = last.files;
  // With the script among them, they are a new drop.
  if (dropped.some(({ name }) => baseName(name) === baseName(main.name))) return false;
  const lacked = last.skipped.flatMap(({ code, file }) =>
    file ? (code === 'missing-module' ? file.split('.') : baseName(file)) : [],
  );
  // A module is asked for by its file's stem, or by a folder that it is in.
  const namesOf = (path: string): string[] =>
    suffixOf(path) === 'py' ? [stemOf(path), ...path.split('/').slice(0, -1)] : [baseName(path)];
  const isWanted = ({ name }: File): boolean =>
    namesOf(name).some((each) => lacked.includes(each) || last.model.nodes.some((node) => awaitsFile(node, each)));
  if (!dropped.some(isWanted)) return false;
  await openFiles(main, [...beside, ...dropped]);
  return true;
}

/** Opens the model that the command line serves beside the page. */
export async function openServedModel(address: string): Promise<void> {
  // Anyone can write a link, so it may name only a file beside the page.
  const response = /^[\w-]+\.json$/.test(address) ? await fetch(address) : undefined;
  if (!response?.ok) throw new ModelError(`no model is served as ${address}`);
  const { model } = await engine.ask('openFiles', { main: new File([await response.blob()], address), beside: [] });
  const reportAddress = response.headers.get('Import-Report');
  const report = reportAddress ? ((await (await fetch(reportAddress)).json()) as Omit<Imported, 'model'>) : undefined;
  show({ skipped: [], warnings: [], ...report, model, name: model.title }, report !== undefined);
}
