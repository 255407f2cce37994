// Keeps the open model in step with its script's file.
import { lineOf, type Imported, type ScriptEvent } from '../../engine/web/files.ts';
import { counted, ModelError, type Source } from '../../engine/web/model.ts';
import { bytesOfSource, changesOf, fingerprintOf, mergeReading, unfinishedIn } from '../../engine/web/script.ts';
import { lastImport, outlineOf, useLastImport } from '../files/last-import.ts';
import { currentModel, onOpening, useDocument, withSource } from '../store/document.ts';
import { engine } from '../store/engine.ts';
import { notify, notifyError } from '../ui/Notices.tsx';
import { useScript } from './state.ts';

const turns = { last: Promise.resolve() as Promise<unknown> };

/** Readings and writes take turns, and are dropped if another model is opened before theirs. */
export function inTurn<T>(work: (isStillOpen: () => boolean) => Promise<T>): Promise<T | undefined> {
  const { opened } = useDocument.getState();
  const isStillOpen = (): boolean => useDocument.getState().opened === opened;
  const result = turns.last.then(() => (isStillOpen() ? work(isStillOpen) : undefined));
  turns.last = result.catch(() => undefined);
  return result;
}

/** Takes a reading. Without a `winner`, one that conflicts with the page's edits is held until the user chooses. */
export function take(reading: Imported, winner?: 'page' | 'script'): void {
  const { model, conflicts } = mergeReading(currentModel(), reading.model, winner);
  if (conflicts.length > 0 && !winner) return useScript.setState({ held: { reading, conflicts } });
  const [{ skipped, warnings }, source] = [reading, model.source as Source];
  const isChanged = outlineOf(model) !== outlineOf(currentModel());
  withSource(source, isChanged ? model : undefined);
  useScript.setState({ held: undefined });
  useLastImport.setState(({ last }) => ({ last: { ...last, name: source.name, skipped, warnings, outline: '' } }));
  const kept = isChanged && !winner ? changesOf(model).length : 0;
  if (kept > 0) notify(`Read ${source.name} again, and kept ${counted(kept, 'edit')} that it does not have.`);
}

/** Takes a reading, unless the script looks half typed. */
function receive(reading: Imported): void {
  const [before, after] = [currentModel().source, reading.model.source] as Source[];
  const fault = unfinishedIn(after, before) ?? (after.nodes.length === 0 && { reason: 'it defines nothing' });
  if (fault) useScript.setState({ held: { reading, fault } });
  else take(reading);
}

export const describeFault = ({ reason, line, cell }: { reason: string; line?: number; cell?: number }): string =>
  line ? `${lineOf({ line, cell })}: ${reason}` : reason;

/** Reads the script's file again through the browser's handle, if it has changed. */
export async function catchUp(handle: FileSystemFileHandle): Promise<void> {
  await inTurn(async (isStillOpen) => {
    const [source, files] = [currentModel().source as Source, (await lastImport())?.files];
    const bytes = new Uint8Array(await (await handle.getFile()).arrayBuffer());
    if (fingerprintOf(bytes) === fingerprintOf(bytesOfSource(source))) return useScript.setState({ held: undefined });
    const reading = await engine.ask('readScriptAgain', { source, bytes, files });
    if (isStillOpen()) receive(reading);
  });
}

export const scriptAddress = (key: string): string => `script?key=${encodeURIComponent(key)}`;

/** Follows the served script until another model is opened. `taken` is the revision that the model has, if that is known. */
export function follow(key: string, taken?: number): void {
  let [latest, events]: [number | undefined, EventSource?] = [taken];

  async function onEvent({ revision, error, ...report }: ScriptEvent, isStillOpen: () => boolean): Promise<void> {
    if (revision !== latest) return;
    if (error) return useScript.setState({ held: { fault: { reason: error } } });
    const response = await fetch(scriptAddress(key));
    if (!response.ok) throw new ModelError('the script could not be fetched from the server');
    const main = new File([await response.blob()], 'script.json');
    const { model } = await engine.ask('openFiles', { main, beside: [] });
    if (isStillOpen()) receive({ ...report, model });
  }

  // A browser has few connections to one server, so a tab that is out of sight gives its own up.
  function connect(): void {
    events?.close();
    if (document.hidden) return;
    events = new EventSource(`${scriptAddress(key)}&events`);
    events.addEventListener('error', () => useScript.setState({ isLost: true }));
    events.addEventListener('message', ({ data }) => {
      const event = JSON.parse(data) as ScriptEvent;
      useScript.setState({ isLost: false });
      if (event.revision === latest) return;
      latest = event.revision;
      inTurn((isStillOpen) => onEvent(event, isStillOpen)).catch(notifyError);
    });
  }

  useScript.setState({ key });
  connect();
  document.addEventListener('visibilitychange', connect);
  const stop = onOpening(() => {
    events?.close();
    document.removeEventListener('visibilitychange', connect);
    stop();
  });
}
