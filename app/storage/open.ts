import { parseModel } from '../../engine/model/file.ts';
import { ModelError } from '../../engine/model/problem.ts';
import type { Model } from '../../engine/model/types.ts';
import { openModel } from '../store/document.ts';
import { notifyError } from '../ui/Notices.tsx';

/** Opens a model as a new document. The one that it replaces stays among the recent models. */
export function openDocument(model: Model): void {
  openModel(model);
}

async function fetchExample(name: string): Promise<Model> {
  const response = await fetch(`examples/${encodeURIComponent(name)}.json`);
  // A static server may answer for a missing file with its index page.
  if (!response.ok || response.headers.get('content-type')?.includes('html'))
    throw new ModelError(`there is no example named "${name}"`);
  return parseModel(await response.text());
}

/** Opens an example as a new document, or says why it cannot. */
export const openExample = (name: string): Promise<void> => fetchExample(name).then(openDocument, notifyError);
