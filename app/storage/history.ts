// Keeps a tab's undo history over a reload.
import * as v from 'valibot';
import { dataKeysIn, hash, parseModel, serialiseModel, type Model } from '../../engine/web/model.ts';
import { useDocument } from '../store/document.ts';
import { tryStorage } from './local.ts';

const KEY = 'lithograph.history';
/** In each direction. A tab may store about five million characters in all. */
const MOST = { steps: 100, characters: 1_000_000 };

/** `current` is the hash of the model that the history belongs to. The nearest versions come first. */
const schema = v.object({ current: v.string(), past: v.array(v.string()), future: v.array(v.string()) });

/** The data and the script come back with the model itself. */
const textOf = (model: Model): string => serialiseModel({ ...model, data: {}, source: undefined });

/** As many versions as there is room for, up to the first that needs data which the autosave has let go. */
function textsOf(versions: readonly Model[], saved: ReadonlySet<string>): string[] {
  const texts: string[] = [];
  let room = MOST.characters;
  for (const version of versions.slice(0, MOST.steps)) {
    const text = textOf(version);
    room -= text.length;
    if (room < 0 || dataKeysIn([version.nodes, version.groups], version.data).some((key) => !saved.has(key))) break;
    texts.push(text);
  }
  return texts;
}

export function keepHistory(): void {
  const { model, opened, past, future } = useDocument.getState();
  if (opened === 0) return;
  const saved = new Set(dataKeysIn([model.nodes, model.groups], model.data));
  const kept = {
    current: hash(textOf(model)),
    past: textsOf(past.toReversed(), saved),
    future: textsOf(future, saved),
  };
  tryStorage(() => {
    sessionStorage.removeItem(KEY);
    if (past.length + future.length > 0) sessionStorage.setItem(KEY, JSON.stringify(kept));
  });
}

/** Gives the open model its history back, if it is the one that this tab had, and nothing has changed it since. */
export function restoreHistory(): void {
  const { model } = useDocument.getState();
  const versionOf = (text: string): Model => ({ ...parseModel(text), data: model.data, source: model.source });
  tryStorage(() => {
    const kept: unknown = JSON.parse(sessionStorage.getItem(KEY) ?? 'null');
    if (v.is(schema, kept) && kept.current === hash(textOf(model)))
      useDocument.setState({ past: kept.past.map(versionOf).toReversed(), future: kept.future.map(versionOf) });
  });
}
