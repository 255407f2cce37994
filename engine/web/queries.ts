// What the page can ask the worker, and their messages.
export type { NodeProgress } from '../compute/runtime/runtime.ts';
export type { ProfileLine } from '../service/queries/figure.ts';
export type { ShownPatch, TableFile, TablePreview } from '../service/queries/file-work.ts';
export type { ArgsOf, QueryName, ResultOf } from '../service/queries/index.ts';
export type { ShownScript } from '../service/queries/python.ts';
export * from '../service/worker/protocol.ts';
