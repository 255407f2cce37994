import type { Model } from '../../../base/model/types.ts';
import type { Instance } from '../../../graph/lowering/instance.ts';
import type { Analysis } from './analysis.ts';
import type { Code, CodeLike } from './code.ts';
import type { Library } from './library.ts';
import type { NodeWriter } from './node-writer.ts';
import type { Writer } from './writer.ts';

/** A node whose outputs are parts of one thing. Each is made from that thing's name; one left out is the thing itself. */
export interface Parts {
  whole: CodeLike;
  outputs: Record<string, (whole: string) => CodeLike>;
}

/**
 * How a node is written: a template for `NodeWriter.fill`, a function, or a sentence on why the target cannot have it.
 * A function gives nothing for an action that needs no object.
 */
export type Spelling = string | ((py: NodeWriter) => CodeLike | Parts | void) | { unsupported: string };

/** By type of node. Each primitive has an entry. One that expands needs none, but may have a plainer spelling. */
export type Spellings = Record<string, Spelling>;

/** A Python library that models are written for. */
export interface Target {
  name: string;
  spellings: Spellings;
  /** Whether Lithograph reads its scripts. They then call a function for each geoscience node, and end in a footer. */
  isReadBack?: boolean;
  /** The words that spellings may use without defining them. `u` must be pint's registry of units. */
  library: Library;
  /** How x, y and z are spelt. A scope that uses one gives it its letter. */
  coordinates: readonly string[];
  /** A function is built for one dimension, and does not take an input of any size. */
  hasOneInput?: true;
  /** A function for the user to fill in. */
  blank: string;
  /** A plain number or a tuple as a function. */
  asObject(code: Code): Code;
  /** The row of numbers that a function with no input gives. */
  evaluated(code: Code): string;
  /** A function that stands for a number, and the statement that gives it another. */
  changeable(start: Code): { made: Code; setting(name: string, value: string): string };
  /** Stores an array that has a row for each point of `place` in a new variable, and gives that. */
  store(writer: Writer, user: Instance, array: Required<Pick<Code, 'text' | 'data'>>, place: Code): Code;
  /** A pint quantity as a number in the model's scaling. */
  scaled(quantity: string): string;
  /** The lines that set that scaling. They may assign to `name`. */
  scaling(name: string, model: Model): string[];
  /** Where the target cannot do what the graph does, whatever is written. */
  cautions(analysis: Analysis): Iterable<[node: string, message: string]>;
}
