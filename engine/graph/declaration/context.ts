import type { Fix, Problem, ProblemDetails } from '../../base/model/problem.ts';
import {
  emptyModel,
  type Call,
  type Input,
  type Literal,
  type Model,
  type ModelNode,
  type Term,
} from '../../base/model/types.ts';
import type { Dimension } from '../../base/units/dimension.ts';
import type { Resource, Task } from '../../compute/runtime/resource.ts';
import type { Table } from '../../compute/runtime/table.ts';
import type { SettingSpecs, SettingValues, TableSetting } from './settings.ts';
import type { State, Variable } from './state.ts';
import type { Fn, Kind, Site, ValueOfKind } from './values.ts';

/** The lowest and highest corners of a mesh, scaled. */
export interface Bounds {
  min: number[];
  max: number[];
  units?: Dimension;
  /** The axis that points up. */
  up: number;
  /** The height that depths are measured from. */
  surface: number;
}

/** What defaults fit in a model that has no mesh. */
export const UNIT_SQUARE: Bounds = { min: [0, 0], max: [1, 1], up: 1, surface: 1 };

/** What a node's sockets and their defaults may depend on. */
export interface ModelContext {
  readonly model: Model;
  /** Those of the model's first mesh. There are none for a node that feeds that mesh, since it would depend on itself. */
  bounds(): Bounds | undefined;
}

/** The axis that points up among so many: y in 2D, and in 3D the one that the model's first mesh names. */
export function upAxis(context: ModelContext, dimension: number): number {
  const bounds = dimension === 3 ? context.bounds() : undefined;
  return bounds?.min.length === 3 ? bounds.up : dimension - 1;
}

/** For sockets as they are in an empty model. */
export const NO_MODEL: ModelContext = { model: emptyModel(), bounds: () => undefined };

export interface Origin {
  node: ModelNode;
  socket: string;
  input: Input;
  /** The node that `input` is wired from, if that is only a typed number. */
  constant?: ModelNode;
}

/** What a node's declaration sees while it lowers. Sockets are lowered only when asked for. */
export interface Context<Specs extends SettingSpecs = SettingSpecs> extends ModelContext {
  readonly call: Call;
  /** The model's node that this call is, or is a part of. */
  readonly name: string;
  /** Tells this call from every other, as when one group is used twice. */
  readonly identity: string;
  /** Where its problems are shown. */
  readonly place: Pick<Problem, 'node' | 'path'>;
  readonly site: Site;
  /** What the variables hold. */
  readonly state: State;
  /** Which output is wanted. */
  readonly output: string;
  readonly settings: SettingValues<Specs>;
  readonly rows: readonly string[];

  /** Whether a socket is wired or has a value typed in it. */
  has(socket: string): boolean;
  /** A socket's function, at this node's site or at another. */
  fn(socket: string, site?: Site): Fn;
  /** A socket's mesh, swarm, index set or figure. */
  get<K extends Exclude<Kind, 'function'>>(socket: string, kind: K): ValueOfKind[K];
  /** A socket's function at its own nodes or particles, which only a variable is sure to have. */
  stored(socket: string): Fn | undefined;
  /** The mesh variable that is wired to a socket. */
  variable(socket: string): Variable;
  /** The same node, reading its sockets in another state. */
  in(state: State): Context<Specs>;
  /** The values of a socket that must not depend on position. */
  numbers(socket: string): number[];
  number(socket: string): number;
  literal(literal: Literal): Fn;
  table(setting: TableSetting): Table;
  /** A formula as a term. Its names mean `bindings`, or else this node's sockets. */
  formula(text: string, bindings?: Record<string, Term>): Term;
  /** The units of a coordinate: length if the mesh's bounds have units. */
  coordinateUnits(): Dimension | undefined;

  /** A socket's name for people. */
  label(socket: string): string;
  /** Refuses more points than can be computed here. A script may have any number, since writing it computes nothing. */
  checkSize(count: number, limit: number, things: string, fixes?: () => Fix[]): void;
  warn(message: string, details?: ProblemDetails): void;
  /** Marks work that can only fail when it runs, so that a full check runs it, and looks for NaNs in a function's values. */
  audit<R extends Resource<unknown>>(resource: R): R;
  /** Adds a search for problems to a full check. */
  review(search: () => Task<Problem[]>): void;
  /** The model's node and socket that feed a socket, looking out through formulae and groups. */
  origin(socket: string): Origin | undefined;
  /** A fix that changes this node: a list of one, or of none inside a formula or a group. */
  fix(label: string, change: Omit<Fix, 'label' | 'node'>): Fix[];
  /** A fix that puts new nodes between a socket and what feeds it, or that writes them into a Formula's text. */
  wrap(label: string, socket: string, wrapper: (input: Input) => Term): Fix[];
}
