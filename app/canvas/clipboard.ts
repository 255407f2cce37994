// Copied nodes are a saved model as text, so they can go to another tab, or into a message.
import { boundsOf, boxOf, copyNodes, freeSpot, namesOf, pasteNodes } from '../../engine/web/graph.ts';
import { ModelError, parseModel, serialiseModel } from '../../engine/web/model.ts';
import { currentModel, useDocument } from '../store/document.ts';
import { currentGraph, editGraph } from '../store/graph.ts';
import { isForText } from '../ui/for-text.ts';
import { notify, notifyRefusal } from '../ui/Notices.tsx';
import { deleteSelection } from './actions.ts';
import { withFramed } from './flow.ts';
import { selectAndShow, select, selectedNames } from './selecting.ts';
import { useCanvas } from './state.ts';
import { graphPosition, surface } from './viewport.ts';

function copy(isCut: boolean): string {
  const names = withFramed(selectedNames());
  const copied = serialiseModel(copyNodes(currentGraph(), names));
  useCanvas.setState({ copied, copiedFrom: useDocument.getState().opened });
  if (isCut) {
    select(names);
    deleteSelection();
  }
  return copied;
}

const isSavedModel = (text: string): boolean => /^\s*\{/.test(text) && /"format"\s*:\s*"lithograph"/.test(text);

function paste(text: string, at = surface.pointer): void {
  const clip = parseModel(text);
  const { width, height } = boundsOf(clip.nodes.map((node) => boxOf(node, clip)));
  const { x, y } = graphPosition(at);
  const wanted = at ? { x, y, width, height } : { x: x - width / 2, y: y - height / 2, width, height };
  const { copied, copiedFrom } = useCanvas.getState();
  const isOwn = text === copied && copiedFrom === useDocument.getState().opened;
  const known = currentModel().groups.length;
  selectAndShow(editGraph((graph) => pasteNodes(graph, clip, freeSpot(graph, wanted), { isOwn })));
  const added = currentModel()
    .groups.slice(known)
    .map(({ name }) => name);
  const hasNamesake = added.some((name) => !namesOf(clip.groups).has(name));
  if (added.length > 0)
    notify(
      `Added the ${added.length > 1 ? 'groups' : 'group'} ${added.join(', ')}${hasNamesake ? ', since the one of the same name here is different' : ''}.`,
    );
}

export async function copyByMenu(isCut: boolean): Promise<void> {
  const text = copy(isCut);
  await navigator.clipboard?.writeText(text).catch(() => undefined);
}

export async function pasteByMenu(): Promise<void> {
  const at = surface.pointer;
  const text = (await navigator.clipboard?.readText().catch(() => undefined)) ?? useCanvas.getState().copied ?? '';
  if (!isSavedModel(text)) throw new ModelError('there are no nodes on the clipboard');
  paste(text, at);
}

/** Takes the page's copy, cut and paste, unless they are meant for text. */
export function listenToClipboard(signal: AbortSignal): void {
  function onCopy(event: ClipboardEvent): void {
    if (isForText(event) || selectedNames().length === 0 || getSelection()?.toString()) return;
    event.preventDefault();
    event.clipboardData?.setData('text/plain', copy(event.type === 'cut'));
  }

  function onPaste(event: ClipboardEvent): void {
    const text = event.clipboardData?.getData('text/plain') ?? '';
    if (isForText(event) || !isSavedModel(text)) return;
    event.preventDefault();
    try {
      paste(text);
    } catch (error) {
      notifyRefusal(error);
    }
  }

  addEventListener('copy', onCopy, { signal });
  addEventListener('cut', onCopy, { signal });
  addEventListener('paste', onPaste, { signal, capture: true });
}
