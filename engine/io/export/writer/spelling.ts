import type { Literal } from '../../../base/model/types.ts';
import type { NumberType } from '../../../base/syntax/literal.ts';
import { atom, type Printed } from '../../../base/syntax/printed.ts';
import type { Context } from '../../../graph/declaration/context.ts';
import type { SettingSpecs, SettingValues, TableSetting } from '../../../graph/declaration/settings.ts';
import type { Place, Value } from '../../../graph/declaration/values.ts';

/** A Python expression. */
export interface Code extends Printed {
  /**
   * What it is when the script runs. Underworld takes a number or a tuple as an argument, but only an object, such as a
   * function or a mesh, has its operators and methods.
   */
  form: 'number' | 'tuple' | 'object';
  type?: NumberType;
  /** A number's value, where it is known before the script runs. */
  value?: number;
  /** It is bools with this one operator between them, so more can join them without brackets. */
  chain?: string;
  /** A tuple's parts. */
  items?: Code[];
  /** The same function with doubles for values. Underworld has no cast, so each source of ints says how. */
  asDouble?: () => Code;
  /** It is an array, with a row for each node or particle of this place on all processes together. */
  data?: { place: Place; rows: number; columns: number };
  /** The mesh that a submesh, an index set or a swarm is of. */
  mesh?: string;
  /** A figure's drawing objects. */
  layers?: string[];
}

/** Text is an object that needs no brackets, such as a call. */
export type Spelt = Code | string;

export const objectCode = (text: string): Code => ({ ...atom(text), form: 'object' });

/** A node whose outputs are parts of one thing. Each is made from that thing's name; one left out is the thing itself. */
interface SpeltOutputs {
  whole: Spelt;
  outputs: Record<string, (whole: string) => Spelt>;
}

/**
 * What a node's declaration sees while it is written. Its text may use `uw`, `fn`, `np`, `math` and the functions of
 * `python/helpers`, which the script then imports or defines. Long lines are broken later. Whatever a user typed must go
 * through `literal` or `comment`.
 */
export interface PythonContext {
  /** The node as it was lowered: its settings, rows and sockets. */
  readonly node: Context;
  readonly outputs: string[];
  settings<Specs extends SettingSpecs>(definition: { settings?: Specs }): SettingValues<Specs>;
  /** What it was lowered to. */
  readonly value: Value;
  /** Whether it may change its mesh in place, rather than a copy. */
  readonly inPlace: boolean;
  /** Whether it reads a variable of another mesh that stays shared out under MPI, so that it needs `on`. */
  readonly gathers: boolean;
  /** Whether rows of data are stored on the swarm that it makes. */
  readonly holdsData: boolean;
  /** Whether an integral needs the swarm variable that it makes in elements that have no particle. */
  readonly isIntegratedSparsely: boolean;
  /** Whether every process holds the whole of a place's mesh. */
  isUnpartitioned(place: Place): boolean;
  /** Whether anything is wired from an output. */
  uses(output: string): boolean;

  /** A socket in whichever form it has, to be an argument. */
  code(socket: string): Code;
  /** A socket as an object, even if it is a plain number. */
  object(socket: string): string;
  /** A socket that does not depend on position, as a plain number or a tuple of them. */
  numbers(socket: string): Code;
  floats(socket: string): Code;
  ints(socket: string): Code;
  /** Fills in `{socket}` as by `code`, `{socket}.method` as an object, `{socket:float}` and `{socket:int}`. */
  fill(template: string): string;
  /** The whole mesh behind the mesh, submesh, index set or swarm in a socket. */
  meshOf(socket: string): string;
  /** The place in a socket, or as much of it as this node's functions can be evaluated on under MPI. */
  pointsOf(socket: string): string;
  /** A socket as an object that every process can evaluate on its part of the place in another, or of `place`. */
  on(socket: string, placeSocket: string, place?: string): string;
  /** A socket as an argument that every process can integrate over its part of the place in another. */
  integrand(socket: string, placeSocket: string): string;
  /** A socket's values at this process's part of the place in another, to be stored in `.data`. */
  valuesOn(socket: string, place: string): string;

  literal(literal: Literal): Code;
  /** A table as a NumPy array, with its first `columns` only. */
  table(setting: TableSetting, columns?: number): Code;
  tuple(items: Code[]): Code;
  /** An operator of Python, applied so that it means what it does between Underworld's functions. */
  operator(a: Code, symbol: string, b: Code): Code;
  /** A function of `fn.math` or `fn.misc`, or `-`; of plain numbers it gives a plain number. */
  maths(name: string, ...args: Code[]): Code;
  /** The value after the first true test; with one value more than there are tests, that is the "otherwise". */
  choice(tests: readonly Code[], values: readonly Code[]): Code;
  /** Plain numbers as another type. */
  converted(code: Code, type: NumberType): Code;
  toDouble(code: Code): Code;
  /** The plain number, or tuple of them, in a flat NumPy array that the script computes. */
  measured(array: string, size: number, type?: NumberType): Code;

  /** An object that must outlive the function that makes it, if one does. */
  lasting(text: string): string;
  /** Assigns to the node's own name, so that statements can follow. */
  declare(value: Spelt): Code;
  /** Assigns to a new name that ends in `suffix`. */
  local(suffix: string, value: Spelt): Code;
  /** Adds lines, before the node's own assignment unless `declare` has made that. */
  statement(...lines: string[]): void;
  /** Adds a line, unless it is there already. */
  once(line: string): void;
  comment(text: string): void;
}

/** A call that hands on its first argument, the `value` socket. */
export function handingOn(python: Omit<PythonContext, 'node'>, callee: string, ...rest: string[]): Code {
  const value = python.code('value');
  const around = ({ text }: Code): Code => objectCode(`${callee}(${[text, ...rest].join(', ')})`);
  const isDouble = value.type === 'double' && !value.asDouble;
  return { ...around(value), asDouble: isDouble ? undefined : () => around(python.toDouble(value)) };
}

/** How a node is written in Python: a template for `fill`, or a function. */
export type Spelling = string | ((python: PythonContext) => Spelt | SpeltOutputs);

export type Spellings = Record<string, Spelling>;
