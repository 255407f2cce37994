import type { Call, Literal } from '../../base/model/types.ts';

/**
 * What can be dragged on a figure: the `from` and `to` of a line, the `min` and `max` of a box, the `vertices` or
 * `corners` of a polygon, or the `centre` of an ellipse and the socket that `radii` names.
 */
type Handles = { kind: 'line' | 'box' | 'polygon' } | { kind: 'ellipse'; radii: string };

/** What a type of node can do. Code outside the nodes asks this, and never which type a node is. */
export interface Capabilities {
  /** It gives the point that a function is evaluated at. */
  givesPosition?: boolean;
  /** It gives the model time, the time step or the step's number. */
  givesTime?: boolean;
  /** It is only the number that is typed in its `value` socket. This gives that number, unless the socket is wired. */
  literal?(call: Call): Literal | undefined;
  /** It is only the formula in its `text` setting, whose names are its sockets. This gives that text. */
  formula?(call: Call): string;
  /** It stands in for something unknown. This is true until its `value` socket is filled. */
  isMissing?(call: Call): boolean;
  /** A value in its `value` socket takes the place of its own, so it can be set as a Constant can. */
  overridable?: boolean;
  /** It keeps a value at each of these, and interpolates between them. */
  stores?: 'node' | 'particle';
  /** It takes one of its rows, or `otherwise`. These are the sockets that choose a row, and that give its value. */
  branches?: { test: string; value: string };
  /** It is a use of the group that its `group` setting names. This gives that name. */
  subgraph?(call: Call): string;
  /** Inside a group, it is a socket on this side of each use. */
  port?: 'inputs' | 'outputs';
  /** It computes nothing, and is there to be read. One that encloses is a box, and the nodes within it move with it. */
  annotation?: { encloses: boolean };
  /** It is an array, with a row for each node or particle of the place that reads it. */
  isData?: boolean;
  /** It only labels the values of the function in its `value` socket. */
  labels?: boolean;
  /** It sums a function over the elements or the faces of a place. */
  integrates?: boolean;
  /** The output that it is there for, when nothing uses the function that it hands on. */
  reports?: string;
  /**
   * How it depends on the point that it is evaluated at, other than through its sockets: `never`, since it evaluates
   * them at points of its own; by that point's `position`; or by values that go with each `point` of a mesh or a swarm.
   */
  readsInput?: 'never' | 'position' | 'point';
  /** It generates the points of a mesh or a swarm. This socket says how many. */
  resolution?: string;
  /** The sockets that take an int as they would a double, or `true` for all of them. */
  takesAnyType?: true | readonly string[];
  /** Whether it may give NaN where none of its inputs is one. */
  mayGiveNan?(call: Call): boolean;
  handles?: Handles;
  /** It is a table of materials, whose first output is their index. Its `stored` setting puts that on its `swarm`. */
  hasMaterials?: boolean;
  /** It is a function that a script keeps in a mesh variable, which it fills by a solve or from an index set. */
  isFilled?: boolean;
  /** It is a condition, with a choice for each wall or an index set for each component. */
  conditions?: 'walls' | 'sets';
  /** It draws the scalar in its `value` socket over the domain, so a Profile can plot that too. */
  drawsScalar?: boolean;
  /** It reduces a function to numbers, which its card lists: one for each of its rows, or of its outputs. */
  measures?: 'rows' | 'outputs';
}
