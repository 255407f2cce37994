import type { Fix, Problem } from '../../base/model/problem.ts';
import type { Task } from '../../compute/runtime/resource.ts';
import type { State, Variable } from './state.ts';
import type { Condition } from './system.ts';

/** One thing that a Run does in each pass. It is lowered again in each state that it starts from. */
export interface Action {
  kind: 'action';
  /** The state that it leaves. Nothing is computed until one of those arrays is needed. */
  after: State;
  /** It chooses the time step, uses it, or moves something without it. */
  timing?: 'chooses' | 'uses' | 'moves';
  conditions?: Condition[];
  /** The velocity that it moves things with. */
  velocity?: Variable;
  /** The fixes that would make the step that it chooses shorter. */
  shorter?: Fix[];
  /** Warnings that show only once it has been done. */
  problems?(): Task<Problem[]>;
}

/** A time loop. */
export interface Run {
  kind: 'run';
  /** The sockets of its actions, in order. */
  actions: string[];
  /** How many of them come before a step is shown: those up to its last solve before anything moves. */
  leading: number;
  /** The identities of its systems, by their sockets. */
  systems: Map<string, string>;
  steps?: number;
  until?: number;
  /** Its `while` socket is filled. */
  hasTest: boolean;
  /** Steps between checkpoints. */
  every?: number;
  solveFirst: boolean;
  finalSolve: boolean;
}
