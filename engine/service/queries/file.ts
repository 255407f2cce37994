import type * as Files from './file-work.ts';
import { inScope } from './query.ts';

type Queries = typeof Files;

/** A query whose code loads when it is first asked. */
const onDemand = <Name extends keyof Queries>(name: Name): Queries[Name] =>
  (async (...args: [never, never, never]) => (await import('./file-work.ts'))[name](...args)) as Queries[Name];

export const fileQueries = {
  unpack: onDemand('unpack'),
  openFiles: onDemand('openFiles'),
  readScriptAgain: onDemand('readScriptAgain'),
  patchScript: onDemand('patchScript'),
  dropCheckpoint: onDemand('dropCheckpoint'),
  modelForFolder: onDemand('modelForFolder'),
  previewTable: onDemand('previewTable'),
  dropTable: onDemand('dropTable'),
  ...inScope('export', { planExport: onDemand('planExport'), exportData: onDemand('exportData') }),
};
