import type { Problem } from '../../base/model/problem.ts';
import type { Model } from '../../base/model/types.ts';
import type { Dimension } from '../../base/units/dimension.ts';
import type { NodeProgress } from '../../compute/runtime/runtime.ts';
import type { Preview } from '../../graph/edit/preview.ts';
import type { Step } from '../../graph/simulation/step.ts';
import type { Histories } from '../../inspect/figures/time-series.ts';
import type { FolderHandle } from '../../io/checkpoints/series.ts';
import type { QueryName } from '../queries/index.ts';

/** The most urgent first. Work of a later kind pauses whenever there is work of an earlier one. */
export const PRIORITIES = ['immediate', 'visible', 'refinement', 'background'] as const;
export type Priority = (typeof PRIORITIES)[number];

/** How the page looks at a model that solves something. */
export interface Showing {
  /** However long that takes. Otherwise a large model is coarsened. */
  isFullSize?: boolean;
  isBeforeSolve?: boolean;
  /** Its steps are those of a folder of checkpoints, at the full size, and nothing is solved. */
  hasResults?: boolean;
}

/** `model.data` holds only the blocks that the worker lacks; `dataKeys` names them all. */
export interface ModelMessage extends Showing {
  type: 'model';
  version: number;
  model: Model;
  dataKeys: string[];
}

export function modelMessage(model: Model, version: number, known: Model['data'] = {}): ModelMessage {
  const lacking = Object.entries(model.data).filter(([key, { values }]) => known[key]?.values !== values);
  return {
    type: 'model',
    version,
    // A notebook with its outputs is too large to send with every edit.
    model: { ...model, source: undefined, data: Object.fromEntries(lacking) },
    dataKeys: Object.keys(model.data),
  };
}

export const modelIn = (
  { model, dataKeys }: Pick<ModelMessage, 'model' | 'dataKeys'>,
  known: Model['data'] = {},
): Model => ({
  ...model,
  data: Object.fromEntries(dataKeys.map((key) => [key, model.data[key] ?? known[key]])),
});

/** All that it takes to show one step. */
export interface Frame {
  /** Of the run that it belongs to. */
  key: string;
  /** For a folder's step, the `layoutOf` the models that its arrays suit. */
  layout?: string;
  /** A model that has that run, without its data blocks. */
  model: Model;
  step: Step;
  histories: Histories;
}

/** A frame's arrays are its own, so they go from thread to thread with no copy. */
export const buffersOf = (frame: Frame | undefined): ArrayBuffer[] => [
  ...new Set(
    Object.values(frame?.step.arrays ?? {}).flatMap((array) =>
      'values' in array ? [array.values.buffer as ArrayBuffer] : [],
    ),
  ),
];

export type ToWorker =
  | ModelMessage
  | { type: 'show'; version: number; frame?: Frame }
  /** The query is answered now, and again for each later version. */
  | { type: 'subscribe'; id: number; query: QueryName; args: unknown; priority: Priority }
  | { type: 'unsubscribe'; id: number };

export type Answer =
  | { status: 'done'; result: unknown }
  | { status: 'unchanged' }
  | { status: 'failed'; problem: Problem };

export type FromWorker =
  /** One that `isStale` needs a solve that has not arrived, and is for the last one that did, or else for none. */
  | { type: 'answer'; id: number; version: number; answer: Answer; ms: number; isStale?: boolean }
  /** Without `progress`, the work that it told of is over. */
  | { type: 'progress'; progress?: NodeProgress };

/** A step by its number, or the furthest that there is when the request arrives. */
export type WantedStep = number | 'furthest';

/** When stopped, the solver does nothing. When idle, it makes step 0 and the steps that are asked for. */
export type Pace = 'stopped' | 'idle' | 'running';

export type ToSolver =
  | ModelMessage
  /** With a `time`, a run sends its step that is nearest to that instead, once it has come so far. */
  | { type: 'seek'; step: WantedStep; time?: number }
  | { type: 'pace'; pace: Pace }
  | { type: 'folder'; folder: FolderHandle };

/** The steps that there are to look at. */
export interface Steps {
  /** Of their run. */
  key: string;
  /** It changes when a frame of the same step would hold something new. */
  revision: number;
  /** Absent for a model that is only solved. */
  loop?: { steps?: number; until?: number; timeUnits?: Dimension };
  furthest: { number: number; time: number };
  /** There will be no further step. */
  isOver: boolean;
  /** Those that can be had at once, in order. */
  kept: number[];
  /** Its failure, and the first warning of each kind on each node. */
  problems: Problem[];
  /** What ended the run early. */
  failure?: Problem;
  /** Set if they are a folder's, which has only the kept ones: the variables that it fills, and the files that fill none. */
  folder?: { filled: string[]; unused: string[] };
  /** What step 0 took. */
  ms: number;
}

export interface SolverStatus {
  /** Of the last model that has been solved. */
  steps?: Steps;
  /** A newer model has yet to be solved. */
  isOutdated: boolean;
  /** Why it is doing nothing, though it has more to do: the user's wish, or a fault. */
  stopped?: { problem?: Problem };
  /** Set while one step has been taking a while, to such as "Iteration 3, residual 2e-2". */
  doing?: string;
  /** How the newest model is coarsened unless it is at its full size, or why it cannot be. */
  preview?: Omit<Preview, 'model'>;
}

export type FromSolver = { type: 'status'; status: SolverStatus } | { type: 'frame'; frame: Frame; wanted: WantedStep };
