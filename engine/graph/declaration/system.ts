import type { Problem } from '../../base/model/problem.ts';
import type { Dimension } from '../../base/units/dimension.ts';
import type { Expr } from '../../compute/compile/expression.ts';
import type { Solution } from '../../compute/fem/picard.ts';
import type { IndexSet } from '../../compute/mesh/index-set.ts';
import type { Resource, Task } from '../../compute/runtime/resource.ts';
import type { State, Variable } from './state.ts';

/** One of Underworld's conditions: fixed values, or a flux. */
export interface Constraint {
  kind: 'dirichlet' | 'neumann';
  /** For each of the variable's components. */
  sets: (IndexSet | undefined)[];
  /** At the mesh's nodes, or for a flux at the walls' Gauss points. Without them, the variable keeps what it holds. */
  values?: Expr[];
  units?: Dimension;
}

/** Conditions on one variable. Where two fix the same unknown, the later holds. */
export interface Condition {
  kind: 'condition';
  variable: Variable;
  constraints: Constraint[];
}

/** A problem as it is cached: plain data, which names no node and so has no fixes yet. */
export type Finding = Pick<Problem, 'severity' | 'code' | 'message' | 'socket' | 'point' | 'withoutPoint' | 'numbers'>;

/** What a solve came to. If one of its findings is an error, it has no unknowns. */
export interface Outcome extends Solution {
  findings: Finding[];
}

/** Equations for some variables. */
export interface System {
  kind: 'system';
  identity: string;
  unknowns: Variable[];
  conditions: Condition[];
  isNonLinear: boolean;
  /** The state in which its functions are read, with its own unknowns as they are during an iteration. */
  during: State;
  /** The state that it leaves. Nothing is solved until one of those arrays is needed. */
  after: State;
  /** Absent while the system is switched off. It fails only if something upstream does. */
  outcome?: Resource<Outcome>;
  /** The outcome's findings, with their fixes. */
  problems(): Task<Problem[]>;
}
