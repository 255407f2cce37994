import { serialiseModelInPieces, type Model } from '../../engine/web/model.ts';
import { download } from '../ui/download.ts';

const LONGEST_TASK_MS = 30;

export async function saveModel(model: Model): Promise<void> {
  const parts: Blob[] = [];
  let start = performance.now();
  for (const piece of serialiseModelInPieces(model)) {
    parts.push(new Blob([piece]));
    if (performance.now() - start < LONGEST_TASK_MS) continue;
    // Hundreds of megabytes take seconds, and the page must not freeze.
    await new Promise((resume) => setTimeout(resume));
    start = performance.now();
  }
  download(model.title, 'json', new Blob(parts));
}
