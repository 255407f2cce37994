import type { Problem } from '../../base/model/problem.ts';
import type { Model } from '../../base/model/types.ts';
import type { NodeProgress } from '../../compute/runtime/runtime.ts';
import type { QueryName } from '../queries/index.ts';

/** The most urgent first. Work of a later kind pauses whenever there is work of an earlier one. */
export const PRIORITIES = ['immediate', 'visible', 'refinement', 'background'] as const;
export type Priority = (typeof PRIORITIES)[number];

export type ToWorker =
  /** `model.data` holds only the blocks that the worker lacks; `dataKeys` names them all. */
  | { type: 'model'; version: number; model: Model; dataKeys: string[] }
  /** The query is answered now, and again for each later model. */
  | { type: 'subscribe'; id: number; query: QueryName; args: unknown; priority: Priority }
  | { type: 'unsubscribe'; id: number };

export type Answer =
  | { status: 'done'; result: unknown }
  | { status: 'unchanged' }
  | { status: 'failed'; problem: Problem };

export type FromWorker =
  | { type: 'answer'; id: number; version: number; answer: Answer; ms: number }
  /** Without `progress`, the work that it told of is over. */
  | { type: 'progress'; progress?: NodeProgress };
