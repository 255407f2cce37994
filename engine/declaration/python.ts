import type { NumberType } from '../formula/literal.ts';
import type { Printed } from '../formula/printed.ts';
import type { Term } from '../model/types.ts';
import type { Context } from './context.ts';
import type { SettingSpecs, TableSetting } from './settings.ts';

/** A Python expression. */
export interface Code extends Printed {
  /**
   * What it is when the script runs. Underworld takes a number or a tuple as an argument, but only an object, such as a
   * function or a mesh, has its operators and methods. An array has a row for each node or particle of the whole model.
   */
  form: 'number' | 'tuple' | 'object' | 'array';
  type?: NumberType;
  /** A number's value, where it is known before the script runs. */
  value?: number;
  /** A tuple's parts. */
  items?: Code[];
}

/** Text is an object that needs no brackets, such as a call. */
export type Spelt = Code | string;

/** A node whose outputs are parts of one thing. An output is a function of that thing's name, or absent if it is the thing. */
export interface SpeltOutputs {
  whole: Spelt;
  outputs: Record<string, (whole: string) => Spelt>;
}

/**
 * What a node's declaration sees while it is written. Its text may use `uw`, `fn`, `vis`, `np` and `math`, which are
 * imported when needed. Long lines are broken later. Whatever a user typed must go through `string`.
 */
export interface PythonContext<Specs extends SettingSpecs = SettingSpecs> {
  /** The node as it was lowered: its settings, rows, values and places. */
  readonly node: Context<Specs>;

  /** A socket in whichever form it has, to be an argument. */
  code(socket: string): Code;
  /** A socket as an object, to have its methods called. */
  object(socket: string): string;
  /** A socket that does not depend on position, as a float or a tuple of floats. */
  floats(socket: string): Code;
  /** Likewise as ints. */
  ints(socket: string): Code;
  /** Fills in `{socket}` as by `code`, `{socket}.method` as by `object`, `{socket:float}` and `{socket:int}`. */
  fill(template: string): string;
  /** A term over this node's sockets, such as `node.formula('2*eta')`. Its other wires mean `bindings`. */
  term(term: Term, bindings?: Record<string, Spelt>): Code;
  /** A socket's values at this process's part of a place, to be stored in `.data`. `place` is that place's text. */
  valuesOn(socket: string, place: string): string;
  /** A table as a NumPy array, with its first `columns` only. */
  table(setting: TableSetting, columns?: number): Code;
  string(text: string): string;
  float(value: number): string;

  /** An operator of Python, applied so that it means what it does between Underworld's functions. */
  operator(a: Code, symbol: string, b: Code): Code;
  /** A function of `fn.math` or `fn.misc`, or `-`; of plain numbers it gives a plain number. */
  maths(name: string, ...args: Code[]): Code;
  tuple(items: Code[]): Code;
  /** A plain number, or tuple of them, that an expression gives when the script runs. `text` gives a sequence. */
  measured(text: string, size: number, type?: NumberType): Code;

  /** Assigns to the node's own name, which it gives back, so that statements can follow. */
  declare(value: Spelt): string;
  /** Assigns to a new name that ends in `suffix`. */
  local(suffix: string, value: Spelt): Code;
  /** Adds lines, before the node's own assignment unless `declare` has made that. */
  statement(...lines: string[]): void;
  comment(text: string): void;
  /** Defines a function once, at the top of the script, and gives its name. `lines` start with `def name(`. */
  helper(lines: readonly string[]): string;
  /** Whether the mesh in a socket may be changed in place, as nothing needs its present shape afterwards. */
  mayChange(socket: string): boolean;
}

/** How a node is written in Python: a template for `fill`, or a function. */
export type Spelling<Specs extends SettingSpecs> = string | ((python: PythonContext<Specs>) => Spelt | SpeltOutputs);
