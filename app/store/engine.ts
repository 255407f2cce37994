import type { Model } from '../../engine/web/model.ts';
import { notify } from '../ui/Notices.tsx';
import { WorkerClient } from '../worker/client.ts';
// oxlint-disable-next-line import/default -- Vite makes this export.
import workerUrl from '../worker/worker.ts?worker&url';
import { currentModel, useDocument } from './document.ts';

export const engineFor = (model: Model): WorkerClient =>
  new WorkerClient(model, {
    spawn: (name) => new Worker(workerUrl, { type: 'module', name }),
    onRestart: (message) => notify(message, { isError: true }),
  });

/** The worker that checks and draws the open model. */
export const engine = engineFor(currentModel());

export const useEngine = engine.useStatus;

useDocument.subscribe(({ model, opened, restored }, before) =>
  opened === before.opened ? engine.update(model) : engine.open(model, restored?.pause),
);
