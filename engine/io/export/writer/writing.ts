import type { Problem } from '../../../base/model/problem.ts';
import type { Call, Model, Term } from '../../../base/model/types.ts';
import type { UnitChoices } from '../../../base/units/dimension.ts';
import type { Value } from '../../../graph/declaration/values.ts';
import type { Instance, Scope } from '../../../graph/lowering/instance.ts';
import type { Definitions } from './definitions.ts';
import type { Lessons } from './lessons.ts';
import type { Code } from './spelling.ts';
import type { Suite } from './suite.ts';
import type { Survey } from './survey.ts';
import type { TableOptions, Tables } from './tables.ts';

export interface WriteOptions extends TableOptions {
  /** Whether to draw the model's figures. They are drawn unless this is false. */
  figures?: boolean;
  /** What figures are shown in, where that is not a dimension's usual unit. */
  units?: UnitChoices;
  /** What evaluating the model has found. Writing evaluates nothing, and each failure at a point earns a caution. */
  problems?: readonly Problem[];
}

/** A written node's outputs, by name. */
export type Outputs = Record<string, () => Code>;

/** What spellings, expansions and groups need of the writer. */
export interface Writing {
  readonly model: Model;
  readonly survey: Survey;
  readonly tables: Tables;
  readonly definitions: Definitions;
  readonly lessons: Lessons;
  readonly unitChoices: UnitChoices;
  /** The meshes, sets and swarms that have been written. */
  readonly places: ReadonlyMap<Value, Code>;
  /** Where statements go at present. */
  suite: Suite;

  instanceOf(call: Call, scope: Scope): Instance;
  term(term: Term, scope: Scope): Code;
  socket(instance: Instance, name: string): Code;
  /** Writes all that some terms need, sources first, so that a long chain does not recurse. */
  writeAll(terms: readonly Term[], scope: Scope): void;
  /** Says what a socket is from now on. */
  bind(instance: Instance, socket: string, code: Code): Code;
  /** Says what an instance will be called. */
  name(instance: Instance, name: string): void;
  nameOf(instance: Instance): string | undefined;
  /** An unused name, made from an instance's. */
  newName(instance: Instance, suffix: string): string;
  /** Assigns to an instance's name, making one up if it has none. */
  declare(instance: Instance, code: Code): Code;
  /** Likewise, but leaves a short and nameless expression to be written where it is used. */
  finish(instance: Instance, code: Code): Code;
  /** Assigns to a new name. */
  local(instance: Instance, suffix: string, code: Code): Code;
}
