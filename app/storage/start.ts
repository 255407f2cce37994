import { emptyModel, serialiseModel } from '../../engine/web/model.ts';
import { rememberServed, servedKey } from '../script/state.ts';
import { currentModel, onOpening, openModel, useDocument } from '../store/document.ts';
import { notify, notifyError } from '../ui/Notices.tsx';
import { lastOpenHere, startAutosave, useSlot } from './autosave.ts';
import { markOf, startCrashGuard } from './crash-guard.ts';
import { keepHistory, restoreHistory } from './history.ts';
import { fetchExample, openExample, reopen } from './open.ts';
import { savedModels } from './saved-models.ts';

const FIRST_EXAMPLE = 'conductivity';
const LINK = '#model=';

export const linkTo = (packed: string): string => `${location.origin}${location.pathname}${LINK}${packed}`;

const openPacked = async (packed: string): Promise<void> =>
  openModel(await (await import('./link.ts')).unpackModel(packed));

/** Opens the model in a link, whichever Lithograph it was made in. Says whether the text was one. */
export function openLink(text: string): boolean {
  const [address, packed] = text.trim().split(LINK);
  const isLink = packed !== undefined && !/\s/.test(address);
  // Not by way of the address, which in Firefox cannot be as long as an older link may be.
  if (isLink) openPacked(packed).catch(notifyError);
  return isLink;
}

/** Whether the open model is still the example that a first visit opens. */
export async function isFirstExample(): Promise<boolean> {
  const model = currentModel();
  const example = useSlot.getState().isEdited ? undefined : await fetchExample(FIRST_EXAMPLE).catch(() => undefined);
  return example?.title === model.title && serialiseModel(example) === serialiseModel(model);
}

/** Opens what the address asks for, and takes the request out of it so that a reload keeps later edits. */
async function openFromAddress(): Promise<void> {
  const { hash, search, pathname } = location;
  const query = new URLSearchParams(search);
  const example = query.get('example');
  const served = query.get('model');
  if (!hash.startsWith(LINK) && example === null && served === null) return;
  history.replaceState(null, '', pathname);
  if (hash.startsWith(LINK)) await openPacked(hash.slice(LINK.length));
  else if (example !== null) openModel(await fetchExample(example));
  else if (served !== null) await (await import('../files/open.ts')).openServedModel(served);
  const key = served === null ? null : query.get('key');
  if (key === null) return;
  rememberServed(key);
  (await import('../script/follow.ts')).follow(key, 0);
}

async function openLastModel(): Promise<void> {
  const records = await savedModels.list();
  const record = records.find(({ id }) => id === lastOpenHere()) ?? records.at(0);
  if (!record) return;
  if ((markOf(record.id)?.deaths ?? 0) < 2) return reopen(record, { isUnasked: true }).then(restoreHistory);
  notify(`"${record.title}" stopped the page twice, so it was not opened. It is kept under File, Recent models.`, {
    isError: true,
  });
}

/** A model whose script the command line serves goes on following it after a reload. */
async function followAgain(): Promise<void> {
  const key = servedKey();
  if (!key) return;
  const { follow } = await import('../script/follow.ts');
  if (key === servedKey()) follow(key);
}

/** Opens the first model, and keeps it and all later ones. */
export async function startStorage(): Promise<void> {
  startAutosave();
  startCrashGuard();
  addEventListener('pagehide', keepHistory);
  onOpening(() => void followAgain().catch(notifyError));
  const results = new URLSearchParams(location.search).get('results');
  addEventListener('hashchange', () => void openFromAddress().catch(notifyError));
  const lastResort = async (): Promise<void> => openModel(emptyModel());
  for (const open of [openFromAddress, openLastModel, () => openExample(FIRST_EXAMPLE), lastResort]) {
    if (useDocument.getState().opened === 0) await open().catch(notifyError);
  }
  if (results !== null) await (await import('../files/results.ts')).openServedResults(results).catch(notifyError);
  await savedModels.prune();
}
